"""Place visits by hand. What is placed is held: it keeps its people and its time until it is released."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from typing import NamedTuple

from core.actions.editing import edit
from core.actions.outcomes import standing_of
from core.actions.passing import as_of
from core.actions.planning import accept, planning_starts, ready_to_plan
from core.actions.result import RefusedError, Result
from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.planning.plan import Pin, Plan
from core.model.wanted.keys import VisitKey
from core.model.wanted.visit import Status, Visit
from core.model.words import counted, listed
from core.planners.checked_plan import CheckedPlan, as_it_stands
from core.planners.edits import PlanEditor, Remedy, Slot, newly_wasted


class Target(NamedTuple):
    """Without an employee, the list of unplanned visits."""

    employee: str = ""
    day: date | None = None
    start: int | None = None  # a moment of the days shown


@dataclass(frozen=True)
class Move:
    """A move that is worked out, for the scheduler to be asked about first if it does harm."""

    result: Result
    broken: list[str]  # the rules that it breaks. It is then pinned, so that planning leaves it
    wasted: list[str]  # bookings
    extra: float  # cost


def released(plan: Plan, visit: str) -> Plan:
    """The plan in which that visit can be moved."""
    return replace(plan, held=plan.held - {visit}) if visit in plan.held else plan


def obstacle_to_moving(project: Project, visit: str) -> str:
    """Empty if there is none."""
    key = project.shown.keys.get(visit)
    if key is None:
        return f"{visit} is not among the visits of these days."
    standing = project.shown.standings[key]
    if standing.visit.status is not Status.OPEN:
        return f"{visit} is {standing.visit.status}, and stays where it is. Mark it as open to move it."
    if history := [day for day in standing.days if project.diary.page(day).is_history]:
        return f"{visit} was for {day_text(history[0])}, which has passed. Mark it, or carry it forward."
    return f"{visit} is pinned. Unpin it to move it." if project.plan and project.plan.is_pinned(visit) else ""


def slots_for(
    project: Project, now: datetime, editor: PlanEditor, plan: Plan, visit: str, holder: str = ""
) -> list[Slot]:
    """The cheapest first. None lies in a part of a published day that is over."""
    since = planning_starts(project, now) or datetime.min
    return [
        slot for slot in editor.slots(released(plan, visit), visit, holder) if slot.start.replace(tzinfo=None) >= since
    ]


def tried_move(
    project: Project,
    now: datetime,
    visit: str,
    holder: str,
    target: Target,
    at_hand: tuple[CheckedPlan, Callable[[], PlanEditor]] | None = None,
) -> Move:
    """`holder` hands the visit over. `at_hand` has the project's checked plan and an editor in which it is released."""
    ready = ready_to_plan(project, now)
    if obstacle := obstacle_to_moving(ready, visit):
        raise RefusedError(obstacle)
    if target.day in ready.shown.past_days and target.day:
        raise RefusedError(f"{day_text(target.day)} has passed, and stays as it was.")
    employee = ready.problem.employee.get(target.employee)
    if target.day and not (employee and employee.is_employed(target.day)):
        raise RefusedError(f"{target.employee} is not employed on {day_text(target.day)}.")
    before = at_hand[0] if at_hand and ready is project else as_it_stands(ready.week, ready.plan)
    plan = released(before.plan, visit)
    editor = at_hand[1]() if at_hand and ready is project else PlanEditor(ready.week, plan, None, ready.published_plan)
    if target.day:
        after = editor.moved(plan, visit, holder, target.employee, target.day, target.start)
    else:
        after = editor.without(plan, visit)
    known = set(before.violations)
    broken = [violation.message for violation in after.violations if violation not in known]
    if target.day and broken:
        after = replace(after, plan=after.plan.toggled(Pin(visit)))
    elif target.day:
        after = replace(after, plan=replace(after.plan, held=after.plan.held | {visit}))
    result = accept(f"{'Move' if target.day else 'Unplan'} {visit}", ready, now, after, {visit})
    return Move(result, broken, newly_wasted(before, after), after.plan.cost.total - before.plan.cost.total)


