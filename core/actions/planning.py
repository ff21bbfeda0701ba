"""Plan the days shown, take a plan into the diary, and publish it."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import TYPE_CHECKING

from core.actions.drafts import as_drafts, reopened_drafts
from core.actions.passing import as_of
from core.actions.regulars import on_regulars, planned_with_regulars
from core.actions.result import RefusedError, Result
from core.actions.tidying import remembering, tidied
from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.diary.writing import rounds_of
from core.model.planning.plan import Itinerary, Plan
from core.model.planning.problem import Problem
from core.model.planning.working_day import dated
from core.model.wanted.names import full_name_of, names_listed, undated_name_of
from core.model.wanted.visit import Status, Visit
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan, as_it_stands
from core.planners.edits import Place, place_in
from core.planners.progress import ProgressListener
from core.rules.advice import on_sites_at_one_spot
from core.rules.workday import outings, workdays

if TYPE_CHECKING:
    from core.engine.running.budget import SearchLimit


def ready_to_plan(project: Project, now: datetime) -> Project:
    """With the days shown open to planning, as far as they are not history."""
    return reopened_drafts(as_of(project, now))


def is_all_history(project: Project) -> bool:
    return all(project.diary.page(day).is_history for day in project.problem.days)


def require_days_ahead(project: Project) -> None:
    if is_all_history(project):
        raise RefusedError("These days have passed, and stay as they were. Their outcomes are under History.")


def planning_starts(project: Project, now: datetime) -> datetime | None:
    """What a published day has begun by now stays. None if all of the days shown can be planned."""
    shown = project.shown
    under_way = (shown.diary.tab(day) for day in (now.date(), now.date() - timedelta(1)) if day in shown.days)
    if now.date() in shown.days and any(tab.is_published and not tab.has_passed for tab in under_way):
        return max([now, *(datetime.combine(day + timedelta(1), time()) for day in shown.past_days)])
    past = [day for day in shown.past_days if shown.pages[day].planned.steps or day == min(shown.days)]
    return datetime.combine(max(past) + timedelta(1), time()) if past else None


def offers_start(project: Project, now: datetime) -> datetime | None:
    """A day that was never published can be planned again, but no customer is offered a time that is over."""
    since = planning_starts(project, now)
    return max(since or now, now) if now.date() in project.shown.days else since


def search_for_a_plan(
    project: Project, now: datetime, search_limit: "SearchLimit", listener: ProgressListener | None = None
) -> CheckedPlan:
    """The slow part of Plan, which changes nothing. The project must be `ready_to_plan`."""
    from core.planners.week import StartingPoint, plan_week  # these are slow to load

    if is_all_history(project):
        return as_it_stands(project.week, project.plan)
    since = planning_starts(project, now)
    usual = None if since else project.last_weeks_rounds  # or those before that moment would count as begun
    drafts = frozenset(
        day for day, page in project.shown.pages.items() if page.published is None and not page.has_passed
    )
    start = StartingPoint(project.plan or usual, project.published_plan, since, draft_days=drafts)

    def search(week: Problem, found: Plan | None) -> CheckedPlan:
        mending = replace(start, plan=found, promised=found, draft_days=frozenset())
        return plan_week(week, search_limit, listener, mending if found else start)

    return planned_with_regulars(project, since, search)


def plan(
    project: Project, now: datetime, search_limit: "SearchLimit", listener: ProgressListener | None = None
) -> Result:
    project = ready_to_plan(project, now)
    require_days_ahead(project)
    return accept("Plan", project, now, search_for_a_plan(project, now, search_limit, listener))


def accept(
    label: str,
    project: Project,
    now: datetime,
    new: CheckedPlan | Plan,
    moved: Collection[str] = (),
    elsewhere: Collection[str] = (),
) -> Result:
    """Take a plan of the days shown into the diary.

    `moved` are the visits that were moved on purpose, and `elsewhere` those of them that are going to other weeks.
    """
    checked, plan = (new, new.plan) if isinstance(new, CheckedPlan) else (None, new)
    before = project.plan or Plan(plan.first_day, plan.days)
    _require_the_past_kept(project, before, plan)
    shifted = sorted(v for v in before.held if v not in moved and _differ(place_in(before, v), place_in(plan, v)))
    plan = replace(plan, held=frozenset(plan.held & plan.attendance.keys()) - set(shifted))
    plan = with_old_reasons_marked(before, plan, moved)
    after = project.with_plan(plan)
    ahead = [day for day in after.shown.days if day not in after.shown.past_days]
    has_former = any(page.employees or page.sites for page in map(project.diary.page, ahead))
    tidy = remembering(after, project.week, ahead) if has_former else after
    tidy, dropped = (tidy, []) if checked else tidied(tidy, ahead)  # a bare plan may be from before an edit
    if checked and checked.problem.road_times is not project.week.road_times and checked.problem.street_map:
        tidy = replace(tidy, problem=replace(tidy.problem, road_times=checked.problem.road_times))
    notes = (
        *(_on_a_hold(before, plan, project.week.visit[visit]) for visit in shifted),
        *on_customers(project, before, plan, elsewhere),
        *dropped,
    )
    notes += () if project.diary.planned_days else tuple(on_sites_at_one_spot(project.week, plan))  # once is enough
    notes += tuple(on_regulars(project, before, plan, frozenset(moved)))
    result = as_of(tidy, now)
    is_as_checked = checked and result.diary is after.diary and not after.shown.past_days
    if is_as_checked and not has_former and _has_the_same_week(project, result, before, plan):
        result.shown.problem = project.week  # which takes long to work out again for a large office
    return Result(label, result, notes, replace(checked, plan=plan) if checked and is_as_checked else None)


def with_old_reasons_marked(before: Plan, plan: Plan, moved: Collection[str]) -> Plan:
    """A move by hand does not look at the visits that are left out, though it may have made room for them."""
    gone = (visit for visit in moved if _differ(place_in(before, visit), place_in(plan, visit)))
    freed = {name for visit in gone for name in before.team(visit)}
    old = {left for left in before.unplanned if left.reason.is_about_the_work_of(freed)}
    marked = (replace(u, reason=replace(u.reason, is_old=True)) if u in old else u for u in plan.unplanned)
    return replace(plan, unplanned=tuple(marked)) if old else plan


def _has_the_same_week(project: Project, result: Project, before: Plan, plan: Plan) -> bool:
    """What the days shown ask for depends on where a visit is planned only through links and trips beyond them."""
    is_alike = result.problem is project.problem and result.shown.days == project.shown.days
    return is_alike and not project.problem.links and before.attendance.keys() == plan.attendance.keys()


def _differ(one: Place | None, other: Place | None) -> bool:
    return (one and (one.team, one.start)) != (other and (other.team, other.start))


def _require_the_past_kept(project: Project, before: Plan, plan: Plan) -> None:
    shown = project.shown
    for visit in shown.problem.visits:
        if visit.has_happened and _differ(place_in(before, visit.id), place_in(plan, visit.id)):
            raise RefusedError(
                f"That would move {full_name_of(visit)}, which is {visit.status}. Mark it as open first."
            )
    rounds = rounds_of(shown, plan) if shown.past_days else {}
    for day in sorted(shown.past_days):
        was, now = (
            {(key, name, step.start.replace(tzinfo=None)) for key, own in each.attendance.items() for name, step in own}
            for each in (shown.pages[day].planned, rounds[day])
        )
        if was != now:
            raise RefusedError(f"That would change {day_text(day)}, which has passed and stays as it was.")


def _on_a_hold(before: Plan, plan: Plan, visit: Visit) -> str:
    def told(place: Place | None) -> str:
        return (
            f"with {listed(place.team)} on {day_text(place.start.date())} at {place.start:%H:%M}"
            if place
            else "unplanned"
        )

    was, now = (told(place_in(each, visit.id)) for each in (before, plan))
    return f"{undated_name_of(visit)} was held {was}. That cannot be kept, and it is now {now}."


def on_customers(
    project: Project, before: Plan, plan: Plan, elsewhere: Collection[str] = (), *, is_shown: bool = True
) -> Iterator[str]:
    """The visits `elsewhere` are going to other days. Unless `is_shown`, the scheduler is looking at another week."""
    whom_to_ring = f"The side panel{'' if is_shown else ' of that week'} says whom to ring."

    def is_as_told(one: Plan, name: str) -> bool:
        return name in one.attendance and project.week.visit[name].is_as_told(one.attendance[name][0][1].start)

    told = [visit for visit in project.week.visits if visit.told_from and visit.status is Status.OPEN]
    broken = [visit for visit in told if is_as_told(before, visit.id) and not is_as_told(plan, visit.id)]
    if dropped := [visit for visit in broken if visit.id not in plan.attendance and visit.id not in elsewhere]:
        yield f"Nobody comes, though the customer was told a time: {names_listed(dropped)}. {whom_to_ring}"
    if broken := [visit for visit in broken if visit not in dropped]:
        yield f"No longer at the time that the customer was told: {names_listed(broken)}. {whom_to_ring}"
    teams = ((v, set(before.team(v.id)), set(plan.team(v.id))) for v in told if is_as_told(plan, v.id))
    if others := [v for v, was, now in teams if was and was != now != set(v.told_employees)]:
        yield f"Other people come than the customer was told: {names_listed(others)}. {whom_to_ring}"


def clear(project: Project, now: datetime) -> Result:
    """What has happened stays, with the rest of its day or its trip."""
    project = ready_to_plan(project, now)
    require_days_ahead(project)
    shown, before = project.shown, project.plan
    if before is None:
        raise RefusedError("These days have no plan.")
    fixed, itineraries = shown.past_days | shown.problem.surroundings.added_days, []
    staying = {visit.id for visit in shown.problem.visits if visit.has_happened}
    trips = [
        (each, days)
        for each in before.itineraries
        for days in outings(workdays(shown.problem.employee[each.employee], each))
    ]
    kept: set[tuple[str, object]] = {(each.employee, day) for each in before.itineraries for day in fixed}
    while True:  # whoever shares a visit with a day that stays keeps theirs too
        count = len(kept), len(staying)
        for each, days in trips:
            visits = {step.visit for day in days for step in day.visits}
            if visits & staying or any((each.employee, day.date) in kept for day in days):
                kept |= {(each.employee, day.date) for day in days}
                staying |= visits
        if count == (len(kept), len(staying)):
            break
    for each in before.itineraries:
        steps = dated(shown.problem.employee[each.employee], each.steps)
        itineraries.append(Itinerary(each.employee, tuple(step for day, step in steps if (each.employee, day) in kept)))
    pins = tuple(pin for pin in before.pins if pin.visit in staying or (pin.employee, pin.day) in kept)
    after = project.with_plan(Plan(before.first_day, before.days, tuple(itineraries), pins=pins, held=before.held))
    empty = ((day, page) for day, page in after.shown.pages.items() if not (page.has_passed or page.planned.steps))
    pages = {day: replace(page, week=None, summary=None, employees=(), sites=()) for day, page in empty}
    after = remembering(replace(after, diary=after.diary.with_pages(pages)), after.problem, pages)
    notes = ("The days and trips on which something has happened stay.",) if staying else ()
    return Result("Clear the plan", as_of(after, now), notes)


def can_be_published(project: Project) -> bool:
    pages = [page for page in project.shown.pages.values() if page.week and not page.is_history]
    return bool(pages) and (project.has_changed_since_publishing or any(page.published is None for page in pages))


def publish(project: Project, now: datetime) -> Result:
    """From now on planning changes these days as little as it can, and each becomes history by passing."""
    project = ready_to_plan(project, now)
    require_days_ahead(project)
    if project.plan is None:
        raise RefusedError("These days have no plan yet.")
    week, plan = project.week, as_it_stands(project.week, project.plan).plan
    waiting = (week.visit[left.visit] for left in plan.unplanned)
    due = [visit for visit in waiting if visit.status is Status.OPEN and now.date() <= visit.dates[1] <= week.days[-1]]
    notes = (f"Published with nobody for {names_listed(due)}.",) if due else ()
    return Result("Publish", as_of(project.with_published(plan), now), notes)


def withdraw(project: Project, now: datetime) -> Result:
    project = as_of(project, now)
    require_days_ahead(project)
    ahead = ((day, page) for day, page in project.shown.pages.items() if not page.has_passed)
    pages = {
        day: replace(page, published=None, published_bookings=None, published_particulars={}) for day, page in ahead
    }
    begun = [day for day, page in pages.items() if page.visits]
    project, notes = as_drafts(replace(project, diary=project.diary.with_pages(pages)), begun)
    return Result("Withdraw the published plan", project, tuple(notes))
