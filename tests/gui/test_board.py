"""The board: its zooms, its filter, choosing many visits, and what is done with them."""

from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt

from core.actions import planning, rounds, telling
from core.actions.rearranging import rearrange
from core.actions.rounds import Share
from core.model.clock import HOUR
from core.model.planning.filter import Filter
from core.model.wanted.rota import UsualShift
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from gui.board.words import shortened
from gui.colouring import Colouring
from gui.document import Selection
from gui.editing.choosers import PersonChooser
from gui.map.base_map import projected
from gui.side.about import about
from gui.side.advice import customers_to_ring
from gui.week.days import Free
from gui.week.drawing import Zoom
from tests.diary.desk import daily
from tests.diary.offices import repeat
from tests.gui.conftest import LEFT, PATIENCE
from tests.problems import MONDAY, at, on_a_road, person, planned, sample, skills

Key, TUESDAY = Qt.Key, MONDAY + timedelta(1)
CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
SPLIT = tuple(UsualShift(day, (a * HOUR, b * HOUR)) for day in range(5) for a, b in ((7, 12), (16, 21)))


def retype(user, field, text):
    user.qtbot.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    user.qtbot.keyClicks(field, text)


def call(name, site, hour, day=MONDAY, **more):
    return Visit(name, site, HOUR // 2, date=day, earliest_start=hour * HOUR, latest_start=hour * HOUR, **more)


CALLS = [
    call("A1", "1", 8, type="Morning call"),
    call("A2", "2", 9, type="Morning call"),
    call("A3", "1", 17, type="Tea call"),
    call("A4", "2", 8, TUESDAY, type="Morning call"),
    call("B1", "19", 8, type="Morning call"),
    call("B2", "18", 9, type="Morning call"),
]
PEOPLE = [person(works_on=SPLIT, team="West"), person("Bo", "20", works_on=SPLIT, team="East")]
AGENCY = on_a_road(PEOPLE, CALLS, days=5)


@pytest.fixture
def week(user):
    user.open(AGENCY, planned(AGENCY).plan)
    user.wait()
    return user.window.navigation.current


def teams(user, *visits):
    return ["+".join(user.document.project.plan.team(visit)) for visit in visits]


def chosen(user):
    return sorted(share.visit for share in user.document.shares)


def click(user, place, keys=Qt.KeyboardModifier.NoModifier):
    user.qtbot.mouseClick(place[0], LEFT, keys, place[1])


def unfolded(user, week):
    user.qtbot.waitUntil(week.side.details.isVisible)
    return week.side.details


def choosing(user, name, then=lambda dialog: None):
    def choose(dialog):
        people = dialog.chooser.people
        (item,) = people.findItems(name, Qt.MatchFlag.MatchExactly)
        user.click(people.viewport(), people.visualItemRect(item).center())
        user.qtbot.waitUntil(lambda: dialog.outcome is not None)
        then(dialog)
        user.click(dialog.yes)

    return choose


def test_a_large_office_starts_with_seven_days_and_twenty_people_in_view_and_a_small_one_with_cards(user, week):
    assert (week.calendar.zoom, week.side.lists.isVisible()) == (Zoom.CARDS, False)
    user.document.close()
    (user.folder / "office.fieldweek").unlink()
    problem = sample("care-agency")
    user.open(problem, planned(problem, 1).plan)
    user.window.resize(1366, 700)
    user.document.select(Selection(employee=problem.employees[0].name))
    user.wait()
    board = week.calendar
    assert (board.zoom, week.side.details.isVisible()) == (Zoom.STRIPS, True)
    assert board.viewport().rect().contains(board.visualRect(board.week.index(19, 6)))


def test_a_split_day_shows_its_shifts_and_its_free_time(week):
    morning, evening = week.calendar.week.week(0)[MONDAY].shifts
    assert (morning.hours, evening.hours) == ((7 * HOUR, 12 * HOUR), (16 * HOUR, 21 * HOUR))
    assert morning.free == (Free(7 * HOUR, 8 * HOUR - 60), Free(9 * HOUR + 32 * 60, 12 * HOUR))


def test_two_mornings_are_swapped_in_four_clicks_and_one_undo(user, week):
    week.calendar.zoom_to(Zoom.STRIPS)
    click(user, user.card("A1"))
    assert chosen(user) == ["A1", "A2"]
    shown = []
    user.expect(choosing(user, "Bo", lambda dialog: shown.append(dialog.headline.text())))
    user.click(unfolded(user, week).buttons[user.commands.visit.rounds.swap])
    user.wait()
    assert (teams(user, "A1", "A2", "A3", "B1", "B2"), shown) == (
        ["Bo", "Bo", "Ann", "Ann", "Ann"],
        ["Swap Ann and Bo: 4 visits, +68"],
    )
    user.shortcut(Key.Key_Z)
    assert teams(user, "A1", "B1") == ["Ann", "Bo"]


def test_a_swap_starts_at_the_time_that_was_selected(user, week):
    def extent():
        chooser = PersonChooser(user.document, list(user.document.shares), swaps=True)
        return chooser.extent.currentText()

    week.calendar.zoom_to(Zoom.STRIPS)
    click(user, user.card("A1"))
    assert extent() == "at 07:00\N{EN DASH}12:00"
    week.calendar.verticalHeader().sectionPressed.emit(0)
    assert extent() == "all week"


def test_a_day_is_given_to_anyone_else(user, week):
    user.document.change_data("Hire", user.document.problem.with_records([person("Cy", works_on=SPLIT)]))
    user.document.select(Selection(employee="Ann", shares=(Share("A1", "Ann"), Share("A2", "Ann"))))
    user.expect(choosing(user, "Anyone else"))
    user.commands.visit.rounds.give.trigger()
    user.wait()
    assert teams(user, "A1", "A2", "A3") == ["Cy", "Cy", "Ann"]


def test_the_panel_gives_the_last_day_of_a_long_visit_that_is_selected_with_its_trip(user):
    user.open(on_a_road([person()], [Visit("Audit", "1", 16 * HOUR, date=MONDAY)], days=7))
    user.plan()
    user.document.select(Selection(employee="Ann", shares=(Share("Audit", "Ann"),)))
    assert "Mon 4 Jan to Tue 5 Jan" in about(user.document)[1]


def test_a_second_click_on_a_strip_goes_from_the_shift_to_the_visit(user, week):
    week.calendar.zoom_to(Zoom.STRIPS)
    for _ in range(2):
        click(user, user.card("A2"))
    assert user.document.selection.visit == "A2"


def test_ctrl_shift_a_name_and_a_rubber_band_select_many(user, week):
    click(user, user.card("A1"))
    click(user, user.card("B2"), CTRL)
    assert chosen(user) == ["A1", "B2"]
    click(user, user.card("A1"), CTRL)
    assert chosen(user) == ["B2"]
    click(user, user.card("A2"))
    click(user, user.card("A4"), SHIFT)
    assert chosen(user) == ["A2", "A3", "A4"]
    user.click(week.calendar.verticalHeader().viewport(), QPoint(20, 10))
    assert chosen(user) == ["A1", "A2", "A3", "A4"]
    user.wait()
    user.drag(user.cell("Bo", TUESDAY), user.card("A3"))
    assert chosen(user) == ["A3", "B1", "B2"]


def test_a_selection_is_dragged_to_another_person_and_day(user, week):
    click(user, user.card("A1"))
    click(user, user.card("A2"), CTRL)
    user.wait()
    user.expect("Do it")
    user.drag(user.card("A1"), user.cell("Bo", TUESDAY))
    user.wait()
    starts = [user.document.project.plan.attendance[visit][0][1].start for visit in ("A1", "A2")]
    assert (teams(user, "A1", "A2"), starts, user.document.undo.count()) == (["Bo", "Bo"], [at(1, 8), at(1, 9)], 1)


def test_a_shift_is_selected_held_and_given_away_by_keyboard(user, week):
    click(user, user.card("A3"))
    user.press(Key.Key_Up)
    user.shortcut(Key.Key_A)
    assert chosen(user) == ["A1", "A2"]
    user.press(Key.Key_J, modifier=CTRL | SHIFT)
    assert user.document.project.plan.held == {"A1", "A2"}
    user.shortcut(Key.Key_A)
    assert chosen(user) == ["A1", "A2", "A3"]
    said = []

    def by_keys(dialog):
        user.qtbot.keyClick(dialog.chooser.people, Key.Key_B)
        user.qtbot.waitUntil(lambda: dialog.outcome is not None)
        said.append(dialog.account.toPlainText())
        user.qtbot.keyClick(dialog.chooser.people, Key.Key_Return)

    user.expect(by_keys)
    user.shortcut(Key.Key_G)
    user.wait()
    assert teams(user, "A1", "A2", "A3") == ["Ann", "Ann", "Bo"]
    assert "Does not fit" in said[0] and "Morning call at 1" in said[0]


def test_the_filter_holds_for_the_board_the_timeline_and_the_map(user, week):
    user.document.show_only(Filter(team="East"))
    assert (week.calendar.week.names, user.go_to("Timeline").chart.bars.names) == (["Bo"], ["Bo"])
    who = user.go_to("Map").who
    assert [who.itemText(n) for n in range(who.count())] == ["Everyone", "Bo"]
    user.go_to("Week")
    user.document.show_only(Filter(type="Tea call"))
    user.click(week.calendar.verticalHeader().viewport(), QPoint(20, 10))
    assert (week.calendar.week.names, chosen(user)) == (["Ann"], ["A3"])


def test_visits_are_coloured_by_type_state_or_site(user, week):
    def colours():
        return [user.document.palette.of(AGENCY.visit[name]).name() for name in ("A1", "A2", "A3")]

    morning, other_morning, tea = colours()
    assert morning == other_morning != tea
    user.document.colour_by(Colouring.SITE)
    first, second, first_again = colours()
    assert first == first_again != second
    user.document.colour_by(Colouring.STATE)
    user.document.select(Selection("A2"))
    user.commands.visit.hold.trigger()
    planned_one, held, planned_too = colours()
    assert planned_one == planned_too != held


def test_a_visit_of_another_week_is_found_and_shown_with_its_contact_and_its_past(user):
    later = call("J77", "1", 9, MONDAY + timedelta(15), type="Review", notes="Key under the pot")
    problem = replace(
        AGENCY.with_records([later]), sites=(*AGENCY.sites[:1], Site("1", phone="01632 960002"), *AGENCY.sites[2:])
    )
    user.open(problem, planned(AGENCY).plan)
    user.now = at(3, 9)
    user.document.show_only(Filter(type="Tea call"))

    def find(dialog):
        user.qtbot.keyClicks(dialog.focusWidget(), "review j77")
        user.qtbot.keyClick(dialog.search, Key.Key_Return)

    user.expect(find)
    user.shortcut(Key.Key_F)
    user.wait()
    details = user.window.navigation.current.side.details
    assert (user.document.problem.first_day, user.document.filter) == (MONDAY + timedelta(14), Filter())
    assert {"01632 960002", "Notes: Key under the pot"} <= set(details.lines)
    assert [details.lists[title].count() for title in ("Coming here", "Been here")] == [1, 2]


def test_the_side_panel_stays_folded_once_it_is_folded_by_hand(user, week):
    click(user, user.card("A1"))
    unfolded(user, week)
    user.click(week.side.fold)
    click(user, user.card("B1"))
    user.commands.visit.unplan.trigger()
    user.wait()
    assert (week.side.details.isVisible(), week.side.fold.text()) == (False, "Unplanned 1")


def test_a_lasso_selects_sites_with_their_visits_and_puts_them_in_an_area(user):
    sites = [Site(name, latitude=54.0, longitude=-1 + int(name) / 100) for name in AGENCY.site]
    problem = AGENCY.with_records(sites)
    user.open(problem, planned(problem).plan)
    view = user.go_to("Map")
    plot, corners = view.base_map, projected([(53.99, -0.83), (54.01, -0.83), (54.01, -0.805), (53.99, -0.805)])
    points = [plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(*corner))) for corner in corners]
    user.click(view.lasso.button)
    user.qtbot.mousePress(plot.viewport(), LEFT, pos=points[0])
    for point in points[1:]:
        user.qtbot.mouseMove(plot.viewport(), point)
    user.qtbot.mouseRelease(plot.viewport(), LEFT, pos=points[-1])
    assert list(user.document.shares) == [Share("B1", "Bo"), Share("B2", "Bo")]
    user.expect(lambda dialog: (dialog.setTextValue("East"), dialog.accept()))
    user.commands.visit.rounds.area.trigger()
    user.wait()
    assert [site.name for site in user.document.problem.sites if site.area == "East"] == ["18", "19"]


