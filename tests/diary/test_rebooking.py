"""Tickets that are bought while the week is under way. A flight takes two hours, and an hour before it to check in."""

from dataclasses import replace
from datetime import timedelta

import pytest

from core.actions import planning, replanning
from core.actions.booking import find_slots
from core.actions.passing import as_of
from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.wanted.journeys import Journey
from core.model.wanted.transport import Booking, BookingKind
from core.model.wanted.visit import Visit
from core.planners.checked_plan import as_it_stands, checked
from core.planners.edits import (
    fit_of,
    mended_around_bookings,
    misfits,
    place_in,
    replan,
    with_disruption,
    with_exceptions,
)
from storage.formats.style import Style
from storage.reports.office.to_book import to_book
from storage.reports.wording.flight_news import flight_news
from storage.reports.wording.schedule import Schedule
from tests.core.test_tickets import AT_NOON, ticket, untimetabled
from tests.core.test_trips import FLYER, TUESDAY, flying
from tests.diary.desk import QUICK
from tests.problems import MONDAY, at, planned

TWO_DAYS = [replace(AT_NOON, id=f"V{n}", date=MONDAY + timedelta(n)) for n in range(2)]


def published(*bookings):
    """Ann flies out on Monday morning, and home on Tuesday at four."""
    problem = untimetabled(TWO_DAYS, cost_per_night=100.0).with_records(bookings)
    return planning.publish(Project(problem).with_plan(planned(problem).plan), at(-1, 9)).project


def booked(project, *bookings):
    return replace(project, problem=project.problem.with_records(bookings))


def cost_of(project):
    return as_it_stands(project.week, project.plan).plan.cost


def test_a_ticket_that_is_bought_after_a_day_has_passed_counts_with_its_price():
    out = ticket("AAA", "BBB", at(0, 9), at(0, 11), price=200.0)
    project = as_of(published(out), at(1, 7))
    assert cost_of(booked(project, ticket("BBB", "AAA", at(1, 17), at(1, 19), price=260.0))).fares == 460


def test_each_day_that_has_passed_has_its_own_tickets_and_nights():
    hotel = Booking("Ann", BookingKind.HOTEL, "", "Far", at(0, 0), at(2, 0), price=240.0)
    tickets = (
        ticket("AAA", "BBB", at(0, 9), at(0, 11), price=200.0),
        ticket("BBB", "AAA", at(1, 17), at(1, 19), price=260.0),
    )
    project = as_of(published(hotel, *tickets), at(2, 7))
    costs = [project.diary.page(MONDAY + timedelta(n)).record.totals.cost for n in range(2)]
    assert [(cost.fares, cost.nights) for cost in costs] == [(200, 120), (260, 120)]
    assert cost_of(project).total == pytest.approx(cost_of(published(hotel, *tickets)).total)


def test_to_book_offers_no_flight_for_which_it_is_too_late_to_set_out():
    project = published()
    schedule = Schedule(as_it_stands(project.week, project.plan))
    assert [to_book(schedule, now)[0].window[0] for now in (at(-1, 9), at(0, 7))] == [at(0, 6), at(0, 8)]


def test_the_form_says_if_a_ticket_needed_an_earlier_start_than_it_is():
    early = ticket("AAA", "BBB", at(0, 7, 30), at(0, 9, 30))
    verdicts = [fit_of(booked(published(), early), [early], now) for now in (at(0, 6), at(0, 7), at(0, 10))]
    assert verdicts == [[], ["Ann would have had to set out at 06:30 for it, and it is now 07:00."], []]


def test_a_told_visit_moves_for_a_ticket_that_lands_later():
    visit = replace(AT_NOON, earliest_start=10 * HOUR, latest_start=14 * HOUR)
    problem = untimetabled([visit])
    plan = planned(problem).plan
    told = visit.but(told_from=at(1, 10), told_until=at(1, 11))
    late = problem.with_records([told, ticket("AAA", "BBB", at(1, 10), at(1, 12))])
    result = mended_around_bookings(late, checked(late, plan), QUICK)
    assert (place_in(plan, "V").start, place_in(result.plan, "V").start) == (at(1, 10), at(1, 12, 30))
    assert misfits(result) == []


