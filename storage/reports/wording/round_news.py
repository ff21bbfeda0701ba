"""What has become of an employee's visits and working days since an earlier plan, in sentences."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

from core.model.clock import Span
from core.model.planning.plan import Itinerary, Plan, Step
from core.model.planning.working_day import shift_at
from core.model.wanted.employee import Employee
from core.model.wanted.names import site_and_type
from core.model.wanted.particulars import Particulars
from core.model.words import counted, listed
from core.rules.workday import workdays
from storage.formats.style import Style
from storage.reports.wording.schedule import Schedule

_Times = tuple[datetime, datetime]


class _Part(NamedTuple):
    """An employee's part in a visit. Times are to the minute, as an itinerary gives them."""

    days: tuple[_Times, ...]  # several for a long visit
    company: tuple[str, ...]

    @property
    def start(self) -> datetime:
        return self.days[0][0]

    @property
    def end(self) -> datetime:
        return self.days[-1][1]


def round_news(schedule: Schedule, name: str, before: Plan, style: Style) -> list[str]:
    """Time off and the hours come first, and then the visits in order of time."""
    return list(_RoundNews(schedule, name, before, style).lines())


class _RoundNews:
    def __init__(self, schedule: Schedule, name: str, before: Plan, style: Style) -> None:
        self._problem, self._name, self._style = schedule.problem, name, style
        self._before, self._after = before, schedule.plan
        self._was, self._now = _parts(before, name), _parts(schedule.plan, name)

    def lines(self) -> Iterator[str]:
        parts = self._was | self._now
        changed = sorted((v for v in parts if self._was.get(v) != self._now.get(v)), key=lambda v: parts[v].start)
        if not changed:
            return
        for absence in self._problem.absences[self._name]:
            if taken := [visit for visit in changed if self._was_during(absence, visit)]:
                lost = [visit for visit in taken if visit not in self._now]
                changed = [visit for visit in changed if visit not in lost]
                yield " ".join(filter(None, (self._time_off(absence), self._no_longer_theirs(lost))))
        yield from self._hours()
        yield from map(self._visit, changed)

    def _was_during(self, absence: Span, visit: str) -> bool:
        start, end = map(self._problem.time_of, absence)
        was = self._was.get(visit)
        return was is not None and any(begins < end and start < ends for begins, ends in was.days)

    def _time_off(self, absence: Span) -> str:
        start, end = map(self._problem.time_of, absence)
        since = self._style.day(start.date()) if start.time() == time() else self._moment(start)
        until = self._style.day(end.date() - timedelta(1)) if end.time() == time() else self._moment(end)
        if start.date() == (end - timedelta(seconds=1)).date():
            when = f"on {self._style.day(start.date())}"
            when += f" from {self._style.time(start)}" * (start.time() != time())
            when += f" until {self._style.time(end)}" * (end.time() != time())
        else:
            when = f"from {since} to {until}"
        in_hand = next((visit for visit, part in self._now.items() if any(a < start < b for a, b in part.days)), "")
        when += f", once you have ended the visit at {self._site(in_hand)}" if in_hand else ""
        return f"You are off {when}."

    def _no_longer_theirs(self, lost: list[str]) -> str:
        sites = list(dict.fromkeys(map(self._site, lost)))
        where = f", at {len(sites)} sites" if 1 < len(sites) < len(lost) else ""
        verb = "is" if len(lost) == 1 else "are"
        return f"{counted(len(lost), 'visit')} {verb} no longer yours{where}: {listed(sites, most=4)}." if lost else ""

    def _hours(self) -> Iterator[str]:
        """A day outside the usual ones, and a shift that has grown beyond the usual hours."""
        employee, style = self._problem.employee[self._name], self._style
        usual, were = replace(employee, dated_shifts=()), _working_days(employee, self._before)
        are = _working_days(employee, self._after)
        for day in (day for day in were if day not in are and not employee.works(day)):
            yield f"Day off: you no longer work on {style.day(day)}."
        for day, spans in are.items():
            if day in were and _are_other_shifts(usual, day, spans, were[day]):
                yield self._other_hours(day, spans, were[day])
            elif day not in were and not usual.works(day):
                yield f"Called in: you now work on {style.day(day)}, {listed(style.times(*span) for span in spans)}."
            elif not usual.works(day):
                yield from self._more_on_a_day_off(day, spans, were[day])
            elif (by := usual if usual.shifts_on(day) else employee).shifts_on(day):
                for span in spans:
                    shift = shift_at(by, day, span[0])
                    was = next((each for each in were.get(day, ()) if shift_at(by, day, each[0]) == shift), None)
                    yield from self._longer(day, shift, span, was, is_split=len(spans) > 1)

    def _more_on_a_day_off(self, day: date, spans: list[_Times], were: list[_Times]) -> Iterator[str]:
        """They had been called in already."""
        if not all(any(first <= start and end <= last for first, last in were) for start, end in spans):
            yield self._other_hours(day, spans, were)

    def _other_hours(self, day: date, spans: list[_Times], were: list[_Times]) -> str:
        now, was = (listed(self._style.times(*span) for span in each) for each in (spans, were))
        return f"Other hours: on {self._style.day(day)} you now work {now}, not {was}."

    def _longer(self, day: date, shift: Employee, span: _Times, was: _Times | None, *, is_split: bool) -> Iterator[str]:
        style, (start, end) = self._style, span
        first, last = (datetime.combine(day, time()) + timedelta(seconds=each) for each in shift.travel_hours)
        began, ended = was or (first, last)
        part = "morning" if first.hour < 12 else "afternoon" if first.hour < 16 else "evening"
        which = f"your {part} shift on {style.day(day)}" if is_split else style.day(day)
        if start < min(first, began):
            yield f"Longer hours: {which} now begins at {style.time(start)}, not {style.time(began)}."
        if end > max(last, ended):
            yield f"Longer hours: {which} now ends at {style.time(end)}, not {style.time(ended)}."
            return
        closes = datetime.combine(day, time()) + timedelta(seconds=shift.evening_end)
        worked, works = (_end_of_work(parts, own) for parts, own in ((self._was, (began, ended)), (self._now, span)))
        if works > max(closes, worked):  # they may travel later than they work
            yield f"Longer hours: on {style.day(day)} you now work until {style.time(works)}."

    def _visit(self, visit: str) -> str:
        site, was, now = self._site_and_type(visit), self._was.get(visit), self._now.get(visit)
        earlier, later = self._before.team(visit), self._after.team(visit)
        if was and now:
            return self._kept(site, was, now)
        if now:
            left = [name for name in earlier if name not in later]
            what = f"Taken over from {listed(left)}" if left else "New"
            note = "" if left else " ".join(self._problem.visit[visit].notes.split())
            company, noted = f", {_company(now)}" * bool(now.company), f' Its note is "{note}".' * bool(note)
            return f"{what}: {site}, {self._when(now)}{company}.{noted}"
        assert was
        if day := self._problem.surroundings.postponed.get(visit):
            return f"Moved: {site} is now on {self._style.day(day)}, not {self._when(was)}."
        joined = [name for name in later if name not in earlier]
        gone = "Cancelled" if visit in self._problem.surroundings.cancelled else "Dropped"
        what = f"Given to {listed(joined)}" if joined else f"Left to {listed(later)}" if later else gone
        return f"{what}: {site}, {self._when(was)}."

    def _kept(self, site: str, was: _Part, now: _Part) -> str:
        company = f"now {_company(now)}, not {_company(was)}."
        if was.days == now.days:
            return f"Other company: {site}, {self._when(now)}, is {company}"
        also = f" You are {company}" * (was.company != now.company)
        first = next((n for n, (a, b) in enumerate(zip(was.days, now.days, strict=False)) if a != b), 0)
        if first and was.end == now.end:  # a long visit is told from the first of its days that has changed
            was, now = (part._replace(days=part.days[first : first + 1]) for part in (was, now))
        elif first:
            was, now = (part._replace(days=part.days[first:]) for part in (was, now))
        elif (was.start, was.end) == (now.start, now.end):
            was, now = (part._replace(days=part.days[:1]) for part in (was, now))
        if was.start != now.start:
            is_same_day = was.start.date() == now.start.date()
            earlier = f"at {self._style.time(was.start)}" if is_same_day else self._moment(was.start)
            return f"Moved: {site} is now {self._when(now)}, not {earlier}.{also}"
        is_one_day = now.start.date() == now.end.date() == was.end.date()
        ends, ended = map(self._style.time if is_one_day else self._moment, (now.end, was.end))
        what = "Longer" if now.end > was.end else "Shorter"
        return f"{what}: {site}, {self._moment(now.start)}, now lasts until {ends}, not {ended}.{also}"

    def _when(self, part: _Part) -> str:
        if len(part.days) > 1:
            return f"{self._moment(part.start)} to {self._moment(part.end)}"
        return f"{self._style.day(part.start.date())} {self._style.times(part.start, part.end)}"

    def _moment(self, when: datetime) -> str:
        return f"{self._style.day(when.date())} {self._style.time(when)}"

    def _site_and_type(self, visit: str) -> str:
        known = self._problem.visit.get(visit) or self._published.get(visit)
        return site_and_type(self._site(visit), known.type if known else "")

    @cached_property
    def _published(self) -> dict[str, Particulars]:
        return dict(self._before.particulars)

    def _site(self, visit: str) -> str:
        """A visit that is gone is known by what was published of it, or else by the way that led there."""
        if known := self._problem.visit.get(visit) or self._published.get(visit):
            return known.site
        if site := self._problem.surroundings.cancelled.get(visit):
            return site
        steps = self._before.itinerary[self._name].steps
        there = next(n for n, step in enumerate(steps) if step.visit == visit)
        ways = (s.destination for s in reversed(steps[:there]) if s.end.date() == steps[there].start.date())
        return next(filter(None, ways), visit)


