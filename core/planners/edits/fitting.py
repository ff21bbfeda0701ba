"""Move many visits within one week, and say of each that does not fit why that is."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from core.model.clock import day_text
from core.model.planning.absence import is_off
from core.model.planning.eligibility import is_kept_out, may_serve, most_people, uncovered
from core.model.planning.plan import Itinerary, Plan, StepKind
from core.model.planning.problem import Problem
from core.model.planning.working_day import working_date
from core.model.reasons.reason import quoted_wishes
from core.model.wanted.names import full_name_of
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import by_hand
from core.planners.edits.differences import place_in
from core.planners.edits.editor import arrival_from
from core.planners.edits.excerpt import excerpt
from core.planners.edits.loosening import loosened, with_other_trips_kept
from core.planners.edits.many import Placing, fitted, team_for
from core.planners.preparing import lacks_hubs, prepare_travel
from core.rules.check import Checker
from core.rules.unplanned_reasons import reason_for
from core.rules.violation import Violation, new_or_worse
from core.rules.workday import outings, workdays
from core.travel.long_visits import outlasts_a_day


class Rearranged(NamedTuple):
    plan: Plan  # unchecked, and with the list of unplanned visits as it was
    misfits: dict[str, str]  # the visits that it lacks, each with a sentence on why
    exceptions: dict[str, str]  # those that were put in although they do not fit, likewise


def rearranged(
    before: CheckedPlan,
    problem: Problem,
    plan: Plan,
    placings: Sequence[Placing],
    leaving: Collection[str],
    since: datetime | None,
    *,
    breaks_rules: bool = False,
) -> Rearranged:
    """`problem` is that of `before` with any other dates and hours. `plan` holds all that has begun by `since`."""
    visits = {*leaving, *(each.visit for each in placings)}
    part, its_plan = problem, plan
    if all(len(each.team) >= problem.visit[each.visit].team_size for each in placings):  # or anyone may be needed
        people = {*(name for each in placings for name in each.team), *(n for v in visits for n in plan.team(v))}
        part, its_plan = excerpt(problem, plan, people, visits)
    is_flown = lacks_hubs(part) or bool(part.bookings)
    travel = prepare_travel(part, plan.itineraries) if is_flown else before.travel.for_variant(part)
    hand = _ByHand(Checker(travel), plan, fitted(travel, before.travel, its_plan, placings, leaving, since), since)
    misfits, exceptions = dict[str, str](), dict[str, str]()
    for each in sorted(placings, key=lambda each: each.start or datetime.max):
        if each.visit in hand.plan.attendance:
            continue
        tried, why = hand.tried(each, anyway=breaks_rules)
        if tried and (breaks_rules or not why):
            hand.plan = tried
            exceptions |= {each.visit: why} if why else {}
        else:
            misfits[each.visit] = why
    return Rearranged(plan.with_itineraries(hand.plan.itineraries), misfits, exceptions)


class _ByHand:
    """The engine only says no. Putting a visit there by hand shows what is against it, which may be nothing."""

    def __init__(self, checker: Checker, before: Plan, plan: Plan, since: datetime | None) -> None:
        self._checker, self._travel, self._problem = checker, checker.travel, checker.problem
        self._before, self.plan, self._since = before, plan, since

    def tried(self, placing: Placing, *, anyway: bool) -> tuple[Plan | None, str]:
        """No plan if the visit cannot be put there even as an exception."""
        problem, visit, day = self._problem, self._problem.visit[placing.visit], placing.day
        if asked_for := [name for name in visit.employees if name in placing.not_with]:
            return None, f"It asks for {asked_for[0]} by name. Give it to one person, or empty its Employee."
        if placing.not_with:
            return None, "Nobody else who may go has room for it that day."
        if not (placing.team and day):
            reason = reason_for(self._travel, self.plan, visit.id, self._since)
            return None, f"{placing.team[0]} has no room for it." if placing.team else str(reason)
        if pinned := [name for name in placing.team if self.plan.pins_any_of(name, [day])]:
            return None, f"{pinned[0]}'s {day_text(day)} is pinned."
        absent = next(self._absences(placing), "")
        unfit = next(self._unfit(placing), "")
        if unfit and not anyway:
            return None, unfit
        if not absent and (on_a_trip := self._with_a_limit_lifted(placing)):
            return on_a_trip
        if any(outlasts_a_day(problem.employee[name], visit) for name in placing.team):
            no_room = f"{placing.team[0]} has no room for all its days, or cannot get there in time."
            return None, unfit or absent or no_room
        if absent and not anyway:
            return None, absent
        known, options = self._checker.check(self.plan).violations, []
        # Any other time is the engine's to find, unless a rule is broken already, which closes a day to it.
        tries_others = anyway or not placing.start or any(each.employee in placing.team for each in known)
        for start in [*([problem.moment(placing.start)] if placing.start else []), *[None] * tries_others]:
            after = by_hand.with_visit(
                self._travel, self.plan, visit, team_for(problem, self.plan, placing), day, start
            )
            if not self._is_too_soon(after, placing) and not self._upsets_others(after):
                options.append((list(self._objections(after, placing, known)), after))
        if not options:
            why = "cannot be there in time any more" if self._is_too_soon(after, placing) else "has no room for it"
            return None, absent or f"{placing.team[0]} {why}."
        objections, after = min(options, key=lambda option: len(option[0]))
        if absent or not objections:
            return after, absent
        cause = next(self._on_cars(placing, after), "") or self._on_a_trip(placing)
        return after, f"{cause} {objections[0]}".strip()

    def _with_a_limit_lifted(self, placing: Placing) -> tuple[Plan, str] | None:
        """By hand, a traveller would go home between two days. The engine lays out the trip as it would really be."""
        for looser in loosened(self._problem, placing.team, placing.visit):
            after = fitted(self._travel.for_variant(looser), self._travel, self.plan, [placing], (), self._since)
            after = with_other_trips_kept(self._problem, (self._before, self.plan), after, placing.visit)
            if placing.visit in after.attendance and not self._upsets_others(after):
                known = self._checker.check(self.plan).violations
                why = next(self._objections(after, placing, known), "")
                return after, why and " ".join((*self._on_cars(placing, after), why))
        return None

    def _on_cars(self, placing: Placing, after: Plan) -> Iterator[str]:
        """Whoever drives to the first stop of a trip cannot fly on from there, as the one who flew to it did."""
        for name in placing.team:
            was, now = (plan.itinerary.get(name, Itinerary(name)).steps for plan in (self.plan, after))
            flies = any(s.is_flight and s.destination == self._problem.visit[placing.visit].site for s in now)
            for trip in outings(workdays(self._problem.employee[name], Itinerary(name, was))) if flies else ():
                is_by_car = trip[0].date < trip[-1].date and not any(s.is_flight for day in trip for s in day.steps)
                if is_by_car and placing.day and trip[0].date < placing.day <= trip[-1].date + timedelta(1):
                    yield f"{name} would be away by car, and has to bring it home before flying."

    def _on_a_trip(self, placing: Placing) -> str:
        """The rule that is broken is often only the sign that they are somewhere else, on a trip that they had."""
        for name in placing.team:
            own = self._before.itinerary.get(name, Itinerary(name)).steps
            far = [step for step in own if step.is_flight or step.kind is StepKind.NIGHT]
            stays = self.plan.itinerary.get(name, Itinerary(name)).steps
            if placing.day and any(s in stays and s.start.date() <= placing.day <= s.end.date() for s in far):
                return f"{name} is on a trip that day."
        return ""

    def _unfit(self, placing: Placing) -> Iterator[str]:
        """No other day or hour would help then, so this is said before anything about time."""
        problem, visit = self._problem, self._problem.visit[placing.visit]
        team = [problem.employee[name].with_skills_of(placing.day or problem.first_day) for name in placing.team]
        most = most_people(problem, visit)
        if lacking := uncovered(team, visit.needs, max(0, most - len(team))):
            yield f"It needs {listed(map(str, lacking))}, which {listed(placing.team)} cannot cover."
        site = problem.site[visit.site]
        for employee in (each for each in team if not may_serve(each, site, problem.settings, most - 1)):
            if employee.name in site.not_allowed:
                yield f"{employee.name} is not allowed at {site.name}."
            elif not employee.is_licensed_in(site.region):
                yield f"{employee.name} is not licensed in {site.region}."
            elif is_kept_out(employee, site, problem.settings):
                yield f"{site.name} is outside the areas of {employee.name}."
            else:
                yield f"{site.name} wishes {quoted_wishes(site.wishes)}, which rules {employee.name} out."

    def _absences(self, placing: Placing) -> Iterator[str]:
        for name in placing.team:
            if placing.day and is_off(self._problem, name, placing.day):
                yield f"{name} has time off on {day_text(placing.day)}."
            elif placing.day and not self._problem.employee[name].works(placing.day):
                yield f"{name} does not work on {day_text(placing.day)}."

    def _is_too_soon(self, after: Plan, placing: Placing) -> bool:
        return self._since is not None and any(
            self._problem.moment(step.start) < arrival_from(self._travel, self.plan, placing.visit, name, self._since)
            for name, step in after.attendance[placing.visit]
        )

    def _upsets_others(self, after: Plan) -> bool:
        """Not even an exception may lose a visit, or bring those who share one there on different days."""

        def days(plan: Plan, visit: str) -> int:
            return len({working_date(self._problem.employee[name], s.start) for name, s in plan.attendance[visit]})

        was, now = self.plan.attendance, after.attendance
        return any(v not in now or (was[v] != now[v] and days(after, v) > days(self.plan, v)) for v in was)

    def _objections(self, after: Plan, placing: Placing, known: Sequence[Violation]) -> Iterator[str]:
        """Those about the visit itself come first. `known` are the rules that are broken without it."""
        broken = [v for v in new_or_worse(known, self._checker.check(after).violations) if v.rule != "unplanned"]
        visit, start = self._problem.visit[placing.visit], after.attendance[placing.visit][0][1].start
        for each in sorted(broken, key=lambda each: (each.visit != visit.id, each.day != placing.day)):
            other = self._problem.visit.get(each.visit) if each.visit != visit.id else None
            is_pushed = other and place_in(after, other.id) != place_in(self.plan, other.id)
            yield (
                f"It would push {full_name_of(other)} too far. {each.message}" if other and is_pushed else each.message
            )
        fixed = (v for v in self.plan.attendance if v in self.plan.held or self.plan.is_pinned(v))
        if any(place_in(after, other) != place_in(self.plan, other) for other in fixed):
            yield "It would shift a visit that must keep its time."
        if visit.is_as_told(placing.start or visit.told_from or start) and not visit.is_as_told(start):
            yield "It fits only at another time than its customer was told."
