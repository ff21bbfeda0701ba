"""The records of one sheet as a Qt model: searched, sorted, and edited as text."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from core.model.wanted.extras import extra_headings
from core.model.words import counted, folded, natural_key
from gui import theme
from gui.document import Document
from gui.locale import typing_conventions
from gui.widgets.basics import tooltip
from gui.widgets.table_view import ROOT, Index, Role
from storage.spreadsheets.edits import Edit, EditError, edited
from storage.spreadsheets.sheet import Column, Sheet, extra_column


def text_of(column: Column, record: Any) -> str:
    value = column.value_in(record)
    text = column.kind.text(value)
    return text.replace(".", typing_conventions().decimal) if column.kind.evidence == "number" else text


class RecordsModel(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__()
        self.document, self.sheet = document, sheet
        self.records: list[Any] = []
        self.columns: list[Column] = []
        self.doubts: dict[str, str] = {}  # by key
        self.search, self.shows_all = "", False
        self._order: tuple[Column, bool] | None = None
        self._seen: tuple[Any, ...] = ()
        self._texts: dict[int, str] = {}

    def reload(self) -> bool:
        """True if the columns have changed. Those that are rare show once they hold something."""
        everything, sheet = getattr(self.document.problem, self.sheet.collection), self.sheet
        if everything is not self._seen:
            self._seen, self._texts = everything, {}
        columns = [c for c in sheet.columns if c.is_common or self.shows_all or self._is_used(c)]
        columns += map(extra_column, extra_headings(everything))
        if columns != self.columns:
            self._texts = {}
        words = folded(self.search).split()
        records = [r for r in everything if not words or all(word in self._text(r, columns) for word in words)]
        if self._order:
            records.sort(key=lambda record: _sort_key(self._order[0], record), reverse=self._order[1])  # type: ignore[index]
        has_new_columns = columns != self.columns
        if has_new_columns or len(records) != len(self.records):
            self.beginResetModel()
            self.records, self.columns = records, columns
            self.endResetModel()
        elif records:
            self.records = records
            self.dataChanged.emit(self.index(0, 0), self.index(len(records) - 1, len(columns) - 1))
        return has_new_columns

    def apply(self, verb: str, edits: Sequence[Edit]) -> bool:
        try:
            project = edited(self.document.project, self.sheet, edits, typing_conventions())
        except EditError as error:
            self.refused.emit(str(error))
            return False
        self.refused.emit("")
        self.document.change(f"{verb} {counted(len(edits), self.sheet.noun, self.sheet.title.lower())}", project)
        return True

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.records)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        column = self.columns[section]
        return (
            column.heading
            if role == Role.DisplayRole
            else tooltip(column.heading, [column.help])
            if role == Role.ToolTipRole
            else None
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        record, column = self.records[index.row()], self.columns[index.column()]
        if role in (Role.DisplayRole, Role.EditRole):
            return text_of(column, record)
        if role == Role.ForegroundRole and column.value_in(record) == self.sheet.defaults.get(column.field):
            return QColor(theme.colors().muted)
        if not index.column() and record.key in self.doubts:
            marks = {
                Role.DecorationRole: theme.icon("map-marker-alert", theme.colors().warning),
                Role.ToolTipRole: tooltip(record.key, [self.doubts[record.key]]),
            }
            return marks.get(Role(role))
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if 0 <= column < len(self.columns):
            self._order = self.columns[column], order == Qt.SortOrder.DescendingOrder
            self.reload()

    def _is_used(self, column: Column) -> bool:
        usual = self.sheet.defaults.get(column.field)
        return any(column.value_in(record) != usual for record in self._seen)

    def _text(self, record: Any, columns: list[Column]) -> str:
        if id(record) not in self._texts:
            self._texts[id(record)] = folded(" ".join(c.kind.text(c.value_in(record)) for c in columns))
        return self._texts[id(record)]


def _sort_key(column: Column, record: Any) -> tuple[bool, Any]:
    value = column.value_in(record)
    if isinstance(value, str | tuple):
        return not value, natural_key(column.kind.text(value))
    return value is None, 0 if value is None else value
