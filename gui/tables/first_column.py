"""A table's first column, laid over its left edge while the table is scrolled sideways."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QTableView

from gui.widgets.table_view import LEFT, Index


class FirstColumn(QTableView):
    """It shares the table's model and selection. The keys, and all editing, stay with the table."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(table)
        self._table, header = table, self.horizontalHeader()
        self.setModel(table.model())
        self.setSelectionModel(table.selectionModel())
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWordWrap(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setStyleSheet("QTableView { border: none; }")
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(table.verticalHeader().defaultSectionSize())
        header.setDefaultAlignment(LEFT)
        header.setHighlightSections(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sectionPressed.disconnect()
        header.sortIndicatorChanged.connect(self._show_the_order)
        table.horizontalHeader().sortIndicatorChanged.connect(self._show_the_order)
        table.horizontalHeader().sectionResized.connect(self._follow)
        table.horizontalScrollBar().valueChanged.connect(self._follow)
        table.verticalScrollBar().valueChanged.connect(self._follow_the_rows)
        table.model().modelReset.connect(self._follow)
        table.viewport().installEventFilter(self)
        self.verticalScrollBar().rangeChanged.connect(self._follow_the_rows)
        self.doubleClicked.connect(self._edit)
        self.hide()

    @property
    def covered(self) -> int:
        """The width that it takes from a table that is scrolled. It leaves at least half to the other columns."""
        return min(self._table.columnWidth(0), self._table.viewport().width() // 2)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._follow()
        return super().eventFilter(watched, event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self._table.viewport(), event)

    def scrollTo(
        self, index: Index, hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible
    ) -> None:
        """It moves only with the table."""

    def _follow(self) -> None:
        table, area = self._table, self._table.viewport().geometry()
        self.setVisible(table.horizontalScrollBar().value() > 0)
        if not self.isHidden():
            top = table.horizontalHeader().height()
            self.horizontalHeader().setFixedHeight(top)
            self.setGeometry(area.left(), area.top() - top, self.covered, area.height() + top)
            self.setColumnWidth(0, self.covered)
            self._follow_the_rows()

    def _follow_the_rows(self) -> None:
        self.verticalScrollBar().setValue(self._table.verticalScrollBar().value())

    def _show_the_order(self, section: int, order: Qt.SortOrder) -> None:
        """The table sorts by its own header's mark."""
        for view in (self._table, self):
            view.horizontalHeader().setSortIndicator(section, order)

    def _edit(self, index: QModelIndex) -> None:
        self._table.edit(index)
