"""What travellers are told of hotels and cars after the plan is published."""

from dataclasses import replace

import pytest

from core.model.project import Project
from core.model.transport import Booking, BookingKind
from core.planners.checked_plan import checked
from storage.formats.style import Style
from storage.reports.flight_news import flight_news
from storage.reports.schedule import Schedule
from storage.spreadsheets.renaming import renamed_beside_the_data, renamed_problem
from tests.core.test_tickets import FLYER, untimetabled
from tests.problems import at, planned

HOTEL = Booking("Ann", BookingKind.HOTEL, "", "Far", at(1, 0), at(2, 0), reference="R1")
CAR = Booking("Ann", BookingKind.CAR, "BBB", "BBB", at(1, 10), at(1, 17), reference="C1")


@pytest.fixture(scope="module")
def published():
    problem = untimetabled().with_records([HOTEL, CAR, replace(FLYER, name="Bo"), replace(HOTEL, employee="Bo")])
    return Project(problem).with_published(planned(problem).plan)


def news_in(project):
    schedule = Schedule(checked(project.week, project.plan))
    news = (flight_news(schedule, name, project.published_plan, Style()) for name in project.problem.employee)
    return [line for own in news for line in own if "a hotel" in line or "a rental car" in line]


@pytest.mark.parametrize(
    ("collection", "names"), [("sites", {"Far": "Faraway"}), ("hubs", {"BBB": "BBX"}), ("employees", {"Ann": "Zoe"})]
)
def test_a_new_name_is_no_news(published, collection, names):
    project = replace(published, problem=renamed_problem(published.problem, {collection: names}))
    project = renamed_beside_the_data(project, collection, names, is_by_hand=True)
    assert (project.has_changed_since_publishing, news_in(project)) == (False, [])


@pytest.mark.parametrize(
    ("old", "change", "told"),
    [
        (CAR, {"leaves": at(1, 12)}, "12:00"),
        (CAR, {"destination": "CCC"}, "to give back at CCC"),
        (HOTEL, {"arrives": at(3, 0)}, "Thu"),
    ],
)
def test_a_booking_that_keeps_its_reference_is_told_as_changed(published, old, change, told):
    bookings = tuple(replace(each, **change) if each == old else each for each in published.problem.bookings)
    (news,) = news_in(replace(published, problem=replace(published.problem, bookings=bookings)))
    now, was = news.split(" It was ")
    assert now.startswith("Changed: ") and told in now and told not in was


def test_a_stay_beyond_the_days_that_are_planned_is_still_booked(published):
    problem = replace(published.problem, settings=replace(published.problem.settings, days=1))
    assert news_in(replace(published, problem=problem)) == []
