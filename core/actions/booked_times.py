"""The times that a series keeps once some of its visits have been booked."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from core.actions.regulars import Availability
from core.model.clock import DAY, MINUTE, WEEKDAYS, Span, clock_text, seconds_of_day
from core.model.diary.project import Project
from core.model.diary.standing import Standing
from core.model.wanted.keys import row_key
from core.model.wanted.names import full_name_of
from core.model.wanted.repeat import Period
from core.model.wanted.site import Opening
from core.model.wanted.visit import Visit
from core.model.words import listed

_AS_BOOKED = 30 * MINUTE


def on_the_weekdays_of(series: Visit, days: Sequence[date]) -> Visit:
    """A weekly series whose days are left to planning gets these, if they are as many as it has in a week."""
    weekdays, repeat = tuple(sorted({day.weekday() for day in days})), series.repeat
    if not repeat or repeat.period is not Period.WEEK or repeat.times != len(weekdays):
        return series
    return series.but(repeat=replace(repeat, times=0, weekdays=weekdays))


def times_as_booked(project: Project, series: Visit, booked: Sequence[Standing]) -> tuple[Visit, list[str]]:
    """The series with those times, and what to say of them. A weekday on which nobody could then come keeps its own."""
    first, last = _about_the_starts(series, booked)
    notes = [f"{full_name_of(series)} now starts between {clock_text(first)} and {clock_text(last)}."]
    if not (others := _weekdays_shut_out(project, series, (first, last), max(each.days[0] for each in booked))):
        return series.but(earliest_start=first, latest_start=last), notes
    opens, closes = series.start_window
    weekdays = sorted(series.repeat.weekdays if series.repeat and series.repeat.weekdays else range(7))
    old = series.windows or tuple(Opening(n, opens, min(closes, DAY - MINUTE)) for n in weekdays)
    new = (w if w.weekday in others else Opening(w.weekday, max(w.opens, first), min(w.closes, last)) for w in old)
    days = listed((f"{WEEKDAYS[n]}s" for n in sorted(others)), most=7)
    notes.append(f"On {days} nobody could come then, so those keep the times that they had.")
    return series.but(windows=tuple(window for window in new if window.opens <= window.closes)), notes


def _about_the_starts(series: Visit, booked: Sequence[Standing]) -> Span:
    """Within half an hour of the earliest and the latest, and within what the customer was told. In whole minutes."""
    starts = [seconds_of_day(each.planned[0]) for each in booked if each.planned]
    told = [seconds_of_day(end) for each in booked for end in (each.visit.told_from, each.visit.told_until) if end]
    first = max(series.start_window[0], min(starts) - _AS_BOOKED, min(told, default=0))
    last = min(series.start_window[1], max(starts) + _AS_BOOKED, max(told, default=DAY))
    latest_booked = -(-max(starts) // MINUTE)
    return min(first, *starts) // MINUTE * MINUTE, min(max(last // MINUTE, latest_booked) * MINUTE, DAY - MINUTE)


def _weekdays_shut_out(project: Project, series: Visit, window: Span, last_booked: date) -> set[int]:
    """By the two weeks that follow, so that a rota of alternate weeks counts in full. Time off passes."""
    following = project.at(last_booked + timedelta(1), 14)
    availability, own = Availability(replace(following.week, time_off=())), project.diary.key_of(series.id)

    def can_be_made(visit: Visit) -> bool:
        return any(availability.can_come(name, visit) for name in following.week.employee)

    visits = (following.week.visit[name] for key, name in following.shown.ids.items() if row_key(key) == own)
    in_time = {each.weekday for each in series.windows if each.opens <= window[1] and window[0] <= each.closes}
    return {each.weekday for each in series.windows if each.weekday not in in_time} | {
        visit.date.weekday()
        for visit in visits
        if visit.date
        and can_be_made(visit)
        and not can_be_made(visit.but(earliest_start=window[0], latest_start=window[1]))
    }
