"""Under the broken rules: whom to ring, and what is allowed but unwise, each with a button that settles it."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QFrame, QPushButton, QScrollArea, QWidget

from core.actions.telling import announcement_of
from core.actions.telling import tell as tell_the_customers
from core.rules.advice import Advice, advice_on
from core.rules.notices import Notice
from gui.document import Document
from gui.view import View
from gui.widgets.basics import button, column, label

_MOST = 8
_MORE_AT_ONCE = 30


def customers_to_ring(document: Document) -> int:
    """Those who were told something that no longer holds."""
    project = document.project
    pages = project.shown.pages.values()
    visits = (*project.problem.visits, *project.week.visits)
    if not (any(visit.told_from for visit in visits) or any(page.changes or page.withdrawn for page in pages)):
        return 0  # nobody has been told anything, and the notices of a large week take long
    return len({notice.visit.site for notice in document.notices if notice.visit.told_from})


class AdviceView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.buttons: list[QPushButton] = []
        self._more: dict[str, int] = {}  # by heading, how many further lines have been asked for
        self._area = QScrollArea(widgetResizable=True)
        self._area.setFrameShape(QFrame.Shape.NoFrame)
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.body.addWidget(self._area)

    def refresh(self) -> None:
        document, checked = self.document, self.document.checked
        advice = []
        if document.project.plan and not document.sketch:
            advice = advice_on(checked.travel, checked.plan, document.notices)
        self.buttons = []
        parts = [
            *self._section("Customers to ring", [each for each in advice if each.notices]),
            *self._section("Allowed, but unwise", [each for each in advice if not each.notices]),
        ]
        scrolled = self._area.verticalScrollBar().value()
        if old := self._area.takeWidget():
            old.deleteLater()  # one of its buttons may have led here
        content = column(*parts, margin=8)
        if isinstance(layout := content.layout(), QBoxLayout):
            layout.addStretch()
        self._area.setWidget(content)
        self._area.verticalScrollBar().setValue(scrolled)
        self._area.setVisible(bool(parts))

    def _section(self, title: str, advice: list[Advice]) -> Iterator[QWidget]:
        if advice:
            yield label(title, is_bold=True)
        most = _MOST + self._more.get(title, 0)
        for each in (a for n, a in enumerate(advice) if n < most or a.mend):
            yield label(each.message, "muted", scale=0.9, wraps=True)
            if each.mend:
                self.buttons.append(button(each.remedy, partial(self._mend, each)))
                yield self.buttons[-1]
            elif each.notices:
                self.buttons.append(button("They have been told", partial(self._note_as_told, each.notices)))
                yield self.buttons[-1]
        if more := [each for each in advice[most:] if not each.mend]:
            yield button(f"Show more of the other {len(more):,}", partial(self._show_more, title))

    def _show_more(self, title: str) -> None:
        self._more[title] = self._more.get(title, 0) + _MORE_AT_ONCE
        self.refresh()

    def _note_as_told(self, notices: Sequence[Notice]) -> None:
        self.document.do(tell_the_customers, [announcement_of(self.document.project, each).visit for each in notices])

    def _mend(self, advice: Advice) -> None:
        assert advice.mend
        self.document.change_data(advice.remedy, advice.mend(self.document.problem))
        self.document.said.emit("The rule is set. Press Plan to plan by it.")
