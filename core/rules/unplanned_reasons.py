"""Why each visit is left out, so that a scheduler can act on it."""

from collections.abc import Callable, Collection, Container
from dataclasses import replace
from datetime import date, datetime
from functools import cached_property

from core.model.clock import DAY, HOUR, Span
from core.model.planning.eligibility import most_people, uncovered
from core.model.planning.plan import Plan, Unplanned
from core.model.planning.problem import Problem
from core.model.planning.spacing import gap_at, occasions, times_on_site, windows_clear_of
from core.model.planning.windows import Window, shifts, start_windows
from core.model.reasons import hopeless, no_room
from core.model.reasons.hopeless import Hopeless
from core.model.reasons.no_room import Limit, Obstacle
from core.model.reasons.reason import NotTried, Reason
from core.model.wanted.areas import area_of
from core.model.wanted.employee import Employee
from core.model.wanted.names import full_name_of, name_and_number_of
from core.model.wanted.settings import Protection
from core.model.wanted.visit import Link, Visit
from core.rules.areas_and_wishes import narrowing
from core.rules.impossibilities import Impossibilities, Opportunity, Prospects, days_in, names_in
from core.rules.links import connected_links, contradiction, described
from core.rules.workday import Workday, workdays
from core.travel.legs import Travel
from core.travel.long_visits import outlasts_a_day, room_in_a_day

_SHIFTS_EXAMINED = 15_000  # for all the visits together
_LEAST_IN_DETAIL = 4
_FAR = 3 * HOUR  # from home, so that a visit needs room for more than itself
_NARROW = 4 * HOUR  # a window in which someone may be busy though their day is not full

# These speak of those who may go, and so must say if the site's area or wishes have made them fewer.
_ABOUT_PEOPLE = (
    hopeless.NobodyCan,
    hopeless.TooFar,
    hopeless.PastEveryonesHours,
    hopeless.NoSharedStart,
    no_room.DoesNotFit,
    no_room.NoRoomAsLinked,
    no_room.AllPinned,
)

# For a visit, the employees and days that could take it if no other visit were to be planned. None: it is not known.
Chances = Callable[[str], Collection[tuple[str, date]] | None]


def explained(
    travel: Travel,
    plan: Plan,
    now: datetime | None = None,
    untried: Container[str] = (),
    chances: Chances | None = None,
) -> Plan:
    """The plan, with every visit that it leaves out listed by priority, each with its reason.

    Where very many are left out, only the first are examined employee by employee and day by day.
    `untried` has those that the search had no time for.
    """
    left = sorted((v for v in travel.problem.visits if v.id not in plan.attendance), key=lambda v: v.priority)
    reasons = _Reasons(travel, plan, now, chances)
    in_detail = max(
        _LEAST_IN_DETAIL, _SHIFTS_EXAMINED // max(1, len(travel.problem.employees) * len(travel.problem.days))
    )

    def reason(n: int, visit: Visit) -> Reason:
        return NotTried() if visit.id in untried else reasons.of(visit) if n < in_detail else reasons.in_brief(visit)

    return replace(plan, unplanned=tuple(Unplanned(visit.id, reason(n, visit)) for n, visit in enumerate(left)))


def reason_for(travel: Travel, plan: Plan, visit: str, now: datetime | None = None) -> Reason | None:
    """Of one visit, also if planning has not seen it yet. None if it is planned."""
    if visit not in travel.problem.visit or visit in plan.attendance:
        return None
    found = _Reasons(travel, plan, now, None).of(travel.problem.visit[visit])
    listed = next((left.reason for left in plan.unplanned if left.visit == visit), None)
    # Only planning can tell that a visit would not fit even alone.
    return listed if isinstance(listed, no_room.DoesNotFit) and isinstance(found, no_room.Busy) else found


