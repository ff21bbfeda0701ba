"""A sheet in the preview: its cells, with what is wrong marked, under a row of choices for its columns."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QComboBox

from gui import theme
from gui.widgets.basics import tooltip
from gui.widgets.table_view import ROOT, Grid, Index, Role
from storage.errors import Remark
from storage.spreadsheets.cells import grid as cells
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.recognition.matching import labels
from storage.spreadsheets.roles import LEFT_OUT, ROLES, SKILL
from storage.spreadsheets.values.kind import cell_text

NOT_USED = "Not used"
_MOST_CHOICES = 80


class SheetPreview(Grid):
    column_chosen = Signal(int, str)

    def __init__(self) -> None:
        self.cells = _Cells()
        super().__init__(self.cells)
        self.verticalHeader().show()
        self.horizontalHeader().setStretchLastSection(False)
        self.horizontalHeader().setDefaultSectionSize(160)

    def show_sheet(self, grid: cells.Grid, layout: Layout, errors: Sequence[Remark]) -> None:
        self.cells.load(grid, layout, errors)
        self.setRowHeight(0, 32)
        role = ROLES.get(layout.role)
        for n, field in enumerate(layout.fields[:_MOST_CHOICES] if role and role.columns else ()):
            box, name = QComboBox(), self.cells.names[n] if n < len(self.cells.names) else ""
            keeps_extras = bool(role and role.sheet and role.sheet.keeps_extras)
            box.addItem("Own column" if keeps_extras else NOT_USED, "")
            if keeps_extras:
                box.addItem(NOT_USED, LEFT_OUT)
            for column in role.columns if role else ():
                box.addItem(column.heading, column.field)
            box.setMaxVisibleItems(20)
            if name and role and (field.startswith(SKILL) or "skills" in role.column):
                box.addItem("Level in this skill", SKILL + name)
            box.setCurrentIndex(max(0, box.findData(field)))
            box.activated.connect(lambda _, n=n, box=box: self.column_chosen.emit(n, box.currentData()))
            self.setIndexWidget(self.cells.index(0, n), box)

    def go_to(self, remark: Remark) -> None:
        names, where = self.cells.names, remark.where
        index = self.cells.index(
            max(0, (where.row or 0) - self.cells.top), names.index(where.column) if where.column in names else 0
        )
        self.setCurrentIndex(index)
        self.scrollTo(index)


class _Cells(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.names: list[str] = []
        self.top = 0  # the spreadsheet's number of the row of headings
        self._rows: list[list[cells.Cell]] = []
        self._errors: dict[tuple[int | None, str], str] = {}

    def load(self, grid: cells.Grid, layout: Layout, errors: Sequence[Remark]) -> None:
        self.beginResetModel()
        self.top, self._rows = layout.heading_row + 1, grid.rows[layout.heading_row + 1 :]
        self.names = labels(grid, layout.heading_row) if self.top else [""] * len(layout.fields)
        of_sheet = (error for error in errors if (error.where.file, error.where.sheet) == (grid.file, grid.sheet))
        self._errors = {
            (error.where.row, error.where.column if error.where.column in self.names else ""): error.message
            for error in of_sheet
        }
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self._rows) + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.names)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        return (
            self.names[section]
            if orientation == Qt.Orientation.Horizontal
            else section + self.top
            if section
            else "Read as"
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, n = self._rows[index.row() - 1] if index.row() else [], index.column()
        if role == Role.DisplayRole:
            return cell_text(row[n]) if n < len(row) else ""
        number = index.row() + self.top
        if error := index.row() and (
            self._errors.get((number, self.names[n])) or (not n and self._errors.get((number, "")))
        ):
            bad = theme.colors().bad
            return {
                Role.BackgroundRole: theme.faded(bad, 0.2),
                Role.DecorationRole: theme.icon("alert", bad),
                Role.ToolTipRole: tooltip(error),
            }.get(Role(role))
        return None
