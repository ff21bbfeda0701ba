"""Working hours that differ from day to day: a weekly pattern, and dated shifts that replace it."""

from dataclasses import dataclass
from datetime import date

from core.model.clock import DAY, Span, clock_text

FIRST_ROTA_MONDAY = date(2024, 1, 1)  # where the weeks of a pattern are counted from, unless it says itself


@dataclass(frozen=True, slots=True)
class UsualShift:
    """One shift of a pattern that repeats every `weeks` weeks."""

    weekday: int
    hours: Span | None = None  # None: the employee's From and To. The end is past 24:00 for a night shift
    week: int = 0
    weeks: int = 1
    since: date = FIRST_ROTA_MONDAY  # a day of the pattern's first week

    def falls_on(self, day: date) -> bool:
        weeks_on = ((day - self.since).days + self.since.weekday()) // 7
        return day.weekday() == self.weekday and weeks_on % self.weeks == self.week


@dataclass(frozen=True, slots=True)
class DatedShift:
    """In place of that date's usual hours. Without hours it is a day off."""

    employee: str
    day: date
    opens: int | None = None
    closes: int | None = None
    start: str = ""
    end: str = ""

    @property
    def key(self) -> str:
        return f"{self.employee}|{self.day}|{'' if self.opens is None else clock_text(self.opens)}"

    @property
    def hours(self) -> Span | None:
        if self.opens is None or self.closes is None:
            return None
        return self.opens, self.closes + (DAY if self.closes <= self.opens else 0)


def hours_text(spans: list[Span]) -> str:
    return ", ".join(f"{clock_text(opens)}-{clock_text(closes - DAY * (closes > DAY))}" for opens, closes in spans)
