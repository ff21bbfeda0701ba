"""Only the customers whom a change affects get a new notice, and it says what was and what is."""

from dataclasses import replace
from datetime import time

import pytest

from core.actions import placing, planning, telling
from core.actions.series import end_series
from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.wanted.employee import TimeOff
from core.model.wanted.visit import Link, LinkKind, Status, Visit
from core.rules.advice import advice_on
from core.rules.notices import Cause
from storage.formats.report import write_report
from storage.formats.style import Style
from storage.project.file import create_project, load_project
from storage.reports.office.data import ExportReport
from storage.reports.office.notices import NoticesReport
from storage.reports.wording.customer_news import sentences_for
from storage.sources.recording import with_import
from storage.spreadsheets.columns import EMPLOYEES, SITES, VISITS
from storage.spreadsheets.edits import deleted
from storage.spreadsheets.importer import import_files
from tests.diary.desk import Office, daily
from tests.diary.offices import day
from tests.problems import at, person

JOB, ROUND = "Your visit on Tuesday 5 January at 10:00", "Round 2027-01-07"


@pytest.fixture
def office():
    """Ann has a daily round at 8:30 and a job on Tuesday at ten, and their customers know. Bo lives further off."""
    visits = [
        daily(earliest_start=8 * HOUR + 1800, latest_start=8 * HOUR + 1800),
        Visit("Job", "6", date=day(1), earliest_start=10 * HOUR, latest_start=10 * HOUR),
    ]
    office = Office([person(), person("Bo", "20")], visits)
    office.plan(publishes=True)
    assert set(tell(office)) == {"Job", *(f"Round {day(n)}" for n in range(5))}
    return office


def causes(office):
    return {notice.visit.id: notice.cause for notice in telling.notices_in(office.project)}


def tell(office):
    """Those affected. Returns the words for each visit, after which no notice may be due."""
    due = [each for each in telling.announcements(office.project) if each.notice]
    office.do(telling.tell, [each.visit for each in due])
    assert causes(office) == {}
    return {each.visit.id: " ".join(sentences_for(each, Style())) for each in due}


def to_ring(office):
    advice = advice_on(office.checked.travel, office.checked.plan, telling.notices_in(office.project))
    return [each.message for each in advice if each.notices]


def reopened(office, folder):
    create_project(path := folder / "office.fieldweek", office.project)
    assert load_project(path) == office.project
    office.project = load_project(path)


@pytest.mark.parametrize("name", ["Job", ROUND])
def test_another_person_at_the_same_time_is_news_for_that_customer_alone(office, name, tmp_path):
    office.do(placing.move, office.keys(name), "Bo")
    office.do(planning.publish)
    reopened(office, tmp_path)
    assert causes(office) == {name: Cause.OTHER_PEOPLE}
    assert to_ring(office)[0].endswith(f"with Ann, and {name.split()[0]} is now with Bo.")
    assert tell(office)[name].endswith("keeps its time, but Bo will come instead of Ann.")


def test_a_notice_of_another_time_says_what_it_was_and_what_it_is(office):
    office.type(VISITS, "Job", earliest_start="14:00", latest_start="14:00")
    office.do(placing.move, ["Job"], "Bo", day(1), time(14))
    assert causes(office) == {"Job": Cause.OTHER_TIME}
    (row,) = NoticesReport(office.project.week, telling.announcements(office.project)).tables()[0].rows[-1:]
    assert row[5:16] == ["Job", day(1), time(14), time(14), "Bo", "", "other time", day(1), time(10), time(10), "Ann"]
    assert tell(office) == {
        "Job": f"{JOB} has moved. On Tuesday 5 January, Bo will come instead of Ann, and will arrive at 14:00."
    }


def test_a_visit_that_goes_to_another_week_is_told_of_in_the_week_that_it_left(office):
    office.type(VISITS, "Job", date=str(day(9)))
    assert causes(office) == {"Job": Cause.NOT_PLANNED}
    office.show(7)
    office.plan()
    office.show(0)
    assert tell(office) == {"Job": f"{JOB} has moved. On Wednesday 13 January, Ann will arrive at 10:00."}


