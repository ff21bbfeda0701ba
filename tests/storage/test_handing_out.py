import csv
import email
import email.policy
import random
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest
from icalendar import Calendar

from core.actions.telling import announcements
from core.model.clock import HOUR, MINUTE
from core.model.diary.history import suggestions
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.employee import TimeOff
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit
from core.planners.checked_plan import as_it_stands
from core.rules.advice import advice_on
from storage.formats.mail import draft, recipients_in
from storage.formats.spreadsheet import write_csv
from storage.formats.style import Style
from storage.formats.table import Table
from storage.reports.diary.history import history, time_sheets
from storage.reports.itinerary.calendar import given_so_far, with_handed_out
from storage.reports.office.notices import NoticesReport
from storage.reports.office.week import WeekReport
from storage.spreadsheets.values.kind import unguarded
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem


def events(report):
    return Calendar.from_ical(report.calendar()).walk("VEVENT")


@pytest.mark.parametrize("seed", range(8))
def test_a_calendar_that_imports_what_it_is_sent_always_equals_the_plan(seed):
    rng, calendar = random.Random(seed), {}
    project = Project(on_a_road([person(), person("Bo", "9")], [Visit("V", "5")], days=7))
    for n in range(14):
        project = project.at(MONDAY + timedelta(7 * rng.randrange(3)))
        gone = {visit.id for visit in project.week.visits if rng.random() < 0.3}
        new = [Visit(f"{site} #{n}", site) for site in rng.sample(["0", "5", "9"], rng.randrange(3))]
        project = replace(project, problem=project.problem.without(gone).with_records(new))
        project = project.with_plan(planned(project.week, 20, n).plan)
        report = WeekReport(as_it_stands(project.week, project.plan), given=given_so_far(project))
        for event in events(report):
            calendar[event["uid"]] = event
        project = with_handed_out(project, report.schedule)
        live = sorted(event["dtstart"].dt for event in calendar.values() if event["status"] == "CONFIRMED")
        assert live == sorted(
            step.start
            for _, page in project.diary.pages(project.diary.tabs)
            for p in page.planned.attendance.values()
            for _, step in p
        )


def test_a_visit_without_id_or_date_is_another_event_next_week_and_one_with_an_id_is_not():
    problem = on_a_road([person()], [Visit("5 #1", "5"), Visit("J7", "5")])
    this, following = (
        {e["description"]: e["uid"] for e in events(WeekReport(planned(problem.starting(MONDAY + timedelta(n)))))}
        for n in (0, 7)
    )
    assert (this["J7"] == following["J7"], this["Visit"] == following["Visit"]) == (True, False)


def test_an_idle_employees_file_has_a_component():
    result = planned(on_a_road([person(), person("Bo", "90")], [Visit("V", "5")]))
    assert [part.name for part in Calendar.from_ical(WeekReport(result, ["Bo"]).calendar()).subcomponents] == [
        "VTIMEZONE"
    ]


def test_a_night_shift_across_a_change_of_the_clocks():
    nights = person(start="London", works_on=(5,), work_from=22 * HOUR, work_to=6 * HOUR)
    visit = Visit("V", "London", earliest_start=4 * HOUR, latest_start=4 * HOUR)
    problem = Problem(
        (nights,),
        (Site("London", latitude=51.5, longitude=-0.1),),
        (visit,),
        settings=Settings(date(2027, 3, 27), 1, time_zones=True),
    )
    assert events(WeekReport(planned(problem)))[0]["dtstart"].dt == datetime(2027, 3, 28, 3, tzinfo=UTC)


