"""For a visit that does not fit: the small changes that would let it in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from core.model.clock import DAY, HOUR, MINUTE, clock_text, day_text, length_text
from core.model.planning.eligibility import qualified, uncovered
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Status, Visit
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan
from core.planners.edits.editor import PlanEditor, Slot
from core.planners.progress import Progress, ProgressListener
from core.rules.workday import overtime, workdays
from core.travel.estimate import great_circle_km

_MOST_OVERTIME, _OVERTIME_STEP, _NEIGHBOURS_TRIED = 2 * HOUR, 15 * MINUTE, 25


@dataclass(frozen=True, slots=True)
class Remedy:
    text: str
    plan: Plan  # with the visit in it
    records: tuple[Visit | Employee, ...] = ()  # as they would have to be


def remedies(
    problem: Problem, plan: Plan, visit: str, listener: ProgressListener | None = None, since: datetime | None = None
) -> list[Remedy]:
    """The least disturbing first. None has the visit start before `since`."""
    listener, found = listener or ProgressListener(), list[Remedy]()
    ways: tuple[Callable[[Problem, Plan, Visit, datetime | None], Iterator[Remedy]], ...] = (
        _loosened,
        _swapped,
        _evening,
        _overtime,
        _trained,
    )
    for n, way in enumerate(ways):
        if not listener.should_stop():
            listener.report(Progress("Looking for a way", n / len(ways)))
            found += way(problem, plan, problem.visit[visit], since)
    return found


def _tried(problem: Problem, plan: Plan, visit: str, since: datetime | None) -> tuple[Slot, CheckedPlan] | None:
    plan_editor = PlanEditor(problem, plan, since=since)
    slot = next(iter(plan_editor.slots(plan, visit)), None)
    return (slot, plan_editor.moved(plan, visit, "", slot.employees[0], slot.day)) if slot else None


def _where(slot: Slot) -> str:
    return f"{listed(slot.employees)} on {day_text(slot.day)} at {slot.start:%H:%M}"


def _loosened(problem: Problem, plan: Plan, visit: Visit, since: datetime | None) -> Iterator[Remedy]:
    options = {
        "Let it start at any time of day": replace(visit, earliest_start=None, latest_start=None),
        "Let it be on any day": replace(visit, date=None, earliest_date=None, latest_date=None),
        "Let someone else do it": replace(visit, employees=()),
    }
    for text, loose in options.items():
        if loose != visit and (found := _tried(problem.with_records([loose]), plan, visit.id, since)):
            yield Remedy(f"{text}: {_where(found[0])}.", found[1].plan, (loose,))


def _swapped(problem: Problem, plan: Plan, visit: Visit, since: datetime | None) -> Iterator[Remedy]:
    """Another visit makes way. It moves if it can, and is left out only if it matters less."""
    able, here = {e.name for e in qualified(problem, visit)}, problem.site[visit.site].point
    others = [
        problem.visit[v]
        for v, present in plan.attendance.items()
        if any(name in able and visit.allows(step.start.date()) for name, step in present)
    ]
    others = [other for other in others if other.id not in problem.links_of and not plan.is_pinned(other.id)]
    others = [other for other in others if other.status is Status.OPEN and other.id not in plan.held]
    others = [v for v in others if plan.attendance[v.id][0][1].start.date() not in problem.surroundings.past_days]

    def distance(other: Visit) -> float:
        there = problem.site[other.site].point
        return great_circle_km(here, there) if here and there else 0.0

    plan_editor, last_resort = PlanEditor(problem, plan, since=since), None
    for other in sorted(others, key=distance)[:_NEIGHBOURS_TRIED]:
        freed = plan_editor.without(plan, other.id).plan
        if slot := next(iter(plan_editor.slots(freed, visit.id)), None):
            swapped = plan_editor.moved(freed, visit.id, "", slot.employees[0], slot.day).plan
            if then := next(iter(plan_editor.slots(swapped, other.id)), None):
                both = plan_editor.moved(swapped, other.id, "", then.employees[0], then.day).plan
                yield Remedy(f"Move {other.id} to {_where(then)}, which makes room with {_where(slot)}.", both)
                return
            if other.priority >= visit.priority and not last_resort:
                last_resort = Remedy(f"Leave out {other.id} (priority {other.priority}): {_where(slot)}.", swapped)
    yield from filter(None, [last_resort])


def _evening(problem: Problem, plan: Plan, visit: Visit, since: datetime | None) -> Iterator[Remedy]:
    """For a visit whose own time runs past the working day. There is an hour to get home."""
    until = min(visit.earliest_end + HOUR, DAY - MINUTE)
    lacking = (e for e in qualified(problem, visit) if e.evening_end < visit.earliest_end <= until)
    staying = {e.name: replace(e, evenings_until=until) for e in lacking}
    staying = {name: e for name, e in staying.items() if e.longest_possible_day <= DAY}
    if staying and (found := _tried(problem.with_records(staying.values()), plan, visit.id, since)):
        slot, result = found
        if people := [staying[name] for name in result.plan.team(visit.id) if name in staying]:
            allowed = f"{listed(e.name for e in people)} work booked evenings until {clock_text(until)}"
            yield Remedy(f"Let {allowed}: {_where(slot)}.", result.plan, tuple(people))


def _overtime(problem: Problem, plan: Plan, visit: Visit, since: datetime | None) -> Iterator[Remedy]:
    longer = [replace(e, overtime=_MOST_OVERTIME) for e in qualified(problem, visit) if e.overtime < _MOST_OVERTIME]
    longer = [e for e in longer if e.longest_possible_day <= 24 * HOUR]
    if longer and (found := _tried(problem.with_records(longer), plan, visit.id, since)):
        slot, result = found
        needed = {
            e.name: max((overtime(problem, day) for day in workdays(e, result.plan.itinerary[e.name])), default=0)
            for e in longer
            if e.name in result.plan.itinerary
        }
        rounded = {name: -(-seconds // _OVERTIME_STEP) * _OVERTIME_STEP for name, seconds in needed.items()}
        people = [
            replace(problem.employee[n], overtime=s) for n, s in rounded.items() if s > problem.employee[n].overtime
        ]
        if people:
            allowed = listed(f"{e.name} {length_text(e.overtime)}" for e in people)
            yield Remedy(f"Allow {allowed} of overtime: {_where(slot)}.", result.plan, tuple(people))


def _trained(problem: Problem, plan: Plan, visit: Visit, since: datetime | None) -> Iterator[Remedy]:
    """Among those who lack just one of its skills."""
    lacking = {e.name: missing[0] for e in problem.employees if len(missing := uncovered([e], visit.needs)) == 1}
    trained = {name: problem.employee[name].trained(skill) for name, skill in lacking.items()}
    if (
        trained
        and visit.team_size == 1
        and (found := _tried(problem.with_records(trained.values()), plan, visit.id, since))
    ):
        slot, result = found
        if people := [trained[name] for name in slot.employees if name in trained]:
            lessons = listed(f"{e.name} in {lacking[e.name]}" for e in people)
            yield Remedy(f"Train {lessons}: {_where(slot)}.", result.plan, tuple(people))
