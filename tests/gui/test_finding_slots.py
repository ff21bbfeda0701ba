"""Find a slot and Try a new client, in the window."""

import pytest

from core.model.clock import HOUR
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from gui.document import Selection
from storage.project.file import load_project
from tests.diary.desk import daily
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
            (form.editors | form.address)[field].setText(text)
        form.accept()

    return fill


def test_a_new_client_is_saved_only_when_booked_and_is_one_step_to_undo(user):
    user.open(YORK, planned(YORK).plan)
    before, seen = user.document.project, []

    def look_and_go_back(dialog):
        seen.extend((dialog.about.text(), dialog.list.table.rows[0][3], load_project(user.document.path) == before))

    client = typing(site="<b>Mrs Lee</b>", city="York", duration="30", repeat="weekdays")
    user.expect(client, look_and_go_back, typing(earliest_start="14:00"), "Book")
    user.commands.visit.enquiry.trigger()
    user.wait()
    assert seen[0].startswith("<b>Mrs Lee</b> has 5 visits") and seen[1:] == ["5 of 5", True]
    saved = load_project(user.document.path)
    assert (len(saved.plan.held), saved.problem.site["<b>Mrs Lee</b>"].city) == (5, "York")
    assert all(saved.plan.attendance[visit][0][1].start.hour >= 14 for visit in saved.plan.held)
    assert all(saved.week.visit[visit].told_employees for visit in saved.plan.held)
    assert user.document.undo.count() == 1
    user.document.undo.undo()
    assert load_project(user.document.path) == before


def test_a_client_who_cannot_be_taken_on_leaves_nothing_behind(user):
    user.open(YORK, planned(YORK).plan)
    kept = []
    client = typing(site="Mr Poe", city="York", needs="Welding")
    user.expect(client, "OK", lambda form: kept.append(form.editors["needs"].text()))
    user.commands.visit.enquiry.trigger()
    user.wait()
    assert "Mr Poe fits nowhere" in user.answered[1] and "Welding" in user.answered[1]
    assert (kept, user.document.undo.count()) == (["Welding"], 0)


def test_the_form_says_if_the_name_is_missing_or_the_place_is_not_found(user):
    user.open(YORK)
    said = []

    def try_badly(form):
        for texts in ({}, {"site": "Mr Poe", "city": "Xqzzyville"}):
            typing(**texts)(form)
            said.append(form.problem.text())

    user.expect(try_badly)
    user.commands.visit.enquiry.trigger()
    user.wait()
    assert [text.split(".")[0] for text in said] == ["Give the client's name", "That place was not found"]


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
    user.expect(typing(site="Mrs Lee", address="9 Weavers Lane", city="Aldermoor"), "Book")
    getattr(user.commands.visit, entry).trigger()
    user.wait()
    checked = user.document.checked
    assert user.document.problem.site["Mrs Lee"].point == point(-15, 500)
    assert (checked.figures.planned, checked.figures.estimated_legs, checked.violations) == (3, 0, ())
