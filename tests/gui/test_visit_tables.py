"""The tables of visits and their types, and the form of a visit."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.actions import outcomes, planning
from core.actions.result import Result
from core.model.clock import HOUR, MINUTE
from core.model.wanted.visit import Status, Visit
from core.model.wanted.visit_type import VisitType, of_type
from gui.tables.editors import editor_for
from storage.spreadsheets.columns import EMPLOYEES, SITES
from tests.diary.desk import QUICK, daily
from tests.diary.offices import day
from tests.problems import on_a_road, person

Key = Qt.Key
CALL = VisitType("Morning call", 30 * MINUTE, people=2)


def office(*visits):
    people = [replace(person(), team="Red", areas=("North",)), replace(person("Bo"), team="Blue")]
    return replace(on_a_road(people, visits, days=7), visit_types=(CALL,))


def place(view, heading):
    model = view.model
    return next(n for n in range(model.columnCount()) if model.headerData(n, Qt.Orientation.Horizontal) == heading)


def shown(view, *headings):
    places = [place(view, heading) for heading in headings]
    return [tuple(view.model.index(row, n).data() for n in places) for row in range(view.model.rowCount())]


def choose(user, view, row, heading):
    view.grid.scrollTo(index := view.model.index(row, place(view, heading)))
    user.click(view.grid.viewport(), view.grid.visualRect(index).center())


def type_into(user, view, row, heading, text):
    choose(user, view, row, heading)
    user.press(Key.Key_F2)
    user.qtbot.keyClicks(QApplication.focusWidget(), text)
    user.press(Key.Key_Return)
    user.wait()


def test_a_type_is_edited_in_its_own_tab_reaches_its_visits_and_is_undone(user):
    user.open(office(of_type(Visit("A", "5"), CALL), of_type(Visit("B", "5"), CALL)))
    type_into(user, visits := user.go_to("Visits", "Visits"), 1, "Duration", "30")
    type_into(user, user.go_to("Visits", "Visit types"), 0, "Duration", "45")
    user.go_to("Visits", "Visits")
    assert shown(visits, "Type", "Duration") == [("Morning call", "45"), ("Morning call", "30")]
    user.document.undo.undo()
    assert shown(visits, "Duration") == [("30",), ("30",)]
    user.document.undo.redo()
    choose(user, visits, 1, "Duration")
    user.press(Key.Key_Delete)
    assert shown(visits, "Duration") == [("45",), ("45",)]


def test_the_form_offers_the_types_shows_what_one_gives_and_knows_today(user):
    user.open(office(Visit("A", "5", type="Repair")))
    view = user.go_to("Visits", "Visits")

    def fill_in(form):
        assert form.editors["people"].isVisible() and not form.type_gives.isVisible()
        user.qtbot.keyClicks(form.editors["site"], "5")
        form.editors["type"].actions()[0].trigger()
        words = form.editors["type"].completer()
        assert words.completionCount() == 2
        popup = words.popup()
        user.click(popup.viewport(), popup.visualRect(popup.model().index(0, 0)).center())
        assert form.type_gives.text() == "Duration 30 min \u00b7 People 2"
        assert form.editors["duration"].placeholderText() == "30, from its type"
        user.qtbot.keyClicks(form.editors["date"], "Today")
        user.click(form.yes)

    user.expect(fill_in)
    user.click(view.add)
    user.wait()
    visit = user.document.problem.visit["V2"]
    assert (visit.type, visit.duration, visit.people, visit.date) == (CALL.name, 30 * MINUTE, 2, user.now.date())


def test_a_default_in_the_form_gives_way_to_the_type_and_an_own_cell_does_not(user):
    user.open(office(Visit("A", "5", people=1)))
    view = user.go_to("Visits", "Visits")

    def give_a_type(form):
        assert form.editors["duration"].text() == "60"
        form.editors["type"].setText("morning call")
        assert form.editors["duration"].text() == "" and "keeps its own People" in form.type_gives.text()
        user.click(form.yes)

    choose(user, view, 0, "Site")
    user.expect(give_a_type)
    user.click(view.edit)
    user.wait()
    assert shown(view, "Type", "Duration", "People") == [("Morning call", "30", "1")]


def test_teams_and_areas_offer_the_words_in_use(qapp):
    problem = office(Visit("A", "5"))
    problem = problem.with_records([replace(problem.site["5"], area="South")])
    editors = [editor_for(c, problem) for c in (*map(EMPLOYEES.column.get, ("team", "areas")), SITES.column["area"])]
    offered = [editor.completer().model().stringList() for editor in editors]
    assert offered == [["Blue", "Red"], ["North", "South"], ["North", "South"]]


def planned_office(user):
    def job(name, n, hour, who="Ann", **more):
        return Visit(name, "5", date=day(n), earliest_start=hour * HOUR, employees=(who,), **more)

    visits = job("A", 1, 14), job("B", 11, 10, "Bo"), job("C", 0, 12), job("D", 30, 9), job("E", 2, 9)
    user.open(office(*visits, daily(earliest_start=9 * HOUR, employees=("Bo",), repeat_from=day(0))))
    project = user.document.project
    for first in (7, 0):
        project = planning.plan(project.at(day(first), 7), user.now, QUICK).project
    project = outcomes.mark(project, user.now, ["C"], Status.DONE).project
    user.document.apply(Result("Plan", outcomes.mark(project, user.now, ["E"], Status.CANCELLED).project))
    return user.go_to("Visits", "Visits")


def test_the_table_says_who_goes_and_when_in_any_week_and_is_searched_and_sorted_by_that(user):
    view = planned_office(user)
    assert shown(view, "Visit", "State", "Who", "When") == [
        ("A", "planned", "Ann", "Tue 5 Jan 14:00"),
        ("B", "planned", "Bo", "Fri 15 Jan 10:00"),
        ("C", "done", "Ann", "Mon 4 Jan 12:00"),
        ("D", "unplanned", "", ""),
        ("E", "cancelled", "", ""),
        ("Round", "planned", "Bo", "Mon 4 Jan 09:00"),
    ]
    for search, found in (("planned bo", "BR"), ("unplanned", "D"), ("planned", "ABR"), ("5 Jan", "A"), ("", "ABCDER")):
        view.search.setText(search)
        assert "".join(name[0] for (name,) in shown(view, "Visit")) == found
    view.grid.sortByColumn(place(view, "When"), Qt.SortOrder.AscendingOrder)
    assert "".join(name[0] for (name,) in shown(view, "Visit")) == "RCABDE"


def test_a_series_says_who_comes_later_and_how_many_of_its_visits_found_no_place(user):
    people = [replace(person(), works_on=(0, 1)), replace(person("Bo"), works_on=(2,))]
    user.open(on_a_road(people, [daily(earliest_start=9 * HOUR), daily("Old", repeat_until=day(-20))], days=7))
    user.document.apply(planning.plan(user.document.project, user.now, QUICK))
    assert shown(user.go_to("Visits", "Visits"), "State", "When", "Who") == [
        ("ended", "", ""),
        ("planned \u00b7 2 unplanned", "Mon 4 Jan 09:00", "Ann; later Bo"),
    ]


def test_what_comes_from_the_plan_is_copied_but_cannot_be_typed_over(user):
    view = planned_office(user)
    before = user.document.project
    choose(user, view, 0, "Who")
    user.press(Key.Key_F2, Key.Key_Delete)
    assert user.document.project is before and "come from the plan" in view.error.text()
    view.grid.selectRow(0)
    user.shortcut(Key.Key_C)
    copied = QApplication.clipboard().text()
    assert copied.rstrip().endswith("planned\tTue 5 Jan 14:00\tAnn")
    QApplication.clipboard().setText("F" + copied[1:])
    view.grid.clearSelection()
    user.shortcut(Key.Key_V)
    assert user.document.problem.visit["F"] == replace(before.problem.visit["A"], id="F")


def test_the_names_stay_in_view_and_hide_no_cell_while_a_table_scrolls_sideways(user):
    user.open(office(*(Visit(f"Job {n}", "5") for n in range(80))))
    view = user.go_to("Visits", "Visits")
    view.all_columns.setChecked(True)
    grid, names = view.grid, view.grid.first_column
    assert not names.isVisible()
    choose(user, view, 70, "Told until")
    scrolled, row = grid.horizontalScrollBar().value(), view.model.index(70, 0)
    assert names.isVisible() and names.visualRect(row).top() == grid.visualRect(row).top()
    user.click(names.viewport(), names.visualRect(view.model.index(69, 0)).center())
    assert (user.document.selection.visit, grid.horizontalScrollBar().value()) == ("Job 69", scrolled)
    choose(user, view, 70, "Told until")
    user.press(*[Key.Key_Left] * 15)
    assert grid.visualRect(grid.currentIndex()).left() >= names.width()
    user.click(names.viewport(), names.visualRect(row).center())
    user.press(Key.Key_F2)
    assert not names.isVisible() and QApplication.focusWidget().text() == "Job 70"
