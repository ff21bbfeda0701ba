"""The records of one sheet as a Qt model: searched, sorted, and edited as text."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from core.model.diary.outlook import Outlooks
from core.model.planning.problem import Problem
from core.model.wanted.areas import area_of
from core.model.wanted.extras import extra_headings
from core.model.wanted.visit_type import TYPED_FIELDS
from core.model.words import counted, folded, natural_key, search_words, searchable
from gui import theme
from gui.document import Document
from gui.locale import typing_conventions
from gui.tables.outlook_columns import OUTLOOK_COLUMNS, OutlookColumn, search_terms
from gui.widgets.basics import tooltip
from gui.widgets.table_view import ROOT, Index, Role
from storage.spreadsheets.columns import EMPLOYEES, VISITS
from storage.spreadsheets.edits import Edit, EditError, edited
from storage.spreadsheets.recognition.matching import OWN_COLUMN
from storage.spreadsheets.sheet import EXTRA, Column, Sheet, extra_column
from storage.spreadsheets.values.kind import Conventions


def text_of(column: Column, record: Any) -> str:
    value = column.value_in(record)
    text = column.kind.text(value)
    return text.replace(".", typing_conventions().decimal) if column.kind.evidence == "number" else text


def cell_text_of(column: Column, record: Any) -> str:
    """For editing. It is empty where a visit follows its type."""
    return "" if column.follows_a_type(record) else text_of(column, record)


def heading_among(column: Column, others: Iterable[str]) -> str:
    """One of the office's own columns says so where another column has its heading."""
    is_mistakable = column.field.startswith(EXTRA) and folded(column.heading) in map(folded, others)
    return column.heading + OWN_COLUMN * is_mistakable


def is_called_for(column: Column, problem: Problem) -> bool:
    """Once sites have areas, the employees' Areas are wanted too, though they are still empty."""
    return column.field == "areas" and any(area_of(site, problem.settings) for site in problem.sites)


def conventions_in(document: Document) -> Conventions:
    """With these, "today", "tomorrow" and "12 Jan" are dates."""
    return replace(typing_conventions(), today=document.now.date(), shown_from=document.problem.first_day)


