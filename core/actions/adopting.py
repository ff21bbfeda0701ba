"""Make one diary of the separate plans that releases up to 1.1 kept, each under its first day."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta

from core.actions.folding import with_occurrences_folded
from core.actions.naming import called
from core.actions.tidying import Why, days_ahead, remembering, tidied
from core.model.clock import day_text, days_from
from core.model.diary.diary import Split
from core.model.diary.page import Change, Page, Rounds, Summary
from core.model.diary.project import Project
from core.model.planning.plan import Pin, Plan, Step
from core.model.planning.problem import Problem, monday_of
from core.model.planning.series import occurrences
from core.model.planning.working_day import dated
from core.model.wanted.employee import Employee
from core.model.wanted.keys import VisitKey
from core.model.wanted.names import full_name_of
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit
from core.model.words import counted, listed

_Steps = dict[date, dict[str, list[Step]]]  # by working day and employee


def with_earlier_plans(
    project: Project, plans: Mapping[date, Plan], published: Mapping[date, Plan]
) -> tuple[Project, list[str]]:
    """Stored copies of occurrences fold back into their series. Returns the project, and what the user should know."""
    project, notes = _without_copies(project, plans.values())
    by_rank = sorted(plans.values(), key=lambda p: (p.first_day in published, p.first_day, -p.days), reverse=True)
    steps, lost = _merged(project, by_rank)
    told, _ = _merged(project, sorted(published.values(), key=lambda plan: plan.first_day, reverse=True))
    if lost:
        days = listed(day_text(day) for day in sorted(set(lost.values())))
        names = listed((called(project, visit) for visit in lost), most=40)
        notes.append(
            f"Plans overlapped on {days}. Where someone had two, the day with more outcomes was kept, or else the "
            f"published or the later plan's. These visits of the other are unplanned now: {names}."
        )
    pages = {day: project.diary.page(day) for day in (*steps, *told)}
    for plan in reversed(by_rank):
        pages |= _with_decisions(project, plan, {day: pages[day] for day in _days_of(plan)}, steps)
    for day, own in told.items():
        lists = [plan.bookings for plan in published.values() if day in _days_of(plan)]
        bookings = None if lists[-1] is None else tuple(each for each in lists[-1] if day in each.days)
        pages[day] = replace(pages[day], published=_rounds(project, own), published_bookings=bookings)
    planned = {key for page in pages.values() for key in page.planned.keys.values()}
    for day, page in pages.items():
        pages[day] = _with_its_misses(project, _with_its_visits(project, page), planned)
    project = replace(project, diary=project.diary.with_pages(pages))
    project = remembering(project, _with_all_named(project), days_ahead(project))
    project, redated = tidied(project, days_ahead(project), only=Why.OTHER_DATE)
    return project, [*notes, *redated]


def _without_copies(project: Project, plans: Iterable[Plan]) -> tuple[Project, list[str]]:
    """A copy that lies after the split of its series goes to the later part, unless a plan has both."""
    problem, notes = project.problem, []
    continued = {
        series.id: Split(later, series.repeat_until + timedelta(series.repeat_until < date.max))
        for series in problem.visits
        if series.repeat
        and series.repeat_until
        and (later := _later_part(series, series.repeat_until)) in problem.visit
    }
    split = replace(project, diary=replace(project.diary, continued=continued))
    in_use = problem.visit.keys() | {name for plan in plans for name in plan.attendance}
    rows = [each for row in problem.visits if (each := _following_the_split(project, split, row, in_use))]
    project = with_occurrences_folded(replace(split, problem=problem.with_records(rows)), rows)
    if copies := len(problem.visits) - len(project.problem.visits):
        notes.append(f"{counted(copies, 'stored copy', 'stored copies')} of visits went back into their series.")
    left = (row for row in project.problem.visits if row.status is Status.OPEN and row.id not in problem.links_of)
    if names := [full_name_of(row) for row in left if project.catalogue.occurrence_named(row.id)]:
        notes.append(
            f"These copies stay as visits of their own, since their series had ended or changed: "
            f"{listed(names, most=40)}. Cancel those that are no longer wanted, or are there twice."
        )
    return project, notes


def _later_part(series: Visit, last_day: date) -> str:
    """The id that those releases gave it."""
    return f"{series.id.partition(' from ')[0]} from {last_day + timedelta(last_day < date.max)}"


def _following_the_split(unsplit: Project, split: Project, row: Visit, in_use: Container[str]) -> Visit | None:
    """What the copy has of its own is laid over the later part's visit. None if that visit is there already."""
    old_key, key = (project.catalogue.occurrence_named(row.id) for project in (unsplit, split))
    if key is None or old_key is None or key == old_key:
        return row
    if split.catalogue.id_of(key) in in_use:
        return None
    series, day = replace(unsplit.problem.visit[old_key.series], repeat_until=None), key.slot.day
    old = next((visit for visit in occurrences(unsplit.problem, series, day, day) if visit.slot == key.slot), None)
    if row.has_happened or not (old and (new := split.catalogue.usual(key))):
        return row
    change = Change.between(old, row)
    return replace(new, id=row.id, slot=None, **(change.as_dict() if change else {}))


