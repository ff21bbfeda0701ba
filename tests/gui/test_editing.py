import random
from dataclasses import replace
from datetime import timedelta

import pytest
from icalendar import Calendar
from PySide6.QtCore import QDateTime, QPoint, QPointF, Qt
from PySide6.QtWidgets import QApplication

from core.model.clock import HOUR
from core.model.planning.plan import Pin
from core.model.planning.problem import Problem
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.planners.edits.differences import place_in
from gui.map.base_map import projected
from gui.tables import view as tables_view
from storage.project.file import load_project
from tests.problems import MONDAY, at, on_a_road, person, planned, sample, skills

Key, TUESDAY = Qt.Key, MONDAY + timedelta(1)
VISITS = [
    Visit("V", "10", due_date=MONDAY),
    Visit("W", "20", needs=skills("A1"), date=MONDAY),
    Visit("X", "90", date=TUESDAY),
]
OFFICE = on_a_road([person(skills=skills("A1")), person("Bo", "100")], VISITS, days=3, cost_per_day_late=1.0)


@pytest.fixture
def office(user):
    user.open(OFFICE, planned(OFFICE).plan)
    user.wait()
    return user.window.navigation.current


def where(user, visit):
    place = place_in(user.document.project.plan, visit)
    return place and (place.team[0], place.start.date())


def type_into(user, view, row, heading, text):
    column = [own.heading for own in view.model.columns].index(heading)
    user.click(view.grid.viewport(), view.grid.visualRect(view.model.index(row, column)).center())
    retype(user, view, text)


def retype(user, view, text):
    user.qtbot.keyClick(view.grid, Key.Key_F2)
    editor = view.grid.indexWidget(view.grid.currentIndex())
    user.qtbot.keyClicks(editor, text)
    user.qtbot.keyClick(editor, Key.Key_Return)
    user.qtbot.wait(5)


def test_a_drag_shows_where_it_fits_and_what_it_adds_and_can_be_undone(user, office):
    mover, shown = user.window.mover, []
    user.drag(user.card("V"), user.cell("Bo", TUESDAY), lambda: shown.append(mover.verdict(mover.target)))
    assert (shown[0].split(", ")[1], where(user, "V")) == ("+161", ("Bo", TUESDAY))
    user.shortcut(Key.Key_Z)
    assert where(user, "V") == ("Ann", MONDAY)


def test_a_drop_that_breaks_a_rule_says_which_and_may_be_kept(user, office):
    for answer, expected in (("Cancel", "Ann"), ("Keep it as an exception", "Bo")):
        user.expect(answer)
        user.drag(user.card("W"), user.cell("Bo", MONDAY))
        assert ("needs A" in user.answered[-1], where(user, "W")[0]) == (True, expected)
    user.plan()
    assert (where(user, "W")[0], [note.title for note in office.side.lists.broken.notes]) == ("Bo", ["Skills"])


def test_a_visit_is_dragged_to_the_unplanned_list_and_back(user, office):
    waiting = office.side.lists.unplanned.viewport(), QPoint(40, 15)
    user.drag(user.card("V"), (office.side.fold, QPoint(5, 5)))
    assert (where(user, "V"), len(office.side.lists.unplanned.notes)) == (None, 1)
    user.wait()
    user.drag(waiting, user.cell("Ann", TUESDAY))
    assert where(user, "V") == ("Ann", TUESDAY)


def test_a_visit_is_moved_unplanned_and_given_a_slot_by_keyboard(user, office):
    user.click(*user.card("V"))
    user.press(Key.Key_Space, Key.Key_Right, Key.Key_Down, Key.Key_Return)
    assert where(user, "V") == ("Bo", TUESDAY)
    user.press(Key.Key_Delete)
    assert where(user, "V") is None
    user.expect(lambda dialog: len(dialog.offers.list.table.rows) == 6 and user.qtbot.keyClick(dialog, Key.Key_Return))
    user.shortcut(Key.Key_L)
    user.wait()
    assert where(user, "V") == ("Ann", MONDAY)


def test_a_drag_in_the_timeline_sets_the_time_and_holds_it(user, office):
    chart = user.go_to("Timeline").chart
    name, step = user.document.project.plan.attendance["W"][0]
    middle = chart.bars.rect_of(name, step).center()
    start, end = (
        (chart.viewport(), chart.mapFromScene(chart.getViewBox().mapViewToScene(p)))
        for p in (middle, QPointF(14.5, middle.y()))
    )
    user.drag(start, end)
    assert (place_in(user.document.project.plan, "W").start, user.document.project.plan.held) == (at(0, 14), {"W"})


