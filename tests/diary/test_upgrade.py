"""A project in which release 1.1 planned, published and told three weeks of series, and then one day once more."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from core.actions.editing import edit
from core.actions.passing import as_of
from core.model.planning.plan import Pin
from core.planners.checked_plan import as_it_stands
from storage.project.file import ProjectFile, load_project
from storage.reports.diary.visits import standings_of
from storage.reports.itinerary.calendar import events_of, given_so_far
from storage.reports.wording.schedule import Schedule
from tests.diary.offices import day
from tests.diary.promises import breaches
from tests.problems import at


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
