"""Times of day and lengths of time, all in whole seconds, and how they are written."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

MINUTE = 60
HOUR = 3600
DAY = 86400
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

Span = tuple[int, int]


def clock_text(seconds: int) -> str:
    """30600 -> '08:30'. Seconds are shown only where there are some."""
    text = f"{seconds // HOUR:02}:{seconds // MINUTE % 60:02}"
    return f"{text}:{seconds % MINUTE:02}" if seconds % MINUTE else text


def clock_of(seconds: int) -> datetime:
    """A time of day to be written out. Its date means nothing."""
    return datetime.min + timedelta(seconds=seconds)


def seconds_of_day(when: datetime | time) -> int:
    """08:30 -> 30600."""
    return when.hour * HOUR + when.minute * MINUTE + when.second


def length_text(seconds: float) -> str:
    """5400 -> '1 h 30 min'."""
    hours, minutes = divmod(round(seconds / MINUTE), 60)
    if not hours:
        return f"{minutes} min"
    return f"{hours:,} h {minutes} min" if minutes else f"{hours:,} h"


def day_text(day: date) -> str:
    """'Tuesday 5 January', which no reader can take for the first of May."""
    return f"{WEEKDAYS[day.weekday()]} {day.day} {day:%B}"


def merged(spans: Iterable[Span]) -> list[Span]:
    """The same stretches of time in order, with those that touch joined."""
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return joined


def days_from(first: date, last: date) -> list[date]:
    """Both are included."""
    return [first + timedelta(n) for n in range((last - first).days + 1)]
