"""The Repeat of a series, in the words that people use."""

import re

from core.model.clock import WEEKDAYS
from core.model.wanted.repeat import Period, Repeat
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted
from storage.spreadsheets.values.lists import DAYS_OF_WEEK

_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "last": -1}
_REWORDED = {
    r"^(no|none|never|once|one.?off|single|false)$": "",
    r"\b1st\b": "first",
    r"\b2nd\b": "second",
    r"\b3rd\b": "third",
    r"\b4th\b": "fourth",
    r"\bonce\b": "1",
    r"\btwice\b": "2",
    r"\b(fortnightly|bi-?weekly|every other week|every fortnight)": "every 2 weeks",
    r"\bquarterly": "every 3 months",
    r"\b(yearly|annually|every year)": "every 12 months",
    r"^(\d+)\s*(?:x|times)?\s*(?:per|a|each|/)?\s*(week|month)(?:ly)?$": r"\1 per \2",
    r"^(daily|every day)$": "every 1 day",
    r"^(weekly|every week)": "every 1 week",
    r"^(monthly|every month)": "every 1 month",
    r"^every weekday$": "weekdays",
}


def _parse(cell: Cell, conventions: Conventions) -> Repeat | None:
    text = " ".join(cell_text(cell).lower().split())
    for pattern, words in _REWORDED.items():
        text = re.sub(pattern, words, text)
    try:
        repeat = _read(text, conventions) if text else None
    except BadValueError as error:
        examples = "daily; Mon, Wed, Fri; every 2 weeks on Tue; first Mon of the month; or 3 per week"
        raise BadValueError(f"{quoted(cell)} is not a way to repeat, such as {examples}.") from error
    if repeat and not (1 <= repeat.every <= 520 and repeat.times <= (7 if repeat.period is Period.WEEK else 28)):
        raise BadValueError(f"{quoted(cell)} is too often or too seldom. For several visits a day, give each a row.")
    return repeat


def _read(text: str, conventions: Conventions) -> Repeat:
    if found := re.fullmatch(r"([1-9]\d*) per (week|month)", text):
        return Repeat(Period(found[2]), times=int(found[1]))
    if found := re.fullmatch(
        rf"(?:every (\d+) months? )?(?:on )?(?:the )?({'|'.join(_ORDINALS)}) (\w+)(?: of (?:the|each|every) month)?",
        text,
    ):
        return Repeat(Period.MONTH, int(found[1] or 1), DAYS_OF_WEEK.parse(found[3], conventions), _ORDINALS[found[2]])
    if found := re.fullmatch(r"every (\d+) weeks?,? on (.+)", text):
        return Repeat(Period.WEEK, int(found[1]), _days(found[2], conventions))
    if found := re.fullmatch(r"every (\d+) (day|week|month)s?", text):
        return Repeat(Period(found[2]), int(found[1]), times=int(found[2] != "day"))
    return Repeat(Period.WEEK, 1, _days(text.removeprefix("every "), conventions))


def _days(text: str, conventions: Conventions) -> tuple[int, ...]:
    if not (days := tuple(DAYS_OF_WEEK.parse(re.sub(r"(?<!week)days\b", "day", text), conventions))):
        raise BadValueError(text)
    return days


def _text(repeat: Repeat) -> str:
    every = f"every {repeat.every} {repeat.period}s"
    if repeat.times:
        return f"{repeat.times} per {repeat.period}" if repeat.every == 1 else every
    if repeat.nth:
        day = f"{next(word for word, n in _ORDINALS.items() if n == repeat.nth)} {WEEKDAYS[repeat.weekdays[0]][:3]}"
        return f"{day} of the month" if repeat.every == 1 else f"{every} on the {day}"
    if repeat.period is Period.DAY:
        return "daily" if repeat.every == 1 else every
    days = DAYS_OF_WEEK.text(repeat.weekdays)
    return days if repeat.every == 1 else f"{every} on {days}"


REPEAT = Kind(_parse, _text)
