"""Of several exports of one list the latest has the last word, in whatever order the files were given."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from storage.spreadsheets.cells.grid import Cell, Grid
from storage.spreadsheets.meaning.appointments import DATE_FIELDS
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.values.dates import date_and_rest, parse_date
from storage.spreadsheets.values.kind import BadValueError, Conventions, cell_text

_LEAST_DATED_ROWS = 5
_LEAST_DAYS_APART = 3  # less than this may be the same list with a few visits moved
_ROWS_SEARCHED = 2000


class Export(NamedTuple):
    grid: Grid
    layout: Layout
    conventions: Conventions


def oldest_first(exports: Sequence[Export]) -> list[int]:
    """The order in which to read the sheets. Where nothing tells their age, it is the order given."""
    places, order = defaultdict(list), list(range(len(exports)))
    for n, export in enumerate(exports):
        places[export.layout.role].append(n)
    for role, alike in places.items():
        if role and len({exports[n].grid.file for n in alike}) > 1:
            ages = dict(zip(alike, _ages([exports[n] for n in alike]), strict=True))
            for place, n in zip(alike, sorted(alike, key=ages.__getitem__), strict=True):
                order[place] = n
    return order


def _ages(exports: list[Export]) -> list[tuple[int, ...]]:
    """The surest sign first. Each of the others only settles what those before it leave equal."""
    signs = (_days(exports, _day_in_name), _days(exports, _day_in_title), _days_of_rows(exports), _numbers(exports))
    return [(*a, *b, *c, *d) for a, b, c, d in zip(*signs, strict=True)]


def _days(exports: list[Export], day_of: Callable[[Export], date | None]) -> list[tuple[int, ...]]:
    days = [day.toordinal() for export in exports if (day := day_of(export))]
    return [(day,) for day in days] if len(days) == len(exports) else [()] * len(exports)


def day_in(text: str, conventions: Conventions) -> date | None:
    text = re.sub(r"(?<=\d)_(?=\d\d?(?!\d)|\d{4}(?!\d))", "-", text).replace("_", " ")
    for start in re.finditer(r"(?<![\d/.-])\d|(?<=[a-z][/.-])\d|\b[a-z]", text[:200], re.I):
        with suppress(BadValueError):
            if found := date_and_rest(re.sub(r"^(\d[\d./-]{7,9})\b.*", r"\1", text[start.start() :]), conventions):
                return found[0]
    return None


def _day_in_name(export: Export) -> date | None:
    return day_in(export.grid.file.rsplit(".", 1)[0], export.conventions)


def _day_in_title(export: Export) -> date | None:
    """Such as "As of 8 January 2027", above the headings."""
    cells = (cell for row in export.grid.rows[: max(0, export.layout.heading_row)] for cell in row)
    return next(filter(None, (day_in(cell_text(cell), export.conventions) for cell in cells)), None)


def _days_of_rows(exports: list[Export]) -> list[tuple[int, ...]]:
    days = _days(exports, _middle_day)
    are_apart = all(days) and all(b[0] - a[0] >= _LEAST_DAYS_APART for a, b in pairwise(sorted(set(days))))
    return days if are_apart else [()] * len(exports)


def _middle_day(export: Export) -> date | None:
    def day_of(cells: list[Cell]) -> date | None:
        for n in columns:
            with suppress(BadValueError):
                if n < len(cells) and cell_text(cells[n]):
                    return parse_date(cells[n], export.conventions)
        return None

    columns = [n for n, field in enumerate(export.layout.fields) if field in (*DATE_FIELDS, "start", "earliest_start")]
    days = list(filter(None, map(day_of, export.grid.rows[export.layout.heading_row + 1 :][:_ROWS_SEARCHED])))
    return median_low(days) if len(days) >= _LEAST_DATED_ROWS else None


def _numbers(exports: list[Export]) -> list[tuple[int, ...]]:
    """Such as "export", "export (1)" and "export (2)", whose names differ only in their numbers."""
    names = [export.grid.file.rsplit(".", 1)[0] for export in exports]
    if len({re.sub(r"[\W\d_]+", "", name).casefold() for name in names}) > 1:
        return [()] * len(exports)
    return [tuple(map(int, re.findall(r"\d{1,18}", name))) for name in names]
