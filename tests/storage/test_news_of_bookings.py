"""What travellers are told of their bookings after the plan is published."""

from dataclasses import replace

import pytest

from core.model.diary.project import Project
from core.model.wanted.transport import Booking, BookingKind
from core.planners.checked_plan import checked
from core.planners.preparing.travel import hubs_named_in
from core.rules.advice import advice_on
from storage.formats.style import Style
from storage.reports.wording.flight_news import flight_news
from storage.reports.wording.schedule import Schedule
from storage.reports.wording.travel_details import travel_details
from storage.spreadsheets.renaming import renamed_beside_the_data, renamed_problem
from tests.core.test_tickets import FLYER, ticket, untimetabled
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


@pytest.mark.parametrize(
    ("change", "told"), [({"leaves": at(1, 7, 45)}, "leaving 07:45"), ({"reference": "NEW7"}, "reference NEW7")]
)
def test_a_change_within_a_journey_that_begins_and_ends_as_before_is_told(change, told):
    legs = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 8), at(1, 10), "A2")
    problem = untimetabled().with_records(legs)
    project = Project(problem).with_published(planned(problem).plan)
    project = replace(project, problem=problem.with_records([replace(legs[1], **change)]))
    (news,) = flight_news(Schedule(checked(project.week, project.plan)), "Ann", project.published_plan, Style())
    assert project.has_changed_since_publishing
    assert news.startswith("Now booked: the flight A2 from CCC to BBB") and told in news


def test_a_hotel_that_the_plan_does_not_use_is_told_as_that(published):
    elsewhere = replace(HOTEL, destination="Between", reference="R2")
    (news,) = news_in(replace(published, problem=published.problem.with_records([elsewhere])))
    assert news.startswith("Booked: a hotel for Between") and news.endswith("Your itinerary does not use it.")


def on_the_car(car):
    """Of a trip from Tuesday to Wednesday: the itinerary's warnings, and the scheduler's."""
    flights = ticket("AAA", "BBB", at(1, 7), at(1, 9), "O1"), ticket("BBB", "AAA", at(2, 15), at(2, 17), "B1")
    before = planned(untimetabled().with_records(flights))
    schedule = Schedule(after := checked(before.problem.with_records([car]), before.plan))
    lines = (line for entry in schedule.entries("Ann") for line in travel_details(schedule, entry, Style()))
    advice = (each.message for each in advice_on(after.travel, after.plan))
    return [line for line in lines if "RENTAL CAR" in line], [line for line in advice if "rental car" in line]


def test_a_car_that_is_due_back_the_day_before_the_flight_is_told_to_both():
    (printed,), (advised,) = on_the_car(CAR)
    assert printed.startswith("THE RENTAL CAR IS BOOKED ONLY UNTIL Tue") and printed.endswith("17:00")
    assert "due back at 17:00 on Tuesday" in advised and "on Wednesday" in advised


def test_a_car_that_is_due_back_elsewhere_is_printed_so():
    assert on_the_car(replace(CAR, destination="CCC", arrives=at(2, 15)))[0] == [
        "THE RENTAL CAR IS BOOKED TO GO BACK AT CCC"
    ]


@pytest.mark.parametrize("fetched", [at(1, 10), at(2, 8)], ids=["on landing", "the next morning"])
def test_a_car_that_fits_its_trip_raises_no_warning(fetched):
    assert on_the_car(replace(CAR, leaves=fetched, arrives=at(2, 15))) == ([], [])


@pytest.mark.parametrize("is_refunded", [False, True])
def test_a_ticket_that_no_longer_fits_or_is_given_up_is_told_before_the_week_is_mended(is_refunded):
    home = ticket("BBB", "AAA", at(1, 17), at(1, 19), "B1")
    problem = untimetabled().with_records([home])
    project = Project(problem).with_published(planned(problem).plan)
    bookings = () if is_refunded else (replace(home, leaves=at(1, 13), arrives=at(1, 15)),)
    schedule = Schedule(checked(replace(problem, bookings=bookings), project.plan))
    news = flight_news(schedule, "Ann", project.published_plan, Style())[-1]
    if is_refunded:
        assert news.startswith("No longer booked: the flight B1 from BBB to AAA")
    else:
        assert news.startswith("Now booked: the flight B1") and "leaving 13:00" in news and "not fit it yet" in news


def test_a_ticket_home_to_the_towns_other_airport_is_marked_and_moves_no_airport():
    problem = untimetabled()
    beside = replace(next(hub for hub in problem.hubs if hub.code == "AAA"), code="AAB")
    flights = ticket("AAA", "BBB", at(1, 7), at(1, 9), "O1"), ticket("BBB", "AAB", at(1, 17), at(1, 19), "B1")
    before = planned(problem)
    booked = checked(replace(before.problem, hubs=(*problem.hubs, beside)).with_records(flights), before.plan)
    schedule = Schedule(booked)
    assert "YOUR CAR STANDS AT AAA" in list(travel_details(schedule, schedule.entries("Ann")[-1], Style()))
    advice = [each.message for each in advice_on(booked.travel, booked.plan)]
    assert "Ann lands at AAB on Tuesday 5 January, but left the car at AAA." in advice
    assert hubs_named_in(booked.plan.itineraries)["Home"] == "AAA"
    refunded = checked(replace(booked.problem, bookings=flights[:1]), booked.plan)
    assert refunded.plan.itinerary["Ann"].steps[-1].to_hub == "AAA"
