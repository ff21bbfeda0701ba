"""Durations without a unit are minutes. Where that would be absurd, the user is asked."""

import re
from contextlib import suppress
from statistics import median

from core.model.clock import HOUR, MINUTE, length_text
from core.model.words import listed
from storage.errors import Question, Where
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.columns import VISITS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.recognition.heading_words import ideas_in
from storage.spreadsheets.values.kind import BadValueError, Conventions, cell_text
from storage.spreadsheets.values.numbers import parse_number

_UNITS = {"hours": HOUR, "minutes": MINUTE, "seconds": 1}
_UNIT = Question("duration-unit", "In which unit are the durations?", tuple((unit, unit.title()) for unit in _UNITS))
_LONGEST_DAY_IN_HOURS, _SHORTEST_USUAL_MINUTES = 12, 5
_DAY_OF_WORK = 8 * HOUR


def unit_of_durations(cells: list[Cell], conventions: Conventions, where: Where, findings: Findings) -> int:
    """The seconds in a bare number of this column."""
    if "days" in ideas_in(where.column, VISITS.title).known:
        findings.note(where, f"Each day in this column is read as {length_text(_DAY_OF_WORK)} of work.")
        return _DAY_OF_WORK
    numbers: list[float] = []
    for cell in cells[:2000]:
        with suppress(BadValueError):
            numbers += filter(None, [parse_number(cell, conventions)] if cell_text(cell) else [])
    if not numbers:
        return MINUTE
    examples = listed(map(cell_text, dict.fromkeys(numbers[:3])))
    if median(numbers) < _SHORTEST_USUAL_MINUTES and max(numbers) <= 4 * _LONGEST_DAY_IN_HOURS:
        # Whole minutes are rare but real, as for reading meters. Halves and quarters are how hours are written.
        if any(number % 1 for number in numbers) and all(round(number * 100, 6) % 1 == 0 for number in numbers):
            answer = findings.ask(where, _UNIT, f"Durations such as {examples} could be hours or minutes.")
        else:
            message = f"Durations such as {examples} are read as minutes, which is very short. They may be hours."
            answer = findings.ask(where, _UNIT, message, "minutes")
    elif min(numbers) >= 300 and median(numbers) >= 900 and all(number % 60 == 0 for number in numbers):
        message = f"Durations such as {examples} are read as minutes, which is very long. They may be seconds."
        answer = findings.ask(where, _UNIT, message, "minutes")
    else:
        # An answer for one sheet holds also where its durations look like minutes.
        answer = findings.answers.about(_UNIT.topic, where, is_exact=True)
    return _UNITS.get(answer, MINUTE)


def with_unit(cells: list[Cell], duration: int, unit: int) -> list[Cell]:
    """A row whose bare duration has taken on the unit from another of its cells."""
    if max(duration, unit) >= len(cells) or not re.fullmatch(r"[\d.,]+", cell_text(cells[duration])):
        return cells
    return [*cells[:duration], f"{cell_text(cells[duration])} {cell_text(cells[unit])}", *cells[duration + 1 :]]
