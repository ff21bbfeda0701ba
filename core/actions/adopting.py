"""Make one diary of the separate plans that releases up to 1.1 kept, each under its first day."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta

from core.actions.editing import with_occurrences_folded
from core.actions.tidying import Why, days_ahead, remembering, tidied
from core.model.clock import day_text, days_from
from core.model.diary.page import Page, Rounds, Summary
from core.model.diary.project import Project
from core.model.planning.plan import Pin, Plan, Step
from core.model.planning.problem import Problem, monday_of
from core.model.planning.working_day import dated
from core.model.wanted.employee import Employee
from core.model.wanted.keys import VisitKey
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit
from core.model.words import counted, listed

_Steps = dict[date, dict[str, list[Step]]]  # by working day and employee


def with_earlier_plans(
    project: Project, plans: Mapping[date, Plan], published: Mapping[date, Plan]
) -> tuple[Project, list[str]]:
    """Stored copies of occurrences fold back into their series. Returns the project, and what the user should know."""
    copies = len(project.problem.visits)
    project = with_occurrences_folded(project, list(project.problem.visits))
    copies -= len(project.problem.visits)
    notes = (
        [f"{counted(copies, 'stored copy', 'stored copies')} of visits went back into their series."] if copies else []
    )
    by_rank = sorted(plans.values(), key=lambda p: (p.first_day in published, p.first_day, -p.days), reverse=True)
    steps, lost = _merged(project, by_rank)
    told, _ = _merged(project, sorted(published.values(), key=lambda plan: plan.first_day, reverse=True))
    if lost:
        days = listed(day_text(day) for day in sorted(set(lost.values())))
        notes.append(
            f"Plans overlapped on {days}. Where someone had two, the day with more outcomes was kept, or else the "
            f"published or the later plan's. These visits of the other are unplanned now: {listed(lost, most=40)}."
        )
    pages = {day: project.diary.page(day) for day in (*steps, *told)}
    for plan in reversed(by_rank):
        pages |= _with_decisions(project, plan, {day: pages[day] for day in _days_of(plan)}, steps)
    for day, own in told.items():
        lists = [plan.bookings for plan in published.values() if day in _days_of(plan)]
        bookings = None if lists[-1] is None else tuple(each for each in lists[-1] if day in each.days)
        pages[day] = replace(pages[day], published=_rounds(project, own), published_bookings=bookings)
    for day in steps:
        pages[day] = _with_its_visits(project, pages[day])
    project = replace(project, diary=project.diary.with_pages(pages))
    project = remembering(project, _with_all_named(project), days_ahead(project))
    return tidied(project, days_ahead(project), only=Why.OTHER_DATE)[0], notes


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


def _with_all_named(project: Project) -> Problem:
    """With a bare record for each person and place that a plan names and that was deleted."""
    pages = [page for _, page in project.diary.pages(project.diary.tabs)]
    names = {name for page in pages for name in page.planned.steps} - project.problem.employee.keys()
    places = {place for page in pages for place in page.places} - project.problem.site.keys()
    return project.problem.with_records([*map(Employee, names), *map(Site, places)])
