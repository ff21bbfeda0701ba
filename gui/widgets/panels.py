"""Figures in a row, a banner, and what stands in an empty view."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from gui import theme
from gui.widgets.basics import STRETCH, label, row, tooltip


class Figure(NamedTuple):
    title: str
    value: str
    note: str = ""
    details: Sequence[str] = ()


class FigureRow(QWidget):
    def __init__(self, *, is_low: bool = False) -> None:
        """`is_low`: each value stands beside its title, and not under it."""
        super().__init__()
        self._is_low = is_low
        self.figures: Sequence[Figure] = ()
        self._tiles: list[tuple[QFrame, list[QLabel]]] = []
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_figures(self, figures: Sequence[Figure]) -> None:
        self.figures = figures
        while len(self._tiles) < len(figures):
            self._add_tile()
        for n, (tile, labels) in enumerate(self._tiles):
            tile.setVisible(n < len(figures))
            for widget, text in zip(labels, figures[n][:3] if n < len(figures) else (), strict=False):
                widget.setText(text)
                tile.setToolTip(tooltip(figures[n].title, figures[n].details) if figures[n].details else "")

    def _add_tile(self) -> None:
        tile, size = QFrame(), 1.05 if self._is_low else 1.35
        title, value, note = labels = [
            label("", "muted", scale=0.9),
            label(scale=size, is_bold=True),
            label("", "muted", scale=0.85),
        ]
        tile.setProperty("card", True)
        layout = QVBoxLayout(tile)
        layout.setContentsMargins(*((10, 2, 6, 2) if self._is_low else (12, 6, 12, 6)))
        layout.setSpacing(0)
        if self._is_low:
            layout.addLayout(row(title, value, STRETCH))
        for widget in [note] if self._is_low else labels:
            layout.addWidget(widget)
        self._layout.addWidget(tile, 1)
        self._tiles.append((tile, labels))


class Banner(QFrame):
    def __init__(self, *buttons: QPushButton) -> None:
        super().__init__()
        self.setProperty("banner", True)
        self.label = label(wraps=True)
        layout = row(self.label, *buttons)
        layout.setStretch(0, 1)
        layout.setContentsMargins(12, 6, 8, 6)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str) -> None:
        self.label.setText(text)
        self.setVisible(bool(text))


class OrEmpty(QStackedWidget):
    """Some content, or in its place a few words on what to do next."""

    def __init__(self, content: QWidget, icon: str, *buttons: QPushButton) -> None:
        super().__init__()
        self.title, self.advice, picture = label(scale=1.3, is_bold=True), label("", "muted", wraps=True), QLabel()
        picture.setPixmap(theme.icon(icon).pixmap(48, 48))
        self.advice.setFixedWidth(460)
        empty = QFrame()
        empty.setProperty("card", True)
        layout = QVBoxLayout(empty)
        layout.addStretch(2)
        for widget in (picture, self.title, self.advice):
            widget.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addLayout(row(STRETCH, widget, STRETCH))
        layout.addSpacing(8)
        layout.addLayout(row(STRETCH, *buttons, STRETCH))
        layout.addStretch(3)
        self.addWidget(content)
        self.addWidget(empty)

    def show_empty(self, title: str = "", advice: str = "") -> None:
        """Without a title, the content is shown."""
        self.title.setText(title)
        self.advice.setText(advice)
        self.setCurrentIndex(bool(title))
