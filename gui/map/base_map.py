"""A map to draw on: coasts, borders and town names, all offline."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPolygonF

from core.model.wanted.site import Point
from core.travel.gazetteer import Town, larger_towns
from core.travel.outlines import outlines
from gui import theme
from gui.map.streets import StreetLayer
from gui.widgets.plots import Plot

_MOST_NAMES, _NEAR_PIXELS = 26, 10
_ROUGH_OUTLINES_BELOW = 1.0  # degrees across. Closer than that, the coasts would cut through the streets


def projected(points: ArrayLike) -> NDArray[np.float64]:
    """Latitudes and longitudes as Mercator's x and y."""
    latitude, longitude = np.asarray(points, float).reshape(-1, 2).T
    return np.column_stack([longitude, np.degrees(np.arcsinh(np.tan(np.radians(latitude.clip(-85, 85)))))])


def unprojected(x: float, y: float) -> Point:
    return round(float(np.degrees(np.arctan(np.sinh(np.radians(y))))), 5), round((x + 180) % 360 - 180, 5)


@cache
def _towns() -> tuple[list[Town], NDArray[np.float64]]:
    towns = sorted(larger_towns(), key=lambda town: -town.population)
    return towns, projected([town.point for town in towns])


class BaseMap(Plot):
    clicked = Signal(object, str)  # the point, and the name of the nearest mark if one is near

    def __init__(self) -> None:
        super().__init__()
        self.hideAxis("left")
        self.hideAxis("bottom")
        self.setAspectLocked()
        self.disableAutoRange()
        self._borders, self._names = {layer: pg.PlotCurveItem() for layer in ("gshhs", "countries", "states")}, _Names()
        self._layer: list[Any] = []
        self._marks: Sequence[str] = ()
        self._points = np.zeros((0, 2))
        self.streets = StreetLayer()
        for item in (self.streets, *self._borders.values(), self._names):
            self.addItem(item, ignoreBounds=True)
        self._redraw = QTimer(self, singleShot=True, interval=80)
        self._redraw.timeout.connect(self._draw_background)
        self.getViewBox().sigRangeChanged.connect(lambda *_: self._redraw.start())
        self.scene().sigMouseClicked.connect(self._on_click)

    def begin(self, names: Sequence[str], points: Sequence[Point]) -> NDArray[np.float64]:
        """Clears what was drawn. The named points can be clicked, and are framed if they are new."""
        for item in self._layer:
            self.removeItem(item)
        is_new = not set(names) & set(self._marks)
        self._layer, self._marks, self._points = [], names, projected(points)
        self.restyle()
        self._redraw.start()
        if is_new:
            self.frame()
        return self._points

    def position_of(self, name: str) -> NDArray[np.float64]:
        """In a table of one row, or of none."""
        return self._points[[n for n, mark in enumerate(self._marks) if mark == name]]

    def marks_within(self, outline: QPolygonF) -> list[str]:
        """The outline is in the map's own x and y."""
        inside = (outline.containsPoint(QPointF(x, y), Qt.FillRule.WindingFill) for x, y in self._points.tolist())
        return [mark for mark, is_inside in zip(self._marks, inside, strict=True) if is_inside]

    def draw(self, item: Any) -> Any:
        self._layer.append(item)
        self.addItem(item)
        return item

    def frame(self, points: NDArray[np.float64] | None = None) -> None:
        points = self._points if points is None else points
        low, high = (
            (points.min(axis=0), points.max(axis=0)) if len(points) else (np.array([-150, -50]), np.array([150, 80]))
        )
        low, high = low - (margin := 0.002 if self.streets.features else 0.02), high + margin
        self.setRange(xRange=(low[0], high[0]), yRange=(low[1], high[1]), padding=0.06)

    def _draw_background(self) -> None:
        (west, east), (south, north) = self.viewRange()
        margin = (east - west) / 2
        box = west - margin, unprojected(0, south - margin)[0], east + margin, unprojected(0, north + margin)[0]
        size = self.getViewBox().size()
        self.streets.repaint_for(self.viewRect(), size.width(), size.height(), self.devicePixelRatioF())
        for layer, curve in self._borders.items():
            curve.setVisible(not self.streets.features or bool(east - west > _ROUGH_OUTLINES_BELOW))
            xy, color = (
                projected(outlines(layer, *box)[:, ::-1]),
                theme.faded(theme.colors().muted, 0.25 if layer == "states" else 0.5),
            )
            curve.setData(xy[:, 0], xy[:, 1], connect="finite", pen=pg.mkPen(color), antialias=len(xy) < 30_000)
        self._names.update()

    def _on_click(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            where = self.getViewBox().mapSceneToView(event.scenePos())
            pixels = np.hypot(*(self._points - (where.x(), where.y())).T) / self.getViewBox().viewPixelSize()[0]
            nearest = self._marks[pixels.argmin()] if pixels.min(initial=np.inf) < _NEAR_PIXELS else ""
            self.clicked.emit(unprojected(where.x(), where.y()), nearest)


class _Names(pg.GraphicsObject):
    """The largest towns in sight whose names do not overlap."""

    def __init__(self) -> None:
        super().__init__()
        self.setZValue(5)

    def boundingRect(self) -> QRectF:
        return QRectF(-180, -180, 360, 360)

    def paint(self, painter: QPainter, *_: Any) -> None:
        (towns, xy), sight, to_pixels, taken = _towns(), self.viewRect(), painter.transform(), list[QRectF]()
        is_in = (
            (xy[:, 0] > sight.left())
            & (xy[:, 0] < sight.right())
            & (xy[:, 1] > sight.top())
            & (xy[:, 1] < sight.bottom())
        )
        painter.save()
        painter.resetTransform()
        painter.setFont(theme.font(0.85))
        for n in np.flatnonzero(is_in)[: 8 * _MOST_NAMES]:
            rect = QRectF(painter.fontMetrics().boundingRect(towns[n].name)).adjusted(-3, 0, 3, 0)
            rect.moveCenter(to_pixels.map(QPointF(*xy[n])) - QPointF(0, 14))
            if len(taken) < _MOST_NAMES and not any(
                rect.adjusted(-24, -16, 24, 16).intersects(other) for other in taken
            ):
                taken.append(rect)
                painter.fillRect(rect, theme.faded(theme.colors().surface, 0.6))
                painter.setPen(theme.faded(theme.colors().muted, 1))
                painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, towns[n].name)
        painter.restore()
