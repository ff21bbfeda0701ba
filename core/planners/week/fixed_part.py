"""What planning must leave alone, taken out of the problem, and put back into the plan afterwards."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import cached_property

from core.engine.arrays.problem_arrays import ProblemArrays
from core.model.clock import DAY, Span
from core.model.planning.commitments import Commitments, Promise, Resumption, Used
from core.model.planning.plan import Itinerary, Pin, Plan, Step, StepKind
from core.model.planning.problem import Problem
from core.model.planning.spacing import gaps_of, occasions, times_on_site
from core.model.planning.working_day import working_date
from core.model.wanted.visit import Visit
from core.planners.week.closed_days import ClosedDays, EmployeeDay, Purpose
from core.planners.week.edges import as_one_tour, span_of
from core.planners.week.remaining import remaining
from core.planners.week.replacements import with_pinned_on_replacements
from core.planners.week.under_way import UnderWay
from core.rules.check import known_part
from core.rules.workday import used_by_week, used_on, with_nights, workdays
from core.travel.legs import Travel


@dataclass(frozen=True)
class FixedPart:
    travel: Travel  # of the smaller problem that is left
    commitments: Commitments
    plan: Plan  # that was gone on from, with all its pins
    steps: Mapping[str, Sequence[Step]]  # that stay, by employee
    opened: frozenset[Pin]  # of trips that are mended

    @property
    def problem(self) -> Problem:
        return self.travel.problem

    @cached_property
    def ahead(self) -> Plan:
        """The plan that was gone on from, without its nights and the steps that stay."""

        def open_steps(itinerary: Itinerary) -> tuple[Step, ...]:
            kept = self.steps.get(itinerary.employee, ())
            settled = {(step.start, step.kind, step.visit) for step in kept}
            steps = (s for s in itinerary.steps if (s.start, s.kind, s.visit) not in settled)
            return tuple(s for s in steps if s.kind is not StepKind.NIGHT)

        return replace(
            self.plan, itineraries=tuple(Itinerary(e.employee, open_steps(e)) for e in self.plan.itineraries)
        )

    def whole(self, part: Plan) -> Plan:
        """A plan of the smaller problem, with the fixed part put back."""
        itineraries = []
        for each in part.itineraries:
            kept = self.steps.get(each.employee)
            steps = sorted([*kept, *each.steps], key=lambda step: step.start) if kept else each.steps
            itineraries.append(with_nights(self.problem.employee[each.employee], steps))
        return replace(part, itineraries=tuple(itineraries), pins=self._pins_for(itineraries), held=self.plan.held)

    def _pins_for(self, itineraries: list[Itinerary]) -> tuple[Pin, ...]:
        """A pin that was opened is put back only if its day or its visit remains."""
        gone = set(self.opened)
        for each in itineraries if gone else ():
            employee = self.problem.employee[each.employee]
            for step in each.steps:
                gone -= {Pin(step.visit), Pin("", employee.name, working_date(employee, step.start))}
        return tuple(pin for pin in self.plan.pins if pin not in gone)


def fix(
    travel: Travel,
    plan: Plan | None,
    promised: Plan | None = None,
    now: datetime | None = None,
    purpose: Purpose = Purpose.PLAN,
    *,
    left_alone: Iterable[EmployeeDay] = (),
    at_risk: Container[str] = (),
    keeps_sound_trips: bool = True,
) -> FixedPart:
    """`plan` has the pins and the past. What `promised` has planned is moved as little as can be.

    The promised visits `at_risk` give way before the others.
    """
    problem = travel.problem
    moment = problem.moment(now) if now else 0
    plan = known_part(problem, plan or Plan(problem.first_day, len(problem.days)))
    if purpose is not Purpose.EDIT:
        plan = with_pinned_on_replacements(travel, plan, moment)
    stays = ClosedDays(
        travel, plan, now, purpose, left_alone, mends=promised is not None and purpose is not Purpose.EDIT
    )
    under_way = UnderWay(travel, stays, moment, keeps_sound_trips=keeps_sound_trips)
    commitments = _left_by(problem, stays, under_way, moment)
    for _ in range(2):  # someone may still be stranded without their car, or a crew without the member who left
        if not (stranded := _stranded(travel, under_way, commitments)):
            break
        under_way.settle(stranded)
        commitments = _left_by(problem, stays, under_way, moment)
    smaller, limits, barred, required, immovable = remaining(travel, stays, under_way.steps)
    promises = _promises(smaller, promised, moment, at_risk) if promised else {}
    # A move by hand keeps the crews as they now are, since they may have been changed.
    teams = _promises(smaller, plan, moment, ()) if purpose is Purpose.EDIT and promises else promises
    days = {promise.day for promise in promises.values() if problem.settings.crews}
    crews = _kept_crews(problem, (each for each in teams.values() if each.day in days))
    commitments = replace(
        commitments, required=required, start_limits=limits, barred=barred, promises=promises, crews=crews
    )
    if gaps := gaps_of(problem):
        spaced = [visit for visit in smaller.visits if visit.site in gaps and visit.id not in immovable]
        kept = _kept_at_their_sites(problem, spaced, [*under_way.steps.values(), _steps_of(plan, immovable)])
        commitments = replace(commitments, kept_at_its_site=kept, immovable=immovable, occasions=occasions(problem))
    return FixedPart(
        travel.for_variant(smaller),
        commitments,
        replace(stays.plan, pins=plan.pins),
        under_way.steps,
        frozenset(stays.opened),
    )


def _steps_of(plan: Plan, visits: Iterable[str]) -> list[Step]:
    return [step for visit in visits for _, step in plan.attendance[visit]]


def _kept_at_their_sites(
    problem: Problem, visits: Iterable[Visit], kept: Iterable[Sequence[Step]]
) -> dict[str, tuple[Span, ...]]:
    """For each of the visits, the times of the kept ones from which it must keep its site's gap."""
    occasion, steps_of = occasions(problem), defaultdict(list)
    there = defaultdict[str, list[tuple[Span, str]]](list)
    for step in (step for steps in kept for step in steps if step.visit):
        steps_of[step.visit].append(step)
    for name, steps in steps_of.items():
        other = problem.visit[name]
        there[other.site] += ((span, occasion.get(name, name)) for span in times_on_site(problem, other, steps))
    return {
        visit.id: tuple(span for span, other in sorted(there[visit.site]) if other != occasion.get(visit.id, visit.id))
        for visit in visits
        if visit.site in there
    }


