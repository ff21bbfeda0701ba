"""How a series of visits repeats: on fixed days, or so many times in each period on days that the planner chooses."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum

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

    def periods(self, since: date, first: date, last: date) -> list[tuple[date, date]]:
        """The first and last day of each that touches the days from `first` to `last`. A fixed day is its own."""
        weekdays = [rrule.weekday(day, self.nth or None) for day in self.weekdays] or None
        if self.times:
            since = since.replace(day=1) if self.period is Period.MONTH else since - timedelta(since.weekday())
        start, end = (datetime.combine(day, time()) for day in (first - timedelta(31), last))
        begins = datetime.combine(since, time())
        rule = rrule.rrule(_FREQUENCIES[self.period], begins, self.every, wkst=0, byweekday=weekdays)
        found = ((day.date(), self._last_day(day.date())) for day in rule.between(start, end, inc=True))
        return [period for period in found if period[1] >= first]

    def _last_day(self, day: date) -> date:
        if not self.times:
            return day
        following = day + timedelta(7) if self.period is Period.WEEK else (day + timedelta(31)).replace(day=1)
        return following - timedelta(1)
