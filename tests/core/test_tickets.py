import random
from dataclasses import replace
from datetime import timedelta

import pytest

from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import Pin, StepKind
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, TimeOff
from core.model.wanted.journeys import Journey, journeys_in
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.transport import Booking, BookingKind, Fare, Hub
from core.model.wanted.visit import Link, LinkKind, Visit
from core.model.words import in_order
from core.planners.checked_plan import as_it_stands, checked
from core.planners.edits import (
    PlanEditor,
    differences,
    mended_around_bookings,
    misfits,
    missed_connections,
    newly_wasted,
    replan,
    with_disruption,
    with_exceptions,
)
from core.planners.week import StartingPoint
from core.rules.advice import advice_on, on_bookings
from core.rules.tickets import as_an_exception, misses
from core.travel.gazetteer import larger_towns
from core.travel.legs import Travel
from storage.formats.style import Style
from storage.reports.office.to_book import bookings_table, to_book
from storage.reports.wording.flight_news import flight_news
from storage.reports.wording.schedule import Schedule
from tests.core.test_trips import FLYER, ONE_VISIT, TIMETABLE, TUESDAY, flights, flying, line
from tests.problems import MONDAY, at, planned

WEST, EAST = ("LAX", 33.94, -118.41), ("JFK", 40.64, -73.78)
AT_NOON = replace(ONE_VISIT, earliest_start=12 * HOUR, latest_start=12 * HOUR)


def ticket(origin, destination, leaves, arrives, number="", price=None, who="Ann", **more):
    return Booking(who, BookingKind.FLIGHT, origin, destination, leaves, arrives, number, price, **more)


