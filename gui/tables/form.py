"""One record as a form. A visit or an employee may name a new site, and give its address there."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QScrollArea, QWidget

from core.model.extras import extra_headings
from core.model.project import Project
from core.model.words import folded
from gui.document import Document
from gui.locale import typing_conventions
from gui.tables.editors import editor_for, put_text, text_in
from gui.tables.model import text_of
from gui.widgets.basics import Dialog, label
from storage.spreadsheets.columns import ADDRESS_COLUMNS, EMPLOYEES, SITES, VISITS
from storage.spreadsheets.edits import EditError, edited
from storage.spreadsheets.sheet import Sheet, extra_column

_SITE_FIELDS = {VISITS.title: "site", EMPLOYEES.title: "start"}


class RecordDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        sheet: Sheet,
        record: Any = None,
        draft: Any = None,
        project: Project | None = None,
    ) -> None:
        """`draft` fills the form for a new record. `project` is the one to change, if not the document's."""
        super().__init__(parent, f"{'Edit' if record else 'New'} {sheet.noun}", "Save")
        self._document, self._sheet, self._record, self._key = document, sheet, record, ""
        self._project = project
        self._columns = (
            *sheet.columns,
            *map(extra_column, extra_headings(getattr(document.problem, sheet.collection))),
        )
        self.editors = {column.field: editor_for(column, document.problem) for column in self._columns}
        self.address = {
            c.field: editor_for(c, document.problem) for c in ADDRESS_COLUMNS if sheet.title in _SITE_FIELDS
        }
        self._form, self.problem = QFormLayout(), label("", "bad", wraps=True)
        self._shown = {c.field: text_of(c, record) if record else "" for c in self._columns}
        for column in self._columns:
            editor = self.editors[column.field]
            put_text(editor, self._shown[column.field])
            self._shown[column.field] = text_in(editor)
            if draft:
                put_text(editor, text_of(column, draft))
            self._form.addRow(
                label(f"{column.heading} *" if column.field in sheet.required else column.heading), editor
            )
            if isinstance(editor, QLineEdit):
                editor.setPlaceholderText(column.help)
            if column.field == _SITE_FIELDS.get(sheet.title) and isinstance(editor, QLineEdit):
                editor.textChanged.connect(self._show_rows)
                for part in ADDRESS_COLUMNS:
                    self._form.addRow(f"New site's {part.heading.lower()}", self.address[part.field])
        self.more = QCheckBox("All fields")
        self.more.toggled.connect(self._show_rows)
        inside, scroll = QWidget(), QScrollArea(widgetResizable=True)
        inside.setLayout(self._form)
        scroll.setWidget(inside)
        for widget in (scroll, self.more, self.problem):
            self.body.addWidget(widget)
        self._show_rows()
        self.editors[(sheet.required or [sheet.columns[0].field])[0]].setFocus()
        self.resize(640, min(620, inside.sizeHint().height() + 150))

    def saved_key(self) -> str:
        """Shows the form. Empty if it was cancelled."""
        return self._key if self.is_accepted() else ""

    def accept(self) -> None:
        project, sheet, conventions = self._project or self._document.project, self._sheet, typing_conventions()
        texts = {
            field: text for field, widget in self.editors.items() if (text := text_in(widget)) != self._shown[field]
        }
        try:
            if name := self._new_site():
                address = {field: text_in(editor) for field, editor in self.address.items()}
                if not any(address.values()):
                    raise EditError(f'There is no site "{name}" yet. Give its city or its coordinates to add it.')
                project = edited(project, SITES, [(None, address | {"name": name})], conventions)
            project = edited(project, sheet, [(self._record, texts)], conventions)
        except EditError as error:
            self.problem.setText(str(error))
            return
        before = {record.key for record in getattr(self._document.problem, sheet.collection)}
        added = (record.key for record in getattr(project.problem, sheet.collection) if record.key not in before)
        self._key = next(added, self._record and self._record.key)
        self._document.change(f"{'Edit' if self._record else 'Add'} {sheet.noun}", project)
        super().accept()

    def _new_site(self) -> str:
        name = text_in(self.editors[_SITE_FIELDS[self._sheet.title]]).strip() if self.address else ""
        return "" if folded(name) in map(folded, self._document.problem.site) else name

    def _show_rows(self) -> None:
        for column in self._columns:
            is_set = self._record and column.value_in(self._record) != self._sheet.defaults.get(column.field)
            self._form.setRowVisible(
                self.editors[column.field], bool(column.is_common or is_set or self.more.isChecked())
            )
        is_new = bool(self._new_site())
        for editor in self.address.values():
            self._form.setRowVisible(editor, is_new)
