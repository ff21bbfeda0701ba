"""Find a person, a site or a visit, in any week."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from core.actions import rounds
from core.actions.looking_up import Found, Index, standing_for
from core.actions.rounds import Share
from core.actions.swaps import Extent
from core.model.diary.standing import State
from core.model.wanted.employee import Employee
from core.model.wanted.names import name_and_number_of
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.model.words import listed
from gui.document import Document, Selection
from gui.widgets.basics import Dialog, label
from gui.widgets.table_view import TableView
from storage.formats.table import Table

_MOST = 60
_LIST_KEYS = Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown


class FindDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, show_plan: Callable[[], None]) -> None:
        super().__init__(parent, "Find", "Show")
        self._document, self._show_plan = document, show_plan
        self._index, self._found = Index(document.project, document.now.date()), list[Found]()
        self.search = QLineEdit(placeholderText="A name, an address, a phone number, a job number or a type")
        self.list, self.note = TableView(), label("", "muted")
        self.list.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.list.activated.connect(self.accept)
        self.search.textChanged.connect(self._find)
        self.search.installEventFilter(self)
        for widget in (self.search, self.list, self.note):
            self.body.addWidget(widget)
        self._find()
        self.search.setFocus()
        self.resize(760, 460)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() in _LIST_KEYS:
            QCoreApplication.sendEvent(self.list, event)
            return True
        return False

    def _find(self) -> None:
        found = self._index.find(self.search.text(), _MOST + 1)
        self._found = found[:_MOST]
        self.list.show_table(Table("", ["", "Name", "Where or when"], [self._row(each) for each in self._found]))
        self.list.selectRow(0)
        self.yes.setEnabled(bool(found))
        is_fruitless = self.search.text().strip() and not found
        self.note.setText(
            "Nothing is found." if is_fruitless else "Type more to see the others." * (len(found) > _MOST)
        )

    def _row(self, record: Found) -> tuple[str, str, str]:
        match record:
            case Employee():
                return "Employee", record.name, record.team
            case Site():
                return "Site", record.name, ", ".join(filter(None, (record.full_address, record.phone)))
            case Visit():
                return (
                    "Series" if record.repeat else "Visit",
                    f"{record.site}: {name_and_number_of(record)}",
                    self._when(record),
                )

    def _when(self, row: Visit) -> str:
        style, standing = self._document.style, standing_for(self._document.project, self._document.now.date(), row)
        if standing is None:
            return "It has no more visits"
        when = f"{style.day(standing.day)} {standing.day.year}" if standing.day else ""
        when += f", {style.time(standing.times[0])}" if standing.times else ""
        state = "" if standing.state is State.PLANNED else standing.state
        return ", ".join(filter(None, (when, listed(standing.team), state)))

    def show_the_chosen(self) -> None:
        """Shows the dialog. A filter that would hide what was found is ended."""
        if not self.is_accepted():
            return
        document, record = self._document, self._found[self.list.currentIndex().row()]
        checked = document.checked
        self._show_plan()
        if isinstance(record, Employee):
            document.reveal(
                Selection(employee=record.name, shares=tuple(rounds.week_of(checked, record.name)), extent=Extent.WEEK)
            )
        elif isinstance(record, Site):
            there = (visit.id for visit in checked.problem.visits if visit.site == record.name)
            shares = (Share(visit, name) for visit in there for name in checked.plan.team(visit) or [""])
            document.reveal(Selection(site=record.name, shares=tuple(shares)))
        elif standing := standing_for(document.project, document.now.date(), record):
            document.go_to_visit(standing)
        else:
            document.reveal(Selection(record.id))
