"""Find a slot and Book by phone, in the window."""

from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import Qt

from core.model.clock import HOUR, MINUTE
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.model.wanted.visit_type import VisitType
from gui.document import Selection
from storage.project.file import load_project
from tests.diary.desk import daily
from tests.gui.conftest import PATIENCE
from tests.gui.test_streets import add_map
from tests.problems import MONDAY, on_a_road, person, planned
from tests.town import needs_routing, point

YORK = Problem(
    (Employee("Ann", "Depot"), Employee("Bo", "Depot")),
    (Site("Depot", latitude=53.95, longitude=-1.08, country="GB"),),
    (Visit("Stock", "Depot", date=MONDAY),),
    settings=Settings(first_day=MONDAY),
)


def typing(**texts):
    def fill(form):
        for field, text in texts.items():
            (form.editors | getattr(form, "address", {}))[field].setText(text)
        form.accept()

    return fill


def finding(user, form, **texts):
    typing(**texts)(form)
    user.qtbot.waitUntil(lambda: form.yes.isEnabled(), timeout=PATIENCE)


def test_a_new_client_is_saved_only_when_booked_and_is_one_step_to_undo(user):
    user.open(YORK, planned(YORK).plan)
    before, seen = user.document.project, []

    def look_change_and_book(form):
        finding(user, form, site="<b>Mrs Lee</b>", city="York", phone="01632 960001", duration="30", repeat="weekdays")
        seen.extend((form.offers.about.text(), form.offers.list.table.rows[0][3]))
        seen.append(load_project(user.document.path) == before)
        finding(user, form, earliest_start="14:00")
        user.click(form.yes)

    user.expect(look_change_and_book)
    user.commands.visit.enquiry.trigger()
    user.wait()
    assert "<b>Mrs Lee</b> has 5 visits" in seen[0] and seen[1:] == ["5 of 5", True]
    saved, site = load_project(user.document.path), user.document.problem.site["<b>Mrs Lee</b>"]
    assert (len(saved.plan.held), site.city, site.phone) == (5, "York", "01632 960001")
    assert all(saved.plan.attendance[visit][0][1].start.hour >= 14 for visit in saved.plan.held)
    assert all(saved.week.visit[visit].told_employees for visit in saved.plan.held)
    (series,) = (visit for visit in saved.problem.visits if visit.repeat)
    assert (series.start_window, len(saved.diary.regulars[series.id])) == ((14 * HOUR, 14.5 * HOUR), 5)
    assert (user.document.undo.count(), user.answered) == (1, ["Book by phone"])
    user.document.undo.undo()
    assert load_project(user.document.path) == before


def test_a_client_who_cannot_be_taken_on_leaves_nothing_behind(user):
    user.open(YORK, planned(YORK).plan)
    kept = []

    def ask_for_a_welder(form):
        finding(user, form, site="Mr Poe", city="York", needs="Welding")
        kept.extend((form.status.text(), form.editors["needs"].text()))

    user.expect(ask_for_a_welder)
    user.commands.visit.enquiry.trigger()
    user.wait()
    assert "Mr Poe fits nowhere" in kept[0] and "Welding" in kept[0]
    assert (kept[1], user.document.undo.count()) == ("Welding", 0)


def test_the_form_says_if_the_name_is_missing_the_place_is_not_found_or_the_name_is_taken(user):
    user.open(YORK.with_records([Site("Mrs Lee", city="York", latitude=53.9, longitude=-1.1)]))
    said = []

    def try_badly(form):
        for texts in ({}, {"site": "Mr Poe", "city": "Xqzzyville"}, {"site": "mrs lee"}):
            typing(**texts)(form)
            said.append(form.problem.text())

    user.expect(try_badly)
    user.commands.visit.enquiry.trigger()
    user.wait()
    assert [text.split(".")[0] for text in said] == [
        "Give the client's name",
        "That place was not found",
        "There is already a Mrs Lee, at York",
    ]


