"""How a series of visits repeats: on fixed days, or so many times in each period on days that the planner chooses."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from functools import lru_cache

from dateutil import rrule


class Period(StrEnum):
    DAY = "day"
    WEEK = "week"
    MONTH = "month"


_FREQUENCIES = {Period.DAY: rrule.DAILY, Period.WEEK: rrule.WEEKLY, Period.MONTH: rrule.MONTHLY}


@dataclass(frozen=True, slots=True)
class Repeat:
    period: Period
    every: int = 1  # periods
    weekdays: tuple[int, ...] = ()
    nth: int = 0  # such weekday of the month. The last is -1
    times: int = 0  # in each period, on days that the planner chooses

    @property
    def frequency(self) -> tuple[int, int, Period]:
        """So many visits in so many periods."""
        return self.times or len(self.weekdays) or 1, self.every, self.period

    def week_or_month(self, day: date) -> tuple[date, date]:
        """The first and last day of the one that holds this day."""
        if self.period is Period.MONTH:
            return day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1])
        return day - timedelta(day.weekday()), day + timedelta(6 - day.weekday())

    def periods(self, since: date, first: date, last: date) -> tuple[tuple[date, date], ...]:
        """The first and last day of each that touches the days from `first` to `last`. A fixed day is its own."""
        return _periods(self, since, first, last)

    def last_day(self, day: date) -> date:
        return self.week_or_month(day)[1] if self.times else day


@lru_cache(4096)
def _periods(repeat: Repeat, since: date, first: date, last: date) -> tuple[tuple[date, date], ...]:
    weekdays = [rrule.weekday(day, repeat.nth or None) for day in repeat.weekdays] or None
    if repeat.times:
        since = repeat.week_or_month(since)[0]
    reach = first - timedelta(31 if repeat.times else 0)
    if repeat.period is not Period.MONTH:  # whole rounds are skipped, so that an old series is as quick as a new one
        round_of_days = 7 * repeat.every
        since += timedelta(max(0, (reach - since).days // round_of_days) * round_of_days)
    begins, start, end = (datetime.combine(day, time()) for day in (since, reach, last))
    rule = rrule.rrule(_FREQUENCIES[repeat.period], begins, repeat.every, wkst=0, byweekday=weekdays, until=end)
    found = ((day.date(), repeat.last_day(day.date())) for day in rule.between(start, end, inc=True))
    return tuple(period for period in found if period[1] >= first)
