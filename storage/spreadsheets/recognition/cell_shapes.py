"""What a column's cells look like. Each test is of a sample of the cells that are not empty."""

import re
from collections.abc import Callable
from datetime import date, time, timedelta
from typing import Any

from core.travel.gazetteer import towns_named
from storage.spreadsheets.cells.grid import Broken, Cell, Grid
from storage.spreadsheets.values.addresses import COORDINATES, POSTCODE, POSTCODE_SHAPE, STREET_SHAPE
from storage.spreadsheets.values.airports import has_airport_code
from storage.spreadsheets.values.kind import NOTHING, BadValueError, Conventions, Kind, cell_text
from storage.spreadsheets.values.statuses import is_waiting, status_in
from storage.spreadsheets.values.when import DAY_AND_TIME, TIME_AND_DAY
from storage.spreadsheets.values.words import NO_WORDS, YES_WORDS

Cells = list[Cell]
_SAMPLE, _ROWS_SEARCHED = 40, 2000
_MOST = 0.6
_ANY_CONVENTIONS = Conventions("dmy", ".")


def sample(grid: Grid, heading_row: int, column: int) -> Cells:
    found: Cells = []
    for row in grid.rows[heading_row + 1 : heading_row + _ROWS_SEARCHED]:
        cell = row[column] if column < len(row) else ""
        if not isinstance(cell, Broken) and cell_text(cell).casefold() not in ("", *NOTHING) and not is_rule(cell):
            found.append(cell)
            if len(found) == _SAMPLE:
                break
    return found[1:] if len(found) > 1 and is_unit(found[0]) and not is_unit(found[1]) else found


def is_rule(cell: Cell) -> bool:
    """A line under the headings, as in a Markdown table."""
    return isinstance(cell, str) and bool(
        re.fullmatch(r"'?:?[-=]{2,}:?|:-:?|-:|[-=_\u2013\u2014\u2500][-=_+ \u2013\u2014\u2500]+", cell.strip())
    )


_UNIT = re.compile(
    r"(in )?(h|hrs?|hours?|mins?|minutes?|s|secs?|seconds?|km|mi|miles|kg|lbs?|deg(rees)?|°[ne]?|decimal degrees|"
    r"[$€£%]|usd|eur|gbp|[hms]{1,2}(:[hms]{2})+|[dmy]{1,4}([-/.][dmy]{1,4}){2}( [hm:s]+)?|24 ?h|text|date|time|"
    r"number|required|optional|y/n|yes/no|units?|wgs ?84)"
)


def is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_UNIT.fullmatch(cell.strip("()[] .").lower()))


def mostly(cells: Cells, test: Callable[[Cell], Any]) -> bool:
    return bool(cells) and sum(bool(test(cell)) for cell in cells) >= _MOST * len(cells)


def value_of(kind: Kind, cell: Cell) -> Any:
    try:
        return kind.parse(cell, _ANY_CONVENTIONS)
    except BadValueError:
        return None


def fit(kind: Kind, cells: Cells) -> bool:
    """An empty column fits anything."""
    return not cells or mostly(cells, lambda cell: value_of(kind, cell) is not None)


def _is_number(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[\d.,+-]+", cell_text(cell))) and not re.search(r"\d[-.]\d+[-.]\d", cell_text(cell))


def are_dates(cells: Cells) -> bool:
    return mostly(cells, lambda c: isinstance(c, date) or (not _is_number(c) and value_of(DAY_AND_TIME, c)))


def are_times(cells: Cells) -> bool:
    """With or without their dates. A bare number is no proof of a time."""

    def is_time(cell: Cell) -> bool:
        when = value_of(TIME_AND_DAY, cell)
        is_span = bool(re.fullmatch(r"\d\d?-\d\d?|\d{4}-\d{4}", cell_text(cell)))
        has_time = when and (when.time is not None or when.until is not None)
        return isinstance(cell, time | timedelta) or bool(has_time and (is_span or not _is_number(cell)))

    return mostly(cells, is_time)


def are_days(cells: Cells) -> bool:
    """Dates without times of day. Serial numbers count, so the heading must speak of a day as well."""
    are_serials = mostly(cells, lambda cell: re.fullmatch(r"[45]\d{4}", cell_text(cell)))
    return are_serials or (are_dates(cells) and not are_times(cells))


def are_airports(cells: Cells) -> bool:
    return mostly(cells, lambda cell: has_airport_code(cell_text(cell)))


def are_streets(cells: Cells) -> bool:
    return mostly(cells, lambda cell: STREET_SHAPE.search(cell_text(cell)[:200]))


def are_postcodes(cells: Cells) -> bool:
    return mostly(cells, lambda cell: POSTCODE_SHAPE.fullmatch(value_of(POSTCODE, cell)))


def are_coordinates(cells: Cells) -> bool:
    return bool(cells) and fit(COORDINATES, cells)


def are_degrees(cells: Cells) -> bool:
    return mostly(cells, lambda cell: re.fullmatch(r"-?\d{1,3}[.,]\d{2,}", cell_text(cell)))


def are_towns(cells: Cells, least_population: int = 0) -> bool:
    def is_town(cell: Cell) -> bool:
        name = cell_text(cell).split(",")[0]
        return (
            len(name) > 2
            and not re.search(r"\d", name)
            and any(town.population >= least_population for town in towns_named(name))
        )

    return mostly(cells, is_town)


def are_places(cells: Cells) -> bool:
    def is_place(cell: Cell) -> bool:
        ends_in_postcode = re.search(rf"[a-z],?\s({POSTCODE_SHAPE.pattern})(, [a-z ]+)?$", cell_text(cell), re.I)
        return bool(ends_in_postcode) or any(test([cell]) for test in (are_streets, are_coordinates, are_towns))

    return mostly(cells, is_place)


def are_statuses(cells: Cells) -> bool:
    return mostly(cells, lambda cell: len(text := cell_text(cell)) < 30 and (status_in(text) or is_waiting(text)))


def are_flags(cells: Cells) -> bool:
    return mostly(cells, lambda cell: cell_text(cell).casefold() in (*YES_WORDS, *NO_WORDS))


def are_labels(cells: Cells) -> bool:
    """Short words, such as name a kind of job or a team."""
    are_short = mostly(cells, lambda cell: len(text := cell_text(cell)) <= 60 and re.search(r"[^\W\d_]", text))
    return are_short and not (
        are_flags(cells) or mostly(cells, lambda cell: re.search(r"\d[:/-]\d\d", cell_text(cell)))
    )


def are_codes(cells: Cells) -> bool:
    return mostly(cells, lambda cell: re.search(r"\d", cell_text(cell)) and cell_text(cell).count(" ") < 2)


def are_distinct(cells: Cells) -> bool:
    return len(set(map(cell_text, cells))) == len(cells)
