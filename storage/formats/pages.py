"""Pages to print, as the simple HTML that Qt lays out. Users' text enters only through `text`."""

import html
import re
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

from storage.formats.style import Style
from storage.formats.table import Money, Table, VisitCell

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f]")
_COLUMNS_UPRIGHT = 9
_SHADED = ' bgcolor="#f0f0f0"'
STYLE_SHEET = """
    table { border-collapse: collapse; }
    th { text-align: left; border-bottom: 1px solid black; padding: 3px 5px; }
    td { border-bottom: 1px solid #b0b0b0; padding: 3px 5px; vertical-align: top; }
    .day { font-size: 11pt; font-weight: bold; }
    .aside { color: #333333; font-size: 8.5pt; }
"""


@dataclass(frozen=True, slots=True)
class Handout:
    """Starts on a new page. A block is moved to the next page rather than split, if it fits on one."""

    title: str
    subtitle: str
    blocks: tuple[str, ...]
    footnote: str = ""
    is_wide: bool = False
    office: str = ""
    logo: str = ""  # a PNG picture in base64
    caption: str = ""  # at the top of each page: which filter it was printed under


def text(words: str) -> str:
    return html.escape(_CONTROL.sub(" ", words)).replace("\n", "<br>")


def shown(value: Any, style: Style) -> str:
    """A table's cell as a person reads it."""
    if isinstance(value, VisitCell):
        return value.name
    if isinstance(value, datetime):
        return f"{style.day(value.date())} {style.time(value)}"
    if isinstance(value, date):
        return style.day(value)
    if isinstance(value, time):
        return style.time(value)
    if isinstance(value, int | float):
        return style.number(
            value, 2 if isinstance(value, Money) else 0 if value == round(value) else 2 if value * 4 % 2 == 1 else 1
        )
    return "" if value is None else str(value)


def table_handout(table: Table, subtitle: str, style: Style) -> Handout:
    is_number = [any(isinstance(row[n], int | float) for row in table.rows) for n in range(len(table.headings))]

    def row(tag: str, cells: Any) -> str:
        sides = ("right" if number else "left" for number in is_number)
        pairs = zip(sides, cells, strict=True)
        return "".join(f'<{tag} style="text-align: {a}">{text(shown(cell, style))}</{tag}>' for a, cell in pairs)

    body = "".join(f"<tr{_SHADED if n % 2 else ''}>{row('td', cells)}</tr>" for n, cells in enumerate(table.rows, 1))
    block = f'<table width="100%"><thead><tr>{row("th", table.headings)}</tr></thead>{body}</table>'
    return Handout(
        table.title, subtitle, (block,), is_wide=len(table.headings) > _COLUMNS_UPRIGHT, caption=table.caption
    )