def test_a_booking_that_stays_wasted_changes_nothing_in_a_replan():
    problem = untimetabled(TWO_DAYS).with_records(
        [Booking("Ann", BookingKind.HOTEL, "", "Between", at(1, 0), at(2, 0))]
    )
    plan = planned(problem).plan
    *steps, home = plan.itinerary["Ann"].steps
    later = replace(home, start=home.start + timedelta(hours=1), end=home.end + timedelta(hours=1))
    plan = plan.with_itineraries([replace(plan.itinerary["Ann"], steps=(*steps, later))])
    assert replan(problem, plan, at(1, 7), QUICK).plan.itineraries == plan.itineraries


def test_two_flights_that_become_a_connection_are_not_called_no_longer_flown():
    tickets = [
        ticket("AAA", "CCC", at(1, 7), at(1, 8), "X1"),
        ticket("CCC", "BBB", at(1, 13), at(1, 14), "X2"),
    ]
    stop, far = Visit("Stop", "Between", 3 * HOUR, date=TUESDAY), Visit("V", "Far", date=TUESDAY)
    first = planned(flying([], [stop, far], bookings=tickets, max_drive_time=HOUR))
    late = with_disruption(first.problem, Journey((tickets[0],)), tickets[0], timedelta(hours=2))
    result = replan(late, first.plan, at(1, 5), QUICK)
    news = flight_news(Schedule(result), "Ann", first.plan, Style())
    assert news[0] == "Other times: X1 AAA to CCC leaves at 09:00, not 07:00."
    assert news[1].startswith("You only change planes at CCC: X1 + X2 AAA to BBB") and len(news) == 2


def test_the_wait_for_a_late_flight_counts_toward_the_weeks_hours():
    """Tuesday lasts from 08:30 to 18:30. With the delay it is two hours longer, and Wednesday's visit is too much."""
    visits = [AT_NOON, Visit("At home", "Home", 3 * HOUR, date=TUESDAY + timedelta(1))]
    out, home = ticket("AAA", "BBB", at(1, 9, 30), at(1, 11, 30)), ticket("BBB", "AAA", at(1, 16), at(1, 18))
    first = planned(untimetabled(visits, replace(FLYER, max_time_per_week=14 * HOUR)).with_records([out, home]))
    late = with_disruption(first.problem, Journey((home,)), home, timedelta(hours=2))
    result = replan(late, first.plan, at(1, 14), QUICK)
    assert (first.figures.planned, result.figures.planned, result.violations) == (2, 1, ())


def test_the_weeks_total_stays_as_days_pass_with_bookings_beyond_the_last_visit():
    hotel = Booking("Ann", BookingKind.HOTEL, "", "Far", at(0, 0), at(3, 0), price=300.0)
    project = published(hotel, ticket("AAA", "CCC", at(2, 9), at(2, 10), price=90.0))
    totals = [cost_of(as_of(project, at(n, 4))).total for n in range(5)]
    assert totals == pytest.approx([totals[0]] * 5)


def test_someone_who_is_sick_can_stay_another_night_and_fly_home_on_that_days_ticket():
    project, now = published(), at(1, 7)
    project = replanning.replan(project, now, replanning.sick_leave(FLYER, now, 2), QUICK).project
    project, now = booked(project, ticket("BBB", "AAA", at(2, 12), at(2, 14), "XX 9")), at(1, 7, 20)
    project = planning.accept("", project, now, with_exceptions(checked(project.week, project.plan))).project
    result = replanning.replan(project, now, None, QUICK).checked
    night, home = result.plan.itinerary["Ann"].steps[-2:]
    assert (night.end, home.number, result.violations, misfits(result)) == (at(2, 11), "XX 9", (), [])


def test_find_a_slot_offers_a_visit_that_can_still_be_reached_today_by_air():
    problem = untimetabled([Visit("Other", "Home", date=TUESDAY + timedelta(1))])
    project = planning.publish(Project(problem).with_plan(planned(problem).plan), at(-1, 9)).project
    project = replace(project, problem=problem.with_records([Visit("Urgent", "Far", date=TUESDAY, priority=1)]))
    assert find_slots(project, at(1, 8), "Urgent").offers[0].first.start == at(1, 11, 30)
