"""What is selected, with its contact and notes, its actions, and what is coming and what has been."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QListWidget, QListWidgetItem, QScrollArea, QVBoxLayout, QWidget

from core.actions.looking_up import Agenda, agenda_of_employee, agenda_of_site
from core.actions.rounds import visits_of, week_of
from core.model.diary.standing import Standing, State
from core.model.wanted.names import name_of
from core.model.words import listed
from gui import theme
from gui.document import Document
from gui.editing.actions import VisitActions
from gui.side.about import about
from gui.view import View
from gui.widgets.basics import button, label, tooltip
from storage.formats.style import Style

_MOST = 5  # visits that are coming, and that have been
_MOST_SELECTED = 30  # that are listed


class Details(View):
    def __init__(self, document: Document, visit_actions: VisitActions) -> None:
        super().__init__(document)
        self._visit_actions, self._area = visit_actions, QScrollArea(widgetResizable=True)
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.title, self.lines = "", list[str]()
        self.buttons: dict[QAction, QWidget] = {}
        self.lists: dict[str, QListWidget] = {}
        self.body.addWidget(self._area)

    def refresh(self) -> None:
        if self.document.sketch:
            return
        self.title, self.lines = about(self.document)
        content, self.lists = QFrame(), {}
        content.setProperty("card", True)
        layout = QVBoxLayout(content)
        layout.setContentsMargins(10, 8, 10, 8)
        layout.setSpacing(4)
        texts = [
            label(self.title, scale=1.1, is_bold=True, wraps=True),
            label("\n".join(self.lines), scale=0.9, wraps=True),
        ]
        for text in texts:
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            text.setMinimumWidth(1)  # a long word must not push the buttons out of sight
            layout.addWidget(text)
        layout.addLayout(self._actions())
        for widget in self._agenda():
            layout.addWidget(widget)
        layout.addStretch()
        if old := self._area.takeWidget():
            old.deleteLater()  # one of its buttons may have led here
        self._area.setWidget(content)

    def show_selection(self) -> None:
        self.refresh()

    def _actions(self) -> QGridLayout:
        grid, self.buttons = QGridLayout(), {}
        grid.setSpacing(4)
        for item in self._visit_actions.chief_ones():
            self.buttons[item] = button(item.iconText().rstrip("…"), item.trigger)
            self.buttons[item].setToolTip(item.shortcut().toString())
        more = button("More", lambda: self._visit_actions.pop_up(more.mapToGlobal(more.rect().bottomLeft())))
        for n, each in enumerate((*self.buttons.values(), more)):
            each.setProperty("small", True)
            each.setFont(theme.font(0.9))
            each.setMinimumWidth(1)
            grid.addWidget(each, n // 2, n % 2)
        return grid

    def _agenda(self) -> Iterator[QWidget]:
        """That of the site, also for a visit, or that of the employee. Otherwise the visits that are selected."""
        document, selection, agenda = self.document, self.document.selection, Agenda([], [])
        shown, chosen = document.project.shown, list[Standing]()
        if selection.site in document.problem.site:
            agenda = agenda_of_site(document.project, document.now, selection.site, _MOST)
        elif selection.employee and not selection.day and _is_a_whole_week(document):
            agenda = agenda_of_employee(document.project, document.now, selection.employee, _MOST)
        else:
            keys = (shown.keys.get(visit) for visit in visits_of([*document.shares])[:_MOST_SELECTED])
            chosen = [shown.standings[key] for key in keys if key]
        here = " here" if selection.visit else ""
        for title, standings in (("Selected", chosen), (f"Coming{here}", agenda.coming), (f"Been{here}", agenda.been)):
            if standings:
                yield label(title, "muted", scale=0.9, is_bold=True)
                self.lists[title] = self._list(standings, names_the_site=not selection.site)
                yield self.lists[title]

    def _list(self, standings: list[Standing], *, names_the_site: bool) -> QListWidget:
        view, style = QListWidget(), self.document.style
        view.setFont(theme.font(0.85))
        view.setStyleSheet("border: none")
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        height = 2 * view.fontMetrics().height() + 4
        for each in standings:
            start = each.times[0] if each.times else None
            when = (
                f"{style.day(start)} {style.time(start)}"
                if start
                else style.day(each.day)
                if each.day
                else _waits(each, style)
            )
            is_over = each.times is not None and each.times[1].replace(tzinfo=None) <= self.document.now
            state = each.state if each.state is not State.PLANNED else "no outcome yet" * is_over
            who = each.visit.site if names_the_site else listed(each.team)
            what = name_of(each.visit)
            first, second = (who, what) if names_the_site else (what, who)
            lines = f"{when}, {first}", "   " + ", ".join(filter(None, (second, state)))
            item = QListWidgetItem("\n".join(line.replace("\n", " ") for line in lines), view)
            item.setSizeHint(QSize(0, height))
            item.setToolTip(tooltip(lines[0], lines[1:]))
        view.setFixedHeight(height * len(standings) + 2)
        for signal in (view.clicked, view.activated):
            signal.connect(partial(lambda own, index: self.document.go_to_visit(own[index.row()]), standings))
        return view


def _is_a_whole_week(document: Document) -> bool:
    name = document.selection.employee
    week = week_of(document.checked, name) if name in document.checked.problem.employee else []
    return not document.shares or all(each in document.shares for each in week if document.palette.shows(each.visit))


def _waits(standing: Standing, style: Style) -> str:
    """The days on which a visit may be that has none yet."""
    ends = (("from", standing.visit.earliest_date), ("by", standing.visit.latest_date))
    words = ", ".join(f"{word} {style.date(day)}" for word, day in ends if day) or "any day"
    return words[0].upper() + words[1:]
