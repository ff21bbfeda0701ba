from core.model.clock import HOUR
from core.model.wanted.trip_answer import Trips
from gui.tables.editors import put_text
from storage.project.file import load_project
from tests.core.test_evenings import booked
from tests.core.test_trip_question import office
from tests.problems import on_a_road, person


def test_one_press_answers_the_question_and_plans_and_it_is_not_asked_again(user):
    user.open(office())
    user.expect("Plan")
    user.plan()
    assert (user.answered, user.document.checked.figures.planned) == (["Trips and evenings"], 2)
    assert load_project(user.document.path).problem.settings.trip_answer.trips is Trips.FLY
    user.plan()
    assert len(user.answered) == 1
    user.document.undo.setIndex(1)
    user.document.undo.undo()
    assert user.document.problem == office()


def test_cancelling_changes_nothing_and_does_not_plan(user):
    user.open(office())
    user.expect("Cancel")
    user.plan()
    assert (user.document.problem, user.document.project.plan) == (office(), None)


def test_only_the_part_on_evenings_shows_where_nothing_is_far(user):
    shown = []

    def look(dialog):
        shown.extend((dialog.ways[Trips.FLY].isVisible(), dialog.evenings.isVisible()))
        user.click(dialog.yes)

    user.open(on_a_road([person()], [booked()]))
    user.expect(look)
    user.plan()
    assert (shown, user.document.checked.figures.planned) == ([False, True], 1)
    assert user.document.problem.employees == (person(evenings_until=21 * HOUR),)


def test_the_menu_asks_again_and_someone_added_in_the_form_gets_the_answer(user):
    def drive(dialog):
        dialog.ways[Trips.DRIVE].click()
        dialog.nights.setValue(2)
        dialog.accept()

    def fill(form):
        put_text(form.editors["name"], "Bo")
        put_text(form.editors["start"], "Dallas")
        form.accept()

    user.open(office())
    assert user.commands.planning.trips.text().replace("&", "") == "Trips and evenings…"
    user.expect("Save", drive)
    user.commands.planning.trips.trigger()
    user.commands.planning.trips.trigger()
    view = user.go_to("Employees", "Employees")
    user.expect(fill)
    user.click(view.add)
    user.wait()
    assert [(e.max_flights, e.max_nights) for e in user.document.problem.employees] == [(0, 2), (0, 2)]
    assert user.document.project.plan is None
