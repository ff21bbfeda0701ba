"""Replay a plan many times with surprises, all replays side by side in arrays."""

from collections import defaultdict
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from core.model.clock import DAY
from core.model.planning.plan import Step, StepKind
from core.model.planning.surprise import SkillGrid
from core.model.planning.windows import open_spans
from core.model.planning.working_day import shift_at, working_date
from core.model.wanted.settings import Settings
from core.model.wanted.visit import LinkKind, Visit
from core.planners.checked_plan import CheckedPlan
from core.rules.trips import leg_of
from core.travel.departures import steps_from

FRAGILE_FROM = 0.2

Flags = NDArray[np.bool_]


class SurpriseKind(StrEnum):
    EACH_VISIT = "each"  # so many elements rise at every visit
    ALL_VISITS = "all"  # so much budget for each visit is spent on visits drawn at random


@dataclass(frozen=True, slots=True)
class Stress:
    replays: int = 1000
    overrun: float = 10.0  # per cent, on average, and as much again in spread
    slow_travel: float = 10.0
    kind: SurpriseKind = SurpriseKind.EACH_VISIT
    surprises: float | None = None  # for each visit
    seed: int = 0


@dataclass(frozen=True)
class StressResult:
    checked: CheckedPlan
    successes: NDArray[np.int64]  # in each replay
    for_skills: dict[str, float]  # how often each visit fails for want of skills
    for_time: dict[str, float]  # and else for want of time, or of a visit that it needs

    @property
    def fragile(self) -> dict[str, float]:
        """The most fragile first."""
        rates = ((visit, rate + self.for_time[visit]) for visit, rate in self.for_skills.items())
        return {visit: rate for visit, rate in sorted(rates, key=lambda pair: -pair[1]) if rate >= FRAGILE_FROM}


@dataclass(frozen=True, slots=True)
class Level:
    """Of protection."""

    name: str
    settings: Settings
    checked: CheckedPlan
    survivors: float  # the mean over the replays


def usual_surprises(settings: Settings, kind: SurpriseKind) -> float:
    """The essay's with crews. Someone who works alone can meet hardly any, so there they are rare."""
    if kind is SurpriseKind.EACH_VISIT:
        return 3.0 if settings.crews else 0.05
    return 10.0 if settings.crews else 0.2


def stress_test(checked: CheckedPlan, stress: Stress | None = None) -> StressResult:
    stress = stress or Stress()
    random, visits = np.random.default_rng(stress.seed), list(checked.plan.attendance)
    outmatched = dict(zip(visits, _outmatched(checked, stress, random), strict=True))
    late = _Replay(checked, stress, random, outmatched).late
    failures = sum((outmatched[visit] | late[visit] for visit in visits), np.zeros(stress.replays, int))
    for_skills = {visit: float(outmatched[visit].mean()) for visit in visits}
    return StressResult(
        checked, len(visits) - failures, for_skills, {v: float((late[v] & ~outmatched[v]).mean()) for v in visits}
    )


def _outmatched(checked: CheckedPlan, stress: Stress, random: np.random.Generator) -> Flags:
    """[visit, replay]."""
    problem, plan, grid = checked.problem, checked.plan, SkillGrid(checked.problem)
    visits, size, replays = [problem.visit[visit] for visit in plan.attendance], len(grid.elements), stress.replays
    usual = usual_surprises(problem.settings, stress.kind)
    amount, failed = usual if stress.surprises is None else stress.surprises, np.zeros((len(visits), replays), bool)
    if not (size and amount and visits):
        return failed
    spare = np.array(
        [grid.held([problem.employee[name] for name in plan.team(v.id)]) - grid.needed(v.needs) for v in visits]
    )
    if stress.kind is SurpriseKind.EACH_VISIT:
        counts = np.minimum(size, (amount + random.random(failed.shape)).astype(int))
        tight = (spare < 1).sum(axis=1, keepdims=True)
        return np.asarray(random.hypergeometric(tight, size - tight, counts) > 0)
    prices, budget = np.array([grid.prices(visit.needs) for visit in visits]), amount * len(visits)
    for replay in range(replays):
        passes = int(budget / prices.min() / len(visits)) + 1
        hit = np.concatenate([random.permutation(len(visits)) for _ in range(passes)])
        element = random.integers(size, size=len(hit))
        is_paid = prices[hit, element].cumsum() <= budget
        rises = np.bincount((hit * size + element)[is_paid], minlength=spare.size).reshape(spare.shape)
        failed[:, replay] = (rises > np.maximum(0, spare)).any(axis=1)
    return failed