def test_a_type_gives_its_duration_and_a_customer_can_be_offered_the_week_after(user):
    problem = replace(YORK, visit_types=(VisitType("Boiler service", 45 * 60),))
    user.open(problem, planned(problem).plan)

    def book_later(form):
        finding(user, form, site="Mr Poe", city="York", type="Boiler service")
        user.click(form.later)
        user.qtbot.waitUntil(lambda: form.offers is not None, timeout=PATIENCE)
        user.click(form.yes)

    user.expect(book_later)
    user.commands.visit.enquiry.trigger()
    user.wait()
    ((_, step),) = user.document.project.plan.attendance[user.document.selection.visit]
    assert (step.seconds, step.start.date() >= MONDAY + timedelta(7)) == (45 * 60, True)


def test_from_one_visit_the_whole_series_is_asked_about_and_booked(user):
    user.open(on_a_road([person(), person("Bo")], [daily()], days=7))
    user.document.select(Selection("Round 2027-01-05"))
    user.expect("Whole series…", "Book")
    user.commands.visit.slot.trigger()
    user.wait()
    assert (len(user.document.project.plan.held), user.document.undo.count()) == (5, 1)


def test_a_longer_shift_and_its_visit_are_saved_and_undone_together(user):
    user.open(on_a_road([person()], [Visit("Late", "10", earliest_start=17 * HOUR)]))
    before = user.document.project
    user.document.select(Selection("Late"))
    user.expect("Make this change")
    user.commands.visit.slot.trigger()
    user.wait()
    saved = load_project(user.document.path)
    assert ([shift.closes for shift in saved.problem.shifts], saved.plan.held) == ([18.5 * HOUR], {"Late"})
    user.document.undo.undo()
    assert load_project(user.document.path) == before


@needs_routing
@pytest.mark.parametrize("entry", ["enquiry", "new"])
def test_with_a_street_map_a_new_site_is_booked_at_its_door_with_road_times(user, town_map, entry):
    add_map(user, town_map)
    user.plan()
    client = {"site": "Mrs Lee", "address": "9 Weavers Lane", "city": "Aldermoor"}
    by_phone = [lambda form: (finding(user, form, **client), user.click(form.yes))]
    user.expect(*(by_phone if entry == "enquiry" else [typing(**client), "Book"]))
    getattr(user.commands.visit, entry).trigger()
    user.wait()
    checked = user.document.checked
    assert user.document.problem.site["Mrs Lee"].point == point(-15, 500)
    assert (checked.figures.planned, checked.figures.estimated_legs, checked.violations) == (3, 0, ())


SHROPSHIRE = Problem(
    (Employee("North", "Telford", areas=("North",)), Employee("South", "Ludlow", areas=("South",))),
    (
        Site("Ludlow", latitude=52.37, longitude=-2.72, country="GB", area="South"),
        Site("Telford", latitude=52.68, longitude=-2.45, country="GB", area="North"),
    ),
    (Visit("Stock", "Telford", date=MONDAY),),
    settings=Settings(first_day=MONDAY),
)


def booked(user, **texts):
    def book(form):
        finding(user, form, **texts)
        forms.append([form.town.itemText(n) for n in range(form.town.count())])
        user.click(form.yes)

    forms = []
    user.expect(book)
    user.commands.visit.enquiry.trigger()
    user.wait()
    return forms[0], user.document.project.plan.attendance[user.document.selection.visit][0]


def test_a_caller_is_taken_to_be_in_the_town_and_the_area_nearby_and_the_other_towns_are_listed(user):
    user.open(SHROPSHIRE, planned(SHROPSHIRE).plan)
    towns, (who, step) = booked(user, site="Mrs Jones", city="Newport", date="Tue")
    site = user.document.problem.site["Mrs Jones"]
    assert (round(site.latitude, 1), site.area, who, step.start.date()) == (
        52.8,
        "North",
        "North",
        MONDAY + timedelta(1),
    )
    assert len(towns) > 1 and towns[0].endswith("km from Telford")


def test_a_caller_is_offered_the_first_days_ahead_whichever_week_is_shown(user):
    user.open(SHROPSHIRE, planned(SHROPSHIRE).plan)
    user.document.go_to(MONDAY + timedelta(14))
    assert booked(user, site="Mr Bell", city="Telford")[1][1].start.date() < MONDAY + timedelta(7)
    assert booked(user, site="Mr Cole", city="Telford", priority="1")[1][1].start.date() == user.now.date()
    assert booked(user, site="Mr Dale", city="Telford")[1][1].start.date() >= MONDAY


