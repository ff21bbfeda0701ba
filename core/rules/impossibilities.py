"""What keeps a visit out of every plan, whatever else is planned."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date, timedelta
from functools import cache, cached_property
from typing import NamedTuple

from core.model.clock import DAY
from core.model.planning.eligibility import is_kept_out, may_attend, most_people, qualified, uncovered
from core.model.planning.problem import Problem
from core.model.planning.windows import Shift, Window, shifts, start_windows
from core.model.planning.wishes import unmet
from core.model.reasons import hopeless
from core.model.reasons.hopeless import Hopeless, Need
from core.model.reasons.reason import Days
from core.model.wanted.areas import area_of, serves
from core.model.wanted.employee import Employee
from core.model.wanted.site import Site
from core.model.wanted.skill import headcounts
from core.model.wanted.visit import Visit
from core.model.words import listed
from core.rules.areas_and_wishes import why_nobody_meets
from core.travel.legs import Travel
from core.travel.long_visits import commute, drive_beyond_a_day, outlasts_a_day


class Opportunity(NamedTuple):
    """Someone who could make the visit on a day, had they nothing else to do."""

    employee: Employee
    day: date


class Prospects(NamedTuple):
    opportunities: list[Opportunity]
    off: list[Opportunity]  # those that time off takes away


def days_in(problem: Problem, days: Iterable[date]) -> Days:
    return Days(tuple(sorted(set(days))), len(problem.days) <= 7)


def names_in(opportunities: Iterable[Opportunity]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.employee.name for each in opportunities))


class Impossibilities:
    def __init__(self, travel: Travel) -> None:
        self.travel, self.problem = travel, travel.problem
        self._qualified = cache(lambda visit: qualified(self.problem, visit))
        self._shifts = cache(lambda name: shifts(self.problem, self.problem.employee[name]))
        self._shifts_by_rota = cache(
            lambda name: shifts(self._if_nobody_were_off, self._if_nobody_were_off.employee[name])
        )

    @cached_property
    def _if_nobody_were_off(self) -> Problem:
        return replace(self.problem.without(set(self.problem.visit)), time_off=())

    def find(self, visit: Visit) -> Hopeless | Prospects:
        windows = [w for w in start_windows(self.problem, visit) if w.day < len(self.problem.days)]
        return (
            self.whatever_the_hours(visit)
            or self._site_hours(visit, windows)
            or self._evening(visit)
            or self._distance(visit)
            or self._prospects(visit, windows)
        )

    def whatever_the_hours(self, visit: Visit) -> Hopeless | None:
        """The part of `find` that needs no look at anyone's days."""
        no_location = None if self.travel.is_located(visit.site) else hopeless.NoLocation(visit.site)
        return self._dates(visit) or no_location or self._people(visit)

    def _dates(self, visit: Visit) -> Hopeless | None:
        first, last = visit.dates
        if first > self.problem.days[-1]:
            return hopeless.ForLaterDays(first)
        if last < self.problem.first_day:
            return hopeless.ForEarlierDays(last)
        return hopeless.NoDayLeft() if visit.not_on and not any(map(visit.allows, self.problem.days)) else None

    def _people(self, visit: Visit) -> Hopeless | None:
        everyone, site = self.problem.employees, self.problem.site[visit.site]
        if not everyone:
            return hopeless.NoEmployees()
        for need, count in headcounts(visit.needs).items():
            if (holders := sum(employee.holds(need) for employee in everyone)) < count:
                return hopeless.TooFewWithASkill(need, count, holders)
        if vain := next(filter(None, (why_nobody_meets(self.problem, wish) for wish in site.wishes)), None):
            return vain
        fixed, settings = [self.problem.employee[name] for name in visit.employees], self.problem.settings
        if fixed and (wishes := unmet(fixed, site, max(0, most_people(self.problem, visit) - len(fixed)))):
            against = (employee.name for employee in fixed if unmet([employee], site))
            return hopeless.WishesRuleThemOut(tuple(wishes), listed(against))
        for employee in fixed:
            if employee.name in site.not_allowed:
                return hopeless.Barred((employee.name,), is_fixed=True)
            if not employee.is_licensed_in(site.region):
                return hopeless.Unlicensed(site.region, employee.name)
            if is_kept_out(employee, site, settings):
                return hopeless.OutsideTheirAreas(area_of(site, settings), employee.name)
            if not may_attend(self.problem, employee, visit):
                return hopeless.FixedToSomeoneUnqualified(employee.name, tuple(uncovered([employee], visit.needs)))
        return self._team(visit)

    def _team(self, visit: Visit) -> Hopeless | None:
        everyone, site = self.problem.employees, self.problem.site[visit.site]
        most = most_people(self.problem, visit)
        if visit.team_size > most:
            return hopeless.LargerThanACrew(visit.team_size, most)
        skilled = [e for e in everyone if not uncovered([e], visit.needs, most - 1)]
        if not skilled:
            return hopeless.NobodyHasAll(visit.needs)
        if shut_out := self._shut_out(skilled, site, most - 1):
            return shut_out
        able = self._qualified(visit)
        if lacking := uncovered(able, visit.needs):
            return hopeless.NotCoveredByThoseAllowed(tuple(lacking))
        if len(able) < visit.team_size:
            return hopeless.TooFewMayAttend(visit.team_size, len(able))
        if wishes := [wish for wish in unmet(able, site) if wish.is_one_enough]:
            return hopeless.WishesRuleThemOut(tuple(wishes))
        teams = ([e for e in able if e.start == start] for start in {e.start for e in able})
        if self.problem.settings.crews and all(uncovered(t, visit.needs) or len(t) < visit.team_size for t in teams):
            return hopeless.NoSharedStart()
        return None

    def _shut_out(self, skilled: list[Employee], site: Site, others: int) -> Hopeless | None:
        """The site's rule that leaves none of those who have the skills."""
        settings, area = self.problem.settings, area_of(site, self.problem.settings)
        if not (allowed := [employee for employee in skilled if employee.name not in site.not_allowed]):
            return hopeless.Barred(tuple(employee.name for employee in skilled), is_fixed=False)
        if not (licensed := [employee for employee in allowed if employee.is_licensed_in(site.region)]):
            return hopeless.Unlicensed(site.region)
        if not (inside := [employee for employee in licensed if not is_kept_out(employee, site, settings)]):
            return hopeless.OutsideTheirAreas(area, is_served=any(serves(e, area) for e in self.problem.employees))
        against = [unmet([employee], site, others) for employee in inside]
        if all(against):
            return hopeless.WishesRuleThemOut(tuple(w for w in site.wishes if any(w in own for own in against)))
        return None

    def _site_hours(self, visit: Visit, windows: list[Window]) -> Hopeless | None:
        site = self.problem.site[visit.site]
        days = [day for day in self.problem.days if visit.allows(day)]
        if not any(site.spans_on(day) for day in days) and not windows:
            return hopeless.ClosedOnItsDays(days_in(self.problem, days))
        if not windows:
            return hopeless.ClosedAtItsTime(*visit.start_window)
        longest = max(window.closes - window.opens for window in windows)
        if all(e.paced(visit.duration) > longest and not outlasts_a_day(e, visit) for e in self._qualified(visit)):
            return hopeless.ClosesTooSoon(visit.duration, longest)
        return None

    def _evening(self, visit: Visit) -> Hopeless | None:
        if not visit.earliest_end or visit.earliest_end >= DAY:
            return None
        able = self._qualified(visit)
        hours = [shift.employee for employee in able for shift in self._shifts_by_rota(employee.name)]
        is_too_late = hours and all(e.latest_end(visit) < visit.earliest_end for e in hours)
        if not is_too_late or any(outlasts_a_day(employee, visit) or employee.pace < 1 for employee in able):
            return None
        return hopeless.PastEveryonesHours(visit.earliest_end)

    def _distance(self, visit: Visit) -> Hopeless | None:
        """Where nobody may fly or stay away, and the drive alone rules the visit out."""
        able = self._qualified(visit)
        if any(employee.goes_on_trips for employee in able):
            return None
        drives = [(drive_beyond_a_day(self.travel, employee, visit), employee.name) for employee in able]
        if not drives or not all(seconds for seconds, _ in drives):
            return None
        seconds, name = min(drives)
        return hopeless.TooFar(name, seconds)

    def _prospects(self, visit: Visit, windows: list[Window]) -> Hopeless | Prospects:
        """Time off is looked at last, so that it is named only where it is all that stands in the way."""
        by_rota = self._narrowed(visit, windows, self._shifts_by_rota)
        if isinstance(by_rota, Hopeless):
            return by_rota
        has_time_off = {name for name in names_in(by_rota) if self.problem.absences[name]}
        found = [
            each for each in by_rota if each.employee.name not in has_time_off or self._is_in(visit, windows, each)
        ]
        off = [each for each in by_rota if each not in found] if len(found) < len(by_rota) else []
        fixed = [each for each in off if each.employee.name in set(visit.employees) - set(names_in(found))]
        those_left = list({employee.name: employee for employee, _ in found}.values())
        if off and (fixed or _largest_team(found) < visit.team_size or uncovered(those_left, visit.needs)):
            return hopeless.Off(
                names_in(fixed or off), days_in(self.problem, (d for _, d in fixed or off)), bool(fixed)
            )
        return Prospects(found, off)

    def _is_in(self, visit: Visit, windows: list[Window], opportunity: Opportunity) -> bool:
        """Whether their time off leaves room for it that day."""
        for shift in self._shifts(opportunity.employee.name):
            ways = commute(self.travel, shift.employee, visit.site)
            if self._date(shift.day) == opportunity.day and any(
                self._fits(visit, windows, stretch, ways) for stretch in _between_time_off(shift, ways)
            ):
                return True
        return False

    def _narrowed(
        self, visit: Visit, windows: list[Window], shifts_of: Callable[[str], list[Shift]]
    ) -> Hopeless | list[Opportunity]:
        """Narrows the qualified people and their days, and names the step that leaves too few."""
        able = self._qualified(visit)
        options = [
            shift
            for employee in able
            for shift in shifts_of(employee.name)
            if shift.employee.max_visits_per_day != 0 or employee.max_visits_per_day == 0
        ]
        tests: dict[Need, Callable[[Shift], bool]] = {
            Need.WORKING_DAY: lambda s: any(w.day * DAY < s.work[1] and s.work[0] < (w.day + 1) * DAY for w in windows),
            Need.VALID_SKILLS: lambda s: may_attend(self.problem, s.employee.with_skills_of(self._date(s.day)), visit),
            Need.CAPACITY: lambda s: s.employee.capacity is None or visit.load <= s.employee.capacity,
            Need.HOURS: lambda s: self._fits(visit, windows, s, (0, 0)),
            Need.REACH: lambda s: self._can_reach(s.employee, visit.site),
            Need.WAY_BACK: lambda s: self._fits(visit, windows, s, commute(self.travel, s.employee, visit.site)),
        }
        found: list[Opportunity] = []
        for need, holds in tests.items():
            options = list(filter(holds, options))
            found = [Opportunity(shift.employee, self._date(shift.day)) for shift in options]
            absent = tuple(name for name in visit.employees if name not in names_in(found))
            if absent or _largest_team(found) < visit.team_size:
                days = days_in(self.problem, (self._date(window.day) for window in windows))
                people = absent[:1] or tuple(employee.name for employee in able)
                return hopeless.NobodyCan(need, people, bool(absent), visit.team_size, days, visit.load)
        return found

    def _date(self, day: int) -> date:
        return self.problem.first_day + timedelta(day)

    def _can_reach(self, employee: Employee, site: str) -> bool:
        out, back = self.travel.leg(employee, employee.start, site), self.travel.leg(employee, site, employee.finish)
        return bool(out and back) and sum(bool(leg and leg.flight) for leg in (out, back)) <= employee.max_flights

    def _fits(self, visit: Visit, windows: list[Window], shift: Shift, ways: tuple[int, int]) -> bool:
        employee = shift.employee
        length = 1 if outlasts_a_day(employee, visit) else employee.paced(visit.duration)
        arrives = max(shift.work[0], shift.travel[0] + ways[0])
        leaves = min(shift.latest_end(visit), shift.travel[1] - ways[1] + employee.overtime)
        longest = employee.max_time_per_day
        return (longest is None or length + sum(ways) <= longest) and any(
            max(window.opens, arrives) <= min(window.last_start, min(window.closes, leaves) - length)
            for window in windows
        )


def _largest_team(opportunities: list[Opportunity]) -> int:
    return max(Counter(day for _, day in {(e.name, day) for e, day in opportunities}).values(), default=0)


def _between_time_off(shift: Shift, ways: tuple[int, int]) -> list[Shift]:
    """Its stretches. The way there may be made before time off, and the way back after it, if the day goes on."""
    opens, stretches, last = shift.work[0], [], shift.travel[1] + shift.employee.overtime
    for start, end in shift.time_off:
        until = start - shift.employee.overtime + (ways[1] if end + ways[1] <= last else 0)
        stretches.append(shift._replace(work=(opens, start), travel=(shift.travel[0], min(shift.travel[1], until))))
        opens = max(opens, end)
    return [*stretches, shift._replace(work=(opens, shift.work[1]))]
