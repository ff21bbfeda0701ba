"""The streets under a map. They are painted into a picture once the view rests, so that panning only moves that."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from core.streets.drawing import CREDIT, Sheet
from core.streets.features import Box, Features, LineKind
from gui import theme

_MARGIN = 0.4  # of the view's width and height, painted beyond each edge
_WATER = "#4a90d9"
_PENS = {  # width, and strength of the colour
    LineKind.SHORE_OR_RIVER: (1, 0.6),
    LineKind.PATH: (1, 0.18),
    LineKind.STREET: (1, 0.33),
    LineKind.ROAD: (1, 0.55),
    LineKind.MAIN_ROAD: (2, 0.5),
}


class StreetLayer(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self.setZValue(-10)
        self.features: Features | None = None
        self._picture, self._area = QImage(), QRectF()

    def boundingRect(self) -> QRectF:
        return QRectF(-180, -180, 360, 360)

    def repaint_for(self, sight: QRectF, width: float, height: float, sharpness: float) -> None:
        """`sight` is in the map's projection, and so many pixels wide and high."""
        across, up = sight.width() * _MARGIN, sight.height() * _MARGIN
        self._picture, self._area = QImage(), sight.adjusted(-across, -up, across, up)
        if self.features and width >= 1 and height >= 1:
            south, north = np.degrees(np.arctan(np.sinh(np.radians([self._area.top(), self._area.bottom()]))))
            box = Box(south, self._area.left(), north, self._area.right())
            self._picture = _painted(
                self.features, Sheet(box, width * (1 + 2 * _MARGIN), height * (1 + 2 * _MARGIN)), sharpness
            )
        self.update()

    def paint(self, painter: QPainter, *_: Any) -> None:
        if self._picture.isNull():
            return
        to_pixels = painter.transform()
        painter.save()
        painter.resetTransform()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.drawImage(to_pixels.mapRect(self._area), self._picture)
        painter.setFont(theme.font(0.8))
        painter.setPen(QColor(theme.colors().muted))
        corner = Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight
        painter.drawText(to_pixels.mapRect(self.viewRect()).adjusted(0, 0, -6, -4), corner, CREDIT)
        painter.restore()


def _painted(features: Features, sheet: Sheet, sharpness: float) -> QImage:
    picture = QImage(round(sheet.width * sharpness), round(sheet.height * sharpness), QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(sharpness)
    colors = theme.colors()
    picture.fill(QColor(colors.surface))
    painter = QPainter(picture)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for kind, xy, is_joined in sheet.layers(features):
        if kind in _PENS:
            width, strength = _PENS[kind]
            painter.setPen(QPen(_mixed(_WATER if kind is LineKind.SHORE_OR_RIVER else colors.muted, strength), width))
            starts = np.flatnonzero(is_joined)
            painter.drawLines([QLineF(*ends) for ends in np.hstack([xy[starts], xy[starts + 1]]).tolist()])
        else:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(_mixed(_WATER, 0.25 if kind is LineKind.LAKE else 0))
            for ring in np.split(xy, np.flatnonzero(~is_joined)[:-1] + 1):
                painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in ring.tolist()]))
    painter.setFont(theme.font(0.8))
    painter.setPen(QColor(colors.muted))
    for name in sheet.labels(features):
        painter.save()
        painter.translate(name.x, name.y)
        painter.rotate(name.degrees)
        painter.drawText(QPointF(-painter.fontMetrics().horizontalAdvance(name.text) / 2, -3), name.text)
        painter.restore()
    painter.end()
    return picture


def _mixed(color: str, strength: float) -> QColor:
    """Opaque, so that crossings are no darker than the rest."""
    ink, paper = QColor(color), QColor(theme.colors().surface)
    parts = ((ink.red(), paper.red()), (ink.green(), paper.green()), (ink.blue(), paper.blue()))
    return QColor(*(round(a * strength + b * (1 - strength)) for a, b in parts))
