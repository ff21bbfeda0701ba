"""Draw round sites on a map, with its button pressed or with Shift. With Ctrl, they are added to those before."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPolygonF

from gui import theme
from gui.map.base_map import BaseMap
from gui.widgets.basics import button

_KEYS = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class Lasso(QObject):
    caught = Signal(list, bool)  # the names of the marks, and whether they add to the selection

    def __init__(self, base_map: BaseMap) -> None:
        super().__init__(base_map)
        self._map, self._points, self._line = base_map, list[QPointF](), pg.PlotCurveItem()
        self.button = button("Lasso", self._show_cursor, "lasso")
        self.button.setCheckable(True)
        self.button.setToolTip("Draw round sites to select them and their visits. Shift and a drag does that too")
        self._line.setZValue(10)
        base_map.addItem(self._line, ignoreBounds=True)
        base_map.viewport().installEventFilter(self)

    def _show_cursor(self) -> None:
        self._map.setCursor(Qt.CursorShape.CrossCursor if self.button.isChecked() else Qt.CursorShape.ArrowCursor)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        is_press = event.type() == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton
        if not (self._points or (is_press and (self.button.isChecked() or event.modifiers() & _KEYS))):
            return False
        self._points.append(self._map.getViewBox().mapSceneToView(self._map.mapToScene(event.position().toPoint())))
        if event.type() == QEvent.Type.MouseButtonRelease:
            names, self._points = self._map.marks_within(QPolygonF(self._points)), []
            self.button.setChecked(False)
            self._show_cursor()
            self.caught.emit(names, bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))
        ring, pen = [*self._points, *self._points[:1]], pg.mkPen(theme.colors().accent, width=2)
        self._line.setData([point.x() for point in ring], [point.y() for point in ring], pen=pen)
        return True