def test_a_dropped_visit_is_told_of_once_and_is_new_when_it_is_planned_again(office):
    free = office.project.problem
    office.change(replace(office.project, problem=free.with_records([TimeOff(at(1, 10), at(2, 0))])))
    office.plan()
    assert tell(office) == {"Job": f"{JOB} cannot take place then. We will be in touch about another time."}
    office.change(replace(office.project, problem=replace(office.project.problem, time_off=())))
    office.plan()
    assert (causes(office), to_ring(office)) == ({"Job": Cause.NEW}, [])


@pytest.mark.parametrize("name", ["Job", ROUND])
def test_a_cancelled_visit_is_told_of_once(office, name):
    office.mark(name, Status.CANCELLED)
    assert to_ring(office)[0].endswith(f"and {name.split()[0]} is cancelled.")
    assert [words[-13:] for words in tell(office).values()] == ["is cancelled."]
    assert not next(each for each in office.listed() if each.visit.id == name).visit.told_from


def test_a_deleted_visit_is_told_of_once_under_its_sites_new_name(office, tmp_path):
    office.change(deleted(office.project, VISITS, ["Job"]))
    office.type(SITES, "6", name="Mrs Oak")
    reopened(office, tmp_path)
    assert to_ring(office)[0].startswith("Ring Mrs Oak.")
    assert tell(office) == {"Job": f"{JOB} is cancelled."}


def test_the_visits_of_an_ended_series_are_called_off_and_are_new_if_it_goes_on(office):
    office.do(end_series, *office.keys(ROUND))
    assert causes(office) == {ROUND: Cause.CANCELLED, f"Round {day(4)}": Cause.CANCELLED}
    tell(office)
    office.type(VISITS, "Round", repeat_until="")
    office.plan()
    assert causes(office) == {ROUND: Cause.NEW, f"Round {day(4)}": Cause.NEW}


def test_a_stay_in_hospital_that_is_taken_back_before_anyone_is_told_is_no_news(office):
    office.type(SITES, "5", closed_on=str(day(3)))
    assert causes(office) == {ROUND: Cause.CANCELLED}
    office.type(SITES, "5", closed_on="")
    office.plan()
    assert causes(office) == {}


def test_a_new_rhythm_that_keeps_a_told_visit_calls_off_only_the_others(office):
    office.type(VISITS, "Round", repeat="1 per week")
    assert list(causes(office).values()) == [Cause.CANCELLED] * 4


def test_a_new_name_for_an_employee_is_no_news(office):
    office.type(EMPLOYEES, "Ann", name="Ann Reed")
    assert ({each.visit.told_employees for each in office.listed()}, causes(office)) == ({("Ann Reed",)}, {})


def test_customers_still_expect_someone_who_has_been_deleted(office):
    office.change(deleted(office.project, EMPLOYEES, ["Ann"]))
    office.plan(publishes=True)
    assert [words.endswith("Bo will come instead of Ann.") for words in tell(office).values()] == [True] * 6


@pytest.mark.parametrize("publishes_again", [False, True])
def test_a_visit_that_was_told_without_names_goes_by_the_published_team(office, publishes_again):
    office.type(VISITS, "Job", told_employees="")
    assert causes(office) == {}
    office.do(placing.move, ["Job"], "Bo")
    if publishes_again:
        office.do(planning.publish)
    assert tell(office) == {"Job": f"{JOB} keeps its time, but Bo will come instead of Ann."}


def test_an_export_carries_who_was_told_into_another_project(office, tmp_path):
    write_report(ExportReport(office.project.as_in_files(), None), path := tmp_path / "all.xlsx", None)
    other = Office([person()], [])
    other.project = Project()
    other.change(with_import(other.project, import_files([path], other.project.problem), None))
    assert [each.visit.told_employees for each in other.listed()] == [("Ann",)] * 6


def test_a_visit_that_has_begun_needs_no_notice(office):
    office.do(placing.move, ["Job"], "Bo")
    assert [len(telling.notices_in(office.project, at(1, hour))) for hour in (9, 11)] == [1, 0]


def test_a_told_visit_that_a_link_leaves_no_day_is_due_a_notice_in_its_new_week():
    visits = [Visit("First", "5", date=day(0)), Visit("Second", "5", date=day(1))]
    office = Office([person()], visits, links=[Link("First", "Second", LinkKind.AFTER_END)])
    office.plan(publishes=True)
    tell(office)
    office.type(VISITS, "First", date=str(day(9)))
    office.show(7)
    assert causes(office) == {"First": Cause.NOT_PLANNED}