def make_room(project: Project, now: datetime, visit: str, remedy: Remedy) -> Result:
    """The remedy's small change of the data, with the visit held where it then fits."""
    label, problem, visits, others = f"Make room for {visit}", project.problem, {}, []
    for record in remedy.records:
        key = project.shown.keys.get(record.key) if isinstance(record, Visit) else None
        if key and (wanted := project.catalogue.visit(key)):
            shown = project.week.visit[record.key]
            changed = {
                name: value for name in wanted.__slots__ if (value := getattr(record, name)) != getattr(shown, name)
            }
            visits[key] = replace(wanted, **changed)
        else:
            others.append(record)
    changed_data = edit(label, project, replace(project, problem=problem.with_records(others)).with_visits(visits), now)
    plan = replace(remedy.plan, held=remedy.plan.held | {visit})
    result = accept(label, changed_data.project, now, plan, {visit})
    return replace(result, notes=(*changed_data.notes, *result.notes))


def move(
    project: Project,
    now: datetime,
    keys: Sequence[VisitKey],
    employee: str = "",
    day: date | None = None,
    at: time | None = None,
    *,
    breaks_rules: bool = False,
) -> Result:
    """To any week. What is not given stays as it is, or for an unplanned visit is the cheapest that fits."""
    if employee and employee not in project.problem.employee:
        raise RefusedError(f'There is no employee "{employee}".')
    after, notes, names = as_of(project, now), list[str](), list[str]()

    def done(tried: Move) -> Project:
        if (harm := tried.broken + tried.wasted) and not breaks_rules:
            raise RefusedError("\n".join((f"{names[-1]} is not moved.", *harm)))
        notes.extend((*harm, *tried.result.notes))
        return tried.result.project

    for key in keys:
        standing = standing_of(after, key)
        names.append(name := standing.visit.id)
        first, last = standing.visit.dates
        when = day or standing.day or max(first, min(last, project.problem.first_day))
        if standing.days and standing.days[0] not in after.around(when).shown.days:
            after = done(tried_move(after.around(standing.days[0]), now, name, "", Target()))
        after = ready_to_plan(after.showing_the_days_of(project).around(when), now)
        if name not in after.shown.keys and standing.visit.status is Status.OPEN:
            raise RefusedError(f"{name} may not be on {day_text(when)}. Change its dates first.")
        if obstacle := obstacle_to_moving(after, name):
            raise RefusedError(obstacle)
        holder = employee if employee in standing.team else next(iter(standing.team), "")
        target = _target(
            after, now, name, holder, Target(employee or holder, day or (when if standing.present else None)), at
        )
        after = done(tried_move(after, now, name, holder, target))
    label = f"Move {names[0] if len(names) == 1 else counted(len(names), 'visit')}"
    return Result(label, after.showing_the_days_of(project.at(project.problem.first_day)), tuple(notes))


def _target(project: Project, now: datetime, visit: str, holder: str, wish: Target, at: time | None) -> Target:
    employee, day = wish.employee, wish.day
    if not (employee and day):
        plan = released(as_it_stands(project.week, project.plan).plan, visit)
        slots = slots_for(
            project, now, PlanEditor(project.week, plan, None, project.published_plan), plan, visit, holder
        )
        slot = next((s for s in slots if day in (None, s.day) and (not employee or employee in s.employees)), None)
        day = day or (slot.day if slot else project.week.visit[visit].date)
        employee = employee or (slot.employees[0] if slot else "")
    if not (employee and day):
        raise RefusedError(
            f"{visit} fits nowhere there. Give both an employee and a day to see which rule it would break."
        )
    return Target(employee, day, None if at is None else project.week.moment(datetime.combine(day, at)))


def release(project: Project, now: datetime, keys: Sequence[VisitKey] | None = None) -> Result:
    """Planning may move them again. Without `keys`, all that are held in the days shown."""
    project = as_of(project, now)
    if keys is None:
        keys = [key for key, each in project.shown.standings.items() if each.is_held and not each.has_passed]
    elif free := [each.visit.id for key in keys if not (each := standing_of(project, key)).is_held]:
        raise RefusedError(f"Not held: {listed(free)}.")
    pages = project.diary.pages({day for key in keys for day in project.diary.days_of(key)})
    diary = project.diary.with_pages({day: replace(page, held=page.held - set(keys)) for day, page in pages})
    return Result(f"Release {counted(len(keys), 'visit')}", replace(project, diary=diary))


def toggle_pin(project: Project, now: datetime, pin: Pin) -> Result:
    project = ready_to_plan(project, now)
    if project.plan is None:
        raise RefusedError("These days have no plan yet.")
    what = "visit" if pin.visit else "day" if pin.day else "employee"
    return accept(f"{'Unpin' if pin in project.plan.pins else 'Pin'} {what}", project, now, project.plan.toggled(pin))
