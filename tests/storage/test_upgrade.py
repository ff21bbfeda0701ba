"""A project in which the release with format 0006 planned, booked and published three weeks of invented visits."""

import shutil
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import Pin
from core.model.planning.trip_limits import with_answer
from core.model.wanted.trip_answer import TripAnswer, Trips
from core.model.wanted.visit import Status
from core.planners.checked_plan import as_it_stands
from core.planners.preparing.trip_question import TripQuestion
from core.planners.week import StartingPoint
from storage.project.backups import backups_of
from storage.project.file import ProjectFile, load_project
from storage.reports.itinerary.calendar import given_so_far
from tests.problems import MONDAY, planned

MONDAYS = [MONDAY + timedelta(7 * n) for n in range(3)]


@pytest.fixture
def path(tmp_path):
    return Path(shutil.copy(Path(__file__).parent / "released" / "three-weeks-in-0006.fieldweek", tmp_path))


def test_it_opens_whole_after_a_backup_and_saves_the_new_column(path):
    with ProjectFile(path) as file:
        project, problem = file.project, file.project.problem
        file.save(changed := project.at(MONDAY))
    assert (len(backups_of(path)) > 0, load_project(path)) == (True, changed)
    assert [len(own) for own in (problem.employees, problem.sites, problem.visits, problem.bookings)] == [2, 6, 8, 6]
    weeks = [project.at(day) for day in MONDAYS]
    assert sorted({tab.week for tab in project.diary.tabs.values()}) == MONDAYS
    assert all(given_so_far(week) and week.published_plan and not week.has_changed_since_publishing for week in weeks)
    assert [visit.id for visit in problem.visits if visit.status is Status.DONE] == ["Audit 1", "Call 1", "Workshop 1"]
    assert [week.plan.cost.total for week in weeks] == pytest.approx([1790.83, 784.67, 1790.83], abs=0.01)
    assert ({e.evenings_until for e in problem.employees}, problem.settings.trip_answer) == ({None}, TripAnswer())
    answered = with_answer(problem, TripAnswer(works_evenings=True))
    with ProjectFile(path) as file:
        file.save(replace(project, problem=answered))
    assert load_project(path).problem == answered and answered.employee["Bo"].evenings_until == 21 * HOUR


@pytest.mark.parametrize("week", range(3))
def test_each_published_week_keeps_its_tickets_and_breaks_no_rule(path, week):
    project = load_project(path).at(MONDAYS[week])
    checked = as_it_stands(project.week, project.plan)
    tickets = [step.number for step in checked.plan.itinerary["Ann"].steps if step.is_flight]
    assert (tickets, checked.violations, checked.plan.unplanned) == ([f"ZZ{week + 1}00", f"ZZ{week + 1}01"], (), ())
    assert not TripQuestion(project.week).is_needed


def test_a_visit_that_was_cut_for_its_commute_keeps_its_parts_if_pinned_or_published_and_is_else_planned_whole(path):
    def minutes(plan):
        return [step.seconds // MINUTE for _, step in plan.attendance.get("Workshop 3", ())]

    project = load_project(path).at(MONDAYS[2])
    start = StartingPoint(project.plan)
    published = planned(project.week, 100, starting_point=replace(start, promised=project.published_plan))
    assert (minutes(published.plan), published.violations) == ([150, 150, 90], ())
    assert minutes(project.plan) == [150, 150, 90]
    pinned = planned(project.week, 100, starting_point=replace(start, plan=project.plan.toggled(Pin("Workshop 3"))))
    assert (minutes(pinned.plan), pinned.violations) == ([150, 150, 90], ())
    (left,) = planned(project.week, 100, starting_point=start).plan.unplanned
    assert left.visit == "Workshop 3" and "Trips and evenings" in str(left.reason)
    result = planned(with_answer(project.week, TripAnswer(Trips.DRIVE, break_length=0)), 100, starting_point=start)
    assert (minutes(result.plan), result.violations) == ([390], ())