def _are_other_shifts(usual: Employee, day: date, spans: list[_Times], were: list[_Times]) -> bool:
    """Whether some of the work lies mostly outside the usual hours and the earlier work, as after a swap of shifts."""
    midnight, shifts = datetime.combine(day, time()), usual.shifts_on(day) if usual.works(day) else ()
    hours = [
        (midnight + timedelta(seconds=s.work_hours[0]), midnight + timedelta(seconds=s.evening_end)) for s in shifts
    ]
    middles = (start + (end - start) / 2 for start, end in spans)
    return bool(hours) and any(not any(a <= middle <= b for a, b in (*hours, *were)) for middle in middles)


def _end_of_work(parts: dict[str, _Part], shift: _Times) -> datetime:
    ends = (end for part in parts.values() for start, end in part.days if shift[0] <= start <= shift[1])
    return max(ends, default=datetime.min)


def _company(part: _Part) -> str:
    return f"with {listed(part.company)}" if part.company else "alone"


def _times(step: Step) -> _Times:
    return step.start.replace(second=0, tzinfo=None), step.end.replace(second=0, tzinfo=None)


def _parts(plan: Plan, name: str) -> dict[str, _Part]:
    days: dict[str, list[_Times]] = {}
    for step in plan.itinerary.get(name, Itinerary(name)).steps:
        if step.visit:
            days.setdefault(step.visit, []).append(_times(step))
    return {visit: _Part(tuple(own), tuple(sorted(set(plan.team(visit)) - {name}))) for visit, own in days.items()}


def _working_days(employee: Employee, plan: Plan) -> dict[date, list[_Times]]:
    """Each day's shifts, from setting out to being back, to the minute."""
    found: dict[date, list[_Times]] = {}
    for day in workdays(employee, plan.itinerary.get(employee.name, Itinerary(employee.name))):
        start, end = (when.replace(second=0, tzinfo=None) for when in (day.steps[0].start, day.steps[-1].end))
        found.setdefault(day.date, []).append((start, end))
    return found
