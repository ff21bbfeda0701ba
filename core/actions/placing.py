"""Place visits by hand. What is placed is held: it keeps its people and its time until it is released."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from core.actions.breaking_off import is_under_way
from core.actions.editing import edit
from core.actions.naming import called
from core.actions.outcomes import standing_of
from core.actions.passing import as_of
from core.actions.planning import accept, is_all_history, planning_starts, ready_to_plan
from core.actions.result import RefusedError, Result
from core.actions.side_effects import on_drafts_that_shift, on_short_nights
from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.diary.standing import State
from core.model.planning.plan import Itinerary, Pin, Plan
from core.model.planning.working_day import working_date
from core.model.wanted.keys import VisitKey
from core.model.wanted.names import full_name_of, names_listed, undated_name_of
from core.model.wanted.visit import Status, Visit
from core.model.words import counted
from core.planners.checked_plan import CheckedPlan, as_it_stands
from core.planners.edits import Offer, PlanEditor, Remedy, newly_wasted, place_in
from core.planners.edits.concessions import AnotherArea, AnotherLeftOut, Concession, Evenings, LongerDays, Training
from core.planners.edits.pushes import Push, promised_visits, pushes_of
from core.rules.violation import new_or_worse
from core.travel.long_visits import outlasts_a_day


class Target(NamedTuple):
    """Without an employee, the list of unplanned visits."""

    employee: str = ""
    day: date | None = None
    start: int | None = None  # a moment of the days shown


@dataclass(frozen=True)
class Move:
    """A move that is worked out, for the scheduler to be asked about first if it does harm."""

    result: Result
    broken: list[str]  # the rules that it breaks, or breaks by more. It is then pinned, so that planning leaves it
    wasted: list[str]  # bookings
    pushed: list[str]  # later days of long visits. No window guards their times, though customers are told them
    extra: float  # cost


class Bench(NamedTuple):
    """What an editor needs to move one visit: a plan in which that is free, and all that has begun is held."""

    plan: Plan
    published: Plan | None
    since: datetime | None


def bench_for(project: Project, now: datetime, plan: Plan, visit: str = "") -> Bench:
    return bench_since(project, planning_starts(project, now), plan, [visit])


def bench_since(project: Project, since: datetime | None, plan: Plan, free: Iterable[str]) -> Bench:
    starts = ((name, present[0][1].start.replace(tzinfo=None)) for name, present in plan.attendance.items())
    past = project.shown.past_days
    begun = (name for name, start in starts if since and start < since and start.date() not in past)
    held = plan.held.union(begun).difference(free)
    return Bench(plan if held == plan.held else replace(plan, held=held), project.published_plan, since)


def every_push(project: Project, after: Plan, moved: Iterable[str]) -> list[Push]:
    """Of the visits that are published or told. `moved` are those that are moved on purpose."""
    others = promised_visits(project.week, project.published_plan).difference(moved)
    return pushes_of(project.week, others, project.plan or after, after)


def pushes_worth_a_word(project: Project, after: Plan, moved: Iterable[str]) -> list[Push]:
    return [push for push in every_push(project, after, moved) if push.is_worth_a_word]


def editor_at(project: Project, bench: Bench) -> PlanEditor:
    return PlanEditor(project.week, bench.plan, None, bench.published, bench.since)


def _stays(visit: Visit) -> str:
    return f"{full_name_of(visit)} is {visit.status}, and stays where it is. Mark it as open to move it."


def showing_the_visit(project: Project, now: datetime, visit: str) -> Project:
    """With the week in view in which a visit is planned or can first be, if it is for other days than those shown."""
    key = None if visit in project.shown.keys else project.catalogue.key_named(visit)
    wanted = project.catalogue.visit(key) if key else None
    if not (key and wanted) or wanted.status is not Status.OPEN:
        return project
    first, last = wanted.dates
    return project.around(next(iter(project.diary.days_of(key)), max(first, min(last, now.date()))))


def obstacle_to_moving(project: Project, now: datetime, visit: str) -> str:
    """Empty if there is none."""
    key = project.shown.keys.get(visit)
    if key is None:
        return f"{called(project, visit)} is not among the visits of these days."
    standing = project.shown.standings[key]
    if standing.visit.status is not Status.OPEN:
        return _stays(standing.visit)
    if is_under_way(project, now, key):
        return (
            f"{full_name_of(standing.visit)} is under way, and what was worked stays. Visit > Carry forward breaks it "
            "off, so that you can give the rest to other people or days."
        )
    if history := [day for day in standing.days if project.diary.page(day).is_history]:
        return (
            f"{undated_name_of(standing.visit)} was for {day_text(history[0])}, which has passed. "
            "Mark it, or carry it forward."
        )
    if not project.catalogue.visit(key):
        return f"{full_name_of(standing.visit)} has been deleted, and stays only where it is over. Mark how it went."
    is_pinned = project.plan and project.plan.is_pinned(visit)
    return f"{full_name_of(standing.visit)} is pinned. Unpin it to move it." if is_pinned else ""


def tried_move(
    project: Project,
    now: datetime,
    visit: str,
    holder: str,
    target: Target,
    at_hand: tuple[CheckedPlan, Callable[[], PlanEditor]] | None = None,
) -> Move:
    """`holder` hands the visit over. `at_hand` has the project's checked plan and an editor for its bench."""
    ready = ready_to_plan(project, now)
    if obstacle := obstacle_to_moving(ready, now, visit):
        raise RefusedError(obstacle)
    if target.day in ready.shown.past_days and target.day:
        raise RefusedError(f"{day_text(target.day)} has passed, and stays as it was.")
    if target.day and not ready.problem.employs(target.employee, target.day):
        raise RefusedError(f"{target.employee} is not employed on {day_text(target.day)}.")
    before = at_hand[0] if at_hand and ready is project else as_it_stands(ready.week, ready.plan)
    bench = bench_for(ready, now, before.plan, visit)
    editor = at_hand[1]() if at_hand and ready is project else editor_at(ready, bench)
    after = _moved(editor, bench, visit, holder, target) if target.day else editor.without(bench.plan, visit)
    if any(place_in(before.plan, name) != place_in(after.plan, name) for name in bench.plan.held - editor.held):
        return tried_move(project, now, visit, holder, target)  # with an editor that knows of every hold
    for name, _ in after.plan.attendance.get(visit, ()):
        if target.day and not ready.problem.employs(name, target.day):
            raise RefusedError(f"{name} shares {called(ready, visit)}, and is not employed on {day_text(target.day)}.")
    if split := _split_over_days(before, after, visit):
        shared = names_listed(after.problem.visit[name] for name in split)
        raise RefusedError(f"That would push {shared} into the next day for some of those who share it.")
    broken = [violation.message for violation in new_or_worse(before.violations, after.violations)]
    if broken and _runs_through_the_night(after, visit):
        raise RefusedError(
            f"{called(ready, visit)} takes several days, and they do not fit there. Find a slot shows where they do, "
            "or what would let them in. To begin at a certain time, give it an Earliest start."
        )
    begun = bench.plan.held - before.plan.held
    shifted = (name for name in sorted(begun) if place_in(before.plan, name) != place_in(after.plan, name))
    broken += [f"{called(ready, name)} has begun, and would be moved." for name in shifted]
    held = before.plan.held | {visit} if target.day and not broken else before.plan.held - {visit}
    plan = replace(after.plan, held=held)
    after = replace(after, plan=plan.toggled(Pin(visit)) if target.day and broken else plan)
    result = accept(f"{'Move' if target.day else 'Unplan'} {called(ready, visit)}", ready, now, after, {visit})
    pushed = pushes_worth_a_word(ready, after.plan, {visit})
    shifting = on_drafts_that_shift(ready, before.plan, after.plan, {visit})
    tiring = on_short_nights(before.problem, before.plan, after.problem, after.plan)
    return Move(
        replace(result, notes=(*result.notes, *map(str, pushed), *shifting, *tiring)),
        broken,
        newly_wasted(before, after),
        [str(push) for push in pushed if push.holds_up_a_long_visit],
        after.plan.cost.total - before.plan.cost.total,
    )