def test_a_pinned_day_is_left_alone(user, office):
    user.drag(user.card("V"), user.cell("Bo", MONDAY))
    user.press(Key.Key_K, modifier=Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
    user.plan()
    assert (where(user, "V"), user.document.project.plan.pins) == (("Bo", MONDAY), (Pin("", "Bo", MONDAY),))


def test_a_visit_that_fits_nowhere_is_let_in_by_a_small_change(user):
    problem = OFFICE.with_records([Visit("Late", "10", date=MONDAY, earliest_start=16 * HOUR)])
    user.open(problem, planned(problem).plan)
    side = user.go_to("Week").side
    user.click(side.lists.unplanned.viewport(), QPoint(40, 15))
    user.expect("Make this change")
    user.click(side.details.buttons[user.commands.visit.slot])
    user.wait()
    assert (where(user, "Late"), user.document.problem.visit["Late"].earliest_start) == (
        ("Ann", MONDAY),
        16 * HOUR - 600,
    )


def test_after_publishing_changes_are_listed_and_calendars_follow(user, office, tmp_path):
    user.click(user.window.top_bar.publish)
    user.drag(user.card("V"), user.cell("Bo", TUESDAY))
    assert "V: other day, other people" in [note.title for note in office.side.lists.changes.notes]
    assert place_in(user.document.project.plan, "W") == place_in(user.document.project.published_plan, "W")
    (folder := tmp_path / "calendars").mkdir()
    user.expect(folder)
    user.commands.outputs.calendars.trigger()
    user.wait()
    assert sorted(str(e["status"]) for e in Calendar.from_ical((folder / "Ann.ics").read_bytes()).events) == [
        "CANCELLED",
        "CONFIRMED",
    ]


@pytest.mark.parametrize(("answer", "who"), [("Discard", "Bo"), ("Accept", "Ann")])
def test_a_sick_day_is_proposed_as_a_difference(user, office, answer, who):
    def report(dialog):
        dialog.now.setDateTime(QDateTime(2027, 1, 5, 7, 0, 0))
        user.qtbot.keyClicks(dialog.sick, "B")
        user.click(dialog.yes)

    user.expect(report, answer)
    user.shortcut(Key.Key_T)
    user.wait()
    assert (where(user, "X"), len(user.document.problem.time_off)) == ((who, TUESDAY), who == "Ann")


def test_an_edit_says_where_it_leaves_the_plan_behind(user, office):
    type_into(user, user.go_to("Visits", "Visits"), 0, "Duration", "1:30")
    assert "Visit V at 10 lasts 1 h, and takes 1 h 30 min" in user.go_to("Week").banner.label.text()


def test_tables_sort_search_edit_many_rows_refuse_nonsense_and_rename_everywhere(user, office):
    view = user.go_to("Visits", "Visits")
    header = view.grid.horizontalHeader()
    for _ in range(2):
        user.click(header.viewport(), QPoint(header.sectionViewportPosition(1) + 20, 10))
    assert [visit.id for visit in view.model.records] == ["X", "W", "V"]
    view.grid.selectColumn(2)
    retype(user, view, "2h")
    type_into(user, view, 0, "Duration", "soon")
    assert ({v.duration for v in user.document.problem.visits}, "soon" in view.error.text()) == ({2 * HOUR}, True)
    user.qtbot.keyClicks(view.search, "90")
    assert [visit.id for visit in view.model.records] == ["X"]
    type_into(user, user.go_to("Employees", "Employees"), 1, "Name", "Bob")
    assert where(user, "X") == ("Bob", TUESDAY)


def test_cells_are_copied_and_pasted_as_with_excel(user, office):
    view = user.go_to("Visits", "Visits")
    view.grid.selectRow(1)
    view.grid.setFocus()
    user.shortcut(Key.Key_C)
    assert QApplication.clipboard().text().startswith("W\t20\t60\tA\t2\t2027-01-04")
    QApplication.clipboard().setText("X\t20\t15\r\nY\t10\t25\r\n")
    user.click(view.grid.viewport(), view.grid.visualRect(view.model.index(2, 0)).center())
    user.shortcut(Key.Key_V)
    assert [(v.id, v.site, v.duration // 60) for v in user.document.problem.visits[2:]] == [
        ("X", "20", 15),
        ("Y", "10", 25),
    ]


def test_an_office_is_set_up_without_a_spreadsheet(user):
    def fill(**texts):
        def answer(dialog):
            for field, text in texts.items():
                user.qtbot.keyClicks((dialog.editors | dialog.address)[field], text)
            user.click(dialog.yes)

        return answer

    user.open(Problem())
    for page, answer in {
        "Employees": fill(name="Ann", start="Depot", latitude="53.8", longitude="-1.5"),
        "Visits": fill(site="Shop", latitude="53.9", longitude="-1.6"),
    }.items():
        view = user.go_to(page, page)
        user.expect(answer)
        user.click(view.add)
    matrix = user.go_to("Employees", "Skills")
    user.expect(lambda dialog: (dialog.setTextValue("Gas"), dialog.accept()))
    user.click(matrix.add)
    user.click(matrix.grid.viewport(), QPoint(10, 10))
    matrix.model.setData(matrix.grid.currentIndex(), 2)
    editor = user.go_to("Settings").editors["cost_per_night"]
    editor.selectAll()
    user.qtbot.keyClicks(editor, "85\r")
    user.plan()
    problem = load_project(user.document.file.path).problem
    assert (
        user.document.checked.figures.planned,
        str(problem.employees[0].skills[0]),
        problem.settings.cost_per_night,
    ) == (1, "Gas at level 2", 85)


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_undone_give_back_the_identical_project(user, monkeypatch, office, seed):
    rng, original = random.Random(seed), user.document.project
    edits = [
        ("Visits", "Visits", "Duration", "45"),
        ("Visits", "Visits", "Visit", "R"),
        ("Employees", "Employees", "Name", "N"),
        ("Sites", None, "Site", "S"),
    ]
    for n in range(12):
        page, tab, heading, text = rng.choice(edits)
        view = user.go_to(page, tab)
        type_into(user, view, rng.randrange(len(view.model.records)), heading, f"{text}{n}")
        if n % 5 == 2:
            user.plan()
        elif n == 9:
            monkeypatch.setattr(tables_view, "ask", lambda *_: True)
            user.click(view.delete)
    assert user.document.undo.count() >= 12
    while user.document.undo.canUndo():
        user.shortcut(Key.Key_Z)
    assert user.document.project == original == load_project(user.document.file.path)


def test_the_map_shares_its_selection_and_places_a_site_with_a_click(user):
    sites = (
        Site("Home", latitude=53.8, longitude=-1.5),
        Site("Lost", city="Nowhereton"),
        Site("Shop", latitude=53.9, longitude=-1.2),
    )
    user.open(Problem((person(start="Home"),), sites, (Visit("V", "Shop"),)))
    user.plan()
    view = user.go_to("Map")

    def click(point):
        user.click(
            view.base_map.viewport(),
            view.base_map.mapFromScene(view.base_map.getViewBox().mapViewToScene(QPointF(*projected([point])[0]))),
        )

    click(sites[2].point)
    table = user.go_to("Sites")
    assert (user.document.selection.visit, table.grid.selected_rows()) == ("V", [2])
    user.click(table.doubts.findChild(type(table.add)))
    user.click(view.place)
    click((53.85, -1.35))
    assert user.document.problem.site["Lost"].point == pytest.approx((53.85, -1.35), abs=0.01)


def test_a_person_dragged_to_another_crew_shows_the_jobs_that_break(user):
    people = [
        person(name, skills=skills(own)) for name, own in zip(("Ann", "Bo", "Cy"), ("A1", "B1", "C1"), strict=True)
    ]
    problem = on_a_road(
        people, [Visit("AB", "10", 8 * HOUR, skills("A1 B1")), Visit("C", "10", 8 * HOUR, skills("C1"))], crews=True
    )
    user.open(problem, planned(problem).plan)
    view, told = user.go_to("Crews"), []
    user.expect("Keep it as an exception")
    user.drag(
        (view.board, view.board.rect_of("Bo").center()),
        (view.board, view.board.rect_of("Cy").center()),
        lambda: told.append(view.news.text()),
    )
    assert (told, user.document.project.plan.team("C")) == (["Moving Bo here breaks AB."], ["Bo", "Cy"])


def test_a_hub_is_forbidden(user):
    problem = sample("consultants")
    user.open(replace(problem, sites=tuple(replace(site, hub="") for site in problem.sites)))
    view = user.go_to("Flights", "Hubs")
    first = view.hubs.table.rows[0][0]
    user.click(view.hubs.viewport(), QPoint(10, 10))
    user.click(view.forbid)
    user.wait()
    assert first not in [row[0] for row in view.hubs.table.rows]


def test_the_cards_of_a_single_day_stand_side_by_side(user):
    problem = on_a_road([person()], [Visit(f"V{n}", "10", duration=600) for n in range(9)], days=1)
    user.open(problem, planned(problem).plan)
    calendar = user.go_to("Week").calendar
    cell = calendar.model().index(0, 0)
    cards = list(calendar.cards_in(cell))
    assert cards[0][1].top() == cards[2][1].top() < cards[-1][1].top()
    assert all(calendar.visualRect(cell).contains(rect) for _, rect in cards)
    user.click(calendar.viewport(), cards[2][1].center())
    assert user.document.selection.visit == cards[2][0].visit.id
