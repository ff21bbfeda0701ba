"""What keeps a visit out of every plan, whatever else is planned."""

from collections import Counter
from collections.abc import Callable
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

from core.model.clock import DAY, WEEKDAYS, clock_text, day_text, length_text
from core.model.planning.eligibility import may_attend, may_serve, most_people, qualified, uncovered
from core.model.planning.problem import Problem
from core.model.planning.windows import Shift, Window, shifts, start_windows
from core.model.wanted.employee import Employee
from core.model.wanted.skill import headcounts
from core.model.wanted.visit import Visit
from core.model.words import counted, listed
from core.travel.legs import Travel
from core.travel.long_visits import commute, drive_beyond_a_day, outlasts_a_day


class Opportunity(NamedTuple):
    """Someone who could make the visit on a day, had they nothing else to do."""

    employee: Employee
    day: date


def days_text(problem: Problem, days: set[date], last: str = "and") -> str:
    ordered = sorted(days)
    names = [WEEKDAYS[day.weekday()] if len(problem.days) <= 7 else day_text(day) for day in ordered]
    if len(ordered) > 2 and (ordered[-1] - ordered[0]).days == len(ordered) - 1:
        return f"{names[0]} to {names[-1]}"
    if len(ordered) > 3 and len(problem.days) > 7:
        return f"the {len(ordered)} days possible from {names[0]} to {names[-1]}"
    return listed(names, last)


