import random
from dataclasses import replace

import pytest

from core.model.clock import HOUR
from core.model.wanted.visit import Visit
from core.planners.edits import misfits
from gui.editing.mover import Mover
from gui.tables.editors import put_text
from tests.core.test_tickets import AT_NOON, bought, consultancy, three_days_away, ticket, untimetabled
from tests.core.test_trips import FLYER, ONE_VISIT, TIMETABLE, TUESDAY, flights, flying
from tests.problems import MONDAY, at, planned


def book(user, row, *planes, told=None, then=(), **whole):
    """Each of `planes` has the texts for one flight. `told` gets what the form says before it is saved."""
    view = user.go_to("Flights", "To book")
    view.list.selectRow(row)

    def fill(form):
        for _ in planes[1:]:
            user.click(form.add_change)
        for editors, texts in (*zip(form.planes, planes, strict=False), (form.editors, whole)):
            for field, text in texts.items():
                put_text(editors[field], text)
        form.show_verdict()
        if told is not None:
            told.append(form.verdict.text() or form.problem.text())
        form.accept()

    user.expect(fill, *then)
    user.click(view.book)
    user.wait()
    return view


def test_a_flight_is_booked_on_another_day_and_the_week_is_mended_once_that_is_accepted(user):
    user.open(flying(TIMETABLE))
    user.plan()
    view = book(user, 0, {"leaves": "2027-01-05 09:00", "arrives": "11:00", "number": "Z1"}, then=["Accept"])
    assert (flights(user.document.checked)[0], user.document.checked.violations) == (("Z1", at(1, 9)), ())
    assert view.list.table.rows[0][-1] == "Booked"


def test_a_connection_is_typed_leg_by_leg_and_undone_in_one_step(user):
    user.open(untimetabled())
    user.plan()
    before, told = user.document.project, []
    first = {"number": "A1", "leaves": "6:15", "destination": "CCC", "arrives": "7:15"}
    second = {"number": "A2", "origin": "CCC", "leaves": "8:30", "arrives": "10:40"}
    view = book(user, 0, first, second, told=told, price="310", reference="QX7")
    assert told == ["It fits the plan."]
    assert (view.list.table.rows[0][2], *view.list.table.rows[0][-2:]) == ("Flight A1 + A2", 310, "Booked QX7")
    user.document.undo.undo()
    assert user.document.project == before


def test_flights_that_do_not_connect_are_refused(user):
    user.open(untimetabled())
    user.plan()
    told = []
    book(user, 0, {"destination": "CCC", "arrives": "10:15"}, {"origin": "CCC", "leaves": "9:30"}, told=told)
    assert told == ["The flight from CCC leaves before the one to CCC has landed."]
    assert user.document.problem.bookings == ()


def test_a_ticket_that_misses_is_told_of_before_anything_changes(user):
    user.open(untimetabled())
    user.plan()
    told, visits = [], user.document.checked.plan.attendance
    view = book(user, 0, {"leaves": "10:00", "arrives": "11:55"}, told=told, then=["Leave the plan as it is"])
    assert "lands 25 min too late" in told[0] and "lands by 11:30 would fit" in told[0]
    assert (user.document.checked.plan.attendance, view.list.table.rows[0][-1]) == (
        visits,
        "Booked, and misses by 25 min",
    )
    user.expect(lambda proposal: (told.append((proposal.cause.text(), proposal.no.isDefault())), proposal.reject()))
    user.plan()
    assert "lands 25 min too late" in told[1][0] and told[1][1] and user.document.checked.plan.attendance == visits
    assert "lands 25 min too late" in user.go_to("Week").banner.label.text()


def test_plan_shows_the_visit_that_it_would_drop_from_a_booked_week(user):
    problem = untimetabled([AT_NOON, Visit("Small", "Home", 6 * HOUR, date=MONDAY)])
    booked = ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1")
    urgent = Visit("Urgent", "Home", 7 * HOUR, date=MONDAY, priority=1)
    user.open(problem.with_records([booked, urgent]), planned(problem).plan)
    shown = []
    user.expect(lambda proposal: (shown.extend(proposal.table.table.rows), proposal.accept()))
    user.plan()
    assert any("Small" in row and "Dropped" in row for row in shown)
    assert sorted(user.document.checked.plan.attendance) == ["Urgent", "V"]