def _stranded(travel: Travel, under_way: UnderWay, commitments: Commitments) -> dict[str, Resumption]:
    """Those who are out, and whom the search would not get home."""
    out = {name: so_far for name, so_far in commitments.resumptions.items() if not so_far.is_home}
    if not out:
        return {}
    no_visits = travel.for_variant(travel.problem.without(set(travel.problem.visit)))
    stuck = ProblemArrays(no_visits, commitments, keeps_legs=False).stranded
    stuck |= {mate for name in stuck for mate in out[name].crew if travel.problem.settings.crews}
    return {name: so_far for name, so_far in out.items() if name in stuck or under_way.is_called_home(name, so_far)}


def _promises(smaller: Problem, promised: Plan, now: int, at_risk: Container[str]) -> dict[str, Promise]:
    """That of a long visit under way is its next day."""
    promises = {}
    for visit, present in promised.attendance.items():
        if visit in smaller.visit and (known := [pair for pair in present if pair[0] in smaller.employee]):
            name, step = next((pair for pair in known if smaller.moment(pair[1].start) >= now), known[0])
            day = (working_date(smaller.employee[name], step.start) - smaller.first_day).days
            team = tuple(dict.fromkeys(name for name, _ in known))
            promises[visit] = Promise(team, day, smaller.moment(step.start), visit in at_risk)
    return promises


def _kept_crews(problem: Problem, promises: Iterable[Promise]) -> dict[tuple[str, int], tuple[str, ...]]:
    """Where a rule is against a crew's visits, whoever has time off is not bound to it, so that it can go on."""
    crews = {(name, each.day): each for each in promises for name in each.team}
    end = len(problem.days) * DAY
    absent = {name for (name, _), each in crews.items() if each.is_at_risk and problem.is_absent(name, 0, end)}
    return {(name, day): each.team for (name, day), each in crews.items() if name not in absent}


def _left_by(problem: Problem, stays: ClosedDays, under_way: UnderWay, now: int) -> Commitments:
    """What the steps that stay leave of each employee's days and limits, and where they go on from."""
    used = defaultdict(Used, problem.used_on_other_days)
    used_of_day: dict[tuple[str, int], Used] = {}
    resumptions: dict[str, Resumption] = {}
    not_before: dict[str, int] = {}
    kept_days: dict[str, tuple[Span, ...]] = {}
    over: dict[str, set[date]] = defaultdict(set, {name: set(days) for name, days in stays.closed.items()})
    for name, steps in under_way.steps.items():
        days = workdays(problem.employee[name], Itinerary(name, tuple(steps)))
        kept_days[name] = tuple(span_of(problem, d.date, d.steps[0].start, d.steps[-1].end) for d in days)
        for when in {day.date for day in days}:
            used_of_day[name, (when - problem.first_day).days] = used_on([day for day in days if day.date == when])
        begun = [day for day in days if day.date not in stays.closed[name] and day.date in problem.days]
        # No nights away lead from the day under way to a later day that is kept.
        gap = days.index(begun[-1]) + 1 if begun else 0
        for week, here in (*used_by_week(problem, days[:gap]).items(), *used_by_week(problem, days[gap:]).items()):
            used[name, week] += here
        if not begun:
            continue
        last = begun[-1]
        if name not in under_way.sent_home and (so_far := under_way.resumption(begun, steps)):
            resumptions[name] = so_far
            if under_way.has_turned_in(last, so_far):
                over[name].add(last.date)
            elif so_far.is_home or so_far.day == so_far.free_from // DAY:  # the wait so far is part of that day
                waited = Used(seconds=so_far.free_from - so_far.left_at - last.length)
                used[name, problem.week_of(last.date)] += waited
                used_of_day[name, so_far.day] += waited
        elif last.employee not in problem.employee[name].shifts_on(last.date)[:-1]:
            over[name].add(last.date)
        else:  # a later shift of a split day is still to come
            not_before[name] = (last.date - problem.first_day).days * DAY + last.employee.work_hours[1]
    yesterday = problem.first_day + timedelta(now // DAY - 1)
    for name in problem.employee.keys() - resumptions if yesterday in problem.surroundings.past_days else ():
        over[name].add(yesterday)  # though its night shift may not be over yet
    for other in problem.surroundings.other_days:
        span = span_of(problem, other.day, other.start, other.end)
        kept_days[other.employee] = *kept_days.get(other.employee, ()), span
    for name, most in stays.bridging.items():
        used[name, 0] = as_one_tour(problem, name, used[name, 0] + used[name, 1], most)
    return Commitments(
        now,
        closed_days={name: {(day - problem.first_day).days for day in days} for name, days in over.items()},
        resumptions=resumptions,
        used=dict(used),
        used_of_day=used_of_day,
        not_before=not_before,
        kept_days=kept_days,
        bridging=frozenset(stays.bridging),
    )