def _split_over_days(before: CheckedPlan, after: CheckedPlan, moved: str) -> list[str]:
    """The shared visits whose people would come on different days. That is refused even as an exception."""

    def days(each: CheckedPlan, visit: str) -> int:
        present = each.plan.attendance.get(visit, ())
        return len({working_date(each.problem.employee[name], step.start) for name, step in present})

    was_apart, apart = ([v.visit for v in each.violations if v.rule == "together"] for each in (before, after))
    return [v for v in apart if v != moved and days(after, v) > (days(before, v) if v in was_apart else 1)]


def _runs_through_the_night(checked: CheckedPlan, visit: str) -> bool:
    """Only the engine can cut a long visit into days. Where it finds no room, the visit is put down in one piece."""
    problem, present = checked.problem, checked.plan.attendance.get(visit, ())
    parts = ((problem.employee[name], step) for name, step in present)
    return any(
        outlasts_a_day(employee, problem.visit[visit])
        and working_date(employee, step.end - timedelta(seconds=1)) > working_date(employee, step.start)
        for employee, step in parts
    )


def _moved(editor: PlanEditor, bench: Bench, visit: str, holder: str, target: Target) -> CheckedPlan:
    """A time that is over must be given on purpose."""
    assert target.day
    after = editor.moved(bench.plan, visit, holder, target.employee, target.day, target.start)
    arrival = editor.earliest_arrival(bench.plan, visit, target.employee) if target.start is None else None
    if arrival is None or editor.problem.moment(after.plan.attendance[visit][0][1].start) >= arrival:
        return after
    if editor.problem.time_of(arrival).date() != target.day:
        raise RefusedError(f"{target.employee} cannot be there on {day_text(target.day)} any more.")
    return editor.moved(bench.plan, visit, holder, target.employee, target.day, arrival)


