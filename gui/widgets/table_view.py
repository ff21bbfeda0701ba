"""A Table on screen, read-only."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QTableView

from gui import theme
from gui.locale import local_style
from gui.widgets.basics import tooltip
from storage.formats.pages import shown
from storage.formats.table import Table

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_WIDEST = 340


class Grid(QTableView):
    """The look that all tables share."""

    def __init__(self, model: QAbstractTableModel) -> None:
        super().__init__()
        model.setParent(self)
        self.setModel(model)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        self.horizontalHeader().setDefaultAlignment(LEFT)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setResizeContentsPrecision(60)

    def fit_columns(self) -> None:
        for n in range(self.model().columnCount()):
            width = max(self.sizeHintForColumn(n) + 14, self.horizontalHeader().sectionSizeHint(n))
            self.setColumnWidth(n, min(_WIDEST, width))

    def selected_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})


class TableView(Grid):
    def __init__(self) -> None:
        self._model = _Model()
        super().__init__(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table) -> None:
        if table != self._model.table:
            self._model.beginResetModel()
            self._model.table = table
            self._model.endResetModel()
            self.fit_columns()
            ends_in_numbers = bool(table.rows) and not isinstance(table.rows[0][-1], str)
            self.horizontalHeader().setStretchLastSection(not ends_in_numbers)


class _Model(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table, self._style = Table("", (), ()), local_style()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.table.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_heading = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return shown(self.table.headings[section], self._style) if is_heading else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value = self.table.rows[index.row()][index.column()]
        if role == Role.DisplayRole:
            return shown(value, self._style)
        if role == Role.TextAlignmentRole:
            return (
                RIGHT
                if isinstance(value, int | float)
                else Qt.AlignmentFlag.AlignCenter
                if len(str(value)) == 1
                else LEFT
            )
        if role == Role.ToolTipRole and isinstance(value, str) and len(value) > 40:
            return tooltip(shown(self.table.headings[index.column()], self._style), [value])
        if role == Role.FontRole and self.table.has_total and index.row() == self.rowCount() - 1:
            return theme.font(is_bold=True)
        return None
