"""A project in which release 1.1 planned, published and told three weeks of series, and then one day once more."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from core.actions.adopting import with_earlier_plans
from core.actions.editing import edit
from core.actions.passing import as_of
from core.model.diary.project import Project
from core.model.planning.plan import Itinerary, Pin, Plan, Step, StepKind
from core.model.wanted.visit import Status, Visit
from core.planners.checked_plan import as_it_stands
from storage.project.file import ProjectFile, load_project
from storage.reports.diary.visits import standings_of
from storage.reports.itinerary.calendar import events_of, given_so_far
from storage.reports.wording.schedule import Schedule
from tests.diary.offices import day, repeat
from tests.diary.promises import breaches
from tests.problems import at, on_a_road, person


@pytest.fixture
def opened(tmp_path):
    path = Path(shutil.copy(Path(__file__).parents[1] / "storage/released/series-in-0006.fieldweek", tmp_path))
    with ProjectFile(path) as file:
        assert load_project(path) == file.project
        return file


def listed(project, first):
    return {each.visit.id: each for each in standings_of(project.at(day(first)).shown)}


def test_copies_fold_back_into_their_series_with_whatever_differs(opened):
    project = opened.project
    assert list(project.problem.visit) == ["Boiler", "Fern am", "Oak bath", "Review", "Survey", "Urgent"]
    assert listed(project, 0)["Fern am 2027-01-04"].times == (at(0, 8, 20), at(0, 9))
    assert {each.state for each in listed(project, 0).values()} == {"done"}
    assert listed(project, 7)["Fern am 2027-01-12"].state == "missed"
    series = replace(project.problem.visit["Fern am"], notes="Insulin")
    after = edit("Edit", project, replace(project, problem=project.problem.with_records([series])), at(13, 9)).project
    ferns = [each.visit for name, each in listed(after, 14).items() if name.startswith("Fern")]
    assert [visit.notes for visit in ferns] == ["Insulin", "Insulin", "Key next door", "Insulin", "Insulin"]
    assert all(visit.told_from for visit in ferns)


def test_overlapping_plans_are_settled_with_a_note(opened):
    week = opened.project.at(day(14))
    assert "Thursday 21 January" in opened.upgrade_notes[1] and "Urgent" in opened.upgrade_notes[1]
    assert (breaches(week), listed(week, 14)["Urgent"].state, week.plan.pins) == (set(), "unplanned", (Pin("Boiler"),))


def test_past_weeks_keep_their_cost_and_someone_who_was_deleted(opened):
    project = as_of(opened.project, at(14, 6))
    weeks = [as_it_stands(week.week, week.plan) for week in (project.at(day(0)), project.at(day(7)))]
    assert [(week.plan.cost.total, week.violations) for week in weeks] == [(74, ()), (70, ())]
    assert listed(project, 0)["Survey"].team == ["Cy"]


def test_calendars_keep_the_ids_that_they_were_given(opened):
    week = opened.project.at(day(7))
    events = list(events_of(Schedule(as_it_stands(week.week, week.plan)), ["Ann", "Bo"], given_so_far(week)))
    assert {event.uid for event in events} == {event.uid for event in given_so_far(week)}
    assert (len(events), any(event.is_cancelled for event in events)) == (8, False)


def old_week(*names):
    steps = (Step(StepKind.VISIT, at(n, 8), at(n, 9), name) for n, name in enumerate(names) if name)
    return {day(0): Plan(day(0), 7, (Itinerary("Ann", tuple(steps)),))}


def old_split():
    """As release 1.1 left a series that was told, and then changed from its second visit on."""
    first = Visit("Fern", "0", repeat=repeat("Mon-Wed"), repeat_until=day(0))
    later = replace(first, id="Fern from 2027-01-05", repeat_from=day(1), repeat_until=None, notes="Insulin")
    told = (Visit(f"Fern {day(n)}", "0", date=day(n), told_from=at(n, 8), told_until=at(n, 10)) for n in range(3))
    return Project(on_a_road([person()], [first, later, *told], days=7))


def test_copies_after_a_split_go_to_the_later_series_and_are_not_there_twice():
    plans = old_week(*(f"Fern {day(n)}" for n in range(3)))
    project, _ = with_earlier_plans(old_split(), plans, plans)
    found = [(each.state, each.visit.notes, each.visit.told_from) for each in listed(project, 0).values()]
    assert found == [("planned", "", at(0, 8)), ("planned", "Insulin", at(1, 8)), ("planned", "Insulin", at(2, 8))]


def test_a_copy_that_was_planned_beside_its_later_self_is_kept_and_named():
    project, notes = with_earlier_plans(old_split(), old_week("", "Fern from 2027-01-05 2027-01-05"), {})
    assert "Fern 2027-01-05" in project.problem.visit and "Fern 2027-01-05. Cancel those" in notes[1]


def test_a_missed_visit_returns_to_its_published_day_and_one_with_a_new_date_is_named():
    visits = [Visit("Missed", "0", status=Status.MISSED), Visit("Moved", "0", date=day(9))]
    old = Project(on_a_road([person()], visits, days=7))
    project, notes = with_earlier_plans(old, old_week("Moved"), old_week("Moved", "Missed"))
    assert listed(project, 0)["Missed"].days == (day(1),) and "as now for another day: 1 visit (Moved)" in notes[0]