def change_crew(project: Project, now: datetime, name: str, day: date, moved: CheckedPlan) -> Result:
    """`moved` has the employee in another crew on that day. The visits of the old and the new crew are held."""
    ready = ready_to_plan(project, now)
    plans = filter(None, (ready.plan, moved.plan))
    steps = (step for plan in plans for step in plan.itinerary.get(name, Itinerary(name)).steps)
    touched = {
        step.visit for step in steps if step.visit and working_date(ready.week.employee[name], step.start) == day
    }
    plan = replace(moved.plan, held=moved.plan.held | touched)
    return accept(f"Move {name}", ready, now, replace(moved, plan=plan), touched)


def take_offer(label: str, project: Project, now: datetime, offer: Offer) -> Result:
    """Its visits are held where they were offered. It must have been found for the project as it is."""
    return _taken(label, project, project, now, offer)


def make_room(project: Project, now: datetime, visit: str, remedy: Remedy) -> Result:
    """The remedy's small change of the data, with the visit held where it then fits.

    An occurrence is changed alone, and not its series.
    """
    label, concession, key = f"Make room for {called(project, visit)}", remedy.concession, project.shown.keys.get(visit)
    if not (key and (wanted := project.catalogue.visit(key))):
        raise RefusedError(f"{called(project, visit)} is not among the visits of these days.")
    # It is taken out first, or a new date would record it as missed where its time is over.
    plan = project.plan
    freed = project.with_plan(plan.without_visits({visit})) if plan and visit in plan.attendance else project
    after, loose = replace(freed, problem=concession.on_staff(freed.problem)), concession.on_visit(wanted)
    after = after if loose == wanted else after.with_visits({key: loose})
    changed = edit(label, freed, after, now, is_planned_next=True)
    result = _taken(label, project, changed.project, now, remedy.offer)
    return replace(result, notes=(*changed.notes, *result.notes, *_on_what_lasts(project, concession)))


def _taken(label: str, before: Project, changed: Project, now: datetime, offer: Offer) -> Result:
    """The offer's own holds include all that had begun, which is not to stay held."""
    plan = replace(offer.plan, held=(before.plan.held if before.plan else frozenset()).union(offer.places))
    result = accept(label, changed, now, plan, offer.places)
    pushed = map(str, pushes_worth_a_word(before, plan, offer.places))
    shifting = on_drafts_that_shift(before, before.plan or plan, plan, offer.places)
    tiring = on_short_nights(before.week, before.plan, changed.week, plan)
    return replace(result, notes=(*result.notes, *pushed, *shifting, *tiring))


