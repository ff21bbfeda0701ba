"""Fit many visits into a plan at once. The others keep their people and their days, and if they can their times."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from itertools import count

import numpy as np

from core.engine.arrays.workspace import copy_of
from core.engine.layout import NOWHERE, Routes
from core.engine.readin import adopt_plan
from core.engine.search import Solution
from core.model.clock import days_from
from core.model.planning.plan import Itinerary, Plan, Step, StepKind
from core.model.planning.problem import Problem
from core.model.planning.working_day import working_date
from core.model.wanted.visit import NOT_TOLD, Visit
from core.planners.edits import by_hand
from core.planners.edits.editor import PlanEditor, arrival_from
from core.planners.edits.pushes import WORTH_A_WORD
from core.rules.check import Checker
from core.rules.workday import outings, workdays
from core.travel.legs import Travel

_ITERATIONS_TO_MAKE_ROOM = 200
_ITERATIONS_FOR_A_FREE_VISIT = 100
_MOST_ITERATIONS = 20_000
_MOST_TRIED_EVERYWHERE = 30  # free visits
_MOST_TRIES = 3  # to start a visit late enough for its people to get there from where they now are


@dataclass(frozen=True, slots=True)
class Placing:
    """Where a visit is to go. What it leaves open is chosen by cost."""

    visit: str
    team: tuple[str, ...] = ()  # must be among those who attend
    day: date | None = None
    start: datetime | None = None  # is kept if the day allows it
    not_with: tuple[str, ...] = ()  # must not attend


def placing_in(problem: Problem, plan: Plan, visit: str) -> Placing:
    """As the plan has it."""
    if not (present := plan.attendance.get(visit)):
        return Placing(visit)
    name, step = present[0]
    day = working_date(problem.employee[name], step.start)
    return Placing(visit, tuple(plan.team(visit)), day, step.start.replace(tzinfo=None))


def team_for(problem: Problem, plan: Plan, placing: Placing) -> list[str]:
    """With crews, one employee stands for all who ride with them on that day, or else with them to that visit."""
    if not problem.settings.crews or len(placing.team) != 1:
        return list(placing.team)
    (name,) = placing.team
    employee, steps = problem.employee[name], plan.itinerary.get(name, Itinerary(name)).steps
    theirs = (step.visit for step in steps if step.visit and working_date(employee, step.start) == placing.day)
    team = plan.team(next(theirs, placing.visit))
    return team if name in team else [name]


def fitted(
    travel: Travel,
    was: Travel,
    plan: Plan,
    placings: Sequence[Placing],
    leaving: Collection[str],
    since: datetime | None,
) -> Plan:
    """The plan with the visits that fit as they are placed, and without the others and those that are `leaving`.

    `was` has the hours by which the plan was made. Nothing is placed before `since`, and all that has begun
    by then must be held.
    """
    problem, sought = travel.problem, {each.visit for each in placings}
    followers = [placing_in(problem, plan, visit) for visit in _followers(problem, plan, sought)]
    after = _fitted_from_now(travel, was, plan, [*placings, *followers], leaving, since)
    if any(_has_shifted_on_a_trip(problem, after, each) for each in placings):
        as_held = replace(plan, held=plan.held | sought)
        on_time = _fitted_from_now(travel, was, as_held, [*placings, *followers], leaving, since)
        after = on_time if on_time.attendance.keys() >= after.attendance.keys() else after
    lost = {each.visit for each in followers} - after.attendance.keys()
    culprits = [each for each in placings if lost and not lost.isdisjoint(_followers(problem, plan, {each.visit}))]
    if not culprits:
        return after
    others = [each for each in placings if each not in culprits]
    return fitted(travel, was, plan, others, {*leaving, *(each.visit for each in culprits)}, since)


def _has_shifted_on_a_trip(problem: Problem, after: Plan, placing: Placing) -> bool:
    """The engine would rather fly in on the morning than the day before, whatever time the visit had."""
    now = placing_in(problem, after, placing.visit)
    is_shifted = placing.start and now.start and abs(now.start - placing.start) >= WORTH_A_WORD
    return bool(is_shifted) and any(problem.employee[name].goes_on_trips for name in now.team)


def _followers(problem: Problem, plan: Plan, visits: set[str]) -> list[str]:
    """The planned visits that cannot be without these. They are lifted with them, and put back."""
    found = list(visits)
    for name in found:
        for link in problem.links_of.get(name, ()):
            other = link.first if link.second == name else link.second
            is_free = other in plan.attendance and other not in found and not plan.is_pinned(other)
            if is_free and (link.is_mutual or other == link.second) and not problem.visit[other].has_happened:
                found.append(other)
    return found[len(visits) :]


def _fitted_from_now(
    travel: Travel,
    was: Travel,
    plan: Plan,
    placings: Sequence[Placing],
    leaving: Collection[str],
    since: datetime | None,
) -> Plan:
    """The engine knows when a visit may start, and not that nobody can have set out for it already."""
    problem, lifted = travel.problem, {each.visit for each in placings}
    gone = [pair for visit in sorted({*lifted, *leaving}) for pair in plan.attendance.get(visit, ())]
    freed = replace(by_hand.without_steps(was, plan, gone), held=plan.held - lifted - set(leaving))
    wished = _with_steps_for(problem, freed, plan, placings)
    visits = {each.visit: _bound(problem, each, is_held=each.visit in plan.held) for each in placings}
    barred = {each.visit: each.not_with for each in placings if each.not_with}
    trips = set(_days_of_trips(was.problem, plan, gone))
    for tries in count(1):
        bound = problem.with_records(visits.values())
        editor = _ManyEditor(bound, freed, Checker(travel.for_variant(bound)), wished, since, barred=barred)
        after = editor.with_visits(freed, wished, placings, trips)
        if not (too_soon := _too_soon(travel, freed, after, lifted, since)):
            break
        for name, arrival in too_soon.items():
            visit = visits[name]
            visits[name] = _not_before(problem, visit, arrival) if tries < _MOST_TRIES else _nowhere(problem, visit)
    return after


def _too_soon(
    travel: Travel, before: Plan, after: Plan, visits: Collection[str], since: datetime | None
) -> dict[str, datetime]:
    """The visits that start before their people can be there, each with the time at which they can."""
    problem, found = travel.problem, {}
    for visit in visits:
        for name, step in after.attendance.get(visit, ()):
            if since and problem.moment(step.start) < (arrival := arrival_from(travel, before, visit, name, since)):
                found[visit] = problem.time_of(arrival)
    return found


def _not_before(problem: Problem, visit: Visit, moment: datetime) -> Visit:
    """A told window is the one limit of a visit that is made of moments."""
    last = visit.told_until or moment + timedelta(len(problem.days) + 1)
    return visit.but(told_from=moment, told_until=last) if moment <= last else _nowhere(problem, visit)


def _nowhere(problem: Problem, visit: Visit) -> Visit:
    return visit.but(not_on=tuple(_days_and_the_next(problem)))


def _days_and_the_next(problem: Problem) -> list[date]:
    """The last night shift reaches into the day after them."""
    return days_from(problem.first_day, problem.days[-1] + timedelta(1))


def _bound(problem: Problem, placing: Placing, *, is_held: bool) -> Visit:
    """The visit with its placing as rules. A told window binds it only if the time that it is to keep is in that."""
    visit = problem.visit[placing.visit]
    starts_on = placing.start.date() if placing.start else placing.day
    if placing.start and not visit.is_as_told(placing.start):
        visit = visit.but(**NOT_TOLD)
    if is_held and placing.start and not placing.not_with:
        visit = visit.but(told_from=placing.start, told_until=placing.start)
    team = tuple(dict.fromkeys((*placing.team, *visit.employees)))
    if set(team) & set(placing.not_with) or (len(team) > visit.team_size and not problem.settings.crews):
        return _nowhere(problem, visit)
    others = (day for day in _days_and_the_next(problem) if placing.day and day not in (placing.day, starts_on))
    people = visit.people and max(visit.people, len(team))
    return visit.but(employees=team, people=people, not_on=tuple(sorted({*visit.not_on, *others})))


def _with_steps_for(problem: Problem, freed: Plan, before: Plan, placings: Sequence[Placing]) -> Plan:
    """With a step for each visit at the time that it is to keep. It is an order to try, and lacks their travel."""
    steps = {each.employee: list(each.steps) for each in freed.itineraries}
    for wanted in placings:
        now = placing_in(problem, before, wanted.visit)
        each = now if not wanted.day and set(wanted.team) <= set(now.team) else wanted
        parts = sorted({step.start.replace(tzinfo=None) for _, step in before.attendance.get(each.visit, ())})
        later = [part - parts[0] for part in parts[1:]]  # the further days of a long visit
        for start in (each.start + by for by in (timedelta(), *later) if each.start):
            end = start + timedelta(seconds=problem.visit[each.visit].duration)
            for name in team_for(problem, before, each):
                steps.setdefault(name, []).append(Step(StepKind.VISIT, start, end, each.visit))
    in_time = ((name, sorted(own, key=lambda step: step.start.replace(tzinfo=None))) for name, own in steps.items())
    return freed.with_itineraries(Itinerary(name, tuple(own)) for name, own in in_time)


def _days_of_trips(problem: Problem, plan: Plan, gone: Sequence[tuple[str, Step]]) -> Iterator[tuple[str, int]]:
    """A trip that loses a visit is laid out anew."""
    for name in {name for name, _ in gone if problem.employee[name].goes_on_trips}:
        for days in outings(workdays(problem.employee[name], plan.itinerary[name])):
            if any((name, step) in gone for day in days for step in day.visits):
                yield from ((name, (day - problem.first_day).days) for day in days_from(days[0].date, days[-1].date))


class _ManyEditor(PlanEditor):
    def with_visits(self, plan: Plan, wished: Plan, placings: Sequence[Placing], anew: set[tuple[str, int]]) -> Plan:
        """In the order of `wished` as far as that holds, and else wherever they fit. The days `anew` are rewritten."""
        self._adopt(plan)
        search, names = self._search, {each.visit for each in placings}
        is_sought = np.array([task.visit.id in names for task in self._arrays.tasks], bool)
        was_in, is_open = search.state.tasks["shift"] != NOWHERE, ~search.state.is_closed
        self._plan = None  # the search no longer has it
        adopt_plan(search, wished)
        shifts = search.state.tasks["shift"].copy()
        is_harmless = ((shifts != NOWHERE) == was_in)[~is_sought].all() and is_open[shifts[shifts != NOWHERE]].all()
        start = copy_of(search.routes if is_harmless else self._base)
        search.confine(is_sought, is_open)
        free = sum(bool(each.not_with) or not (each.team and each.day) for each in placings)
        best = self._filled_from(start, free if is_sought.any() else 0)
        # The search looks only nearby, so from where they are now it may never come to someone who is idle elsewhere.
        if free and is_harmless and (shifts != NOWHERE)[is_sought].any():
            afresh = self._filled_from(self._base, free)
            best = afresh if afresh.score.beats(best.score) else best
        if 0 < free <= _MOST_TRIED_EVERYWHERE and not self.problem.settings.crews:
            for t in np.flatnonzero(is_sought).tolist():
                best = self._at_its_cheapest(best, t)
        search.load(best.routes)
        return self._with_drives_made(plan, self._checked_whole(plan, anew=anew - self._closed)).plan

    def _filled_from(self, start: Routes, free: int) -> Solution:
        """`free` visits may go anywhere. Without any, the search only makes room for those that do not fit at once."""
        search = self._search
        search.load(start)
        search.insert(search.unplanned_in_order(), thoroughly=True)
        search.load(copy_of(search.routes))
        first = search.best()
        # The search breaks crews up whatever visits they have, so with crews only insertion is safe.
        if not (free or len(search.unplanned_in_order())) or self.problem.settings.crews:
            return first
        search.anneal(min(_MOST_ITERATIONS, _ITERATIONS_TO_MAKE_ROOM + free * _ITERATIONS_FOR_A_FREE_VISIT), 0.0)
        gains = search.best_score.beats(first.score) if free else search.best_score.unplanned < first.score.unplanned
        return search.best() if gains else first

    def _at_its_cheapest(self, best: Solution, t: int) -> Solution:
        """An insertion tries only the shifts that look best, which for a long visit is a poor guess. This tries all."""
        search, task = self._search, self._arrays.tasks[t]
        search.load(best.routes)
        if t != task.bundle.start or search.state.tasks["shift"][t] == NOWHERE or not search.remove(task.bundle):
            return best
        costs = search.offers(t)["cost"]
        if not (np.isfinite(costs.min()) and search.place(t, int(costs.argmin()))):
            return best
        search.load(copy_of(search.routes))  # which counts the unplanned visits again
        return search.best() if search.score.beats(best.score) else best
