"""When the day goes wrong: take in the news, and mend the plan from that moment on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from core.actions.breaking_off import has_days_to_go
from core.actions.editing import edit
from core.actions.long_visits import with_those_broken_off, without_someone_who_goes_home
from core.actions.outcomes import mark, standing_of
from core.actions.outdated import on_outdated_visits
from core.actions.passing import as_of
from core.actions.planning import accept, require_days_ahead
from core.actions.result import RefusedError, Result
from core.actions.tidying import TravelLeft, with_travel_begun
from core.engine.running.budget import SearchLimit
from core.model.clock import DAY, day_text
from core.model.diary.project import Project
from core.model.planning.plan import Itinerary, Pin, Plan, Step
from core.model.planning.problem import Problem
from core.model.reasons.no_room import Busy
from core.model.wanted.employee import Employee, TimeOff
from core.model.wanted.journeys import Journey
from core.model.wanted.keys import VisitKey
from core.model.wanted.names import full_name_of, names_listed
from core.model.wanted.transport import Booking
from core.model.wanted.visit import Status, Visit
from core.model.words import listed
from core.planners import edits
from core.planners.checked_plan import CheckedPlan, as_it_stands
from core.planners.edits import place_in
from core.planners.edits.more_hours import MoreHours, with_more_hours
from core.planners.progress import ProgressListener
from core.rules.workday import outings, workdays

_LABEL = "Replan from now"
_NEAR = timedelta(hours=2)


@dataclass(frozen=True)
class News:
    overrunning: VisitKey | None = None
    overrun: int = 0  # seconds
    cancelled: VisitKey | None = None
    disruption: tuple[Journey, Booking, timedelta] | None = None  # a plane and its delay. Without one it is cancelled


def with_news(project: Project, now: datetime, news: News, since: datetime | None = None) -> Result:
    """The data with the news, and the plan that is still to be mended from `since`, or else from now."""
    project = as_of(project, now)
    problem = edits.with_disruption(project.problem, *news.disruption) if news.disruption else project.problem
    result = edit(_LABEL, project, replace(project, problem=problem), now)
    if news.overrunning:
        longer = _with_overrun(result.project, now, news.overrunning, news.overrun)
        result = replace(longer, notes=(*result.notes, *longer.notes))
    if news.cancelled is None:
        return result
    cancelled = mark(result.project, now, [news.cancelled], Status.CANCELLED)
    before, after = result.project.plan, cancelled.project
    if before and after.plan:
        after = after.with_plan(with_travel_begun(after.week, before, after.plan, since or now))
    notes = (note for note in cancelled.notes if not isinstance(note, TravelLeft))
    name = full_name_of(standing_of(result.project, news.cancelled).visit)
    return Result(_LABEL, after, (f"{name} is cancelled.", *result.notes, *notes))


def _with_overrun(project: Project, now: datetime, key: VisitKey, seconds: int) -> Result:
    """A visit that has days to go is broken off, so that the rest is planned anew.

    Otherwise its days may have kept it already, as the news often comes after the planned end, or on its last day.
    """

    def longer(visit: Visit) -> Visit:
        return replace(visit, duration=visit.duration + seconds)

    visit, days = project.catalogue.visit(key), project.diary.days_of(key)
    after = project.with_visits({key: longer(visit)} if visit else {})
    if has_days_to_go(project, now, key):
        return edit(_LABEL, project, after, now)
    pages = after.diary.pages(days if days and not project.diary.tab(days[-1]).has_passed else ())
    kept = {
        day: replace(page, visits={**page.visits, key: longer(page.visits[key])})
        for day, page in pages
        if key in page.visits
    }
    return Result(_LABEL, replace(after, diary=after.diary.with_pages(kept)))


def with_plan_from_a_file(project: Project, now: datetime, plan: Plan) -> Result:
    """It takes the place of the plan of the days shown. Holds and pins stay where it has their visits as before."""
    before = project.plan or Plan(plan.first_day, plan.days)
    moved = {name for name in before.attendance if place_in(before, name) != place_in(plan, name)}
    lost = [pin for pin in before.pins if pin.visit in moved]
    pins = dict.fromkeys((*plan.pins, *(pin for pin in before.pins if pin not in lost)))
    result = accept(
        _LABEL, project, now, replace(plan, days=len(project.week.days), held=before.held, pins=tuple(pins))
    )
    names = names_listed(project.week.visit[pin.visit] for pin in lost)
    unpinned = [f"No longer pinned, as the file has it elsewhere: {names}."] if lost else []
    return replace(result, notes=(*result.notes, *unpinned))


def sick_leave(employee: Employee, now: datetime, days: int) -> TimeOff:
    """The first of the days is the one that is under way. The last lasts until its night shift is over."""

    def end_of(day: date) -> datetime:
        hours = (shift.widest_hours[1] for shift in employee.shifts_on(day))
        return datetime.combine(day, time()) + timedelta(seconds=max([DAY, *hours]))

    yesterday = now.date() - timedelta(1)
    midnight = datetime.combine(yesterday, time())
    is_at_work = any(now < midnight + timedelta(seconds=each.work_hours[1]) for each in employee.shifts_on(yesterday))
    first = yesterday if is_at_work else now.date()
    return TimeOff(now, end_of(first + timedelta(days - 1)), employee.name, is_sudden=True)


class Way(NamedTuple):
    """A proposal, and the project if it is accepted."""

    proposal: edits.Proposal
    result: Result


def replan(
    project: Project,
    now: datetime,
    absence: TimeOff | None = None,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
    *,
    clock: datetime | None = None,
) -> Result:
    """The way that disturbs the fewest people, and asks for no more hours.

    Days pass by `clock`, if that is given, so that a replan can be tried out for another moment.
    """
    day = _BadDay(project, now, absence, clock or now)
    return day.accepted(edits.replan(day.week, day.plan, now, search_limit, listener))


def ways_to_replan(
    project: Project,
    now: datetime,
    absence: TimeOff | None = None,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
    *,
    clock: datetime | None = None,
) -> list[Way]:
    """The first is that of `replan`."""
    day = _BadDay(project, now, absence, clock or now)
    found = edits.proposals(day.week, day.plan, now, search_limit, listener)
    return [Way(each, day.accepted(each.checked, each.asks)) for each in found]


class _BadDay:
    """Someone who falls sick ends a short visit or leaves a long one, and goes home within their time off."""

    def __init__(self, project: Project, now: datetime, absence: TimeOff | None, clock: datetime) -> None:
        project = as_of(project, clock)
        require_days_ahead(project)
        if project.plan is None:
            raise RefusedError("These days have no plan yet.")
        plan, notes = project.plan, list[str]()
        if absence:
            absence = replace(absence, is_sudden=absence.start <= now)
            project, notes = without_someone_who_goes_home(project, absence) if absence.start == now else (project, [])
            absent, broken_off = with_those_broken_off(project.problem, _with(project, absence), now, in_drafts=True)
            project = replace(absent, problem=replace(absent.problem, time_off=project.problem.time_off))
            plan, unpinned = _unpinned_for(project.week, project.plan or plan, absence)
            notes += (*broken_off, *unpinned)
        self._project, self._absence, self._clock, self._notes = project, absence, clock, notes
        self.week, self.plan, self._now = _with(project, absence).week, plan, now

    def accepted(self, mended: CheckedPlan, asks: Sequence[MoreHours] = ()) -> Result:
        project = _with(self._project, self._absence)
        project = replace(project, problem=with_more_hours(project.problem, asks)) if asks else project
        result = accept(_LABEL, project, self._clock, mended)
        after = result.project
        assert after.plan
        notes = *self._notes, *result.notes, *on_outdated_visits(self._project.catalogue, after)
        notes += tuple(_on_holds_in_the_way(mended.problem, self.plan, mended.plan, self._now))
        return replace(result, notes=notes, checked=as_it_stands(after.week, after.plan))


def _on_holds_in_the_way(problem: Problem, before: Plan, after: Plan, now: datetime) -> Iterator[str]:
    """Those who were too busy for a lost visit may have a held one at about its time."""
    held = {name: place for name in sorted(after.held) if (place := place_in(after, name)) and place.start >= now}
    for left in after.unplanned:
        if isinstance(reason := left.reason, Busy) and (was := place_in(before, left.visit)):
            near = [
                problem.visit[name]
                for name, place in held.items()
                if abs(place.start - was.start) <= _NEAR and not set(place.team).isdisjoint(reason.people)
            ]
            if near:
                lost = full_name_of(problem.visit[left.visit])
                yield f"Held, and so not moved for {lost}: {names_listed(near)}. Releasing that may make room."


def _with(project: Project, off: TimeOff | None) -> Project:
    return replace(project, problem=project.problem.with_records([off])) if off and off.start < off.end else project


def _steps_during(absence: TimeOff, plan: Plan) -> list[Step]:
    steps = plan.itinerary.get(absence.employee, Itinerary("")).steps
    return [s for s in steps if not s.is_rest and absence.start <= s.start.replace(tzinfo=None) < absence.end]


def _unpinned_for(problem: Problem, plan: Plan, absence: TimeOff) -> tuple[Plan, list[str]]:
    """Sickness is later news than a pin. Someone who is pinned altogether stays so on their other days."""
    steps = _steps_during(absence, plan)
    visits = [step.visit for step in steps if step.visit]
    in_the_way = set(map(Pin, visits))
    for name, step in [(absence.employee, step) for step in steps] + [p for v in visits for p in plan.attendance[v]]:
        trips = outings(workdays(problem.employee[name], plan.itinerary[name]))
        in_the_way |= {Pin("", name, day.date) for days in trips if any(step in d.steps for d in days) for day in days}
    people = {Pin("", pin.employee) for pin in in_the_way if pin.employee}
    pins = [
        each
        for pin in plan.pins
        for each in ([replace(pin, day=day) for day in problem.days] if pin in people else [pin])
    ]
    gone = (pin for pin in dict.fromkeys(pins) if pin in in_the_way and pin.day not in problem.surroundings.past_days)
    names = [
        f"{pin.employee}'s {day_text(pin.day)}" if pin.day else full_name_of(problem.visit[pin.visit]) for pin in gone
    ]
    notes = [f"No longer pinned, since {absence.employee} is off: {listed(names)}."] if names else []
    return replace(plan, pins=tuple(dict.fromkeys(pin for pin in pins if pin not in in_the_way))), notes