def test_a_round_is_given_to_someone_from_now_on(user):
    problem = on_a_road([person(), person("Bo", "20")], [daily(site="1")], days=7)
    user.open(problem)
    user.plan()
    user.document.select(Selection("Round 2027-01-05", "Ann"))
    user.expect(choosing(user, "Bo", lambda dialog: user.click(dialog.lasts, QPoint(8, 8))))
    user.commands.visit.rounds.give.trigger()
    user.wait()
    user.document.go_to(MONDAY + timedelta(7))
    user.plan()
    assert teams(user, "Round 2027-01-11", "Round 2027-01-12") == ["Ann", "Bo"]


def test_several_unplanned_visits_are_selected_in_their_list_and_planned_alone(user):
    problem = on_a_road([person(skills=skills("A1"))], [Visit(name, "5") for name in ("U", "V", "W")])
    user.open(problem)
    waiting = user.go_to("Week").side.lists.unplanned
    for row, keys in ((0, Qt.KeyboardModifier.NoModifier), (1, CTRL)):
        click(user, (waiting.viewport(), waiting.visualRect(waiting.model().index(row)).center()), keys)
    user.expect("Do it")
    user.commands.visit.rounds.plan.trigger()
    user.wait()
    assert sorted(user.document.project.plan.attendance) == ["U", "V"]


