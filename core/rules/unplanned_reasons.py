"""Why each visit is left out, in words that a scheduler can act on."""

from collections import Counter
from collections.abc import Container
from dataclasses import replace
from datetime import date, datetime

from core.model.clock import HOUR, day_text, length_text
from core.model.planning.plan import Plan, Unplanned
from core.model.planning.windows import shifts, start_windows
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.model.words import counted, listed
from core.rules.impossibilities import Impossibilities, Opportunity, days_text
from core.rules.links import connected_links, contradiction, described
from core.rules.workday import Workday, workdays
from core.travel.legs import Travel
from core.travel.long_visits import outlasts_a_day, room_in_a_day

_SHIFTS_EXAMINED, _LEAST_IN_DETAIL = 15_000, 4
NO_ROOM = "No room was found for it. Find a slot says what would make room."
NO_TIME = "The time ran out before it was tried. Plan again, with more time."

_FAR = 3 * HOUR  # from home, so that a visit needs room for more than itself


def explained(travel: Travel, plan: Plan, now: datetime | None = None, untried: Container[str] = ()) -> Plan:
    """The plan, with every visit that it leaves out listed by priority, each with its reason.

    Where very many are left out, only the first are examined employee by employee and day by day.
    `untried` has those that the search had no time for.
    """
    left = sorted((v for v in travel.problem.visits if v.id not in plan.attendance), key=lambda v: v.priority)
    reasons = _Reasons(travel, plan, now)
    in_detail = max(
        _LEAST_IN_DETAIL, _SHIFTS_EXAMINED // max(1, len(travel.problem.employees) * len(travel.problem.days))
    )

    def reason(n: int, visit: Visit) -> str:
        return NO_TIME if visit.id in untried else reasons.of(visit) if n < in_detail else reasons.in_brief(visit)

    return replace(plan, unplanned=tuple(Unplanned(visit.id, reason(n, visit)) for n, visit in enumerate(left)))


def reason_for(travel: Travel, plan: Plan, visit: str, now: datetime | None = None) -> str:
    """Of one visit, also if planning has not seen it yet. Empty if it is planned."""
    is_left_out = visit in travel.problem.visit and visit not in plan.attendance
    return _Reasons(travel, plan, now).of(travel.problem.visit[visit]) if is_left_out else ""