class RecordsModel(QAbstractTableModel):
    """The sheet's `columns` come first. Visits have `outlook_columns` after them, once anything was planned."""

    refused = Signal(str)

    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__()
        self.document, self.sheet = document, sheet
        self.records: list[Any] = []
        self.columns: list[Column] = []
        self.outlook_columns: tuple[OutlookColumn, ...] = ()
        self.doubts: dict[str, str] = {}  # by key
        self.search, self.shows_all = "", False
        self._order: tuple[Column | OutlookColumn, bool] | None = None
        self._seen: tuple[Any, ...] = ()
        self._used: list[Column] = []
        self._texts: dict[int, str] = {}  # for the search, by a record's identity
        self._project, self._style, self._today = document.project, document.style, document.now.date()
        self._outlooks = Outlooks(document.project, document.now)

    def reload(self) -> bool:
        """True if the columns have changed. Those that are rare show once they hold something."""
        project, sheet = self.document.project, self.sheet
        everything = getattr(project.problem, sheet.collection)
        if everything is not self._seen or not self._used or sheet is EMPLOYEES:
            self._seen, self._texts = everything, {}
            self._used = [column for column in sheet.columns if column.is_common or self._is_used(column)]
            self._used += map(extra_column, extra_headings(everything))
        if sheet is VISITS and project is not self._project:
            self._project, self._outlooks, self._texts = project, Outlooks(project, self.document.now), {}
            self._today = self.document.now.date()
        columns = list(dict.fromkeys((*sheet.columns, *self._used))) if self.shows_all else self._used
        outlook_columns = OUTLOOK_COLUMNS if sheet is VISITS and project.diary.leaves else ()
        has_new_columns = (columns, outlook_columns) != (self.columns, self.outlook_columns)
        if has_new_columns:
            self._texts = {}
        records = self._found(everything, columns, outlook_columns)
        if has_new_columns or len(records) != len(self.records):
            self.beginResetModel()
            self.records, self.columns, self.outlook_columns = records, columns, outlook_columns
            self.endResetModel()
        elif records:
            self.records = records
            self.dataChanged.emit(self.index(0, 0), self.index(len(records) - 1, self.columnCount() - 1))
        return has_new_columns

    def column_at(self, section: int) -> Column | OutlookColumn:
        return (
            self.columns[section] if section < len(self.columns) else self.outlook_columns[section - len(self.columns)]
        )

    def text(self, column: Column | OutlookColumn, record: Any) -> str:
        return (
            text_of(column, record)
            if isinstance(column, Column)
            else column.text(self._outlooks.of(record), self._style, self._today)
        )

    def apply(self, verb: str, edits: Sequence[Edit], *, is_pasted: bool = False) -> bool:
        """What is pasted was written by a spreadsheet, whose 5:30 is the morning."""
        conventions = replace(conventions_in(self.document), is_typed=not is_pasted)
        try:
            project = edited(self.document.project, self.sheet, edits, conventions)
        except EditError as error:
            self.refused.emit(str(error))
            return False
        self.refused.emit("")
        self.document.change(f"{verb} {counted(len(edits), self.sheet.noun, self.sheet.title.lower())}", project)
        return True

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.records)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns) + len(self.outlook_columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() < len(self.columns) else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        column = self.column_at(section)
        if role == Role.ToolTipRole:
            return tooltip(column.heading, [column.help])
        others = (other.heading for other in map(self.column_at, range(self.columnCount())) if other is not column)
        return heading_among(column, others) if isinstance(column, Column) else column.heading

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        record, column = self.records[index.row()], self.column_at(index.column())
        if role == Role.DisplayRole:
            return self.text(column, record)
        if not isinstance(column, Column):
            if role == Role.ToolTipRole and (text := self.text(column, record)):
                return tooltip(column.heading, [text])
            return QColor(theme.colors().raised) if role == Role.BackgroundRole else None
        if role == Role.EditRole:
            return cell_text_of(column, record)
        if role == Role.ForegroundRole and self._is_unsaid(column, record):
            return QColor(theme.colors().muted)
        if role == Role.ToolTipRole and column.follows_a_type(record):
            visit_type = self.document.problem.types.named(record.type)
            is_given = visit_type and column.field in visit_type.gives
            return tooltip(column.heading, [f"From the type {record.type}."]) if is_given else None
        if not index.column() and record.key in self.doubts:
            marks = {
                Role.DecorationRole: theme.icon("map-marker-alert", theme.colors().warning),
                Role.ToolTipRole: tooltip(record.key, [self.doubts[record.key]]),
            }
            return marks.get(Role(role))
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if 0 <= column < self.columnCount():
            self._order = self.column_at(column), order == Qt.SortOrder.DescendingOrder
            self.reload()

    def _is_used(self, column: Column) -> bool:
        usual = self.sheet.defaults.get(column.field)
        return is_called_for(column, self.document.problem) or any(
            value != usual for value in map(attrgetter(column.field), self._seen)
        )

    def _is_unsaid(self, column: Column, record: Any) -> bool:
        if self.sheet is VISITS and record.given and column.field in TYPED_FIELDS:
            return column.follows_a_type(record)
        return bool(column.value_in(record) == self.sheet.defaults.get(column.field))

    def _found(self, everything: Sequence[Any], columns: list[Column], outlook: Sequence[OutlookColumn]) -> list[Any]:
        records = list(everything)
        for term in search_terms(self.search) if outlook else search_words(self.search):
            self._texts = self._texts or self._texts_to_search(columns, outlook)
            records = [record for record in records if term in self._texts[id(record)]]
        if self._order:
            column, is_descending = self._order
            if isinstance(column, Column):
                records.sort(key=partial(_sort_key, column), reverse=is_descending)
            else:
                records.sort(key=lambda record: column.order(self._outlooks.of(record)), reverse=is_descending)
        return records

    def _texts_to_search(self, columns: list[Column], outlook: Sequence[OutlookColumn]) -> dict[int, str]:
        """Column by column, since each has few different values."""
        cells = []
        for column in columns:
            values = list(map(column.value_in, self._seen))
            texts = {value: column.kind.text(value) for value in set(values)}
            cells.append(list(map(texts.__getitem__, values)))
        cells += ([self.text(column, record) for record in self._seen] for column in outlook)
        return {id(record): f" {searchable(' '.join(row))} " for record, *row in zip(self._seen, *cells, strict=True)}


def _sort_key(column: Column, record: Any) -> tuple[bool, Any]:
    value = column.value_in(record)
    if isinstance(value, str | tuple):
        return not value, natural_key(column.kind.text(value))
    return value is None, 0 if value is None else value