def _days_of(plan: Plan) -> list[date]:
    return days_from(plan.first_day, plan.first_day + timedelta(plan.days - 1))


def _key(project: Project, visit_id: str) -> VisitKey:
    return project.catalogue.key_named(visit_id) or visit_id


def _merged(project: Project, plans: list[Plan]) -> tuple[_Steps, dict[str, date]]:
    """Each employee's day comes from one plan, and each visit too. Also returns the visits that found no place."""
    offers = defaultdict(list)
    steps: _Steps = {day: {} for plan in plans for day in _days_of(plan)}
    for rank, plan in enumerate(plans):
        days = _days_of(plan)
        for itinerary in plan.itineraries:
            employee = project.problem.employee.get(itinerary.employee) or Employee(itinerary.employee)
            for day, step in dated(employee, itinerary.steps):
                offers[max(days[0], min(day, days[-1])), employee.name, rank].append(step)

    def outcomes(own: list[Step]) -> int:
        visits = (project.catalogue.visit(_key(project, step.visit)) for step in own if step.visit)
        return sum(bool(visit and visit.has_happened) for visit in visits)

    source, lost = dict[str, int](), dict[str, date]()
    for day, name, rank in sorted(offers, key=lambda offer: (-outcomes(offers[offer]), offer[2], offer[:2])):
        own = offers[day, name, rank]
        if name in steps[day]:
            over = [step for step in own if outcomes([step]) and source.setdefault(step.visit, rank) == rank]
            steps[day][name] = sorted([*steps[day][name], *over], key=lambda step: step.start)
            lost |= {step.visit: day for step in own if step.visit}
        else:
            steps[day][name] = [s for s in own if not s.visit or source.setdefault(s.visit, rank) == rank]
    return steps, {visit: day for visit, day in sorted(lost.items()) if visit not in source}


def _rounds(project: Project, steps: Mapping[str, list[Step]]) -> Rounds:
    keys = {step.visit: _key(project, step.visit) for own in steps.values() for step in own if step.visit}
    return Rounds({name: tuple(own) for name, own in steps.items()}, keys)


def _with_decisions(project: Project, plan: Plan, pages: Mapping[date, Page], steps: _Steps) -> dict[date, Page]:
    found = {}
    for day, page in pages.items():
        rounds = _rounds(project, steps[day])
        week = plan.first_day if plan.days == 7 else page.week or monday_of(day)
        found[day] = replace(
            page,
            week=week,
            planned=rounds,
            pinned=page.pinned | {rounds.keys[pin.visit] for pin in plan.pins if pin.visit in rounds.keys},
            pinned_days=page.pinned_days | {pin.employee for pin in plan.pins if pin.day == day},
            pinned_people=page.pinned_people
            | {p.employee for p in plan.pins if p.employee and p == Pin("", p.employee)},
        )
    first, last = min(found), max(found)
    found[first] = replace(
        found[first], summary=Summary(plan.days, plan.cost, plan.baselines, plan.planned_by_steady_crews)
    )
    reasons = {_key(project, left.visit): left.reason for left in plan.unplanned}
    found[last] = replace(found[last], reasons={**found[last].reasons, **reasons})
    return found


def _with_its_visits(project: Project, page: Page) -> Page:
    """Those with an outcome are remembered. One that has been deleted is cancelled, with what its steps tell of it."""
    visits = dict(page.visits)
    for name, steps in page.planned.steps.items():
        place = project.problem.employee.get(name, Employee(name)).start
        for step in steps:
            place = step.destination or place
            key = page.planned.keys.get(step.visit)
            wanted = project.catalogue.visit(key) if key else None
            if key and wanted and wanted.status is not Status.OPEN:
                visits[key] = wanted
            elif key and not wanted and place:
                visits[key] = Visit(step.visit, place, step.seconds, status=Status.CANCELLED)
    return replace(page, visits=visits)


def _with_its_misses(project: Project, page: Page, planned: Container[VisitKey]) -> Page:
    """Those releases took a missed visit out of the plan. The published plan still knows its day."""
    told = (key for key in (page.published.attendance if page.published else ()) if key not in planned)
    missed = {key: v for key in told if (v := project.catalogue.visit(key)) and v.status is Status.MISSED}
    return replace(page, visits={**missed, **page.visits})


def _with_all_named(project: Project) -> Problem:
    """With a bare record for each person and place that a plan names and that was deleted."""
    pages = [page for _, page in project.diary.pages(project.diary.tabs)]
    names = {name for page in pages for name in page.planned.steps} - project.problem.employee.keys()
    places = {place for page in pages for place in page.places} - project.problem.site.keys()
    return project.problem.with_records([*map(Employee, names), *map(Site, places)])