def test_users_text_stays_text_in_the_page_its_links_mail_headers_and_csv(tmp_path):
    site = Site("5", address='1 "A" St&x=<y>', phone='+44 (0)113 496 0000"><script>', notes="<script>alert(1)</script>")
    page = WeekReport(planned(on_a_road([person()], [Visit("V", "5")], sites=[site]))).web_page()
    assert (
        "<script" in page,
        'href="tel:+441134960000"' in page,
        "destination=1%20%22A%22%20St%26x%3D%3Cy%3E" in page,
    ) == (False, True, True)
    message = email.message_from_bytes(
        draft("a@example.org\nBcc: b@example.org", "Hi\r\nBcc: c@example.org", "", {}), policy=email.policy.default
    )
    assert (message["To"], message["Bcc"]) == ("a@example.org", None)
    write_csv(tmp_path / "a.csv", Table("", ["A"], [["x;=3+3"]]))
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        (_, (cell,)) = csv.reader(file)
    assert (cell, unguarded(cell)) == ("x;'=3+3", "x;=3+3")


@pytest.mark.parametrize("seed", range(40))
def test_rounded_starts_leave_the_plan_valid(seed):
    problem = random_problem(seed, crews=seed % 4 == 0)
    result = planned(replace(problem, settings=replace(problem.settings, round_starts_to=15 * MINUTE)), 60, seed)
    assert result.violations == ()
    assert all(
        step.start.minute % 15 == step.start.second == 0 for p in result.plan.attendance.values() for _, step in p
    )


def test_a_window_that_was_told_is_kept_or_the_customer_is_to_be_rung():
    problem = on_a_road([person()], [Visit("A", "5", 3 * HOUR, latest_start=9 * HOUR), Visit("B", "9")])
    notices = NoticesReport(problem, announcements(Project(problem).with_plan(planned(problem).plan)))
    assert "Ann will arrive between 10:15 and 12:15" in notices.handouts(Style())[1].blocks[0]
    told = problem.without({"A"}).with_records(each.visit for each in notices.told["9"])
    assert planned(told).plan.attendance["B"][0][1].start == at(0, 10, 15)
    result = planned(told.with_records([TimeOff(at(0, 0), at(0, 13), "Ann")]))
    assert (result.figures.planned, advice_on(result.travel, result.plan)[0].message[:7]) == (1, "Ring 9.")


def test_time_sheets_history_and_suggested_durations_come_from_the_actual_times():
    visits = [Visit(f"V{n}", "30", date=MONDAY + timedelta(n)) for n in range(5)]
    project = Project(on_a_road([person()], visits, days=5))
    project = project.with_plan(planned(project.week).plan)
    done = (
        replace(v, status=Status.DONE, actual_start=(510 + 10 * n) * MINUTE, actual_end=(600 + 10 * n) * MINUTE)
        for n, v in enumerate(visits[:4])
    )
    project = replace(project, problem=project.problem.with_records(done))
    assert time_sheets(project, MONDAY, MONDAY + timedelta(6))[0].rows[0][:6] == ["Ann", 5, 4, 5, 6, 5]
    assert history(project, "Week").rows == [[MONDAY, 5, 300, 50, 22.2, 50, 0, 0]]
    (suggestion,) = suggestions(project)
    assert [visit.duration // MINUTE for visit in suggestion.applied(project).problem.visits] == [60, 60, 60, 60, 90]


@pytest.mark.parametrize(
    ("cell", "addresses"),
    [
        ("r&d@example.org", ["r&d@example.org"]),
        ("renée.smith@example.org", ["renée.smith@example.org"]),
        ("ann@bücher.example", ["ann@bücher.example"]),
        ("o'neal+a=b@example.org; bo@example.org", ["o'neal+a=b@example.org", "bo@example.org"]),
        ("Reed, Ann <ann@example.org>, bo@example.org (work)", ["ann@example.org", "bo@example.org"]),
    ],
)
def test_an_address_is_used_whole(cell, addresses):
    assert recipients_in(cell) == (addresses, [])
    assert f"To: {', '.join(addresses)}\r\n" in draft(cell, "Hi", "", {}).decode()


@pytest.mark.parametrize(
    "cell", ["ann smith@example.org", "ann,smith@example.org", "ann@b@example.org", "ann@example", "a..b@example.org"]
)
def test_what_is_not_wholly_an_address_is_reported_and_not_used(cell):
    assert recipients_in(cell) == ([], [cell])
    assert b"To:" not in draft(cell, "Hi", "", {})
