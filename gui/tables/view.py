"""One sheet of the data, with its search and its buttons."""

from collections.abc import Callable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QLineEdit

from core.actions.editing import edit, effects_of_deleting
from core.model.words import counted, listed
from core.travel.doubts import doubtful_sites
from gui.document import Document, Selection
from gui.tables.form import RecordDialog
from gui.tables.grid import RecordsGrid
from gui.tables.model import RecordsModel
from gui.tables.printed_columns import PrintedColumnsButton
from gui.view import View
from gui.widgets.basics import STRETCH, action, ask, button, label, row
from gui.widgets.panels import Banner, OrEmpty
from storage.spreadsheets.columns import EMPLOYEES, SITES
from storage.spreadsheets.edits import EditError, deleted_with_visits
from storage.spreadsheets.sheet import Sheet

_SELECTS = {"visits": "visit", "employees": "employee", "sites": "site"}
_ADVICE = {
    "employees": (
        "Who does the visits? A name is enough to begin. Add where they start, their skills and their hours as "
        "you need them."
    ),
    "sites": "Sites are your customers, depots and homes. A town is enough to place one.",
    "visits": "A visit needs a site. Give it a duration, skills, a date or a window if it has them, then press Plan.",
    "visit_types": (
        "Say once how long a kind of visit takes, and what it needs. Every visit of that Type then has it, unless "
        "its own cell says otherwise."
    ),
    "links": "Link two visits that must start together, overlap, or follow each other.",
    "time_off": "Holidays, courses and sick days, for one employee or for everyone.",
    "hubs": (
        "Without any, Fieldweek chooses among all airports with scheduled flights. List some to choose among "
        "those alone."
    ),
    "departures": "The real flights and trains, for as many routes as you know. Other routes are flown at any time.",
    "bookings": "What you have bought. Type it, paste it, import it, or press Mark as booked in the list of bookings.",
    "shifts": "Hours for one date, in place of the usual ones. Type them into the rota, or import a list or a grid.",
    "fares": "Without any, fares and flight times are learned from your tickets, or else estimated.",
}


class RecordsView(View):
    def __init__(
        self,
        document: Document,
        sheet: Sheet,
        choose_files: QAction,
        paste: Callable[[str], None],
        show_page: Callable[[str], None],
    ) -> None:
        """`paste` imports the clipboard as a sheet of the given title."""
        super().__init__(document)
        self._show_page = show_page
        self.sheet, self.model = sheet, RecordsModel(document, sheet)
        self.grid, self.count, self.error = RecordsGrid(self.model), label("", "muted"), label("", "bad", wraps=True)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setMaximumWidth(250)
        self.all_columns = QCheckBox("All columns")
        self.add = button("Add", self._add, "plus")
        self.edit = button("Edit", self._edit, "pencil-outline")
        self.delete = button("Delete", self._delete, "trash-can-outline")
        self.doubts = Banner(button("Show on the map", self._show_doubt))
        first = button(f"Add {sheet.noun}", self._add, is_primary=True)
        self.content = OrEmpty(self.grid, "table", first, button("Import", choose_files.trigger))
        self.printed = PrintedColumnsButton(document, sheet.collection)
        self.tools = row(
            self.search, self.all_columns, self.count, STRETCH, self.printed, self.add, self.edit, self.delete
        )
        self.tools.setStretch(0, 100)
        self.tools.setStretch(3, 1)
        self.body.addLayout(self.tools)
        for part in (self.error, self.doubts, self.content):
            self.body.addWidget(part)
        self.addAction(action(self, "Paste", self.grid.paste, "Ctrl+V"))
        self.error.hide()
        self.search.textChanged.connect(self.refresh)
        self.all_columns.toggled.connect(self.refresh)
        self.model.refused.connect(self._refuse)
        self.grid.wants_deletion.connect(self._delete)
        self.grid.pasted_with_headings.connect(lambda: paste(sheet.title))
        self.grid.selectionModel().selectionChanged.connect(self._select)

    def refresh(self) -> None:
        model, sheet = self.model, self.sheet
        model.search, model.shows_all = self.search.text(), self.all_columns.isChecked()
        was_empty = not model.records
        if model.reload() or was_empty:
            self.grid.fit_columns()
        if sheet is SITES:
            model.doubts = doubtful_sites(self.document.problem)
            first = next((f"{name}: {doubt}" for name, doubt in model.doubts.items()), "")
            self.doubts.say(first and f"{counted(len(model.doubts), 'site')} may be in the wrong place. {first}")
        self.printed.refresh()
        total = len(getattr(self.document.problem, sheet.collection))
        self.count.setText((f"{len(model.records):,} of " if model.search else "") + counted(total, "row"))
        self.content.show_empty(*(() if total else (f"No {sheet.title.lower()} yet", _ADVICE[sheet.collection])))
        self._enable()

    def show_selection(self) -> None:
        key = getattr(self.document.selection, _SELECTS.get(self.sheet.collection, ""), "")
        found = next((n for n, record in enumerate(self.model.records) if record.key == key), None) if key else None
        if found is not None and found not in self.grid.selected_rows():
            self.grid.setCurrentIndex(self.model.index(found, 0))

    def _select(self) -> None:
        self._enable()
        if (field := _SELECTS.get(self.sheet.collection)) and len(rows := self.grid.selected_rows()) == 1:
            key = self.model.records[rows[0]].key
            if getattr(self.document.selection, field) != key:
                self.document.select(Selection(**{field: key}))

    def _enable(self) -> None:
        for widget in (self.edit, self.delete):
            widget.setEnabled(self.grid.selectionModel().hasSelection())

    def _refuse(self, why: str) -> None:
        self.error.setText(why and f"Not changed. {why}")
        self.error.setVisible(bool(why))

    def _add(self) -> None:
        if (key := RecordDialog(self, self.document, self.sheet).saved_key()) and self.sheet.collection in _SELECTS:
            self.document.select(Selection(**{_SELECTS[self.sheet.collection]: key}))  # type: ignore[arg-type]

    def _edit(self) -> None:
        RecordDialog(self, self.document, self.sheet, self.model.records[self.grid.selected_rows()[0]]).saved_key()

    def _delete(self) -> None:
        """It asks first if the days ahead or other rows would lose something."""
        document, keys = self.document, [self.model.records[n].key for n in self.grid.selected_rows()]
        try:
            project = deleted_with_visits(document.project, self.sheet, keys)
        except EditError as error:
            self._refuse(str(error))
            return
        self._refuse("")
        what = counted(len(keys), self.sheet.noun, self.sheet.title.lower())
        result = edit(f"Delete {what}", document.project, project, document.now)
        effects = effects_of_deleting(document.project, result) if self.sheet in (EMPLOYEES, SITES) else []
        if not effects or ask(self, f"Delete {listed(keys)}?", "\n".join(effects), "Delete"):
            document.apply(result)

    def _show_doubt(self) -> None:
        self.document.select(Selection(site=next(iter(self.model.doubts))))
        self._show_page("Map")
