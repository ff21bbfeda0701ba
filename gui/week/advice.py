"""Under the broken rules: what is allowed but unwise, each with a button that mends it."""

from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from core.rules.advice import Advice, advice_on
from gui.document import Document
from gui.view import View
from gui.widgets.basics import button, column, label, tell

_MOST = 6


class AdviceView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.buttons: list[QPushButton] = []
        self._content = QWidget()
        self.body.addWidget(self._content)

    def refresh(self) -> None:
        checked, has_plan = self.document.checked, self.document.project.plan and not self.document.sketch
        advice = advice_on(checked.travel, checked.plan) if has_plan else []
        parts: list[QWidget] = [label("Allowed, but unwise", is_bold=True)] if advice else []
        self.buttons = []
        for each in (a for n, a in enumerate(advice) if n < _MOST or a.mend):
            parts.append(label(each.message, "muted", scale=0.9, wraps=True))
            if each.mend:
                self.buttons.append(button(each.remedy, partial(self._mend, each)))
                parts.append(self.buttons[-1])
        if more := [each.message for each in advice[_MOST:] if not each.mend]:
            parts.append(button(f"Show {len(more):,} more", lambda: tell(self, "More advice", "\n".join(more))))
        content = column(*parts, margin=8 if parts else 0)
        self.body.replaceWidget(self._content, content)
        self._content.hide()
        self._content.deleteLater()
        self._content = content

    def _mend(self, advice: Advice) -> None:
        assert advice.mend
        self.document.change_data(advice.remedy, advice.mend(self.document.problem))
        self.document.said.emit("The rule is set. Press Plan to plan by it.")
