"""The filter, the colours and their key. Each is offered only where the data gives it a use."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QWidget

from core.model.planning.filter import Filter
from gui import theme
from gui.colouring import Colouring
from gui.document import Document
from gui.view import View
from gui.widgets.basics import action, button, row, tooltip
from gui.widgets.table_view import LEFT

_FEWEST_TO_FILTER = 7  # people. Fewer are seen at a glance
_CHIP = 9


class FilterButton(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.button, self.menu = QPushButton(theme.icon("filter-outline"), ""), QMenu(self)
        self.button.setMenu(self.menu)
        self.button.setCheckable(True)
        self.button.setMinimumWidth(60)
        self.clear = button("Show all", lambda: document.show_only(Filter()))
        self.menu.aboutToShow.connect(lambda: fill_with_filters(self.menu, document))
        self.body.addLayout(row(self.button, self.clear))

    def refresh(self) -> None:
        chosen, problem = self.document.filter, self.document.problem
        has_groups = any(each.team or each.areas for each in problem.employees) or any(s.area for s in problem.sites)
        is_large = len(problem.employees) >= _FEWEST_TO_FILTER and bool(problem.skill_names or problem.type_names)
        self.button.setText(chosen.sentence.rstrip(".").replace("&", "&&") or "Filter")
        self.button.setChecked(bool(chosen))
        self.button.setVisible(bool(chosen or has_groups or is_large or problem.settings.areas_by_postcode))
        self.clear.setVisible(bool(chosen))


def fill_with_filters(menu: QMenu, document: Document) -> None:
    """Choosing a word that is ticked takes it away again."""
    menu.clear()
    for field, words in Filter.choices(document.checked.problem)._asdict().items():
        if words:
            part = menu.addMenu(f"&{field.capitalize()}")
            for word in words:
                is_on = getattr(document.filter, field) == word
                chosen = replace(document.filter, **{field: "" if is_on else word})
                part.addAction(item := action(part, word.replace("&", "&&"), partial(document.show_only, chosen)))
                item.setCheckable(True)
                item.setChecked(is_on)
    menu.addAction(everything := action(menu, "Show a&ll", partial(document.show_only, Filter())))
    everything.setEnabled(bool(document.filter))


def fill_with_colourings(menu: QMenu, document: Document) -> None:
    problem = document.checked.problem
    unused = {Colouring.TYPE: not problem.type_names, Colouring.SKILL: not problem.skill_names}
    for colouring in (each for each in Colouring if not unused.get(each)):
        menu.addAction(item := action(menu, f"Colour by {colouring.lower()}", partial(document.colour_by, colouring)))
        item.setCheckable(True)
        item.setChecked(colouring is document.palette.colouring)


class ColourKey(QWidget):
    """It takes the rest of its row, and names as many colours as it has room for."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        document.changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        key, left = self._document.palette.key, 4
        self.setToolTip(tooltip("Colours", key) if key else "")
        with QPainter(self) as painter:
            painter.setFont(theme.font(0.85))
            painter.setPen(QColor(theme.colors().muted))
            for word, color in key.items() if len(key) > 1 and self._document.project.plan else ():
                width = painter.fontMetrics().horizontalAdvance(word := " ".join(word.split())) + _CHIP + 14
                if left + width > self.width():
                    painter.drawText(QRect(left, 0, width, self.height()), LEFT, "\N{HORIZONTAL ELLIPSIS}")
                    break
                painter.fillRect(left, (self.height() - _CHIP) // 2, _CHIP, _CHIP, color)
                painter.drawText(
                    QRect(left + _CHIP + 4, 0, width, self.height()), LEFT | Qt.TextFlag.TextSingleLine, word
                )
                left += width