class FivePixelsALetter:
    def horizontalAdvance(self, text):
        return 5 * len(text)


@pytest.mark.parametrize(
    ("name", "lines", "expected"),
    [("Hale", 1, "Hale"), ("Mrs Ethel Hale", 1, "Ethe"), ("Mrs Ethel Hale", 2, "Ethe\nHale"), ("Client 45", 1, "45")],
)
def test_a_short_bar_keeps_the_letters_that_tell_who_it_is_for(name, lines, expected):
    assert shortened(name, FivePixelsALetter(), 20, lines) == expected


def test_the_list_of_people_says_who_is_off_for_some_of_the_visits(user):
    problem = AGENCY.with_records(
        [person("Cy", "20", work_from=0, work_to=9 * HOUR, cost_per_day=500.0), person("Di", "20", works_on=(4,))]
    )
    user.open(problem, planned(problem).plan)
    user.document.select(Selection(shares=(Share("A1", "Ann"), Share("A2", "Ann"))))
    rows = []
    user.expect(
        lambda d: rows.extend((item.text(0), item.text(1)) for item in map(d.chooser.people.topLevelItem, (1, 2, 3)))
    )
    user.commands.visit.rounds.give.trigger()
    user.wait()
    assert rows == [("Bo", "2 visits"), ("Cy", "Free, not at work for 1 of them"), ("Di", "Not working")]


