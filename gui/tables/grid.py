"""The editable table: one edit for many rows, and copy and paste with Excel."""

import csv
import io
from collections import defaultdict
from typing import Any

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui.tables.editors import editor_for, put_text, text_in
from gui.tables.model import RecordsModel, text_of
from gui.widgets.table_view import Grid, Index
from storage.spreadsheets.roles import ROLES
from storage.spreadsheets.sheet import plain
from storage.spreadsheets.values.kind import guarded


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

    def fill(self, text: str, cells: list[Any]) -> None:
        by_row: dict[int, dict[str, str]] = defaultdict(dict)
        for cell in cells:
            by_row[cell.row()][self.records.columns[cell.column()].field] = text
        if by_row:
            self.records.apply("Edit", [(self.records.records[row], texts) for row, texts in by_row.items()])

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
        columns = [self.records.columns[n] for n in sorted({cell.column() for cell in self.selectedIndexes()})]
        text = io.StringIO()
        for row in self.selected_rows():
            cells = ((column, text_of(column, self.records.records[row])) for column in columns)
            csv.writer(text, "excel-tab").writerow(cell if c.kind.evidence else guarded(cell) for c, cell in cells)
        QApplication.clipboard().setText(text.getvalue())

    def paste(self) -> None:
        """Rows past the end, or with no cell chosen, are added. Rows under their headings go to the import."""
        model, cells = self.records, self.selectedIndexes()
        rows = [
            row or [""] for row in csv.reader(io.StringIO(QApplication.clipboard().text(), newline=""), "excel-tab")
        ]
        top, left = min(((cell.row(), cell.column()) for cell in cells), default=(len(model.records), 0))
        if (
            len(rows) > 1
            and 2 * sum(plain(cell) in ROLES[model.sheet.title].meanings for cell in rows[0]) > len(rows[0]) > 1
        ):
            self.pasted_with_headings.emit()
        elif len(rows) == 1 and len(rows[0]) == 1 and cells:
            self.fill(rows[0][0], cells)
        elif max(map(len, rows), default=0) > len(model.columns) - left:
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
            )


class _Delegate(QStyledItemDelegate):
    def __init__(self, grid: RecordsGrid) -> None:
        super().__init__(grid)
        self._grid, self._shown = grid, ""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return editor_for(self._grid.records.columns[index.column()], self._grid.records.document.problem, parent)

    def setEditorData(self, editor: Any, index: Index) -> None:
        put_text(editor, index.data(Qt.ItemDataRole.EditRole))
        self._shown = text_in(editor)

    def setModelData(self, editor: Any, model: QAbstractItemModel, index: Index) -> None:
        others = [cell for cell in self._grid.selectedIndexes() if cell.column() == index.column()]
        if (text := text_in(editor)) != self._shown or len(others) > 1:
            self._shown = text
            self._grid.fill(text, [index, *others])
