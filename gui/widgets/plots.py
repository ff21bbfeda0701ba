"""pyqtgraph plots in the window's colours."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtGui import QColor

from gui import theme


class Plot(pg.PlotWidget):
    def __init__(self, **options: object) -> None:
        super().__init__(enableMenu=False, **options)
        self.hideButtons()
        self.setAntialiasing(True)
        self.restyle()

    def restyle(self) -> None:
        colors = theme.colors()
        self.setBackground(colors.surface)
        for side in ("left", "bottom", "top"):
            self.getAxis(side).setPen(colors.line)
            self.getAxis(side).setTextPen(colors.muted)
            self.getAxis(side).enableAutoSIPrefix(False)


class Bars(Plot):
    """Bars lying down, a group for each name. Stacked, or side by side."""

    def __init__(self) -> None:
        super().__init__()
        self.setMouseEnabled(False, False)
        self.invertY()
        self._legend = pg.LegendItem(colCount=5)
        self.getPlotItem().layout.addItem(self._legend, 4, 1)

    def show_bars(self, names: Sequence[str], parts: Mapping[str, ArrayLike], unit: str, *, is_stacked: bool) -> None:
        self.clear()
        self.restyle()
        self._legend.clear()
        self._legend.setLabelTextColor(theme.colors().muted)
        rows, left, height = (
            np.arange(len(names)),
            np.zeros(len(names)),
            0.7 / (1 if is_stacked else max(1, len(parts))),
        )
        for n, (title, values) in enumerate(parts.items()):
            top = rows - 0.35 + (0 if is_stacked else n * height)
            bars = pg.BarGraphItem(
                x0=left.copy(),
                width=np.array(values, float),
                y0=top,
                height=height,
                brush=theme.series(n),
                pen=pg.mkPen(None),
            )
            self.addItem(bars)
            self._legend.addItem(bars, title)
            left += np.array(values, float) * is_stacked
        self.getAxis("left").setTicks([[(n, name[:32]) for n, name in enumerate(names)]])
        self.getAxis("bottom").setLabel(unit)
        self.enableAutoRange()

    def color_last(self, colors: Sequence[QColor]) -> None:
        """Each bar of the last part gets its own colour, and the other parts are grey."""
        *others, last = self.getPlotItem().items
        last.setOpts(brushes=list(colors))
        for bars in others:
            bars.setOpts(brush=theme.faded(theme.colors().muted, 0.4))
