"""A form's times and dates are written out as they were read, as soon as the cursor leaves them."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QLineEdit, QWidget

from gui.document import Document
from gui.tables.editors import Editor
from gui.tables.model import conventions_in
from storage.spreadsheets.as_typed import SHOWN_AS_READ, readings
from storage.spreadsheets.sheet import Sheet


class Readings(QObject):
    """It keeps what was typed, since To may change what From means, and From what To means."""

    def __init__(
        self, form: QWidget, document: Document, sheet: Sheet, editors: Mapping[str, Editor], record: Any = None
    ) -> None:
        super().__init__(form)
        self._document, self._sheet, self._record = document, sheet, record
        self._editors = {
            field: editor
            for field, editor in editors.items()
            if isinstance(editor, QLineEdit) and field in sheet.column and sheet.column[field].kind in SHOWN_AS_READ
        }
        self._shown = {field: editor.text() for field, editor in self._editors.items()}
        self._typed = {field: text for field, text in self._shown.items() if text and not record}
        for field, editor in self._editors.items():
            editor.textEdited.connect(partial(self._typed.__setitem__, field))
            editor.editingFinished.connect(self.show)

    def show(self) -> None:
        self._typed |= {field: e.text() for field, e in self._editors.items() if e.text() != self._shown[field]}
        self._shown |= readings(self._sheet, self._record, self._typed, conventions_in(self._document))
        for field, editor in self._editors.items():
            if editor.text() != self._shown[field]:
                editor.setText(self._shown[field])