def test_a_caller_whose_nearest_neighbour_has_no_area_gets_none(user):
    neighbour = Site("Mrs Poe", latitude=52.71, longitude=-2.75, country="GB")
    problem = SHROPSHIRE.with_records([neighbour])
    user.open(problem, planned(problem).plan)
    booked(user, site="Mr Ford", city="Shrewsbury")
    assert user.document.problem.site["Mr Ford"].area == ""


def test_half_a_type_is_completed_or_refused_and_a_series_begins_in_the_week_of_its_offers(user):
    types = VisitType("Oil service", 90 * MINUTE), VisitType("Gas service", 45 * MINUTE)
    user.open(replace(YORK, visit_types=types))
    user.document.go_to(MONDAY + timedelta(14))
    seen = []

    def book(form):
        finding(user, form, site="Fox", city="York", type="service", repeat="every weds")
        seen.append(form.problem.text())
        finding(user, form, type="oil", duration="90")
        user.click(form.yes)

    user.expect(book)
    user.commands.visit.enquiry.trigger()
    user.wait()
    assert seen == ["Which type is it: Gas service or Oil service?"]
    (series,) = (visit for visit in user.document.problem.visits if visit.site == "Fox")
    assert (series.type, series.duration, series.repeat_from) == ("Oil service", 90 * MINUTE, MONDAY + timedelta(14))


def test_one_enter_finds_slots_though_the_list_of_types_is_open(user):
    user.open(replace(YORK, visit_types=(VisitType("Oil service", 90 * MINUTE),)))
    seen = []

    def look(form):
        for field, text in (("site", "Fox"), ("city", "York")):
            form.editors[field].setText(text)
        (editor := form.editors["type"]).setFocus()
        user.qtbot.keyClicks(editor, "oil")
        seen.append(editor.completer().popup().isVisible())
        user.qtbot.keyClick(editor.completer().popup(), Qt.Key.Key_Return)
        user.qtbot.waitUntil(lambda: form.offers is not None, timeout=PATIENCE)
        seen.append(editor.text())

    user.expect(look)
    user.commands.visit.enquiry.trigger()
    assert seen == [True, "Oil service"]


def test_enter_still_finds_slots_after_a_click_and_a_new_phone_number_is_said_to_replace_the_old(user):
    user.open(YORK.with_records([replace(YORK.site["Depot"], phone="01632 960001")]))
    seen = []

    def look(form):
        form.editors["site"].setText("Depot")
        form.yes.setFocus()
        user.click(form.yes)
        user.qtbot.waitUntil(lambda: form.offers is not None, timeout=PATIENCE)
        (phone := form.editors["phone"]).setFocus()
        phone.setText("07700 900001")
        seen.extend((form.travel_note.text(), form.yes.isDefault()))

    user.expect(look)
    user.commands.visit.enquiry.trigger()
    assert seen == ["This replaces 01632 960001 for all visits to Depot.", True]


def test_the_window_that_is_read_out_for_a_series_covers_each_of_its_days(user):
    busy = Visit("Busy", "Depot", 4 * HOUR, date=MONDAY + timedelta(1), latest_start=8 * HOUR)
    office = replace(YORK, employees=YORK.employees[:1], visits=(busy,))
    user.open(office, planned(office).plan)
    seen = []

    def book(form):
        finding(user, form, site="Depot", repeat="weekdays", latest_start="13:00")
        seen.append(form.offers.is_told.text())
        form.offers.lasts.setChecked(False)
        user.click(form.yes)

    user.expect(book)
    user.commands.visit.enquiry.trigger()
    user.wait()
    told = [visit for visit in user.document.project.week.visits if visit.told_from]
    first, last = min(v.told_from.time() for v in told), max(v.told_until.time() for v in told)
    assert len({visit.told_from.time() for visit in told}) > 1 and user.document.style.times(first, last) in seen[0]
