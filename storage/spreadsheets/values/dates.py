"""Dates, alone or with a time, as cells, serial numbers or text."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from core.model.clock import WEEKDAYS
from storage.errors import DATE_ORDER
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted
from storage.spreadsheets.values.times import parse_clock

_YEAR_FIRST = re.compile(r"(\d{4})[-/.]\s?(\d{1,2})[-/.]\s?(\d{1,2})(?!\d)|(20\d\d)(\d\d)(\d\d)(?!\d)")
_YEAR_LAST = re.compile(r"(?<![\d:/.-])(\d{1,2})([-/.])\s?(\d{1,2})\2\s?(\d{4}|\d\d)(?![\d:])")
_DAY_MONTH = re.compile(
    r"(?P<day>\d{1,2})(?:st|nd|rd|th|\.)?[-/ ]*(?P<month>[a-z]{3,9})\.?[-/, ]*(?P<year>\d{4}|\d\d)(?![\d:])"
)
_MONTH_DAY = re.compile(
    r"(?P<month>[a-z]{3,9})\.?[-/ ]*(?P<day>\d{1,2})(?:st|nd|rd|th)?[-/, ]+(?P<year>\d{4}|\d\d)(?![\d:])"
)
_WITHOUT_YEAR = re.compile(
    r"(?:the )?(\d{1,2}(?:st|nd|rd|th|\.)?[-/ ]*(?:of )?[a-z]{3,9}|[a-z]{3,9}\.?[-/ ]*\d{1,2}(?:st|nd|rd|th)?"
    r"|\d{1,2}[-/.]\d{1,2})\.?(?=$|[\s,]+(?:at\s|@|noon|mid|\d$|\d{1,2}\s*(?:[:hap]|\.\d)))"
)
_DAY_ALONE = re.compile(r"(?:the )?(\d{1,2})(?:st|nd|rd|th)")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s*")
_BEFORE_TIME = re.compile(r"^(t(?!o)|[,\s])*(at\s+|@\s*|-\s+|from\s+)?")
ZONE = re.compile(r"\s*(?:z|utc|gmt|(?:utc|gmt)?([+-])(\d\d):?(\d\d))$|\s+([ecmp][sd]?t|bst|ces?t|ae[sd]t)$")
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
_LEAP_YEAR, _YEARS_BETWEEN_LEAPS = 2000, 8  # at most
_TWO_MONTHS = 62  # days
_JUST_NOW = timedelta(14)  # last week's sick day is typed after the event
_FIRST_YEAR, _LAST_YEAR = 1990, 2199


class _WrongWeekdayError(BadValueError):
    pass


def date_order(text: str) -> str:
    """The order that this cell proves the file to use, if any."""
    for match in _YEAR_LAST.finditer(text):
        first, second = int(match[1]), int(match[3])
        if (first > 12) != (second > 12):
            return "dmy" if first > 12 else "mdy"
    return ""


def parse_moment(cell: Cell, conventions: Conventions) -> datetime:
    if isinstance(cell, date):
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    else:
        moment = _from_text(cell_text(cell), conventions)
    if not _FIRST_YEAR <= moment.year <= _LAST_YEAR:
        raise BadValueError(f"{quoted(cell)} is not a date between {_FIRST_YEAR} and {_LAST_YEAR}.")
    return (moment + timedelta(milliseconds=500)).replace(microsecond=0)


@lru_cache(maxsize=4096)
def _from_text(original: str, conventions: Conventions) -> datetime:
    text = _WEEKDAY.sub("", original.lower().lstrip("'"))
    word, _, rest = text.partition(" ")
    named = _WEEKDAY.match(original.lower())
    weekday = [name[:3].lower() for name in WEEKDAYS].index(named[1]) if named else None
    if conventions.today and not text and weekday is not None:
        first = max(conventions.today + timedelta(1), conventions.shown_from or date.min)
        first = conventions.today - timedelta(6) if conventions.looks_back else first
        text = str(first + timedelta((weekday - first.weekday()) % 7))
    if conventions.today and (nth := _DAY_ALONE.fullmatch(text)):
        step = -1 if conventions.looks_back else 1
        coming = (conventions.today + timedelta(step * n) for n in range(_TWO_MONTHS))
        text = next((f"{each.day} {_MONTHS[each.month - 1]}" for each in coming if each.day == int(nth[1])), text)
    if conventions.today and word in _FROM_TODAY:
        text = f"{conventions.today + timedelta(_FROM_TODAY[word])} {rest}"
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        zero = datetime(1904, 1, 1) if conventions.is_1904 else datetime(1899, 12, 30)
        return zero + timedelta(float(text.replace(",", ".")))
    try:
        text = _with_its_year(text, weekday, conventions)
        year, month, day, end = _split(text, conventions.date_order)
        midnight = datetime(year + 2000 * (year < 100), month, day)
        rest = ZONE.sub("", _BEFORE_TIME.sub("", text[end:])).strip()
        return midnight + timedelta(seconds=parse_clock(rest) if rest else 0)
    except ValueError as error:
        if isinstance(error, _WrongWeekdayError) or (isinstance(error, BadValueError) and error.question):
            raise
        raise BadValueError(f"{quoted(original)} is not a date, such as 2027-01-31.") from None


def _with_its_year(text: str, weekday: int | None, conventions: Conventions) -> str:
    """12 Jan, Jan 12 or 12/1, where it is typed, is the next such day, unless it was just now or has a weekday."""
    today, found = conventions.today, _WITHOUT_YEAR.match(text)
    if not (today and found):
        return text
    short = found[1].replace("of ", "")
    mark = " " if re.search("[a-z]", short) else short.strip("0123456789")
    _, month, day, _ = _split(f"{short}{mark}{_LEAP_YEAR}", conventions.date_order)
    days = []
    for year in range(today.year - _YEARS_BETWEEN_LEAPS, today.year + _YEARS_BETWEEN_LEAPS + 1):
        with suppress(ValueError):
            days.append(date(year, month, day))
    turn = today + timedelta(1) if conventions.looks_back else today - _JUST_NOW
    last, following = max(each for each in days if each < turn), min(each for each in days if each >= turn)
    meant, other = (last, following) if conventions.looks_back else (following, last)
    if weekday == other.weekday() and abs((other - today).days) < _TWO_MONTHS:
        meant = other
    if weekday not in (None, meant.weekday()):
        raise _WrongWeekdayError(f"{meant} is a {WEEKDAYS[meant.weekday()]}, and not a {WEEKDAYS[weekday or 0]}.")
    return f"{meant}{text[found.end() :]}"


def date_and_rest(text: str, conventions: Conventions) -> tuple[date, str] | None:
    """The date that a text begins with, and what follows it."""
    text = _WEEKDAY.sub("", text.lower().lstrip("'"))
    try:
        end = _split(text, conventions.date_order)[3]
    except BadValueError:
        raise
    except ValueError:
        return None
    return parse_moment(text[:end], conventions).date(), _BEFORE_TIME.sub("", text[end:]).strip()


def _split(text: str, order: str) -> tuple[int, int, int, int]:
    """Year, month, day, and where the date ends in the text."""
    if match := _YEAR_FIRST.match(text):
        year, month, day = (int(part) for part in match.groups() if part)
        return year, month, day, match.end()
    if match := _YEAR_LAST.match(text):
        first, second = int(match[1]), int(match[3])
        order = date_order(text) or order or ("dmy" if match[2] == "." or first == second else "")
        if not order and 0 < first <= 12 and 0 < second <= 12:
            meanings = (f"{day} {_MONTHS[month - 1].title()}" for day, month in ((first, second), (second, first)))
            raise BadValueError(f'"{match[0]}" could be {" or ".join(meanings)}.', DATE_ORDER)
        day, month = (first, second) if order == "dmy" else (second, first)
        return int(match[4]), month, day, match.end()
    if match := _DAY_MONTH.match(text) or _MONTH_DAY.match(text):
        month = [name.startswith(match["month"]) for name in _MONTHS].index(True) + 1
        return int(match["year"]), month, int(match["day"]), match.end()
    raise ValueError(text)


def parse_date(cell: Cell, conventions: Conventions) -> date:
    return parse_moment(cell, conventions).date()


def _parse_end(cell: Cell, conventions: Conventions) -> datetime:
    """A bare date includes its day."""
    moment = parse_moment(cell, conventions)
    is_whole_day = moment.time() == time() and "24:00" not in cell_text(cell)
    return moment + timedelta(is_whole_day)


DATE = Kind(parse_date, lambda day: day, "date")
FROM_MOMENT = Kind(parse_moment, lambda at: at if at.time() != time() else at.date(), "date")
TO_MOMENT = Kind(_parse_end, lambda at: at if at.time() != time() else at.date() - timedelta(1), "date")
