"""One record as a form. A visit or an employee may name a new site, and give its address there."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QScrollArea, QWidget

from core.model.diary.page import OF_THE_SERIES
from core.model.diary.project import Project
from core.model.wanted.extras import extra_headings
from core.model.wanted.keys import Occurrence
from core.model.wanted.visit_type import TYPED_FIELDS, own_cell
from core.model.words import folded
from gui.document import Document
from gui.tables.editors import editor_for, put_text, text_in
from gui.tables.model import cell_text_of, conventions_in, heading_among, is_called_for
from gui.tables.readings import Readings
from gui.tables.type_hints import show_in_empty_cells, what_it_gives
from gui.widgets.basics import Dialog, label
from storage.spreadsheets.columns import ADDRESS_COLUMNS, EMPLOYEES, SITES, VISITS
from storage.spreadsheets.edits import EditError, edited, edited_occurrence, first_dates
from storage.spreadsheets.roles import GROUPINGS
from storage.spreadsheets.sheet import Column, Sheet, extra_column
from storage.spreadsheets.values.addresses import place_in

_ASKED_OF_A_NEW_SITE = "address", "city", "postcode"
_SITE_FIELDS = {VISITS.title: "site", EMPLOYEES.title: "start"}
_ALWAYS_ASKED = "type", "people"  # though their tables show them only once they hold something
_NO_SUCH_TYPE = "This is not one of the visit types, so it gives no duration and no skills."
_TALLEST = 660  # pixels


def _is_an_address(name: str) -> bool:
    """As "14 Mill Lane, Wem" is. A name alone is not, though some town may have it too."""
    found = place_in(name) if "," in name or any(map(str.isdigit, name)) else {}
    return bool(found.get("postcode") or any(map(str.isdigit, found.get("address", ""))))


class RecordDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        sheet: Sheet,
        record: Any = None,
        draft: Any = None,
        project: Project | None = None,
        occurrence: Occurrence | None = None,
    ) -> None:
        """`draft` fills the form for a new record. `project` is the one to change, if not the document's.

        With `occurrence`, the record is that one visit of a series.
        """
        super().__init__(parent, f"{'Edit' if record else 'New'} {sheet.noun}", "Save")
        self._document, self._sheet, self._record, self._key = document, sheet, record, ""
        self._project, self._occurrence = project, occurrence
        self._columns = (
            *(column for column in sheet.columns if not (occurrence and column.field in OF_THE_SERIES)),
            *map(extra_column, extra_headings(getattr(document.problem, sheet.collection))),
        )
        self.editors = {column.field: editor_for(column, document.problem) for column in self._columns}
        self.address = {
            c.field: editor_for(c, document.problem) for c in ADDRESS_COLUMNS if sheet.title in _SITE_FIELDS
        }
        self._form, self.problem = QFormLayout(), label("", "bad", wraps=True)
        self._shown = {c.field: cell_text_of(c, record) if record else "" for c in self._columns}
        for column in self._columns:
            editor = self.editors[column.field]
            put_text(editor, self._shown[column.field])
            self._shown[column.field] = text_in(editor)
            if draft:
                put_text(editor, cell_text_of(column, draft))
            heading = heading_among(column, (other.heading for other in sheet.columns))
            self._form.addRow(label(f"{heading} *" if column.field in sheet.required else heading), editor)
            if isinstance(editor, QLineEdit):
                editor.setPlaceholderText(column.help)
            if column.field == _SITE_FIELDS.get(sheet.title) and isinstance(editor, QLineEdit):
                editor.textChanged.connect(self._show_rows)
        for part in ADDRESS_COLUMNS if self.address else ():  # last, so that no field moves while a name is typed
            self._form.addRow(f"New site's {part.heading.lower()}", self.address[part.field])
        self._readings = Readings(self, document, sheet, self.editors, record)
        self.type_gives = label("", "muted", wraps=True)
        if sheet is VISITS:
            self._follow_the_type(record or draft)
        self.first_dates = label("", "muted", wraps=True)
        if "repeat" in self.editors:
            place = self._form.getWidgetPosition(self.editors["repeat_until"])[0]  # type: ignore[index]
            self._form.insertRow(place + 1, "First dates", self.first_dates)
            for name in ("repeat", "repeat_from", "repeat_until", "site"):
                if isinstance(editor := self.editors[name], QLineEdit):
                    editor.textChanged.connect(self._show_rows)
        self.more = QCheckBox("All fields")
        self.more.toggled.connect(self._show_rows)
        inside, self._scroll = QWidget(), QScrollArea(widgetResizable=True)
        inside.setLayout(self._form)
        self._scroll.setWidget(inside)
        for widget in (self._scroll, self.more, self.problem):
            self.body.addWidget(widget)
        self._show_rows()
        self.editors[(sheet.required or [sheet.columns[0].field])[0]].setFocus()
        self.resize(640, self._height_wanted())

    def saved_key(self) -> str:
        """Shows the form. Empty if it was cancelled."""
        return self._key if self.is_accepted() else ""

    def accept(self) -> None:
        self._readings.show()
        try:
            project = self._filled_in()
        except EditError as error:
            self.problem.setText(str(error))
            return
        collection = self._sheet.collection
        before = {record.key for record in getattr(self._document.problem, collection)}
        added = (record.key for record in getattr(project.problem, collection) if record.key not in before)
        self._key = next(added, self._record and self._record.key)
        if self._texts():
            self._document.change(f"{'Edit' if self._record else 'Add'} {self._sheet.noun}", project, self._project)
        super().accept()

    def _filled_in(self) -> Project:
        """The project with what the form says. Raises an EditError."""
        project, conventions = self._project or self._document.project, conventions_in(self._document)
        if name := self._new_site():
            address = {field: text_in(editor) for field, editor in self.address.items()}
            if not any(address.values()) and _is_an_address(name):
                address = {"address": name}
            elif not any(address.values()):
                self.address["city"].setFocus()
                self._scroll.ensureWidgetVisible(self.address["city"])
                raise EditError(f'There is no site "{name}" yet. Give its city to add it.')
            project = edited(project, SITES, [(None, address | {"name": name})], conventions)
        if self._occurrence:
            return edited_occurrence(project, self._occurrence, self._texts(), conventions)
        return edited(project, self._sheet, [(self._record, self._texts())], conventions)

    def _texts(self) -> dict[str, str]:
        """Of the cells that have changed. A new series starts today, unless it says otherwise."""
        cells = {field: text_in(widget) for field, widget in self.editors.items()}
        texts = {field: text for field, text in cells.items() if text != self._shown[field]}
        is_new_series = cells.get("repeat", "").strip() and not self._shown["repeat"]
        if is_new_series and not any(cells[field].strip() for field in ("repeat_from", "date", "earliest_date")):
            texts["repeat_from"] = self._document.now.date().isoformat()
        return texts or ({} if self._record else {self._columns[0].field: ""})

    def _follow_the_type(self, visit: Any) -> None:
        """A visit without a type shows its defaults, which give way to the type that is chosen."""
        defaults = (field for field in TYPED_FIELDS if visit and own_cell(visit, field) is None)
        self._defaults = {field: text for field in defaults if (text := text_in(self.editors[field]))}
        place = self._form.getWidgetPosition(self.editors["type"])[0]  # type: ignore[index]
        self._form.insertRow(place + 1, "", self.type_gives)
        for field in ("type", *TYPED_FIELDS):
            if isinstance(editor := self.editors[field], QLineEdit):
                editor.textChanged.connect(self._show_the_type)
        self._show_the_type()

    def _show_the_type(self) -> None:
        visit_type = self._document.problem.types.named(text_in(self.editors["type"]))
        for field in visit_type.gives if visit_type else ():
            if self._defaults.pop(field, None) == text_in(self.editors[field]):
                self._shown[field] = ""
                put_text(self.editors[field], "")
        show_in_empty_cells(visit_type, self.editors)
        is_unknown = self._document.problem.visit_types and text_in(self.editors["type"]).strip() and not visit_type
        self.type_gives.setText(_NO_SUCH_TYPE if is_unknown else what_it_gives(visit_type, self.editors))
        self._form.setRowVisible(self.type_gives, bool(self.type_gives.text()))

    def _show_first_dates(self) -> None:
        style, today = self._document.style, self._document.now.date()
        try:
            conventions = conventions_in(self._document)
            found = first_dates(self._document.problem, self._record, self._texts(), today, conventions)
        except EditError as error:
            self.first_dates.setText(str(error))
            return
        spans = (" to ".join(map(style.day, dict.fromkeys(dates))) for dates in found)
        self.first_dates.setText(", ".join(spans) or "None from today on.")

    def _new_site(self) -> str:
        name = text_in(self.editors[_SITE_FIELDS[self._sheet.title]]).strip() if self.address else ""
        return "" if folded(name) in map(folded, self._document.problem.site) else name

    def _show_rows(self) -> None:
        is_series = "repeat" in self.editors and bool(text_in(self.editors["repeat"]).strip())
        if "repeat" in self.editors:
            self._form.setRowVisible(self.first_dates, is_series)
        if is_series:
            self._show_first_dates()
        for column in self._columns:
            is_set = self._record and column.value_in(self._record) != self._sheet.defaults.get(column.field)
            is_set = (
                is_set or column.field == "repeat" or (is_series and column.field in ("repeat_from", "repeat_until"))
            )
            self._form.setRowVisible(
                self.editors[column.field], bool(self._is_asked(column) or is_set or self.more.isChecked())
            )
        name = self._new_site()
        lacks_a_place = not _is_an_address(name)
        for field, editor in self.address.items():
            is_asked = (
                (field in _ASKED_OF_A_NEW_SITE and lacks_a_place) or self.more.isChecked() or bool(text_in(editor))
            )
            self._form.setRowVisible(editor, is_asked and bool(name))
        if self.isVisible() and (growth := self._height_wanted() - self.height()) > 0:
            self.resize(self.width(), self.height() + growth)
            if (below := self.frameGeometry().bottom() - self.screen().availableGeometry().bottom()) > 0:
                self.move(self.x(), self.y() - below)

    def _height_wanted(self) -> int:
        return min(_TALLEST, int(self.screen().availableSize().height() * 0.92), self._form.sizeHint().height() + 150)

    def _is_asked(self, column: Column) -> bool:
        """Whether it is shown without All fields."""
        if column.field in GROUPINGS and column.field not in _ALWAYS_ASKED:
            problem = self._document.problem
            return is_called_for(column, problem) or any(map(column.value_in, getattr(problem, self._sheet.collection)))
        return column.is_common or column.field in _ALWAYS_ASKED