class _Reasons:
    def __init__(self, travel: Travel, plan: Plan, now: datetime | None) -> None:
        self.now = now
        self.problem, self.plan, self.travel = travel.problem, plan, travel
        self.impossibilities = Impossibilities(self.travel)
        self._days: dict[str, list[Workday]] = {}
        self._briefs: dict[object, str] = {}
        self._contradictions: dict[str, str] = {}

    def of(self, visit: Visit) -> str:
        found = self.impossibilities.find(visit)
        if isinstance(found, str):
            return found
        if self.now and all(
            window.last_start < self.problem.moment(self.now) for window in start_windows(self.problem, visit)
        ):
            return "The time by which it had to start has passed."
        pinned = {(pin.employee, pin.day) for pin in self.plan.pins}
        found = [opportunity for opportunity in found if not self.now or opportunity.day >= self.now.date()]
        if not found:
            return "Nobody qualified works on the days that are left for it."
        found = [c for c in found if not {(c.employee.name, c.day), (c.employee.name, None)} & pinned]
        if not found:
            return "Every day on which it could be done is pinned."
        return self._links(visit) or self._series(visit, found) or self._clash(visit, found) or self._full(visit, found)

    def in_brief(self, visit: Visit) -> str:
        """Visits that ask the same of sites that are alike share one answer."""
        site = self.problem.site[visit.site]
        door = (
            site.region,
            site.not_allowed,
            site.openings,
            site.closed_on,
            self.travel.is_located(site.name) or site.name,
        )
        key = visit.needs, visit.people, visit.employees, visit.dates, visit.start_window, visit.windows, door
        if key not in self._briefs:
            self._briefs[key] = self.impossibilities.whatever_the_hours(visit) or NO_ROOM
        return self._briefs[key]

    def days(self, employee: Employee) -> list[Workday]:
        if employee.name not in self._days:
            itinerary = self.plan.itinerary.get(employee.name)
            self._days[employee.name] = workdays(employee, itinerary) if itinerary else []
        return self._days[employee.name]

    def _links(self, visit: Visit) -> str:
        links = self.problem.links_of.get(visit.id, [])
        if links and visit.id not in self._contradictions:
            reached = connected_links(self.problem, visit.id)
            loop = contradiction(self.problem, reached)
            parts = [described(link) + _company(link.same_employee) for link in loop]
            text = f"These links contradict each other: {'; '.join(parts)}."
            if len(loop) == 1:
                text = f"This link cannot be kept: {parts[0]}."
            self._contradictions |= {end: "" for link in reached for end in (link.first, link.second)}
            self._contradictions |= {end: text for link in loop for end in (link.first, link.second)}
        if links and self._contradictions[visit.id]:
            return self._contradictions[visit.id]
        for link in links:
            other = link.first if link.second == visit.id else link.second
            if link.is_mutual and isinstance(why := self.impossibilities.find(self.problem.visit[other]), str):
                return f"It goes with {other}, which cannot be planned: {why[0].lower()}{why[1:]}"
            if not link.is_mutual and link.second == visit.id and other not in self.plan.attendance:
                return f"It must follow {other}, which is not planned."
        return ""

    def _series(self, visit: Visit, opportunities: list[Opportunity]) -> str:
        apart = self.problem.days_apart.get(visit.id, 0)
        others = (v.id for v in self.problem.visits if v.series == visit.series) if apart else ()
        taken = [self.plan.attendance[other][0][1].start.date() for other in others if other in self.plan.attendance]
        if taken and all(any(abs((each.day - day).days) < apart for day in taken) for each in opportunities):
            return "Every day on which it could be done is too near to another visit of its series."
        return ""

    def _clash(self, visit: Visit, opportunities: list[Opportunity]) -> str:
        """A visit fixed to one person and day, who has another fixed visit then or next to it."""
        days = {opportunity.day for opportunity in opportunities}
        if not visit.employees or len(days) > 1:
            return ""
        (day,) = days
        for employee in (self.problem.employee[name] for name in visit.employees):
            if self._cap_reached(visit, Opportunity(employee, day)):
                continue
            for reach in range(2 if employee.max_nights else 1):
                near = (d for d in self.days(employee) if abs((d.date - day).days) == reach)
                others = (self.problem.visit[step.visit] for d in near for step in d.visits)
                if fixed := [other.id for other in others if employee.name in other.employees]:
                    return (
                        f"{visit.id} and {listed(fixed)} are fixed to {employee.name}, who cannot keep "
                        f"{'both' if len(fixed) == 1 else 'them all'} around {days_text(self.problem, days)}. "
                        "Free one of them, or change its date."
                    )
        return ""

    def _full(self, visit: Visit, opportunities: list[Opportunity]) -> str:
        names = list(dict.fromkeys(opportunity.employee.name for opportunity in opportunities))
        days = days_text(self.problem, {opportunity.day for opportunity in opportunities})
        who = f"All {counted(len(names), 'qualified employee')} who could go are"
        if len(names) <= 2:
            who = f"Only {listed(names)} could go, and {'is' if len(names) == 1 else 'both are'}"
        caps = Counter(self._cap_reached(visit, opportunity) for opportunity in opportunities)
        if "" not in caps:
            return f"{who} at the limit of {listed(caps, 'or')}."
        if all(self._takes_days(opportunity.employee, visit) for opportunity in opportunities):
            return self._too_long(visit, opportunities)
        links = [
            described(link) + _company(link.same_employee)
            for link in self.problem.links_of.get(visit.id, ())
            if link.is_mutual or link.second == visit.id
        ]
        if links:
            return f"Nobody qualified has room at a time when {listed(links)}."
        if self.problem.settings.crews:
            return f"No crew that covers it has room on {days}, and none can be made of those who are free."
        if visit.team_size > 1:
            return f"No {visit.team_size} people who cover it have room at the same time on {days}."
        if not any(self.days(opportunity.employee) for opportunity in opportunities):
            return f"It does not fit between the travel, breaks and time off of {listed(names)} on {days}."
        if all(self._is_a_trip(opportunity.employee, visit) for opportunity in opportunities):
            return (
                f"{who} without room for the trip on {days}. Longer days, or more flights or nights, may let it in: "
                "see Plan > Trips and evenings."
            )
        return f"{who} full on {days}."

    def _takes_days(self, employee: Employee, visit: Visit) -> bool:
        room = room_in_a_day(self.travel, employee, visit.site)
        return outlasts_a_day(employee, visit) and employee.paced(visit.duration) > room

    def _too_long(self, visit: Visit, opportunities: list[Opportunity]) -> str:
        def ends_in_view(employee: Employee, first_day: date) -> bool:
            left = (s for s in shifts(self.problem, employee) if self.problem.days[s.day] >= first_day)
            rooms = (max(0, room_in_a_day(self.travel, shift.employee, visit.site)) for shift in left)
            return sum(rooms) >= employee.paced(visit.duration)

        takes, first = f"It takes {length_text(visit.duration)}", min(each.day for each in opportunities)
        if first == self.problem.first_day or any(ends_in_view(*each) for each in opportunities):
            return f"{takes}, and nobody qualified is free for that many days running."
        return f"{takes}, and would go on after the days shown. Set First day to {day_text(first)} to plan it."

    def _is_a_trip(self, employee: Employee, visit: Visit) -> bool:
        leg = self.travel.leg(employee, employee.start, visit.site) if employee.max_nights else None
        return bool(employee.max_nights) and (leg is None or leg.seconds > _FAR)

    def _cap_reached(self, visit: Visit, opportunity: Opportunity) -> str:
        employee, week_of = opportunity.employee, self.problem.week_of
        limits = employee.max_visits_per_week, employee.max_visits_per_day, employee.max_time_per_week
        if employee.capacity is None and limits == (None, None, None):
            return ""
        week = [day for day in self.days(employee) if week_of(day.date) == week_of(opportunity.day)]
        today = [step for day in week if day.date == opportunity.day for step in day.visits]
        caps = {
            "Max visits per week": (sum(len(day.visits) for day in week) + 1, employee.max_visits_per_week),
            "Max visits per day": (len(today) + 1, employee.max_visits_per_day),
            "Max hours per week": (
                sum(step.seconds for day in week for step in day.steps) + employee.paced(visit.duration),
                employee.max_time_per_week,
            ),
            "Capacity": (sum(self.problem.visit[s.visit].load for s in today) + visit.load, employee.capacity),
        }
        return next((name for name, (used, most) in caps.items() if most is not None and used > most), "")


def _company(same_employee: bool | None) -> str:
    return {True: ", with the same employee", False: ", with another employee", None: ""}[same_employee]