def test_a_visit_that_begins_while_the_dialog_stands_open_is_not_moved(user, week):
    user.click(user.window.top_bar.publish)
    user.now = at(0, 7)
    user.document.select(Selection(shares=(Share("A1", "Ann"), Share("A2", "Ann"))))

    def dawdle(dialog):
        user.now = at(0, 8, 20)
        user.click(dialog.yes)
        assert "It has begun." in dialog.account.toPlainText()
        user.click(dialog.yes)

    user.expect(dawdle)
    user.commands.visit.unplan.trigger()
    user.wait()
    assert teams(user, "A1", "A2") == ["Ann", ""]


def test_a_lasting_time_says_first_what_it_would_unplan(user):
    user.open(on_a_road([person()], [daily(site="1")], days=7))
    user.plan()
    user.document.select(Selection("Round 2027-01-08", "Ann"))
    user.expect(lambda dialog: (retype(user, dialog.time, "22:00"), user.click(dialog.yes)), "Cancel")
    user.commands.visit.rounds.lasting.trigger()
    user.wait()
    assert ("and are unplanned" in user.answered[-1], teams(user, "Round 2027-01-08")) == (True, ["Ann"])


def test_a_visit_that_begins_while_a_lasting_time_is_being_confirmed_stays(user):
    user.open(on_a_road([person()], [daily(site="1", earliest_start=9 * HOUR, latest_start=9 * HOUR)], days=7))
    user.plan()
    user.document.do(planning.publish)
    user.document.do(telling.tell, [each.visit for each in telling.announcements(user.document.project)])
    user.now = at(1, 8, 50)
    user.document.select(Selection("Round 2027-01-05", "Ann"))

    def later(box):
        user.now = at(1, 9, 20)
        user.click(next(button for button in box.buttons() if "last" in button.text()))

    user.expect(lambda dialog: (retype(user, dialog.time, "1400"), user.click(dialog.yes)), later, "Make it last")
    user.commands.visit.rounds.lasting.trigger()
    user.wait()
    starts = sorted(present[0][1].start for present in user.document.checked.plan.attendance.values())
    assert starts[1:3] == [at(1, 9), at(2, 14)]