class _Reasons:
    def __init__(self, travel: Travel, plan: Plan, now: datetime | None, chances: Chances | None) -> None:
        self.now, self._chances = now, chances
        self.problem, self.plan, self.travel = travel.problem, plan, travel
        self.impossibilities = Impossibilities(self.travel)
        self._days: dict[str, list[Workday]] = {}
        self._briefs: dict[object, Reason] = {}
        self._contradictions: dict[str, Reason | None] = {}

    def of(self, visit: Visit) -> Reason:
        return self._narrowed(visit, self._in_detail(visit))

    def _narrowed(self, visit: Visit, reason: Reason) -> Reason:
        is_for_a_skill = isinstance(reason, hopeless.TooFewWithASkill | hopeless.NobodyHasAll)
        is_about_people = isinstance(reason, _ABOUT_PEOPLE) or (reason.wants_people and not is_for_a_skill)
        if not is_about_people or len(visit.employees) >= visit.team_size:
            return reason
        problem, others = self.problem, most_people(self.problem, visit) - 1
        skilled = [employee for employee in problem.employees if not uncovered([employee], visit.needs, others)]
        return replace(reason, narrowing=narrowing(problem, problem.site[visit.site], skilled))

    def _in_detail(self, visit: Visit) -> Reason:
        prospects = self.impossibilities.find(visit)
        if isinstance(prospects, Hopeless):
            return prospects
        now = self.now
        if now and all(window.last_start < self.problem.moment(now) for window in start_windows(self.problem, visit)):
            return no_room.TooLate()
        found, off = ([each for each in own if not now or each.day >= now.date()] for own in prospects)
        if not found and off:
            return hopeless.Off(names_in(off), days_in(self.problem, (day for _, day in off)), bool(visit.employees))
        if not found:
            return no_room.NobodyOnTheDaysLeft()
        pinned = {(pin.employee, pin.day) for pin in self.plan.pins}
        found = [c for c in found if not {(c.employee.name, c.day), (c.employee.name, None)} & pinned]
        if not found:
            return no_room.AllPinned()
        return self._links(visit) or self._series(visit, found) or self._no_room(visit, Prospects(found, off))

    def in_brief(self, visit: Visit) -> Reason:
        """Visits that ask the same of sites that are alike share one answer."""
        site = self.problem.site[visit.site]
        door = (
            site.region,
            site.not_allowed,
            area_of(site, self.problem.settings),
            site.wishes,
            site.openings,
            site.closed_on,
            self.travel.is_located(site.name) or site.name,
        )
        key = visit.needs, visit.people, visit.employees, visit.dates, visit.start_window, visit.windows, door
        if key not in self._briefs:
            reason = self.impossibilities.whatever_the_hours(visit) or no_room.NoRoomFound()
            self._briefs[key] = self._narrowed(visit, reason)
        return self._briefs[key]

    def days(self, employee: Employee) -> list[Workday]:
        if employee.name not in self._days:
            itinerary = self.plan.itinerary.get(employee.name)
            self._days[employee.name] = workdays(self.problem.employee[employee.name], itinerary) if itinerary else []
        return self._days[employee.name]

    def _links(self, visit: Visit) -> Reason | None:
        links = self.problem.links_of.get(visit.id, [])
        if links and visit.id not in self._contradictions:
            reached = connected_links(self.problem, visit.id)
            loop = contradiction(self.problem, reached)
            reason = hopeless.LinksContradict(_in_words(self.problem, loop))
            self._contradictions |= {end: None for link in reached for end in (link.first, link.second)}
            self._contradictions |= {end: reason for link in loop for end in (link.first, link.second)}
        if links and self._contradictions[visit.id]:
            return self._contradictions[visit.id]
        for link in links:
            other = link.first if link.second == visit.id else link.second
            if link.is_mutual and isinstance(self.impossibilities.find(self.problem.visit[other]), Hopeless):
                return hopeless.GoesWithAHopelessOne(other, full_name_of(self.problem.visit[other]))
            if not link.is_mutual and link.second == visit.id and other not in self.plan.attendance:
                return no_room.FollowsAnUnplannedOne(other, full_name_of(self.problem.visit[other]))
        return None

    def _series(self, visit: Visit, opportunities: list[Opportunity]) -> Reason | None:
        apart = self.problem.days_apart.get(visit.id, 0)
        others = (v.id for v in self.problem.visits if v.series == visit.series) if apart else ()
        taken = [self.plan.attendance[other][0][1].start.date() for other in others if other in self.plan.attendance]
        if taken and all(any(abs((each.day - day).days) < apart for day in taken) for each in opportunities):
            return no_room.TooNearToItsSeries()
        return None

    def _gap(self, visit: Visit, opportunities: list[Opportunity]) -> Reason | None:
        """Where the other visits at its site, as they are planned, leave it no time in anyone's hours."""
        problem, gap = self.problem, gap_at(self.problem, visit.site)
        if not gap or any(outlasts_a_day(each.employee, visit) for each in opportunities):
            return None
        own = self._occasions.get(visit.id, visit.id)
        there = (v for v in problem.visits if v.site == visit.site and self._occasions.get(v.id) != own)
        others = {
            span: other
            for other in there
            for span in times_on_site(problem, other, (step for _, step in self.plan.attendance.get(other.id, ())))
        }

        def has_time_beside(spans: Collection[Span]) -> bool:
            windows = windows_clear_of(start_windows(problem, visit), spans, gap)
            return any(self._has_time(visit, each, window) for each in opportunities for window in windows)

        if has_time_beside(others) or not has_time_beside(()):
            return None
        in_the_way = sorted(others)
        for span in list(in_the_way):
            if not has_time_beside(fewer := [other for other in in_the_way if other != span]):
                in_the_way = fewer
        names = dict.fromkeys(name_and_number_of(others[span]) for span in in_the_way)
        return no_room.TooNearToAnotherThere(gap, tuple(names), any(others[s].id in self.plan.held for s in in_the_way))

    def _has_time(self, visit: Visit, opportunity: Opportunity, window: Window) -> bool:
        employee, midnight = opportunity.employee, (opportunity.day - self.problem.first_day).days * DAY
        first = max(window.opens, midnight + employee.work_hours[0], self.problem.moment(self.now) if self.now else 0)
        last_end = min(window.closes, midnight + employee.latest_end(visit))
        return first <= min(window.last_start, last_end - employee.paced(visit.duration))

    @cached_property
    def _occasions(self) -> dict[str, str]:
        return occasions(self.problem)

    def _no_room(self, visit: Visit, prospects: Prospects) -> Reason:
        """Other visits are blamed only where it would fit without them."""
        found, problem = prospects.opportunities, self.problem
        links = [link for link in problem.links_of.get(visit.id, ()) if link.is_mutual or link.second == visit.id]
        chances = self._chances(visit.id) if self._chances and not links else None
        real = found if chances is None else [each for each in found if (each.employee.name, each.day) in chances]
        off = tuple(name for name in names_in(prospects.off) if name not in names_in(real))
        is_long = all(self._takes_days(each.employee, visit) for each in found)
        has_kept_work = self.now or self.plan.pins or self.plan.held
        if (real or has_kept_work) and (too_near := self._gap(visit, real or found)):
            return too_near
        if not real:
            # A limit binds here only if work that stays has used it up, or if it is too low for this visit alone.
            is_idle = not any(self.days(each.employee) for each in found)
            if (self.now or self.plan.pins or is_idle) and (limits := self._limits_reached(visit, found)):
                return no_room.AtTheirLimits(names_in(found), days_in(problem, (d for _, d in found)), off, limits)
            return self._too_long(visit, found) if is_long else self._not_even_alone(visit, found, off)
        found = real
        if clash := self._clash(visit, found):
            return clash
        facts = names_in(found), days_in(problem, (day for _, day in found)), off
        if links and not is_long:
            return no_room.NoRoomAsLinked(_in_words(problem, links))
        if not links and (limits := self._limits_reached(visit, found)):
            return no_room.AtTheirLimits(*facts, limits)
        if is_long:
            return self._too_long(visit, found)
        if problem.settings.crews:
            return no_room.NoCrewIsFree(*facts, problem.settings.protection is not Protection.OFF)
        if visit.team_size > 1:
            return no_room.NoTeamIsFree(*facts, visit.team_size)
        if not any(self.days(each.employee) for each in found):
            return self._not_even_alone(visit, found, off)
        if all(self._is_a_trip(each.employee, visit) for each in found):
            return no_room.NoRoomForTheTrip(*facts)
        opens, last_start = visit.start_window
        return no_room.BusyAtItsTime(*facts) if last_start - opens <= _NARROW else no_room.Full(*facts)

    def _not_even_alone(self, visit: Visit, found: list[Opportunity], off: tuple[str, ...]) -> Reason:
        now, plan, names = self.now, self.plan, names_in(found)
        steps = (step for each in found for day in self._days_near(each) for step in day.visits)
        if now and all(each.day <= now.date() for each in found):
            obstacle = Obstacle.REST_OF_THE_DAY
        elif any(plan.is_pinned(s.visit) or (now and s.start.replace(tzinfo=None) < now) for s in steps):
            obstacle = Obstacle.KEPT_WORK
        elif self.problem.settings.crews and visit.team_size > 1:
            obstacle = Obstacle.CREW
        else:
            obstacle = Obstacle.TRIP if all(self._is_a_trip(each.employee, visit) for each in found) else Obstacle.DAY
        absent = (name for name in names for a, b in self.problem.absences[name] if self._meets(found, name, a, b))
        off = tuple(dict.fromkeys((*off, *absent)))
        return no_room.DoesNotFit(obstacle, names, days_in(self.problem, (day for _, day in found)), off)

    def _days_near(self, opportunity: Opportunity) -> list[Workday]:
        """Those that bear on where the employee is that day."""
        employee = opportunity.employee
        return [day for day in self.days(employee) if employee.max_nights or day.date == opportunity.day]

    def _meets(self, found: list[Opportunity], name: str, start: int, end: int) -> bool:
        first, last = self.problem.time_of(start).date(), self.problem.time_of(end - 1).date()
        return any(each.employee.name == name and first <= each.day <= last for each in found)

    def _clash(self, visit: Visit, opportunities: list[Opportunity]) -> Reason | None:
        """A visit fixed to one person and day, who has another fixed visit then or next to it."""
        days = {opportunity.day for opportunity in opportunities}
        if not visit.employees or len(days) > 1:
            return None
        (day,) = days
        for employee in (self.problem.employee[name] for name in visit.employees):
            if self._limit_reached(visit, Opportunity(employee, day)):
                continue
            for reach in range(2 if employee.max_nights else 1):
                near = (d for d in self.days(employee) if abs((d.date - day).days) == reach)
                others = (self.problem.visit[step.visit] for d in near for step in d.visits)
                if fixed := tuple(other.id for other in others if employee.name in other.employees):
                    names = tuple(full_name_of(self.problem.visit[each]) for each in (visit.id, *fixed))
                    return no_room.Clash(visit.id, fixed, employee.name, days_in(self.problem, days), names)
        return None

    def _takes_days(self, employee: Employee, visit: Visit) -> bool:
        room = room_in_a_day(self.travel, employee, visit.site)
        return outlasts_a_day(employee, visit) and employee.paced(visit.duration) > room

    def _too_long(self, visit: Visit, opportunities: list[Opportunity]) -> Reason:
        def ends_in_view(employee: Employee, first_day: date) -> bool:
            own = shifts(self.problem, self.problem.employee[employee.name])
            left = (shift for shift in own if self.problem.days[shift.day] >= first_day)
            rooms = (max(0, room_in_a_day(self.travel, shift.employee, visit.site)) for shift in left)
            return sum(rooms) >= employee.paced(visit.duration)

        first = min(each.day for each in opportunities)
        if first == self.problem.first_day or any(ends_in_view(*each) for each in opportunities):
            return no_room.NoRunOfDays(visit.duration, any(self._is_a_trip(e, visit) for e, _ in opportunities))
        return hopeless.GoesOnBeyondTheDays(visit.duration, first)

    def _is_a_trip(self, employee: Employee, visit: Visit) -> bool:
        leg = self.travel.leg(employee, employee.start, visit.site) if employee.max_nights else None
        return bool(employee.max_nights) and (leg is None or leg.seconds > _FAR)

    def _limits_reached(self, visit: Visit, opportunities: list[Opportunity]) -> tuple[Limit, ...]:
        """Empty unless each of them is at one."""
        limits = [self._limit_reached(visit, each) for each in opportunities]
        return tuple(dict.fromkeys(filter(None, limits))) if all(limits) else ()

    def _limit_reached(self, visit: Visit, opportunity: Opportunity) -> Limit | None:
        employee, week_of = opportunity.employee, self.problem.week_of
        limits = employee.max_visits_per_week, employee.max_visits_per_day, employee.max_time_per_week
        if employee.capacity is None and limits == (None, None, None):
            return None
        week = [day for day in self.days(employee) if week_of(day.date) == week_of(opportunity.day)]
        today = [step for day in week if day.date == opportunity.day for step in day.visits]
        caps = {
            Limit.VISITS_PER_WEEK: (sum(len(day.visits) for day in week) + 1, employee.max_visits_per_week),
            Limit.VISITS_PER_DAY: (len(today) + 1, employee.max_visits_per_day),
            Limit.HOURS_PER_WEEK: (
                sum(step.seconds for day in week for step in day.steps) + employee.paced(visit.duration),
                employee.max_time_per_week,
            ),
            Limit.CAPACITY: (sum(self.problem.visit[s.visit].load for s in today) + visit.load, employee.capacity),
        }
        return next((limit for limit, (used, most) in caps.items() if most is not None and used > most), None)


def _in_words(problem: Problem, links: list[Link]) -> tuple[str, ...]:
    company = {True: ", with the same employee", False: ", with another employee", None: ""}
    return tuple(described(problem, link) + company[link.same_employee] for link in links)
