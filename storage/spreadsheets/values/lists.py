"""Cells with a small language of their own: skills, weekdays, opening hours, dates, weights."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import groupby

from core.model.clock import DAY, WEEKDAYS, clock_text
from core.model.wanted.site import Opening
from core.model.wanted.skill import Skill
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.afternoons import is_on_twelve_hours, twelve_hour_span
from storage.spreadsheets.values.dates import parse_date
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted
from storage.spreadsheets.values.numbers import parse_number
from storage.spreadsheets.values.when import parse_span
from storage.spreadsheets.values.words import join_list, split_list

_SKILL = re.compile(
    r"(?:(\d+)\s*[x\xd7]\s+)?(.+?)(?:\s*:\s*(\d+)|\s*\((?:level\s*|L)?(\d+)\)|\s+level\s*(\d+))?", re.I | re.S
)
_EXPIRY = re.compile(r"\s+(?:until|expires)\s+(?=\d)", re.I)
_DASH = r"\s*(?:[-\u2013\u2014]|\bto\b|\bthru\b)\s*"
_DAY_SETS = {
    "weekdays": "mon-fri",
    "weekends": "sat-sun",
    "weekend": "sat-sun",
    "daily": "mon-sun",
    "every day": "mon-sun",
    "all": "mon-sun",
}
_MOST_OF_A_SKILL, _LONGEST_CLOSURE = 20, 400


def _parse_needs(cell: Cell, _conventions: Conventions) -> tuple[Skill, ...]:
    items = split_list(cell)
    if len(items) == 1 and ";" not in cell_text(cell) and not cell_text(cell).startswith('"'):
        items = [item.strip() for item in items[0].split(",") if item.strip()]
    needs = []
    for item in items:
        match = _SKILL.fullmatch(item)
        count, level = (int(match[1] or 1), int(match[3] or match[4] or match[5] or 1)) if match else (0, 0)
        if not match or not 1 <= count <= _MOST_OF_A_SKILL or level < 1 or (":" in match[2] and not match[3]):
            raise BadValueError(f'"{item}" is not a skill, such as Gas, Gas:2 or 2x Gas. Levels start at 1.')
        needs += [Skill(match[2], level)] * count
    return tuple(sorted(needs))


def _parse_skills(cell: Cell, conventions: Conventions) -> tuple[Skill, ...]:
    """Each may end in the last day on which it is held: Gas:2 until 2027-03-31."""
    if not _EXPIRY.search(cell_text(cell)):
        return best_levels(_parse_needs(cell, conventions))
    skills, text = [], cell_text(cell)
    for item in split_list(text if ";" in text else text.replace(",", ";")):
        name, *until = _EXPIRY.split(item, maxsplit=1)
        last = parse_date(until[0], conventions) if until else date.max
        skills += [Skill(skill.name, skill.level, last) for skill in _parse_needs(name, conventions)]
    return best_levels(skills)


def best_levels(skills: Iterable[Skill]) -> tuple[Skill, ...]:
    return tuple({skill.name: skill for skill in sorted(skills)}.values())


def _skills_text(skills: tuple[Skill, ...]) -> str:
    def entry(skill: Skill, count: int) -> str:
        is_plain = skill.level == 1 and not re.search(r"[:)]|level\s*\d+$", skill.name, re.I)
        until = "" if skill.until == date.max else f" until {skill.until}"
        return f"{f'{count}x ' if count > 1 else ''}{skill.name}{'' if is_plain else f':{skill.level}'}{until}"

    text = join_list(entry(skill, count) for skill, count in Counter(skills).items())
    return f"{text};" if "," in text and ";" not in text else text


def _weekday(word: str) -> int:
    word = "wed" if word.strip(" .") == "weds" else word.strip(" .")
    found = [n for n, name in enumerate(WEEKDAYS) if word and name.lower().startswith(word)]
    if len(found) != 1:
        raise BadValueError(f'"{word}" is not a day of the week. Write days as in Mon-Wed, Fri.')
    return found[0]


def _parse_weekdays(cell: Cell, _conventions: Conventions | None = None) -> tuple[int, ...]:
    text = cell_text(cell).lower()
    if text in ("none", "never"):
        return ()
    days: set[int] = set()
    for span in re.findall(r"[^\s,;/&+]+", re.sub(_DASH, "-", _DAY_SETS.get(text, text).replace(" and ", ","))):
        first, _, last = _DAY_SETS.get(span, span).partition("-")
        start = _weekday(first)
        days.update((start + n) % 7 for n in range((_weekday(last or first) - start) % 7 + 1))
    return tuple(sorted(days))


def _weekdays_text(days: Iterable[int]) -> str:
    runs = [[day for _, day in run] for _, run in groupby(enumerate(days), lambda pair: pair[1] - pair[0])]
    return ", ".join("-".join(dict.fromkeys(WEEKDAYS[day][:3] for day in (run[0], run[-1]))) for run in runs) or "none"


def _parse_openings(cell: Cell, conventions: Conventions) -> tuple[Opening, ...]:
    text = cell_text(cell).lower()
    if text in ("always", "24/7", "24h"):
        return ()
    openings = set()
    # A day's name after a time starts a new entry, with or without a semicolon.
    for entry in split_list(re.sub(r"(?<=[\dm]),?\s+(?=(?:mon|tue|wed|thu|fri|sat|sun))", ";", text)):
        days, hours = re.split(r"(?=\d)|(?=closed)|$", entry, maxsplit=1)
        if hours == "closed":
            continue
        since = 0
        for span in re.split(r"[,&]|\band\b", hours or "0:00-24:00"):
            ends = re.split(_DASH, span.strip())
            if len(ends) != 2:
                raise BadValueError(
                    f"{quoted(cell)} is not opening hours, such as Mon-Fri 09:00-17:00; Sat 09:00-12:00."
                )
            if conventions.is_typed and is_on_twelve_hours(*ends):
                opens, closes = twelve_hour_span(ends[0], ends[1], since)
                since = closes
            else:
                opens, closes = parse_span("-".join(ends))
            if closes <= opens:  # "18-12" ends at midnight, and "22:00-06:00" on the next morning
                closes += DAY // 2 if ends[1].isdigit() and opens < closes + DAY // 2 <= DAY else DAY
            openings |= {Opening(day, opens, closes) for day in _parse_weekdays(days.strip(" :") or "daily")}
    if not openings:
        raise BadValueError(f"{quoted(cell)} has no hours at which the site is open.")
    return tuple(sorted(openings))


def _openings_text(openings: tuple[Opening, ...]) -> str:
    days_with: dict[str, list[int]] = defaultdict(list)
    for day, spans in groupby(openings, lambda opening: opening.weekday):
        hours = (f"{clock_text(o.opens)}-{clock_text(o.closes - DAY * (o.closes > DAY))}" for o in spans)
        days_with[", ".join(hours)].append(day)
    return "; ".join(f"{_weekdays_text(days)} {hours}" for hours, days in days_with.items())


def _parse_dates(cell: Cell, conventions: Conventions) -> tuple[date, ...]:
    if not isinstance(cell, str):
        return (parse_date(cell, conventions),)
    days: set[date] = set()
    for item in split_list(cell if re.search("[a-su-z]", cell, re.I) else cell.replace(",", ";")):
        ends = [parse_date(end, conventions) for end in re.split(r"\s+(?:to|-|\u2013)\s+", item, maxsplit=1)]
        if not 0 <= (ends[-1] - ends[0]).days <= _LONGEST_CLOSURE:
            raise BadValueError(f'"{item}" ends before it starts, or lasts over {_LONGEST_CLOSURE} days.')
        days.update(ends[0] + timedelta(n) for n in range((ends[-1] - ends[0]).days + 1))
    return tuple(sorted(days))


def _parse_weights(cell: Cell, conventions: Conventions) -> tuple[float, ...]:
    text = cell_text(cell).lower()
    weights = (
        ()
        if text == "strict"
        else tuple(parse_number(item, conventions) for item in split_list(text.replace(", ", ";")))
    )
    if any(weight < 0 for weight in weights):
        raise BadValueError(f"{quoted(cell)} has a weight below 0.")
    return weights


NEEDS = Kind(_parse_needs, _skills_text, refers_to="skills")
SKILLS = Kind(_parse_skills, _skills_text, refers_to="skills")
DAYS_OF_WEEK = Kind(_parse_weekdays, _weekdays_text)
OPENINGS = Kind(_parse_openings, _openings_text)
DATES = Kind(_parse_dates, lambda days: "; ".join(map(date.isoformat, days)), "date")
WEIGHTS = Kind(_parse_weights, lambda weights: "; ".join(map(cell_text, weights)) or "strict")