class _Replay:
    """Nothing starts before its planned time. A visit fails, and takes no time, if it cannot start within its
    window or end within the site's and the employee's hours.
    """

    def __init__(
        self, checked: CheckedPlan, stress: Stress, random: np.random.Generator, outmatched: dict[str, Flags]
    ) -> None:
        self.problem, self.plan, self.stress, self.random = checked.problem, checked.plan, stress, random
        self.travel = checked.travel
        self.outmatched, self.none = outmatched, np.zeros(stress.replays)
        self.late = {visit: np.zeros(stress.replays, bool) for visit in outmatched}
        self.delays: dict[str, tuple[NDArray[np.float64], NDArray[np.float64]]] = {}  # of a visit's start and end
        self.last: dict[str, tuple[Step, NDArray[np.float64]]] = {}  # each employee's step, and the delay of its end
        together = defaultdict(list)
        for each in self.plan.itineraries:
            for step in (step for step in each.steps if step.kind is not StepKind.NIGHT):
                together[step, "" if step.visit or self.problem.settings.crews else each.employee].append(each.employee)
        for (step, _), names in sorted(together.items(), key=lambda entry: (entry[0][0].start, entry[0][0].end)):
            self._take(step, names)

    def _take(self, step: Step, names: list[str]) -> None:
        delay = np.max([self.none, *(self._arrives_late(name, step) for name in names)], axis=0)
        if step.visit:
            after = self._visit(step, self.problem.visit[step.visit], names, delay)
        elif step.leaves:
            after = self._flight(step, names[0], delay)
        else:
            after = delay + self._extra(step, self.stress.slow_travel * (step.kind is StepKind.TRAVEL))
        self.last |= dict.fromkeys(names, (step, after))

    def _flight(self, step: Step, name: str, delay: NDArray[np.float64]) -> NDArray[np.float64]:
        """Half of the time for check-in can be given up. Whoever is later than that takes the next departure."""
        travel, leg = self.travel, leg_of(self.travel, self.problem.employee[name], step)
        anyone = replace(self.problem.employee[name], name="")  # whose ticket does not bind them
        options = [other for other, _ in steps_from(travel, anyone, step.origin, step.destination, step.start) or ()]
        slow, grace = self.stress.slow_travel / 100, self.problem.settings.check_in / 2
        ready = delay + self.random.exponential(leg.to_airport * slow if leg else 0, len(delay)) - grace
        lands = np.where(ready <= 0, 0.0, DAY)
        for other in options:
            later = (other.end - step.end).total_seconds()
            lands = np.where(
                (ready > 0) & (ready <= (other.start - step.start).total_seconds()), np.minimum(lands, later), lands
            )
        return np.asarray(lands + self.random.exponential(leg.from_airport * slow if leg else 0, len(delay)))

    def _arrives_late(self, name: str, step: Step) -> NDArray[np.float64]:
        before, delay = self.last.get(name, (step, self.none))
        return delay - max(0.0, (step.start - before.end).total_seconds())

    def _extra(self, step: Step, per_cent: float) -> NDArray[np.float64]:
        return self.random.exponential(step.seconds * per_cent / 100, self.stress.replays)

    def _visit(self, step: Step, visit: Visit, names: list[str], delay: NDArray[np.float64]) -> NDArray[np.float64]:
        problem, late, arrival = self.problem, self.late[visit.id], delay
        start, end = problem.moment(step.start), problem.moment(step.end)
        for link in problem.links_of.get(visit.id, ()):
            other = link.first if link.second == visit.id else link.second
            if other in self.delays and (link.is_mutual or other == link.first):
                theirs, from_end = self.plan.attendance[other][-1][1], link.kind is LinkKind.AFTER_END
                room = (step.start - (theirs.end if from_end else theirs.start)).total_seconds() - link.min_gap
                delay = np.maximum(delay, self.delays[other][from_end] - room)
                late |= self.late[other] | self.outmatched[other]
        after = delay + self._extra(step, self.stress.overrun)
        closes = [closes for opens, closes in open_spans(problem, problem.site[visit.site]) if opens <= start <= closes]
        for employee in (problem.employee[name] for name in names):
            midnight = (working_date(employee, step.start) - problem.first_day).days * DAY
            shift = shift_at(employee, working_date(employee, step.start), step.start)
            closes.append(midnight + shift.latest_end(visit))
        # It is given up if the time booked no longer fits. An overrun of its own delays those after it.
        late |= end + delay > max(end, min(closes))
        if visit.latest_start is not None and not visit.may_be_late and visit.id not in self.delays:
            late |= delay > (visit.latest_start - start) % DAY
        after = np.where(late | self.outmatched[visit.id], arrival - step.seconds, after)
        self.delays[visit.id] = delay, np.maximum(after, 0)
        return after