def untimetabled(visits=(AT_NOON,), who=FLYER, **settings):
    """A flight takes two hours from gate to gate, and three and a half from door to door."""
    return replace(flying([], visits, who, **settings), fares=(Fare("AAA", "BBB", 200.0, 7 * HOUR // 2),))


def rows(result):
    return bookings_table(to_book(Schedule(result))).rows


def test_to_book_gives_the_times_at_the_gates_between_which_any_flight_fits():
    windows = [
        (row[5].isoformat("minutes"), row[6].isoformat("minutes")) for row in rows(planned(untimetabled())) if row[5]
    ]
    assert windows == [
        ("06:00", "11:30"),
        ("16:00", "22:30"),
    ]  # travel is from 05:00 to 23:00, the visit 12:00 to 15:00


def test_the_windows_of_a_day_share_what_is_left_of_its_length():
    out, back = (
        each.window
        for each in to_book(Schedule(planned(untimetabled(who=replace(FLYER, max_time_per_day=12 * HOUR)))))
        if each.window
    )
    assert (out[0], back[1]) == (at(1, 8, 30), at(1, 19))  # ten hours are planned, and each end gets one more


@pytest.mark.parametrize(
    ("booking", "early", "late", "words"),
    [
        (ticket("AAA", "BBB", at(1, 10), at(1, 11, 55)), 0, 25, "lands 25 min too late"),
        (ticket("AAA", "BBB", at(1, 5, 50), at(1, 8)), 10, 0, "One that leaves after 06:00 would fit."),
        (ticket("BBB", "AAA", at(1, 15, 20), at(1, 17, 20)), 40, 0, "leaves 40 min too early"),
        (ticket("BBB", "AAA", at(1, 21), at(1, 23)), 0, 30, "One that lands by 22:30 would fit."),
        (ticket("AAA", "BBB", at(1, 14), at(1, 16)), 0, 270, "lands 4 h 30 min too late"),
    ],
)
def test_a_ticket_that_misses_says_by_how_many_minutes_and_changes_nothing(booking, early, late, words):
    problem = untimetabled()
    plan = planned(problem).plan
    result = checked(problem.with_records([booking]), plan)
    (miss,) = misses(result.travel, result.plan)
    assert (miss.too_early, miss.too_late, result.plan.itineraries) == (early * MINUTE, late * MINUTE, plan.itineraries)
    assert [words in message for message in misfits(result)] == [True]


def test_a_ticket_that_only_breaks_a_limit_can_be_flown_as_an_exception_that_planning_keeps():
    late = ticket("BBB", "AAA", at(1, 21), at(1, 23), "L1")
    problem = untimetabled().with_records([late])
    result = checked(problem, planned(untimetabled()).plan)
    (miss,) = misses(result.travel, result.plan)
    again = planned(problem, starting_point=StartingPoint(as_an_exception(result.travel, result.plan, miss)))
    assert (miss.may_be_an_exception, flights(again)[1], misfits(again)) == (True, ("L1", at(1, 21)), [])
    assert [violation.rule for violation in again.violations] == ["hours"]


def test_a_ticket_that_is_deleted_leaves_no_times_behind():
    booked = planned(untimetabled().with_records([ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1")]))
    assert flights(checked(untimetabled(), booked.plan)) == [("", None), ("", None)]


def test_rows_through_one_airport_are_one_journey_and_a_way_back_is_another():
    legs = [
        ticket("AAA", "CCC", at(1, 6), at(1, 7)),
        ticket("CCC", "BBB", at(1, 8), at(1, 10)),
        ticket("BBB", "CCC", at(1, 12), at(1, 14)),
        ticket("CCC", "AAA", at(1, 14, 50), at(1, 16), who="Bo"),
    ]
    assert [journey.route for journey in journeys_in(reversed(legs))] == [
        ("AAA", "BBB"),
        ("BBB", "CCC"),
        ("CCC", "AAA"),
    ]


def test_a_connection_is_flown_as_one_flight_and_paid_once():
    legs = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1", 330.0), ticket("CCC", "BBB", at(1, 8, 10), at(1, 10), "A2")
    result = planned(untimetabled().with_records(legs))
    assert (flights(result)[0], result.figures.flights, result.plan.cost.fares) == (("A1 + A2", at(1, 6)), 2, 530)
    assert (result.violations, misfits(result)) == ((), [])


def test_a_long_stop_between_two_tickets_may_hold_a_visit():
    visits = Visit("On the way", "Between", HOUR, date=TUESDAY), Visit("V", "Far", HOUR, date=TUESDAY + timedelta(1))
    legs = ticket("AAA", "CCC", at(1, 7), at(1, 8), "A1"), ticket("CCC", "BBB", at(1, 13), at(1, 15), "A2")
    result = planned(flying([], visits, bookings=legs, max_drive_time=HOUR))
    assert ([number for number, _ in flights(result)], result.figures.planned) == (["A1", "A2", ""], 2)


def test_departures_combine_where_there_is_time_to_change():
    lines = [
        line("AAA", "CCC", 6, 100),
        line("CCC", "BBB", 8.5, 10),
        line("CCC", "BBB", 9, 150),
        line("BBB", "AAA", 18, 120),
    ]
    result = planned(flying(lines, [AT_NOON]))
    assert (flights(result)[0], result.plan.cost.fares, result.violations) == (("X6 + X9", at(1, 6)), 370, ())


def test_a_ticket_may_use_another_airport_near_the_site():
    problem = untimetabled()
    problem = replace(problem, hubs=(*problem.hubs, Hub("DDD", 41.3, -97.0)))
    booked = problem.with_records([ticket("AAA", "DDD", at(1, 7), at(1, 9), "D1")])
    drive = Travel(problem).transfer(problem.site["Far"].point, "DDD").seconds
    for result in (planned(booked), checked(booked, planned(problem).plan)):
        step = result.plan.itineraries[0].steps[0]
        assert (step.to_hub, step.end, result.violations) == ("DDD", at(1, 9, 30) + timedelta(seconds=drive), ())


def test_a_ticket_of_an_earlier_week_teaches_the_time_the_fare_and_the_stops_both_ways():
    legs = ticket("AAA", "CCC", at(-7, 6), at(-7, 7), price=410.0), ticket("CCC", "BBB", at(-7, 8), at(-7, 10, 30))
    taught = Travel(flying([], bookings=legs)).flights
    for flight in (taught.between("AAA", "BBB"), taught.between("BBB", "AAA")):
        assert (flight.seconds, flight.price, flight.changes) == (6 * HOUR, 410, 1)


def test_a_slow_ticket_does_not_undo_the_flight_back_that_is_planned():
    problem = flying([], [AT_NOON])
    plan = planned(problem).plan
    slow = problem.with_records([ticket("AAA", "BBB", at(1, 6), at(1, 11, 30))])
    assert checked(slow, plan).violations == ()


@pytest.mark.parametrize("is_booked", [False, True])
def test_what_replaces_a_cancelled_flight_leaves_later_and_lands_later(is_booked):
    problem = untimetabled([ONE_VISIT])
    lost = ticket("AAA", "BBB", at(1, 7), at(1, 10), "Z1")
    before = planned(problem.with_records([lost] if is_booked else []))
    lost = lost if is_booked else to_book(Schedule(before))[0].first
    after = replan(problem.with_records([replace(lost, is_cancelled=True)]), before.plan, at(0, 12))
    entry = Schedule(after).entries("Ann")[0]
    assert (entry.gates.leaves > lost.leaves, entry.gates.arrives > lost.arrives, after.violations) == (True, True, ())
    assert "still to be booked" in rows(after)[0][-1]


def test_a_cancelled_departure_is_not_replaced_by_an_earlier_one():
    news = ticket("BBB", "AAA", at(1, 18), at(1, 20), "X18", is_cancelled=True)
    before = planned(flying(TIMETABLE))
    after = replan(flying(TIMETABLE, bookings=[news]), before.plan, at(1, 7))
    assert flights(after)[1] == ("X18", at(2, 18))


def test_a_flight_that_is_cancelled_for_one_traveller_is_cancelled_for_all():
    hers = ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1", 300.0)
    problem = untimetabled([ONE_VISIT]).with_records([replace(FLYER, name="Bo", max_visits_per_week=0), hers])
    result = planned(problem.with_records([replace(hers, employee="Bo", is_cancelled=True)]))
    assert flights(result)[0][1] > at(1, 7)


def test_a_crew_takes_the_flight_that_one_of_them_has_booked():
    problem = untimetabled([replace(AT_NOON, people=2)], crews=True).with_records([replace(FLYER, name="Bo")])
    plan = planned(problem).plan
    for holder in ("Ann", "Bo"):
        booked = problem.with_records([ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1", 250.0, holder)])
        for result in (checked(booked, plan), planned(booked, starting_point=StartingPoint(plan))):
            assert [each.steps[0].number for each in result.plan.itineraries] == ["Z1", "Z1"]
            assert (result.violations, misfits(result), result.plan.cost.fares) == ((), [], 900)


def three_days_away(*bookings):
    visits = [Visit(f"V{n}", "Far", 8 * HOUR, date=MONDAY + timedelta(n)) for n in (1, 2)]
    cheaper = replace(FLYER, name="Bo")
    problem = untimetabled(visits, replace(FLYER, weekly_fee=900.0), days=4, cost_per_rental_day=40.0)
    return problem.with_records([cheaper, *bookings])


def test_the_nights_in_one_town_are_one_stay_and_the_car_is_listed():
    found = [(row[2], row[1], row[7], row[8]) for row in rows(planned(three_days_away(), 200)) if not row[5]]
    assert found == [
        ("Car, 2 days", TUESDAY, TUESDAY + timedelta(1), 80),
        ("Hotel, 1 night", TUESDAY, TUESDAY + timedelta(1), 100),
    ]
    longer = three_days_away(Visit("V3", "Far", 8 * HOUR, date=MONDAY + timedelta(3)))
    assert [(row[2], row[8]) for row in rows(planned(longer, 200)) if row[2].startswith("Hotel")] == [
        ("Hotel, 2 nights", 200)
    ]


@pytest.mark.parametrize(
    "booking",
    [
        Booking("Ann", BookingKind.HOTEL, "", "Far", at(1, 0), at(2, 0), price=90.0),
        Booking("Ann", BookingKind.CAR, "BBB", "BBB", at(1, 9), at(2, 18), price=70.0),
    ],
)
def test_a_booked_hotel_or_car_keeps_its_trip_though_another_person_is_cheaper(booking):
    assert planned(three_days_away(), 200).plan.team("V1") == ["Bo"]
    result = planned(three_days_away(booking), 200)
    assert (result.plan.team("V1"), [*on_bookings(result.travel, result.plan)]) == (["Ann"], [])


def test_a_night_of_a_stay_that_the_plan_does_not_use_is_told_of():
    stay = Booking("Ann", BookingKind.HOTEL, "", "Far", at(0, 0), at(2, 0))
    problem = three_days_away(replace(FLYER, name="Bo", max_visits_per_week=0))
    result = checked(problem.with_records([stay]), planned(problem).plan)
    assert "booked for the night of Monday 4 January" in advice_on(result.travel, result.plan)[0].message


def test_a_move_shows_its_true_change_in_cost_and_what_it_wastes():
    problem = untimetabled().with_records(
        [replace(FLYER, name="Bo"), ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1", 365.0)]
    )
    before = planned(problem)
    editor = PlanEditor(problem, before.plan)
    slots = {slot.employees: slot.extra for slot in editor.slots(before.plan, "V", "Ann")}
    after = editor.moved(before.plan, "V", "Ann", "Bo", TUESDAY)
    assert slots == {("Ann",): pytest.approx(0), ("Bo",): pytest.approx(200)}  # Bo's flight out, beside Ann's ticket
    assert after.plan.cost.total - before.plan.cost.total == pytest.approx(200)
    assert newly_wasted(before, after) == [
        "Ann's flight Z1 AAA to BBB on Tuesday 5 January is booked, and would be wasted."
    ]


def consultancy(seed):
    """Towns at random, without hubs, fares or a timetable."""
    rng = random.Random(seed)
    countries = rng.choice((("US",), ("DE", "FR", "ES", "IT", "PL")))
    towns = rng.sample([town for town in larger_towns() if town.country in countries and town.point[1] > -125], 14)
    sites = [Site(f"S{n}", latitude=town.point[0], longitude=town.point[1]) for n, town in enumerate(towns)]
    people = [
        Employee(
            f"E{n}",
            f"S{n}",
            travel_from=rng.choice((5, 6)) * HOUR,
            travel_until=rng.choice((22, 23)) * HOUR,
            max_flights=5,
            max_nights=4,
            break_length=rng.choice((0, 30 * MINUTE)),
            min_rest=rng.choice((0, 11 * HOUR)),
            max_time_per_day=rng.choice((None, 12 * HOUR, 14 * HOUR)),
            max_time_per_week=rng.choice((None, None, 50 * HOUR)),
            max_driving_per_day=rng.choice((None, 8 * HOUR)),
        )
        for n in range(4)
    ]
    visits = [Visit(f"V{n}", f"S{rng.randrange(4, 14)}", rng.choice((1, 2, 3, 6)) * HOUR) for n in range(14)]
    settings = Settings(
        MONDAY, time_zones=rng.random() < 0.8, booking_margin=rng.choice((0, 45 * MINUTE)), parking=rng.choice((0, 300))
    )
    return Problem(in_order(people), in_order(sites), in_order(visits), settings=settings)


def bought(purchase, how, rng):
    """As offered, over the whole window, or somewhere inside it. The airports' clocks may differ by hours."""
    row = replace(purchase.first, number=f"N{rng.randrange(9999)}")
    if how == "as offered" or not purchase.window:
        return row
    first, last = purchase.window
    before, after = ((span // timedelta(minutes=1)) for span in (row.leaves - first, last - row.arrives))
    assert before >= 0 and after >= 0
    if how == "the whole window":
        return replace(row, leaves=first, arrives=last)
    shift = rng.randint(-before, after)
    leaves = row.leaves + timedelta(minutes=shift)
    return replace(row, leaves=leaves, arrives=row.arrives + timedelta(minutes=rng.randint(shift - 20, after)))


@pytest.mark.parametrize("how", ["as offered", "the whole window", "inside the window"])
@pytest.mark.parametrize("seed", range(20))
def test_tickets_bought_inside_their_windows_are_all_used_and_no_visit_is_lost(seed, how):
    rng, problem = random.Random(seed), consultancy(seed)
    first = planned(problem, 150, seed)
    purchases = to_book(Schedule(first))
    assert first.violations == () and any(each.window for each in purchases)
    rng.shuffle(purchases)
    result = first
    for purchase in purchases:  # from one printed list, in any order
        problem = problem.with_records([bought(purchase, how, rng)])
        result = checked(problem, result.plan)
        assert (result.violations, [*on_bookings(result.travel, result.plan)]) == ((), [])
    assert differences(first.plan, result.plan) == []
    assert all(each.is_booked for each in to_book(Schedule(result)))
    for start in (StartingPoint(first.plan), StartingPoint(result.plan, result.plan)):
        again = planned(problem, 50, seed, start)
        assert (again.violations, [*on_bookings(again.travel, again.plan)]) == ((), [])
        assert again.figures.planned >= first.figures.planned


@pytest.mark.parametrize("seed", range(12))
def test_replanning_a_booked_week_with_no_news_wastes_nothing_and_loses_no_visit(seed):
    rng, problem = random.Random(seed), consultancy(seed)
    first = planned(problem, 40, seed)
    problem = problem.with_records(bought(each, "inside the window", rng) for each in to_book(Schedule(first)))
    for _ in range(4):
        now = at(rng.randrange(5), rng.randrange(4, 23), rng.randrange(60))
        result = replan(problem, first.plan, now, SearchLimit(iterations=50, threads=1))
        assert (result.violations, [*on_bookings(result.travel, result.plan)]) == ((), [])
        assert result.figures.planned >= first.figures.planned


@pytest.mark.parametrize("seed", range(12))
def test_any_flight_of_a_booked_week_can_be_cancelled_without_harm_to_the_others(seed):
    rng, problem = random.Random(seed), consultancy(seed)
    first = planned(problem, 40, seed)
    lost, *others = rng.sample(
        tickets := [each.first for each in to_book(Schedule(first)) if each.window], len(tickets)
    )
    problem = problem.with_records([replace(lost, is_cancelled=True), *others[::2]])
    result = mended_around_bookings(problem, checked(problem, first.plan), SearchLimit(iterations=50, threads=1))
    assert result.violations == ()
    assert {b.employee for advice in on_bookings(result.travel, result.plan) for b in advice.bookings} <= {
        lost.employee
    }
    for entry in (entry for entry in Schedule(result).all_entries() if entry.replaces):
        assert entry.gates.leaves.replace(tzinfo=None) > lost.leaves


def test_no_visit_is_worth_wasting_a_booking():
    booked = ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1", 100.0)
    at_home = [Visit(f"Home {n}", "Home", 4 * HOUR, date=TUESDAY, priority=1) for n in (1, 2)]
    problem = untimetabled([AT_NOON, *at_home])
    assert sorted(planned(problem).plan.attendance) == ["Home 1", "Home 2"]
    assert list(planned(problem.with_records([booked])).plan.attendance) == ["V"]


def test_mending_around_a_ticket_leaves_colleagues_and_waiting_visits_alone():
    problem = untimetabled([ONE_VISIT, Visit("W", "Home")]).with_records([replace(FLYER, name="Bo", max_flights=0)])
    plan = planned(problem).plan
    problem = problem.with_records([Visit("Waiting", "Home"), ticket("AAA", "BBB", at(1, 10), at(1, 12), "Z1")])
    before = as_it_stands(problem, plan)
    after = mended_around_bookings(problem, before, SearchLimit(iterations=50, threads=1))
    assert [change.visit for change in differences(before.plan, after.plan)] == ["V"]
    assert (misfits(after), after.violations, after.plan.pins) == ([], (), ())


def test_a_pinned_trip_is_mended_when_its_flight_is_cancelled():
    booked = ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1")
    plan = planned(untimetabled([ONE_VISIT]).with_records([booked])).plan.toggled(Pin("", "Ann", TUESDAY))
    after = replan(untimetabled([ONE_VISIT]).with_records([replace(booked, is_cancelled=True)]), plan, at(0, 12))
    assert (flights(after)[0][1], after.violations, after.plan.pins) == (at(1, 8), (), plan.pins)


@pytest.mark.parametrize("now", [at(0, 12), at(2, 9)])
@pytest.mark.parametrize("delay", [0, 40])
def test_an_exception_outlasts_the_disruption_of_a_later_flight(now, delay):
    visits = [AT_NOON, Visit("W", "Far", 3 * HOUR, date=MONDAY + timedelta(2))]
    back = ticket("BBB", "AAA", at(2, 13), at(2, 15), "B1")
    problem = untimetabled(visits).with_records([back])
    before = checked(problem.with_records([ticket("AAA", "BBB", at(1, 5), at(1, 7), "E1")]), planned(problem).plan)
    problem = with_disruption(before.problem, Journey((back,)), back, timedelta(minutes=delay))
    mended = replan(problem, with_exceptions(before), now)
    for result in (mended, planned(problem, starting_point=StartingPoint(mended.plan))):
        assert (flights(result)[0], result.figures.planned, misfits(result)) == (("E1", at(1, 5)), 2, [])
        assert [violation.rule for violation in result.violations] == ["hours"]
        assert flights(result)[1][1] > back.leaves


@pytest.mark.parametrize("chosen", ["Ann", "Bo"])
def test_a_delay_moves_one_plane_for_all_on_it_and_only_a_missed_connection_is_replaced(chosen):
    first, second = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 8), at(1, 10), "A2")
    bos = replace(first, employee="Bo")
    problem = untimetabled([replace(ONE_VISIT, employees=("Ann",))], max_drive_time=HOUR).with_records(
        [replace(FLYER, name="Bo"), Visit("B", "Between", HOUR, date=TUESDAY, employees=("Bo",)), first, second, bos]
    )
    plane = (Journey((first, second)), first) if chosen == "Ann" else (Journey((bos,)), bos)
    late = with_disruption(problem, *plane, timedelta(minutes=30))
    assert sorted(each.leaves for each in late.bookings) == [at(1, 6, 30), at(1, 6, 30), at(1, 8)]
    assert missed_connections(problem, *plane, timedelta(minutes=45)) == [Journey((second,))]
    after = replan(with_disruption(problem, *plane, timedelta(minutes=45)), planned(problem).plan, at(1, 4))
    held, onward, his = [(row[0], row[3], row[-1]) for row in rows(after) if row[5] and row[3] != "BBB"][:3]
    assert (held, his) == (("Ann", "AAA", "Booked"), ("Bo", "AAA", "Booked"))
    assert onward[1] == "CCC" and "In place of a missed connection, still to be booked" in onward[2]
    assert (after.figures.planned, after.violations, misfits(after)) == (2, (), [])


@pytest.mark.parametrize(
    "news", [TimeOff(at(1, 0), at(2, 0), "Ann"), ticket("AAA", "BBB", at(0, 7), at(0, 9), "O1", is_cancelled=True)]
)
def test_mending_a_pinned_trip_leaves_the_days_before_it_free_to_be_mended(news):
    back = ticket("BBB", "AAA", at(3, 17), at(3, 19), "B1")
    away = [Visit(f"W{n}", "Far", 3 * HOUR, date=MONDAY + timedelta(n)) for n in (2, 3)]
    problem = untimetabled([replace(AT_NOON, date=MONDAY), Visit("H", "Home", HOUR, date=TUESDAY), *away], days=4)
    problem = problem.with_records([ticket("AAA", "BBB", at(0, 7), at(0, 9), "O1"), back])
    plan = planned(problem).plan.toggled(Pin("", "Ann", MONDAY + timedelta(2)))
    after = replan(problem.with_records([news, replace(back, is_cancelled=True)]), plan, at(0, 4))
    assert (after.violations, after.plan.pins) == ((), plan.pins)


def test_a_day_that_a_mended_trip_no_longer_uses_loses_its_pin():
    out = ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1")
    problem = untimetabled([ONE_VISIT, Visit("W", "Far", 3 * HOUR, date=MONDAY + timedelta(2))]).with_records([out])
    plan = planned(problem).plan.toggled(Pin("", "Ann", MONDAY + timedelta(2)))
    after = replan(problem.without({"W"}).with_records([replace(out, is_cancelled=True)]), plan, at(1, 4))
    assert (after.figures.planned, after.plan.pins) == (1, ())


def test_a_ticket_that_misses_changes_a_pinned_day_in_a_proposal_but_not_in_a_plan():
    problem = untimetabled([ONE_VISIT])
    plan = planned(problem).plan.toggled(Pin("", "Ann", TUESDAY))
    booked = problem.with_records([ticket("AAA", "BBB", at(1, 10), at(1, 12), "Z1")])
    assert planned(booked, starting_point=StartingPoint(plan)).plan.attendance == plan.attendance
    mended = mended_around_bookings(booked, checked(booked, plan), SearchLimit(iterations=50, threads=1))
    assert (flights(mended)[0], misfits(mended), mended.plan.pins) == (("Z1", at(1, 10)), [], plan.pins)


def test_a_cancellation_leaves_the_same_route_open_on_earlier_days():
    visits = Visit("Early", "Far", HOUR, date=MONDAY), Visit("Home", "Home", 8 * HOUR, date=TUESDAY)
    lost = ticket("AAA", "BBB", at(2, 7), at(2, 9), "Z1", is_cancelled=True)
    assert planned(untimetabled(visits).with_records([lost])).figures.planned == 2


def test_a_ticket_after_midnight_belongs_to_the_day_before_for_someone_who_travels_that_late():
    problem = untimetabled(who=replace(FLYER, travel_from=6 * HOUR, travel_until=5 * HOUR), days=2)
    booked = problem.with_records([ticket("BBB", "AAA", at(2, 1, 30), at(2, 3, 30), "N1")])
    for result in (checked(booked, planned(problem).plan), planned(booked)):
        assert (flights(result)[1], result.violations, misfits(result)) == (("N1", at(2, 1, 30)), (), [])


def test_a_connection_that_is_rebooked_on_the_way_goes_on_by_its_new_ticket():
    first, second = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 8), at(1, 10), "A2")
    problem = untimetabled([ONE_VISIT]).with_records([first, second])
    news = replace(second, is_cancelled=True), ticket("CCC", "BBB", at(1, 9), at(1, 11), "A3")
    after = replan(problem.with_records(news), planned(problem).plan, at(1, 7, 30))
    assert (flights(after)[0], after.figures.planned, misfits(after)) == (("A1 + A3", at(1, 6)), 1, [])


def test_a_round_trips_total_teaches_half_of_it_and_a_long_layover_is_part_of_its_journey():
    out = (
        ticket("AAA", "CCC", at(-7, 6), at(-7, 7), price=600.0),
        ticket("CCC", "BBB", at(-7, 11), at(-7, 13), price=0.0),
    )
    back = ticket("BBB", "AAA", at(-5, 15), at(-5, 17), price=0.0)
    taught = Travel(flying([], bookings=[replace(each, reference="R1") for each in (*out, back)])).flights
    assert [(f.price, f.changes) for f in (taught.between("AAA", "BBB"), taught.between("BBB", "AAA"))] == [
        (300, 1),
        (300, 0),
    ]


def test_planning_again_keeps_the_times_of_its_plan_though_a_slow_ticket_has_been_entered():
    problem = flying([], [AT_NOON], replace(FLYER, max_nights=0))
    slow = problem.with_records([ticket("AAA", "BBB", at(8, 6), at(8, 14))])
    assert planned(slow, starting_point=StartingPoint(planned(problem).plan)).figures.planned == 1


@pytest.mark.parametrize("colleagues", [(), ("Al", "Cy")])
@pytest.mark.parametrize("holder", ["Ann", "Bo"])
def test_a_crews_booked_trip_is_not_given_up_for_other_visits(holder, colleagues):
    problem = untimetabled([replace(AT_NOON, people=2)], crews=True).with_records([replace(FLYER, name="Bo")])
    at_home = [Visit(f"Home {n}", "Home", 4 * HOUR, date=TUESDAY, priority=1, people=2) for n in (1, 2)]
    booked = problem.with_records([*at_home, ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1", who=holder)])
    booked = booked.with_records([replace(FLYER, name=name) for name in colleagues])
    result = planned(booked, 50, starting_point=StartingPoint(planned(problem).plan))
    assert (sorted(result.plan.team("V")), misfits(result), result.violations) == (["Ann", "Bo"], [], ())


def test_a_crews_booked_trip_is_mended_for_a_new_link_and_can_be_changed_by_hand():
    visits = [replace(ONE_VISIT, people=2), Visit("W", "Far", HOUR, date=TUESDAY, people=2)]
    news = replace(FLYER, name="Bo"), ticket("AAA", "BBB", at(1, 6), at(1, 8), "Z1")
    problem = untimetabled(visits, crews=True).with_records(news)
    plan = planned(problem).plan
    first, second = sorted("VW", key=lambda visit: plan.attendance[visit][0][1].start)
    linked = replace(problem, links=(Link(second, first, LinkKind.AFTER_END),))
    assert planned(linked, starting_point=StartingPoint(plan)).violations == ()
    assert PlanEditor(problem, plan).slots(plan, "W")


def test_someone_who_travels_alone_among_crews_gets_more_visits_on_a_booked_trip():
    problem = untimetabled(crews=True).with_records([ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1")])
    more = problem.with_records([Visit("W", "Far", HOUR, date=TUESDAY)])
    assert planned(more, starting_point=StartingPoint(planned(problem).plan)).figures.planned == 2


def test_a_crew_stays_one_though_its_members_write_the_flights_number_differently():
    problem = untimetabled([replace(AT_NOON, people=2)], crews=True).with_records([replace(FLYER, name="Bo")])
    tickets = (ticket("AAA", "BBB", at(1, 7), at(1, 9), n, who=who) for who, n in (("Ann", "Z1"), ("Bo", "Z 1")))
    result = checked(problem.with_records(tickets), planned(problem).plan)
    assert (result.violations, misfits(result)) == ((), [])


def test_a_crew_mates_different_ticket_is_told_of_and_splits_no_crew():
    problem = untimetabled([replace(AT_NOON, people=2)], crews=True).with_records([replace(FLYER, name="Bo")])
    problem, plan = (
        problem.with_records([ticket("AAA", "BBB", at(1, 8), at(1, 10), "Z1", who="Bo")]),
        planned(problem).plan,
    )
    result = checked(
        problem.with_records([ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z0")]), checked(problem, plan).plan
    )
    assert (result.violations, [message[:15] for message in misfits(result)]) == ((), ["Ann's flight Z0"])


def test_a_car_that_goes_back_too_soon_or_to_another_airport_is_told_of():
    problem = three_days_away(replace(FLYER, name="Bo", max_visits_per_week=0))
    plan = planned(problem).plan
    short = checked(problem.with_records([Booking("Ann", BookingKind.CAR, "BBB", "BBB", at(1, 8), at(1, 18))]), plan)
    assert "The booked car goes back before this" in [row[-1] for row in rows(short)]
    astray = Booking("Ann", BookingKind.CAR, "BBB", "CCC", at(0, 8), at(2, 18))
    result = checked(problem.with_records([astray]), plan)
    assert [a.message for a in on_bookings(result.travel, result.plan)] == [
        "Ann's rental car is due back at CCC, but Ann flies on from BBB."
    ]


def test_a_stay_that_began_before_the_week_serves_it_and_costs_its_share():
    stay = Booking("Ann", BookingKind.HOTEL, "", "Far", at(-2, 0), at(2, 0), price=400.0)
    result = planned(three_days_away(stay), 200)
    assert (result.plan.team("V1"), result.plan.cost.nights) == (["Ann"], 200)


def test_a_car_that_is_due_back_before_its_driver_leaves_for_the_airport_is_told_of():
    problem = untimetabled().with_records([ticket("BBB", "AAA", at(1, 19), at(1, 21), "B1")])
    told = []
    for due in (at(1, 16), at(1, 18)):
        result = planned(problem.with_records([Booking("Ann", BookingKind.CAR, "BBB", "BBB", at(1, 9), due)]))
        told.append([each.message for each in advice_on(result.travel, result.plan) if "rental car" in each.message])
    assert told == [
        ["Ann's rental car is due back at 16:00 on Tuesday 5 January, but Ann sets out for BBB only at 18:00."],
        [],
    ]


@pytest.mark.parametrize("hour", [7, 12, 16])
def test_a_rental_car_lures_nobody_who_is_under_way_from_their_visits(hour):
    problem = untimetabled(days=4)
    visits = [Visit(f"V{n}", site, 8 * HOUR, date=MONDAY + timedelta(n)) for n, site in ((1, "Far"), (2, "Next door"))]
    out = ticket("AAA", "BBB", at(0, 7), at(0, 9), "Z1")
    car = Booking("Ann", BookingKind.CAR, "BBB", "BBB", at(0, 9), at(3, 18))
    problem = problem.without({"V"}).with_records([replace(problem.site["Far"], name="Next door"), *visits, out, car])
    before = planned(problem)
    after = replan(problem, before.plan, at(0, hour), SearchLimit(iterations=200, threads=1))
    assert (before.figures.planned, differences(before.plan, after.plan)) == (2, [])


@pytest.mark.parametrize(("number", "is_learned"), [("Z1", True), ("", False)])
def test_a_real_flight_teaches_its_route_though_it_is_cancelled(number, is_learned):
    lost = ticket("AAA", "BBB", at(1, 7), at(1, 9), number, is_cancelled=True)
    assert Travel(flying([], bookings=[lost])).flights.between("BBB", "AAA").is_learned == is_learned


@pytest.mark.parametrize("now", [at(1, 5, 30), at(1, 7, 30)])
def test_a_connection_whose_second_plane_is_cancelled_goes_on_from_where_it_changes(now):
    first, second = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 8), at(1, 10), "A2")
    problem = untimetabled([ONE_VISIT]).with_records([first, second])
    before, problem = planned(problem), problem.with_records([replace(second, is_cancelled=True)])
    after = replan(problem, before.plan, now)
    assert (flights(after)[0], after.figures.planned, after.violations) == (("A1", at(1, 6)), 1, ())
    held, (onward,) = [each.rows for each in to_book(Schedule(after)) if each.first.is_ticket][:2]
    assert held == (first,)
    assert flights(planned(problem, starting_point=StartingPoint(after.plan)))[0] == ("A1", at(1, 6))
    assert (onward.origin, onward.leaves, onward.price) == ("CCC", at(1, 9), None)
    booked = checked(problem.with_records([replace(onward, number="A3")]), after.plan)
    assert (flights(booked)[0], misfits(booked), booked.violations) == (("A1 + A3", at(1, 6)), [], ())


@pytest.mark.parametrize(("here", "there", "lands", "is_flown"), [(WEST, EAST, 23, True), (EAST, WEST, 19, False)])
def test_the_longest_day_of_someone_under_way_allows_for_the_clocks(here, there, lands, is_flown):
    """The day begins at eight, and may have 14 hours. The clocks make it seem longer going east."""
    who = replace(FLYER, max_time_per_day=14 * HOUR, travel_until=24 * HOUR - MINUTE, max_nights=2)
    sites = [
        Site(name, latitude=lat, longitude=lon, hub=hub) for name, (hub, lat, lon) in (("Home", here), ("Far", there))
    ]
    visits = Visit("H", "Home", HOUR, date=MONDAY, latest_start=8 * HOUR), Visit("V", "Far", HOUR, date=TUESDAY)
    settings = Settings(MONDAY, days=3, time_zones=True)
    problem = Problem((who,), in_order(sites), in_order(visits), settings=settings)
    plan = planned(problem).plan
    booked = problem.with_records([ticket(here[0], there[0], at(0, 16), at(0, lands), "Z1")])
    after = replan(booked, plan, at(0, 8, 30))
    assert (after.violations, "Z1" in [number for number, _ in flights(after)]) == ((), is_flown)


def onward_of(result):
    return [plane.leaves for plane in Schedule(result).entries("Ann")[0].gates.onward]


@pytest.mark.parametrize(
    ("now", "also_off", "leaves"),
    [(at(1, 9, 45), [], at(1, 10, 30)), (at(1, 7), [ticket("CCC", "BBB", at(1, 9), at(1, 11), "A3")], at(1, 10))],
)
def test_the_flight_onward_has_neither_left_nor_been_cancelled(now, also_off, leaves):
    first, second = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 8), at(1, 10), "A2")
    problem = untimetabled([ONE_VISIT]).with_records([first, second])
    off = [replace(each, is_cancelled=True) for each in (second, *also_off)]
    after = replan(problem.with_records(off), planned(problem).plan, now)
    assert (onward_of(after), after.violations) == ([leaves], ())


@pytest.mark.parametrize(("delay", "missed", "onward"), [(90, ["A2"], [at(1, 9, 30)]), (150, ["A1", "A2"], [])])
def test_a_missed_connection_costs_no_ticket_beyond_a_long_stop(delay, missed, onward):
    first, second = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 8), at(1, 10), "A2")
    problem = untimetabled([ONE_VISIT]).with_records([first, second])
    evening = problem.with_records([ticket("BBB", "JFK", at(1, 18), at(1, 20), "A9")])
    late = with_disruption(evening, Journey((first, second)), first, timedelta(minutes=delay))
    assert [each.number for each in late.bookings if each.is_missed] == missed
    after = replan(late, planned(problem).plan, at(1, 4))
    assert (onward_of(after), after.violations) == (onward, ())


def test_a_car_that_is_booked_for_the_day_after_the_trip_is_wasted_and_buys_no_night():
    result = planned(untimetabled().with_records([Booking("Ann", BookingKind.CAR, "BBB", "BBB", at(2, 12), at(2, 18))]))
    assert (result.plan.cost.nights, rows(result)[-1][-1]) == (0, "Booked, and wasted")


def test_a_cancellation_holds_for_a_colleague_whose_flight_number_is_spaced_otherwise():
    hers, his = (
        ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z 1"),
        ticket("AAA", "BBB", at(1, 7), at(1, 9), "z1", who="Bo"),
    )
    problem = untimetabled().with_records([replace(FLYER, name="Bo"), hers, his])
    assert Travel(problem.with_records([replace(hers, is_cancelled=True)])).flights.timetable.is_off(his)
    assert all(each.is_cancelled for each in with_disruption(problem, Journey((hers,)), hers, timedelta()).bookings)


def test_a_late_flight_moves_the_pinned_visit_behind_it_in_a_replan():
    booked = ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1")
    problem = untimetabled([ONE_VISIT]).with_records([booked])
    plan = planned(problem).plan.toggled(Pin("V"))
    after = replan(with_disruption(problem, Journey((booked,)), booked, timedelta(minutes=45)), plan, at(1, 4))
    assert (flights(after)[0], after.violations, after.plan.pins) == (("Z1", at(1, 7, 45)), (), plan.pins)


def test_an_exception_outlasts_the_cancellation_of_an_earlier_flight_whose_replacement_fits():
    out = ticket("AAA", "BBB", at(1, 7), at(1, 9), "O1")
    problem = untimetabled([AT_NOON, Visit("W", "Far", 3 * HOUR, date=MONDAY + timedelta(2))]).with_records([out])
    before = checked(problem.with_records([ticket("BBB", "AAA", at(2, 21), at(2, 23), "L1")]), planned(problem).plan)
    after = replan(before.problem.with_records([replace(out, is_cancelled=True)]), with_exceptions(before), at(1, 4))
    assert (flights(after), after.figures.planned, misfits(after)) == ([("", at(1, 8)), ("L1", at(2, 21))], 2, [])


def test_mending_around_a_ticket_leaves_what_has_begun():
    problem = untimetabled([ONE_VISIT])
    plan = planned(problem).plan
    booked = problem.with_records([ticket("AAA", "BBB", at(1, 10), at(1, 12), "Z1")])
    limit = SearchLimit(iterations=50, threads=1)
    assert (
        mended_around_bookings(booked, checked(booked, plan), limit, now=at(1, 10)).plan.attendance == plan.attendance
    )


@pytest.mark.parametrize("now", [at(0, 12), at(1, 5, 30)])
@pytest.mark.parametrize("cancelled", [0, 1])
def test_a_cancellation_in_a_connection_with_a_long_wait_is_replaced_and_told(cancelled, now):
    legs = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 11), at(1, 13), "A2")
    problem = untimetabled([replace(ONE_VISIT, date=MONDAY + timedelta(2))], max_drive_time=HOUR).with_records(legs)
    before, lost = planned(problem), legs[cancelled]
    assert flights(before)[0][0] == "A1 + A2"
    problem = with_disruption(problem, Journey(legs), lost, timedelta())
    assert [violation.rule for violation in checked(problem, before.plan).violations] == ["departure"]
    schedule = Schedule(after := replan(problem, before.plan, now))
    (replacement,) = (entry for entry in schedule.entries("Ann") if entry.replaces)
    assert (after.violations, after.figures.planned) == ((), 1)
    assert replacement.gates.arrives.replace(tzinfo=None) > legs[1].arrives
    news = flight_news(schedule, "Ann", before.plan, Style())[0]
    assert news.startswith(f"The flight {lost.number} from {lost.origin} to {lost.destination}")
    assert "is cancelled. In its place" in news and news.endswith("still to be booked.")


@pytest.mark.parametrize("now", [at(1, 22), at(2, 14, 30)], ids=["the night before", "on the way to the airport"])
def test_a_late_last_plane_home_is_waited_for_though_it_lands_after_hours(now):
    legs = ticket("BBB", "CCC", at(2, 15), at(2, 16), "B1"), ticket("CCC", "AAA", at(2, 17), at(2, 21), "B2")
    problem = untimetabled([ONE_VISIT], days=3, max_drive_time=HOUR).with_records(legs)
    late = with_disruption(problem, Journey(legs), legs[1], timedelta(hours=2))
    after = replan(late, planned(problem).plan, now)
    assert (flights(after)[1], misfits(after)) == (("B1 + B2", at(2, 15)), [])
    assert [violation.rule for violation in after.violations] == ["hours"]


def nights_of(result):
    return [(step.start, step.end) for step in result.plan.itinerary["Ann"].steps if step.kind is StepKind.NIGHT]


def test_a_ticket_for_the_evening_before_names_the_limit_and_can_be_an_exception_that_saves_the_night():
    problem = untimetabled(who=replace(FLYER, max_time_per_day=8 * HOUR), days=3)
    problem = problem.with_records([ticket("AAA", "BBB", at(1, 9), at(1, 11), "O1")])
    first = planned(problem)
    assert len(nights_of(first)) == 1
    booked = checked(problem.with_records([ticket("BBB", "AAA", at(1, 17), at(1, 19), "B1")]), first.plan)
    (message,) = misfits(booked)
    assert "on another day" in message and "over 8 h" in message and "as an exception" in message
    again = planned(booked.problem, starting_point=StartingPoint(with_exceptions(booked)))
    assert (flights(again)[1], nights_of(again), misfits(again)) == (("B1", at(1, 17)), [], [])
    assert [violation.rule for violation in again.violations] == ["longest day"]


@pytest.mark.parametrize("is_expected_at_home", [False, True])
def test_a_ticket_for_the_next_dawn_is_an_exception_with_a_night_unless_a_visit_is_in_the_way(is_expected_at_home):
    at_home = Visit("H", "Home", HOUR, date=MONDAY + timedelta(2), latest_start=8 * HOUR)
    problem = untimetabled([AT_NOON, *[at_home] * is_expected_at_home], days=3)
    booked = checked(problem.with_records([ticket("BBB", "AAA", at(2, 5, 45), at(2, 8), "B1")]), planned(problem).plan)
    (miss,) = misses(booked.travel, booked.plan)
    assert "outside the hours" in miss.message and miss.may_be_an_exception != is_expected_at_home
    after = checked(booked.problem, with_exceptions(booked))
    assert nights_of(after) == ([] if is_expected_at_home else [(at(1, 15), at(2, 4, 45))])
    assert [violation.rule for violation in after.violations] == ([] if is_expected_at_home else ["hours"])


def test_a_late_first_plane_is_told_though_the_journey_lands_on_time():
    legs = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 8), at(1, 10), "A2")
    before = planned(untimetabled().with_records(legs))
    after = checked(with_disruption(before.problem, Journey(legs), legs[0], timedelta(minutes=30)), before.plan)
    (news,) = flight_news(Schedule(after), "Ann", before.plan, Style())
    assert news.startswith("The first plane is 30 min late, which leaves less time to change: A1 + A2")


def test_the_night_after_a_landing_in_the_small_hours_is_that_of_the_evening_before():
    first = planned(untimetabled())
    booked = checked(first.problem.with_records([ticket("AAA", "BBB", at(0, 22), at(1, 0, 10), "O1")]), first.plan)
    schedule = Schedule(checked(booked.problem, with_exceptions(booked)))
    assert [entry.day for entry in schedule.entries("Ann") if entry.step.kind is StepKind.NIGHT] == [MONDAY]
    assert flight_news(schedule, "Ann", first.plan, Style())[-1].startswith("The night of Mon")


def test_of_two_tickets_for_one_flight_only_the_one_that_is_flown_pins_its_day():
    first = planned(untimetabled(days=5))
    both = ticket("BBB", "AAA", at(2, 4), at(2, 6), "B1"), ticket("BBB", "AAA", at(3, 4), at(3, 6), "B2")
    booked = checked(first.problem.with_records(both), first.plan)
    assert [miss.may_be_an_exception for miss in misses(booked.travel, booked.plan)] == [True, True]
    assert with_exceptions(booked).pins == (Pin("", "Ann", MONDAY + timedelta(2)),)


def test_a_nonstop_that_leaves_later_and_lands_on_time_is_not_told_as_a_connection():
    nonstop = ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1")
    before = planned(untimetabled().with_records([nonstop]))
    after = checked(before.problem.with_records([replace(nonstop, leaves=at(1, 7, 10))]), before.plan)
    (news,) = flight_news(Schedule(after), "Ann", before.plan, Style())
    assert news.startswith("Other times: Z1")


LONG_STOP = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 12), at(1, 14), "A2")
ON_WEDNESDAY = replace(ONE_VISIT, date=MONDAY + timedelta(2))


def test_a_plane_that_is_too_late_to_wait_for_is_replaced_and_told():
    before = planned(untimetabled([ON_WEDNESDAY], max_drive_time=HOUR).with_records(LONG_STOP))
    late = LONG_STOP[1], timedelta(hours=6)
    after = replan(with_disruption(before.problem, Journey(LONG_STOP), *late), before.plan, at(1, 8))
    (news,) = flight_news(Schedule(after), "Ann", before.plan, Style())
    assert news.startswith("The flight A2 from CCC") and "a plane is late. In its place: CCC to BBB" in news
    assert missed_connections(before.problem, Journey(LONG_STOP[1:]), *late) == []  # flown alone, after a visit


def test_both_tickets_around_a_visit_are_told_as_lost_when_the_first_leaves_after_the_second():
    visits = [ON_WEDNESDAY, Visit("M", "Between", HOUR, date=TUESDAY)]
    before = planned(untimetabled(visits, max_drive_time=HOUR).with_records(LONG_STOP))
    late = with_disruption(before.problem, Journey(LONG_STOP[:1]), LONG_STOP[0], timedelta(hours=6))
    news = flight_news(Schedule(replan(late, before.plan, at(0, 21))), "Ann", before.plan, Style())
    assert [each.split(" from ")[0] for each in news if "cannot be kept" in each] == ["The flight A1", "The flight A2"]


def test_someone_who_falls_sick_away_from_home_flies_home_by_the_ticket_that_is_then_booked():
    problem = untimetabled(
        [AT_NOON, replace(AT_NOON, id="Second", date=TUESDAY + timedelta(1))], replace(FLYER, max_nights=2)
    )
    now = at(2, 7)
    sick = problem.with_records([TimeOff(now, at(4, 0), "Ann", is_sudden=True)])
    sent_home = replan(sick, planned(problem).plan, now, SearchLimit(iterations=60, threads=1))
    booked = as_it_stands(sick.with_records([ticket("BBB", "AAA", at(2, 13), at(2, 15), "XX 9")]), sent_home.plan)
    again = replan(booked.problem, booked.plan, at(2, 8), SearchLimit(iterations=60, threads=1))
    assert sent_home.plan.itinerary["Ann"].steps[-1].start == now
    assert (again.plan.itinerary["Ann"].steps[-1].number, again.violations, misfits(again)) == ("XX 9", (), [])


def test_a_last_flight_home_that_is_too_late_for_the_hours_costs_no_visit_before_it():
    visits = [replace(AT_NOON, id=f"V{n}", date=MONDAY + timedelta(n)) for n in range(3)]
    problem = untimetabled(visits, replace(FLYER, travel_until=19 * HOUR))
    home = ticket("BBB", "AAA", at(2, 16), at(2, 18), "XX 9")
    first = planned(problem.with_records([home]))
    late = with_disruption(first.problem, Journey((home,)), home, timedelta(hours=2))
    result = replan(late, first.plan, at(1, 18), SearchLimit(iterations=60, threads=1))
    assert (result.figures.planned, [each.rule for each in result.violations]) == (3, ["hours"])
