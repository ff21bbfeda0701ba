"""The Traffic setting, such as "Mon-Fri 07:00-09:30 +30%; Mon-Fri 16:00-18:30 +25%"."""

import re
from collections import defaultdict

from core.model.wanted.settings import RushHour
from core.model.wanted.site import Opening
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text
from storage.spreadsheets.values.lists import OPENINGS

_ENTRY = re.compile(r"\s*(.*?)\s*\+\s*(\d+(?:[.,]\d+)?)\s*%\s*[;,]?", re.S)
_MOST_PER_CENT = 500


def _parse(cell: Cell, conventions: Conventions) -> tuple[RushHour, ...]:
    text = cell_text(cell).strip()
    if text.lower() in ("none", "no", "off"):
        return ()
    entries = _ENTRY.findall(text)
    if _ENTRY.sub("", text).strip() or any("%" in hours or not hours for hours, _ in entries):
        raise BadValueError(f'"{text}" is not traffic, such as Mon-Fri 07:00-09:30 +30%; Mon-Fri 16:00-18:30 +25%.')
    found = set()
    for hours, number in entries:
        if (per_cent := float(number.replace(",", "."))) > _MOST_PER_CENT:
            raise BadValueError(f"+{number}% is more than the most, which is +{_MOST_PER_CENT}%.")
        spans = OPENINGS.parse(hours, conventions) or OPENINGS.parse("daily", conventions)
        found |= {RushHour(span.weekday, span.opens, span.closes, per_cent) for span in spans}
    return tuple(sorted(found))


def _text(traffic: tuple[RushHour, ...]) -> str:
    alike = defaultdict(list)
    for rush in traffic:
        alike[rush.starts, rush.ends, rush.per_cent].append(Opening(rush.weekday, rush.starts, rush.ends))
    return "; ".join(f"{OPENINGS.text(tuple(spans))} +{key[2]:g}%" for key, spans in alike.items())


TRAFFIC = Kind(_parse, _text)