def test_the_customer_of_a_monthly_series_is_counted_among_those_to_ring(user):
    monthly = Visit("M", "1", repeat=repeat("1 per month"), repeat_from=MONDAY)
    user.open(on_a_road([person(), person("Bo", "20")], [monthly], days=7))
    user.plan()
    document = user.document
    document.do(telling.tell, [each.visit for each in telling.announcements(document.project)])
    document.do(rearrange, rounds.giving(document.checked, rounds.week_of(document.checked, "Ann"), "Bo"))
    assert customers_to_ring(document) == 1


def test_nobody_is_to_be_rung_about_yesterday_in_a_week_that_was_never_published(user):
    user.open(on_a_road([person(), person("Bo", "20")], [Visit("V", "1", date=MONDAY)], days=7))
    user.plan()
    document = user.document
    document.do(telling.tell, [each.visit for each in telling.announcements(document.project)])
    document.do(rearrange, rounds.giving(document.checked, [Share("V", "Ann")], "Bo"))
    assert customers_to_ring(document) == 1
    user.now = at(1, 9)
    document.follow_the_clock()
    assert customers_to_ring(document) == 0


def test_someone_on_a_trip_is_not_called_free_and_a_trip_put_off_shows_its_new_flights(user):
    problem = sample("consultants")
    user.open(problem, planned(problem, 20).plan)
    checked, shown = user.document.checked, {}
    trips = {name: rounds.trip_on(checked, name, TUESDAY) for name in problem.employee}
    flying = [
        name
        for name in trips
        if any(s.is_flight and s.start.date() == TUESDAY for s in checked.plan.itinerary[name].steps)
    ]
    name = max(flying, key=lambda name: len(trips[name]))
    user.document.select(Selection(shares=tuple(rounds.week_of(checked, name))))

    def read_the_list(dialog):
        people = dialog.chooser.people
        shown.update(
            (item.text(0), item.text(1)) for item in map(people.topLevelItem, range(people.topLevelItemCount()))
        )

    def put_off(dialog):
        dialog.chooser.calendar.setSelectedDate(dialog.chooser.calendar.selectedDate().addDays(7))
        user.qtbot.waitUntil(lambda: dialog.outcome is not None, timeout=PATIENCE)
        shown["account"] = dialog.account.toPlainText().partition("Flights and nights")[2]

    user.expect(read_the_list, put_off)
    for item in (user.commands.visit.rounds.give, user.commands.visit.rounds.to_a_day):
        item.trigger()
    user.wait()
    assert not [other for other in flying if other != name and shown[other].startswith("Free")]
    assert any(text.startswith("On a trip") for text in shown.values())
    assert any(f"{day} Jan" in shown["account"] for day in range(11, 16))


def test_a_day_with_the_end_of_a_long_visit_moves_as_far_as_from_the_date_that_was_clicked(user):
    visits = [Visit("Long", "1", 12 * HOUR, date=MONDAY, employees=("Ann",)), call("Short", "19", 9, TUESDAY)]
    problem = on_a_road([person(), person("Bo", "20")], visits, days=5)
    user.open(problem, planned(problem).plan)
    user.wait()
    user.window.navigation.current.calendar.horizontalHeader().sectionPressed.emit(1)

    def a_day_later(dialog):
        assert dialog.chooser.calendar.selectedDate().toPython() == TUESDAY
        dialog.chooser.calendar.setSelectedDate(dialog.chooser.calendar.selectedDate().addDays(1))
        user.qtbot.waitUntil(lambda: dialog.outcome is not None, timeout=PATIENCE)
        user.click(dialog.yes)

    user.expect(a_day_later)
    user.commands.visit.rounds.to_a_day.trigger()
    assert [visit.date for visit in user.document.problem.visits] == [TUESDAY, TUESDAY + timedelta(1)]