def _on_what_lasts(project: Project, concession: Concession) -> list[str]:
    match concession:
        case Evenings(employees, _):
            return [
                f"{name} keeps these evenings for all days, until you change them under Employees."
                for name in employees
            ]
        case LongerDays(employees, _):
            return [f"{name} may work such long days until you change that under Employees." for name in employees]
        case AnotherArea(employees, area):
            return [f"{name} now serves {area} too, until you change that under Employees." for name in employees]
        case Training(lessons):
            return [
                f"{each.employee} now holds {each.gained}. If that expires, give its date under Employees."
                for each in lessons
            ]
        case AnotherLeftOut(visit, _):
            return [f"{called(project, visit)} is now unplanned."]
        case _:
            return []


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
    """To any week. The employee and the day stay unless they are given, and so does a time that is held for that day.

    What is left open is the cheapest that fits.
    """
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
        name = standing.visit.id
        names.append(full_name_of(standing.visit))
        if standing.visit.status is not Status.OPEN:
            raise RefusedError(_stays(standing.visit))
        first, last = standing.visit.dates
        when = (
            day
            or standing.day
            or max(first, min(last, now.date() if is_all_history(after) else project.problem.first_day))
        )
        if standing.days and standing.days[0] not in after.around(when).shown.days:
            after = done(tried_move(after.around(standing.days[0]), now, name, "", Target()))
        after = ready_to_plan(after.showing_the_days_of(project).around(when), now)
        if name not in after.shown.keys:
            raise RefusedError(f"{names[-1]} may not be on {day_text(when)}. Change its dates first.")
        if obstacle := obstacle_to_moving(after, now, name):
            raise RefusedError(obstacle)
        holder = employee if employee in standing.team else next(iter(standing.team), "")
        kept_time = (
            standing.planned[0].time() if standing.is_held and standing.planned and when == standing.day else None
        )
        wish = Target(employee or holder, day or (when if standing.present else None))
        target = _target(after, now, name, holder, wish, kept_time if at is None else at)
        after = done(tried_move(after, now, name, holder, target))
    label = f"Move {names[0] if len(names) == 1 else counted(len(names), 'visit')}"
    return Result(label, after.showing_the_days_of(project.at(project.problem.first_day)), tuple(notes))


def _target(project: Project, now: datetime, visit: str, holder: str, wish: Target, at: time | None) -> Target:
    employee, day = wish.employee, wish.day
    if not (employee and day):
        bench = bench_for(project, now, as_it_stands(project.week, project.plan).plan, visit)
        slots = editor_at(project, bench).slots(bench.plan, visit, holder)
        slot = next((s for s in slots if day in (None, s.day) and (not employee or employee in s.employees)), None)
        day = day or (slot.day if slot else project.week.visit[visit].date)
        employee = employee or (slot.employees[0] if slot else "")
    if not (employee and day):
        raise RefusedError(
            f"{called(project, visit)} fits nowhere there. Give both an employee and a day to see which rule it "
            "would break."
        )
    return Target(employee, day, None if at is None else project.week.moment(datetime.combine(day, at)))


def release(project: Project, now: datetime, keys: Sequence[VisitKey] | None = None) -> Result:
    """Planning may move them again. Without `keys`, all that are held in the days shown. With them, pins go too."""
    project = as_of(project, now)
    if keys is None:
        keys = [key for key, each in project.shown.standings.items() if each.is_held and not each.has_passed]
        unpinned = set()
    else:
        unpinned = set(keys)
    pages = dict(project.diary.pages({day for key in keys for day in project.diary.days_of(key)}))
    if free := [key for key in keys if not any(key in page.held | page.pinned for page in pages.values())]:
        raise RefusedError(f"Neither held nor pinned: {names_listed(standing_of(project, key).visit for key in free)}.")
    freed = {
        day: replace(page, held=page.held - set(keys), pinned=page.pinned - unpinned) for day, page in pages.items()
    }
    diary = project.diary.with_pages(freed)
    return Result(f"Release {counted(len(keys), 'visit')}", replace(project, diary=diary))


def hold(project: Project, now: datetime, keys: Sequence[VisitKey]) -> Result:
    """Planning leaves them with their people and at their times. It passes by those that are unplanned or over."""
    project = as_of(project, now)
    ahead = (each for each in (standing_of(project, key) for key in keys) if not each.has_passed)
    if not (planned := [each for each in ahead if each.state is State.PLANNED]):
        raise RefusedError("Only a visit that is planned, and is still to come, can be held.")
    pages = dict(project.diary.pages({day for each in planned for day in each.days}))
    held = {
        day: replace(page, held=page.held | {each.key for each in planned if day in each.days})
        for day, page in pages.items()
    }
    return Result(f"Hold {counted(len(planned), 'visit')}", replace(project, diary=project.diary.with_pages(held)))


def toggle_pin(project: Project, now: datetime, pin: Pin) -> Result:
    project = ready_to_plan(project, now)
    if project.plan is None:
        raise RefusedError("These days have no plan yet.")
    what = "visit" if pin.visit else "day" if pin.day else "employee"
    return accept(f"{'Unpin' if pin in project.plan.pins else 'Pin'} {what}", project, now, project.plan.toggled(pin))
