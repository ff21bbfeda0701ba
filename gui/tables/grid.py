"""The editable table: one edit for many rows, and copy and paste with Excel."""

import csv
import io
from collections import defaultdict
from typing import Any

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from gui.tables.editors import editor_for, put_text, text_in
from gui.tables.first_column import FirstColumn
from gui.tables.model import RecordsModel
from gui.tables.outlook_columns import STATE_WORDS
from gui.widgets.table_view import Grid, Index
from storage.spreadsheets.roles import ROLES
from storage.spreadsheets.sheet import Column, plain
from storage.spreadsheets.values.kind import guarded

_WIDEST_FROM_THE_PLAN = 210  # pixels
_FROM_THE_PLAN = "State, When and Who come from the plan. To change them, move or mark the visit in the Week."


class RecordsGrid(Grid):
    pasted_with_headings = Signal()
    wants_deletion = Signal()

    def __init__(self, records: RecordsModel) -> None:
        super().__init__(records)
        self.records = records
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleName(records.sheet.title)
        self.verticalHeader().show()
        self.verticalHeader().setFixedWidth(18)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.first_column = FirstColumn(self)

    def fit_columns(self) -> None:
        """The state, when and who are shown after the columns that name a visit."""
        header, model = self.horizontalHeader(), self.records
        naming = sum(column.field in ("id", "site", "type") for column in model.columns)
        order = [*range(len(model.columns))]
        order[naming:naming] = range(len(model.columns), model.columnCount())
        for place, section in enumerate(order):
            header.moveSection(header.visualIndex(section), place)
        super().fit_columns()
        for section in range(len(model.columns), model.columnCount()):
            self.setColumnWidth(section, min(_WIDEST_FROM_THE_PLAN, self.columnWidth(section)))

    def scrollTo(
        self, index: Index, hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible
    ) -> None:
        """The first column is always in view, and hides no cell that is to be seen."""
        bar = self.horizontalScrollBar()
        was = bar.value()
        super().scrollTo(index, hint)
        if index.column() == 0:
            bar.setValue(was)
        elif index.isValid():
            bar.setValue(bar.value() - max(0, self.first_column.covered - self.columnViewportPosition(index.column())))

    def fill(self, text: str, cells: list[Any], *, is_pasted: bool = False) -> None:
        by_row: dict[int, dict[str, str]] = defaultdict(dict)
        for cell in (cell for cell in cells if cell.column() < len(self.records.columns)):
            by_row[cell.row()][self.records.columns[cell.column()].field] = text
        if by_row:
            edits = [(self.records.records[row], texts) for row, texts in by_row.items()]
            self.records.apply("Edit", edits, is_pasted=is_pasted)
        elif cells:
            self.records.refused.emit(_FROM_THE_PLAN)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Delete) and self.selectionModel().selectedRows():
            self.wants_deletion.emit()
        elif event.matches(QKeySequence.StandardKey.Delete):
            self.fill("", self.selectedIndexes())
        else:
            super().keyPressEvent(event)

    def _copy(self) -> None:
        columns = [self.records.column_at(n) for n in sorted({cell.column() for cell in self.selectedIndexes()})]
        text = io.StringIO()
        for row in self.selected_rows():
            cells = ((column, self.records.text(column, self.records.records[row])) for column in columns)
            csv.writer(text, "excel-tab").writerow(
                cell if isinstance(c, Column) and c.kind.evidence else guarded(cell) for c, cell in cells
            )
        QApplication.clipboard().setText(text.getvalue())

    def paste(self) -> None:
        """Rows past the end, or with no cell chosen, are added. Rows under their headings go to the import."""
        model, cells = self.records, self.selectedIndexes()
        rows = [
            row or [""] for row in csv.reader(io.StringIO(QApplication.clipboard().text(), newline=""), "excel-tab")
        ]
        top, left = min(((cell.row(), cell.column()) for cell in cells), default=(len(model.records), 0))
        room = len(model.columns) - left
        if (
            room > 0
            and model.outlook_columns
            and all(row[room:] and row[room].split(" ")[0] in STATE_WORDS for row in rows)
        ):
            rows = [row[:room] for row in rows]  # they were copied from here, with the columns of the plan last
        if (
            len(rows) > 1
            and 2 * sum(plain(cell) in ROLES[model.sheet.title].meanings for cell in rows[0]) > len(rows[0]) > 1
        ):
            self.pasted_with_headings.emit()
        elif len(rows) == 1 and len(rows[0]) == 1 and cells:
            self.fill(rows[0][0], cells, is_pasted=True)
        elif room <= 0:
            model.refused.emit(_FROM_THE_PLAN)
        elif max(map(len, rows), default=0) > room:
            model.refused.emit(
                "What is pasted has more columns than there are from here on. Paste it with its headings."
            )
        elif rows:
            records, fields = (
                [*model.records[top:], *[None] * len(rows)],
                [column.field for column in model.columns[left:]],
            )
            model.apply(
                "Paste",
                [(record, dict(zip(fields, row, strict=False))) for record, row in zip(records, rows, strict=False)],
                is_pasted=True,
            )


class _Delegate(QStyledItemDelegate):
    def __init__(self, grid: RecordsGrid) -> None:
        super().__init__(grid)
        self._grid, self._shown = grid, ""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if index.column() == 0:
            self._grid.horizontalScrollBar().setValue(0)
        editor = editor_for(self._grid.records.columns[index.column()], self._grid.records.document.problem, parent)
        if isinstance(editor, QLineEdit) and not index.data(Qt.ItemDataRole.EditRole):
            editor.setPlaceholderText(index.data())  # what its type gives
        return editor

    def setEditorData(self, editor: Any, index: Index) -> None:
        put_text(editor, index.data(Qt.ItemDataRole.EditRole))
        self._shown = text_in(editor)

    def setModelData(self, editor: Any, model: QAbstractItemModel, index: Index) -> None:
        others = [cell for cell in self._grid.selectedIndexes() if cell.column() == index.column()]
        if (text := text_in(editor)) != self._shown or len(others) > 1:
            self._shown = text
            self._grid.fill(text, [index, *others])