class Impossibilities:
    def __init__(self, travel: Travel) -> None:
        self.travel, self.problem = travel, travel.problem
        self._qualified = cache(lambda visit: qualified(self.problem, visit))
        self._shifts = cache(lambda name: shifts(self.problem, self.problem.employee[name]))

    def find(self, visit: Visit) -> str | list[Opportunity]:
        """What makes it impossible, in plain words. Or else who could make it on which days."""
        windows = [w for w in start_windows(self.problem, visit) if w.day < len(self.problem.days)]
        return (
            self._dates(visit)
            or self._place(visit)
            or self._people(visit)
            or self._site_hours(visit, windows)
            or self._evening(visit)
            or self._distance(visit)
            or self._opportunities(visit, windows)
        )

    def whatever_the_hours(self, visit: Visit) -> str:
        """The part of `find` that needs no look at anyone's days."""
        return self._dates(visit) or self._place(visit) or self._people(visit)

    def _dates(self, visit: Visit) -> str:
        first, last = visit.dates
        if first > self.problem.days[-1]:
            return f"It may not start before {day_text(first)} {first.year}, after the days planned."
        if last < self.problem.first_day:
            return f"It had to be done by {day_text(last)} {last.year}, before the days planned."
        if visit.not_on and not any(map(visit.allows, self.problem.days)):
            return "Each of the days planned on which it could be has passed, or is too near to another of its series."
        return ""

    def _place(self, visit: Visit) -> str:
        if self.travel.is_located(visit.site):
            return ""
        return f"{visit.site} has no location. Give it coordinates, a postcode or a town."

    def _people(self, visit: Visit) -> str:
        everyone, site = self.problem.employees, self.problem.site[visit.site]
        if not everyone:
            return "There are no employees yet."
        for need, count in headcounts(visit.needs).items():
            holders = sum(employee.holds(need) for employee in everyone)
            if not holders:
                return f"Nobody has {need}."
            if holders < count:
                return f"It needs {count} people with {need}, and only {holders} can offer it."
        for employee in (self.problem.employee[name] for name in visit.employees):
            fixed = f"It is fixed to {employee.name}, who"
            if employee.name in site.not_allowed:
                return f"{fixed} is not allowed at this site."
            if not may_serve(employee, site):
                return f"{fixed} is not licensed in {site.region or 'a site without a region'}."
            if not may_attend(self.problem, employee, visit):
                return f"{fixed} lacks {listed(map(str, uncovered([employee], visit.needs)))}."
        return self._team(visit)

    def _team(self, visit: Visit) -> str:
        everyone, site = self.problem.employees, self.problem.site[visit.site]
        most = most_people(self.problem, visit)
        if visit.team_size > most:
            return f"It needs {visit.team_size} people, and Max crew size is {most}."
        skilled = [e for e in everyone if not uncovered([e], visit.needs, most - 1)]
        if not skilled:
            return f"Nobody has all of {listed(map(str, visit.needs))}. Try it with two People."
        allowed = [employee for employee in everyone if may_serve(employee, site)]
        if not set(skilled) & set(allowed):
            if any(employee.name not in site.not_allowed for employee in skilled):
                return f"Nobody with the skills is licensed in {site.region or 'a site without a region'}."
            return f"Everyone with the skills is barred from this site: {listed(e.name for e in skilled)}."
        able = self._qualified(visit)
        if lacking := uncovered(able, visit.needs):
            return f"Those who may go there cannot cover {listed(map(str, lacking))}."
        if len(able) < visit.team_size:
            return f"It needs {visit.team_size} people, and only {len(able)} may attend."
        teams = ([e for e in able if e.start == start] for start in {e.start for e in able})
        if self.problem.settings.crews and all(uncovered(t, visit.needs) or len(t) < visit.team_size for t in teams):
            return "No crew can cover it: those who could do not share a Start."
        return ""

    def _site_hours(self, visit: Visit, windows: list[Window]) -> str:
        site = self.problem.site[visit.site]
        days = [day for day in self.problem.days if visit.allows(day)]
        if not any(site.spans_on(day) for day in days) and not windows:
            which = "the only day allowed" if len(days) == 1 else "all the days allowed"
            return f"The site is closed on {which}, {days_text(self.problem, set(days))}."
        if not windows:
            first, last = visit.start_window
            return f"The site is closed from {clock_text(first)} to {clock_text(last % DAY)}, when it must start."
        able = self._qualified(visit)
        longest = max(window.closes - window.opens for window in windows)
        if all(e.paced(visit.duration) > longest and not outlasts_a_day(e, visit) for e in able):
            times = f"{length_text(visit.duration)}, and the site stays open for {length_text(longest)}"
            return f"It takes {times} at most from when it may start."
        return ""

    def _evening(self, visit: Visit) -> str:
        if not visit.earliest_end or visit.earliest_end >= DAY:
            return ""
        able = self._qualified(visit)
        hours = [shift.employee for employee in able for shift in self._shifts(employee.name)]
        is_too_late = hours and all(e.latest_end(visit) < visit.earliest_end for e in hours)
        if not is_too_late or any(outlasts_a_day(employee, visit) for employee in able):
            return ""
        return (
            f"It lasts until {clock_text(visit.earliest_end)}, and nobody who could do it has working hours that "
            "hold it. Evenings until, under Employees, lets people stay for such visits."
        )

    def _distance(self, visit: Visit) -> str:
        """Where nobody may fly or stay away, and the drive alone rules the visit out."""
        able = self._qualified(visit)
        if any(employee.goes_on_trips for employee in able):
            return ""
        drives = [(drive_beyond_a_day(self.travel, employee, visit), employee.name) for employee in able]
        if not drives or not all(seconds for seconds, _ in drives):
            return ""
        seconds, name = min(drives)
        return (
            f"It is too far to get there, do it and be back within the day: {name}, the nearest who could do it, is "
            f"{length_text(seconds)} away. Widen Travel from and Travel until, or allow nights away under Plan > "
            "Trips and evenings."
        )

    def _opportunities(self, visit: Visit, windows: list[Window]) -> str | list[Opportunity]:
        """Narrows the qualified people and their days, and names the step that leaves too few."""
        able = self._qualified(visit)
        days = days_text(self.problem, {self._date(window.day) for window in windows}, "or")
        options = [
            (s.employee, s)
            for e in able
            for s in self._shifts(e.name)
            if s.employee.max_visits_per_day != 0 or e.max_visits_per_day == 0
        ]
        tests: tuple[tuple[Callable[[Employee, Shift], bool], str], ...] = (
            (
                lambda e, s: any(w.day * DAY < s.work[1] and s.work[0] < (w.day + 1) * DAY for w in windows),
                f"works on {days}",
            ),
            (
                lambda e, s: may_attend(self.problem, e.with_skills_of(self._date(s.day)), visit),
                "has skills that have not expired by then",
            ),
            (lambda e, s: e.capacity is None or visit.load <= e.capacity, f"can carry a load of {visit.load:g}"),
            (lambda e, s: self._fits(visit, windows, e, s, (0, 0)), "has working hours that hold it"),
            (lambda e, s: self._can_reach(e, visit.site), "can get there within Max drive hours, or fly there"),
            (
                lambda e, s: self._fits(visit, windows, e, s, commute(self.travel, e, visit.site)),
                "can get there, do it and be back within the day",
            ),
        )
        for holds, what in tests:
            options = [option for option in options if holds(*option)]
            names = {employee.name for employee, _ in options}
            if absent := [name for name in visit.employees if name not in names]:
                return f"It is fixed to {absent[0]}, who {_negated(what)}."
            if max(Counter(s.day for _, s in options).values(), default=0) < visit.team_size:
                if visit.team_size > 1:
                    return f"It needs {visit.team_size} people, and no such team {what}."
                if len(able) == 1:
                    return f"Only {able[0].name} is qualified, and {_negated(what)}."
                return f"None of the {counted(len(able), 'qualified employee')} {what}."
        return [Opportunity(employee, self._date(shift.day)) for employee, shift in options]

    def _date(self, day: int) -> date:
        return self.problem.first_day + timedelta(day)

    def _can_reach(self, employee: Employee, site: str) -> bool:
        out, back = self.travel.leg(employee, employee.start, site), self.travel.leg(employee, site, employee.finish)
        return bool(out and back) and sum(bool(leg and leg.flight) for leg in (out, back)) <= employee.max_flights

    def _fits(
        self, visit: Visit, windows: list[Window], employee: Employee, shift: Shift, ways: tuple[int, int]
    ) -> bool:
        length = 1 if outlasts_a_day(employee, visit) else employee.paced(visit.duration)
        arrives = max(shift.work[0], shift.travel[0] + ways[0])
        leaves = min(shift.latest_end(visit), shift.travel[1] - ways[1] + employee.overtime)
        longest = employee.max_time_per_day
        return (longest is None or length + sum(ways) <= longest) and any(
            max(window.opens, arrives) <= min(window.last_start, min(window.closes, leaves) - length)
            for window in windows
        )


def _negated(phrase: str) -> str:
    verb, rest = phrase.split(" ", 1)
    return {"works": "does not work", "can": "cannot", "has": "does not have"}[verb] + " " + rest
