"""Colours, icons and the style sheet, in light and dark."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template
from typing import cast

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from resources import FOLDER


@dataclass(frozen=True, slots=True)
class Colors:
    window: str
    surface: str
    raised: str
    line: str
    text: str
    muted: str
    accent: str
    tint: str  # the accent as a background
    good: str
    warning: str
    bad: str


LIGHT = Colors(
    "#f3f5f8",
    "#ffffff",
    "#f7f9fb",
    "#dbe0e8",
    "#1b2430",
    "#5b6778",
    "#2563c9",
    "#e3edfc",
    "#187a48",
    "#9a5b00",
    "#c22f2f",
)
DARK = Colors(
    "#161a21",
    "#1e232c",
    "#262c37",
    "#353d4b",
    "#e6eaf0",
    "#9aa6b8",
    "#5b9bf5",
    "#233752",
    "#55c58c",
    "#e6ad4f",
    "#f27d7d",
)
CHOICES = ("System", "Light", "Dark")
_SERIES = "#3b7ddd #e08a1e #2fa36b #b05cc6 #d9534f #1aa6b7 #8c6d3f #d667a3 #7a9a1f #6b6fd6 #c9a400 #5f8ca0".split()  # noqa: SIM905
_ICON_GREY = "#77849a"  # reads on both backgrounds
_in_use = [LIGHT]


def colors() -> Colors:
    return _in_use[0]


def series(n: int) -> QColor:
    """Tells employees or skills apart. A name always stands beside it."""
    return QColor(_SERIES[n % len(_SERIES)]).darker(100 + 35 * (n // len(_SERIES) % 2))


def faded(color: QColor | str, opacity: float) -> QColor:
    colour = QColor(color)
    colour.setAlphaF(opacity)
    return colour


@cache
def icon(name: str, color: str = _ICON_GREY) -> QIcon:
    import qtawesome

    return QIcon(qtawesome.icon(f"mdi6.{name}", color=color, color_disabled=faded(_ICON_GREY, 0.45)))


def font(scale: float = 1.0, *, is_bold: bool = False) -> QFont:
    scaled = QFont(QApplication.font())
    scaled.setPointSizeF(scaled.pointSizeF() * scale)
    scaled.setWeight(QFont.Weight.DemiBold if is_bold else QFont.Weight.Normal)
    return scaled


def choice() -> str:
    return str(QSettings().value("theme", CHOICES[0]))


def apply() -> None:
    app = cast(QApplication, QApplication.instance())
    is_dark = choice() == "Dark" or (choice() == "System" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    chosen = _in_use[0] = DARK if is_dark else LIGHT
    palette, role = QPalette(QColor(chosen.window)), QPalette.ColorRole
    roles = {
        chosen.window: (role.Window,),
        chosen.surface: (role.Base, role.Button, role.ToolTipBase),
        chosen.raised: (role.AlternateBase,),
        chosen.text: (role.Text, role.WindowText, role.ButtonText, role.ToolTipText, role.HighlightedText),
        chosen.muted: (role.PlaceholderText,),
        chosen.tint: (role.Highlight,),
        chosen.accent: (role.Link, role.Accent),
    }
    for color, parts in roles.items():
        for part in parts:
            palette.setColor(part, QColor(color))
    for part in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, part, faded(chosen.muted, 0.6))
    app.setStyle("Fusion")
    app.setPalette(palette)
    app.setStyleSheet(Template((FOLDER / "style.qss").read_text(encoding="utf-8")).substitute(asdict(chosen)))