def test_a_delay_that_only_breaks_a_limit_is_flown_as_an_exception(user):
    problem = untimetabled().with_records([ticket("BBB", "AAA", at(1, 20), at(1, 22), "L1")])
    user.open(problem, planned(problem).plan)
    told = []

    def delay(dialog):
        dialog.flight.setCurrentIndex(2)
        dialog.delay.setValue(45)
        dialog.accept()

    user.expect(delay, "Fly it as an exception", lambda then: (told.append(then.flights.text()), then.accept()))
    user.commands.planning.today.trigger()
    user.wait()
    assert told[0].startswith("Ann: 45 min late: L1 BBB to AAA")
    assert (flights(user.document.checked)[1], misfits(user.document.checked)) == (("L1", at(1, 20, 45)), [])


def test_a_late_flight_home_is_flown_as_an_exception(user):
    user.open(untimetabled())
    user.plan()
    book(user, 2, {"leaves": "21:00", "arrives": "23:00", "number": "L1"}, then=["Fly it as an exception"])
    user.plan()
    assert (flights(user.document.checked)[1], user.document.checked.figures.planned) == (("L1", at(1, 21)), 1)


def test_a_stay_is_booked_with_its_hotel(user):
    user.open(three_days_away())
    user.plan()
    row = [each[2] for each in user.go_to("Flights", "To book").list.table.rows].index("Hotel, 1 night")
    book(user, row, address="The Elms, 4 Elm Road", reference="H55")
    (stay,) = user.document.problem.bookings
    assert (stay.days, stay.address, user.go_to("Flights", "To book").list.table.rows[row][-1]) == (
        [TUESDAY],
        "The Elms, 4 Elm Road",
        "Booked H55",
    )


def test_a_drag_that_wastes_a_ticket_shows_its_true_cost_and_asks_first(user):
    problem = untimetabled().with_records(
        [replace(FLYER, name="Bo"), ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1", 365.0)]
    )
    user.open(problem, planned(problem).plan)
    user.go_to("Week")
    mover, shown = user.window.findChild(Mover), []
    user.expect("Cancel")
    user.drag(user.card("V"), user.cell("Bo", TUESDAY), lambda: shown.append(mover.verdict(mover.target)))
    user.wait()
    assert shown[0].endswith("+200") and "would be wasted" in user.answered[-1]
    assert user.document.checked.plan.team("V") == ["Ann"]


def test_the_proposal_tells_of_a_cancelled_flight_and_what_is_still_to_be_booked(user):
    user.open(untimetabled([replace(ONE_VISIT, duration=HOUR)]))
    user.plan()
    told = []

    def cancel(dialog):
        dialog.flight.setCurrentIndex(1)
        dialog.accept()

    user.expect(cancel, lambda proposal: (told.append(proposal.flights.text()), proposal.accept()))
    user.commands.planning.today.trigger()
    user.wait()
    assert "is cancelled. In its place: AAA to BBB" in told[0] and "still to be booked" in told[0]
    assert user.document.checked.violations == ()


@pytest.mark.parametrize("seed", range(2))
def test_every_flight_of_a_week_is_booked_in_the_window_inside_its_times(user, seed):
    rng, problem = random.Random(seed), consultancy(seed)
    user.open(problem, planned(problem, 150, seed).plan)
    visits, view, told = user.document.checked.plan.attendance, user.go_to("Flights", "To book"), []
    while open_rows := [n for n, each in enumerate(view.purchases) if each.window]:
        row = bought(view.purchases[n := rng.choice(open_rows)], "inside the window", rng)
        book(user, n, {"leaves": str(row.leaves), "arrives": str(row.arrives), "number": row.number}, told=told)
        assert told[-1] == "It fits the plan."
    assert len(told) == user.document.checked.figures.flights > 0
    assert (user.document.checked.plan.attendance, misfits(user.document.checked)) == (visits, [])


def test_a_flight_that_changes_after_publishing_is_listed_and_can_be_printed(user):
    user.open(untimetabled())
    user.plan()
    user.click(user.window.top_bar.publish)
    book(user, 0, {"leaves": "7:00", "arrives": "9:00", "number": "Z1"})
    side = user.go_to("Week").side.lists
    (note,) = side.changes.notes
    assert (note.title, "Z1 AAA to BBB" in note.text, side.reprint.isEnabled()) == ("Ann: travel", True, True)


def test_each_plane_keeps_its_own_reference_when_a_journey_is_changed(user):
    legs = ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1"), ticket("CCC", "BBB", at(1, 8), at(1, 10), "A2")
    user.open(untimetabled().with_records(replace(leg, reference=f"R{leg.number}") for leg in legs))
    user.plan()
    book(user, 0, {"arrives": "7:10"})
    assert [(each.reference, each.arrives) for each in user.document.problem.bookings] == [
        ("RA1", at(1, 7, 10)),
        ("RA2", at(1, 10)),
    ]
