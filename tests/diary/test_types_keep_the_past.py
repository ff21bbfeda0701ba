"""Deleting, giving or editing a type changes no visit that it is not meant for."""

from dataclasses import replace

import pytest

from core.actions.breaking_off import broken_off
from core.actions.carrying import carry_forward
from core.model.clock import DAY, HOUR, MINUTE
from core.model.diary.project import Project
from core.model.wanted.visit import Status, Visit
from core.model.wanted.visit_type import TYPED_FIELDS, VisitType, of_type
from storage.formats.report import write_report
from storage.project.file import create_project, load_project
from storage.reports.office.data import DataReport
from storage.spreadsheets.columns import SITES, VISIT_TYPES, VISITS
from storage.spreadsheets.edits import deleted
from tests.diary.desk import Office, daily
from tests.diary.offices import day
from tests.diary.test_visit_types import (
    BATH,
    CALL,
    MONDAYS,
    TUESDAYS,
    WEDNESDAYS,
    change_one,
    imported,
    minutes,
    with_types,
)
from tests.problems import at, person


def values(office, *names):
    visits = map(office.project.catalogue.as_in_files, office.keys(*names))
    return [[getattr(visit, field) for field in TYPED_FIELDS] for visit in visits]


def through_an_export(office, folder, project):
    write_report(DataReport(office.project.as_in_files()), folder / "data.xlsx")
    office.project = project
    office.change(imported(project, folder / "data.xlsx"))


@pytest.fixture
def published():
    office = with_types(of_type(daily(), CALL), *(of_type(Visit(name, "5", date=day(0)), CALL) for name in "AB"))
    office.plan(publishes=True)
    office.now = at(0, 20)
    return office


def test_a_deleted_types_hour_does_not_give_way_to_the_site():
    office = with_types(of_type(daily(), CALL), of_type(Visit("A", "5"), CALL))
    office.type(SITES, "5", duration="25")
    office.type(VISIT_TYPES, "Call", duration="60")
    office.change(deleted(office.project, VISIT_TYPES, ["Call"]))
    office.type(SITES, "5", duration="20")
    assert minutes(office, "A", MONDAYS) == [60, 60]


def test_an_occurrence_of_another_type_follows_that_after_its_series_type_is_deleted():
    office = with_types(of_type(daily(), CALL))
    change_one(office, MONDAYS, type="Bath")
    change_one(office, TUESDAYS, type="")
    office.change(deleted(office.project, VISIT_TYPES, ["Call"]))
    assert minutes(office, MONDAYS, TUESDAYS, WEDNESDAYS) == [50, 60, 30]
    office.type(VISIT_TYPES, "Bath", duration="55")
    assert minutes(office, MONDAYS) == [55]


def test_a_type_that_is_only_a_name_changes_no_duration():
    office = with_types(replace(daily(), duration=HOUR), Visit("A", "5"), Visit("B", "5"))
    office.type(SITES, "5", duration="25")
    office.type(VISITS, "A", type="Chat")
    office.type(VISITS, "B", type="Call")
    change_one(office, MONDAYS, type="Chat")
    assert minutes(office, "A", "B", MONDAYS) == [60, 30, 60]


def test_a_published_visit_that_is_over_keeps_what_it_had_until_it_is_booked_again(published):
    published.now = at(1, 7)
    published.type(VISIT_TYPES, "Call", duration="45")
    published.type(VISITS, "A", notes="No word yet")
    assert minutes(published, "A", "B", WEDNESDAYS) == [30, 30, 45]
    published.mark("A", Status.DONE)
    published.do(carry_forward, published.keys("B"))
    assert minutes(published, "A", "B") == [30, 45]


def test_a_cancelled_occurrence_keeps_what_it_had_until_it_is_opened(published, tmp_path):
    published.mark(WEDNESDAYS, Status.CANCELLED)
    before = values(published, WEDNESDAYS)
    published.type(VISIT_TYPES, "Call", duration="45", needs="Gas", people="2", earliest_start="10:00")
    create_project(tmp_path / "office.fieldweek", published.project)
    published.project = load_project(tmp_path / "office.fieldweek")
    assert values(published, WEDNESDAYS) == before
    published.mark(WEDNESDAYS, Status.OPEN)
    assert values(published, WEDNESDAYS) == values(published, TUESDAYS) != before


@pytest.mark.parametrize("is_new", [True, False])
def test_what_is_over_comes_back_from_an_export_as_it_was(published, tmp_path, is_new):
    published.type(VISITS, "B", people="1")
    outcomes = {"A": Status.DONE, "B": Status.DONE, MONDAYS: Status.DONE, WEDNESDAYS: Status.CANCELLED}
    for name, status in outcomes.items():
        published.mark(name, status)
    before = values(published, *outcomes)
    published.type(VISIT_TYPES, "Call", needs="2x Gas", people="2", earliest_start="14:00", priority="1")
    through_an_export(published, tmp_path, Project() if is_new else published.project)
    assert values(published, *outcomes) == before


def test_the_usual_priority_comes_back_from_an_export_where_the_type_has_another(tmp_path):
    office = with_types(of_type(Visit("A", "5"), BATH))
    office.type(VISITS, "A", priority="2")
    through_an_export(office, tmp_path, Project())
    assert office.project.problem.visit["A"].priority == 2


def test_the_rest_of_a_visit_that_was_broken_off_may_start_at_any_time():
    refit = VisitType("Refit", 20 * HOUR, earliest_start=8 * HOUR, latest_start=9 * HOUR)
    office = Office([person()], [Visit("For its site", "15")])
    problem = replace(office.project.problem, visits=(), visit_types=(refit,))
    office.project = Project(problem.with_records([of_type(Visit("R", "15", date=day(0)), refit)]))
    office.plan(publishes=True)
    office.now = at(1, 6)
    project, _ = broken_off(office.project, office.now, *office.keys("R"))
    assert project.problem.visit["R"].start_window == (0, DAY - MINUTE)
