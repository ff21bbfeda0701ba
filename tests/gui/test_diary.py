from dataclasses import replace
from datetime import date, datetime

from PySide6.QtCore import QItemSelectionModel, Qt, QTimer

from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.wanted.visit import Status, Visit
from gui.document import Document, Selection
from gui.shell import outputs
from storage.project.file import create_project, load_project
from tests.diary.offices import day, repeat
from tests.problems import MONDAY, at, on_a_road, person

OFFICE = on_a_road(
    [person(), person("Bo", "90")],
    [Visit(name, "5", date=MONDAY) for name in "ABCD"] + [Visit("Round", "6", repeat=repeat("Tue, Thu"))],
    days=7,
)


def states(user):
    return {each.visit.id: each.state for each in user.document.project.shown.standings.values()}


def published(user):
    user.open(OFFICE)
    user.plan()
    user.commands.planning.publish.trigger()


def select(view, *names):
    flags = QItemSelectionModel.SelectionFlag.Select | QItemSelectionModel.SelectionFlag.Rows
    for n in (n for n, each in enumerate(view.model.rows) if each.visit.id in names):
        view.table.selectionModel().select(view.model.index(n, 0), flags)


def test_rows_that_are_marked_missed_stay_and_the_next_button_acts_on_them(user):
    published(user)
    view = user.go_to("History", "Outcomes")
    select(view, "A", "B")
    user.click(view.missed)
    assert [states(user)[name] for name in "ABCD"] == ["missed", "missed", "planned", "planned"]
    user.click(view.cancelled)
    assert [states(user)[name] for name in "ABCD"] == ["cancelled", "cancelled", "planned", "planned"]
    user.click(view.open)
    assert [states(user)[name] for name in "ABCD"] == ["unplanned", "unplanned", "planned", "planned"]


def test_done_after_carry_forward_takes_the_rest_of_the_day_and_not_the_second_try(user):
    published(user)
    user.now = at(0, 18)
    view = user.go_to("History", "Outcomes")
    select(view, "B")
    user.click(view.carry)
    user.click(view.done)
    assert sorted((each.visit.id, each.state) for each in view.model.rows if not each.visit.slot) == [
        ("A", "done"),
        ("B", "missed"),
        ("B", "unplanned"),
        ("C", "done"),
        ("D", "done"),
    ]


def test_forgotten_visits_are_counted_found_and_carried_forward(user):
    published(user)
    user.document.select(Selection("A"))
    user.commands.visit.outcomes[Status.DONE].trigger()
    user.now = at(1, 7)
    user.document.follow_the_clock()
    week = user.go_to("Week")
    assert "3 visits" in week.overdue.label.text() and not user.document.undo.canUndo()
    week.overdue.findChild(type(week.add)).click()
    view = user.window.navigation.current.views["Outcomes"]
    select(view, "B")
    user.click(view.carry)
    assert (sorted(each.visit.id for each in view.model.rows), view.carry.isEnabled()) == (["C", "D"], False)
    user.plan()
    both = [
        (each.state, each.day == MONDAY)
        for each in user.document.project.shown.standings.values()
        if each.visit.id == "B"
    ]
    assert both == [("missed", True), ("planned", False)]


def test_customers_do_not_count_as_told_if_the_preview_is_closed_or_the_drafts_cannot_be_written(user, monkeypatch):
    published(user)
    before = user.document.project
    user.expect("Print letters", lambda preview: preview.reject())
    user.commands.outputs.notices.trigger()
    user.wait()
    monkeypatch.setattr(outputs, "folder_to_fill", lambda *_: user.folder / "no such folder")
    user.expect("E-mail drafts", "OK")
    user.commands.outputs.notices.trigger()
    user.wait()
    assert user.document.project is before
    user.expect("Print letters", lambda preview: preview.accept())
    user.commands.outputs.notices.trigger()
    user.wait()
    assert all(visit.told_from for visit in user.document.project.week.visits)


def test_a_dragged_visit_is_held_can_be_dragged_again_and_is_released(user):
    user.open(OFFICE.with_records([Visit("Free", "5")]))
    user.plan()
    for n in (2, 4):
        user.drag(user.card("Free"), user.cell("Bo", day(n)))
        user.plan()
        assert user.document.project.plan.attendance["Free"][0][1].start == at(n, 9, 25)
    user.document.select(Selection("Free"))
    user.shortcut(Qt.Key.Key_H)
    user.plan()
    assert (user.document.project.plan.team("Free"), user.commands.visit.release_all.isEnabled()) == (["Ann"], False)


def test_deleting_someone_says_what_it_does_and_the_past_keeps_them(user):
    published(user)
    user.now = at(2, 7)
    view = user.go_to("Employees", "Employees")
    view.grid.selectRow(0)
    user.expect("Delete")
    user.click(view.delete)
    user.wait()
    assert (
        "1 visit (Round on Thursday 7 January)" in user.answered[-1] and "keep them as they were" in user.answered[-1]
    )
    user.go_to("Week")
    project = load_project(user.document.path)
    assert (project.plan.team("A"), states(user)["Round 2027-01-07"], user.document.checked.violations) == (
        ["Ann"],
        "unplanned",
        (),
    )


def test_a_new_series_starts_today_and_its_form_shows_its_first_dates(user):
    user.open(OFFICE)
    user.now, shown = at(2, 9), []

    def fill(form):
        form.editors["site"].setText("5")
        form.editors["repeat"].setText("Mon, Fri")
        shown.append(form.first_dates.text())
        form.accept()

    user.expect(fill)
    user.commands.visit.new.trigger()
    user.wait()
    assert shown[0].split(", ")[:2] == [user.document.style.day(day(n)) for n in (4, 7)]
    assert [visit.repeat_from for visit in user.document.problem.visits if visit.id.startswith("V")] == [day(2)]


def test_one_visit_of_a_series_is_edited_alone_or_with_those_that_follow(user):
    published(user)
    for name, scope in (("Round 2027-01-05", "This visit"), ("Round 2027-01-07", "This and the following")):
        user.document.select(Selection(name))
        user.expect(scope, lambda form, scope=scope: (form.editors["notes"].setText(scope), form.accept()))
        user.commands.visit.edit.trigger()
        user.wait()
    rounds = [visit.notes for visit in user.document.project.week.visits if visit.series]
    assert (rounds, user.document.checked.figures.planned) == (["This visit", "This and the following"], 6)


def test_a_clash_is_settled_the_files_way_in_the_window(user):
    user.open(OFFICE)
    (jobs := user.folder / "jobs.csv").write_text("Visit,Site,Duration\nJ1,5,30\n")
    user.expect("Import")
    user.commands.imports.from_files([jobs])
    user.wait()
    user.document.change_data(
        "Edit", user.document.problem.with_records([replace(user.document.visit("J1"), duration=60)])
    )
    jobs.write_text("Visit,Site,Duration\nJ1,5,90\n")

    def take(dialog):
        user.click(dialog.take)
        user.qtbot.waitUntil(dialog.isEnabled)
        dialog.accept()

    user.expect(take)
    user.commands.imports.refresh.trigger()
    user.wait()
    assert user.document.visit("J1").duration == 90 * 60


def test_a_sample_opens_in_the_coming_week_with_all_its_visits(user):
    user.now = datetime(2031, 6, 11, 9)
    user.commands.projects.open_sample("consultants")
    week = user.document.project.week
    assert (week.first_day, len(week.visits)) == (date(2031, 6, 16), len(user.document.problem.visits))


def test_a_reader_turns_the_weeks_without_being_told_that_it_cannot_save(user, monkeypatch):
    published(user)
    user.now, holder = at(3, 9), user.window
    monkeypatch.setenv("USERNAME", "someone else")
    user.launch()
    user.expect("OK")
    user.commands.projects.open(holder.document.path)
    user.wait()
    user.document.go_to(day(7))
    assert (user.document.unsaved, user.document.project.diary.page(MONDAY).is_history) == ("", True)
    holder.close()


def test_only_an_open_project_follows_the_clock(qapp, tmp_path):
    create_project(tmp_path / "office.fieldweek", Project())
    document = Document()
    minutes = document.findChild(QTimer)
    assert not minutes.isActive()
    document.open(tmp_path / "office.fieldweek")
    assert minutes.isActive()
    document.close()
    assert not minutes.isActive()


def test_an_overdue_visit_stays_listed_while_its_times_are_typed(user):
    published(user)
    user.now = at(1, 7)
    user.document.follow_the_clock()
    view = user.go_to("History", "Outcomes")
    user.document.wants_overdue.emit()
    name = view.model.rows[0].visit.id
    for column, text in ((5, "08:10"), (6, "10:20")):
        view.model.setData(view.model.index(0, column), text)
    assert user.document.visit(name).actual_duration == 130 * 60
    user.document.wants_overdue.emit()
    assert name not in [each.visit.id for each in view.model.rows]


def test_today_is_offered_for_closing_once_its_work_is_over(user):
    published(user)
    view, offered = user.go_to("History", "Outcomes"), []
    for user.now in (at(1, 7), at(1, 18)):
        user.document.follow_the_clock()
        view.refresh()
        offered.append(view.close_days.text())
    assert [user.document.style.day(day(n)) in text for n, text in enumerate(offered)] == [True, True]


def a_new_visit_on(when):
    def fill(form):
        form.editors["id"].setText("Call")
        form.editors["site"].setText("5")
        form.editors["date"].setText(when.isoformat())
        form.accept()

    return fill


def test_a_new_visit_is_offered_a_slot_in_any_week_that_has_a_plan(user):
    published(user)
    user.document.look(user.document.project.at(day(7), 7))
    user.expect(a_new_visit_on(day(2)), "Book")
    user.commands.visit.new.trigger()
    user.wait()
    assert (user.document.project.week.first_day, user.document.project.plan.held) == (MONDAY, {"Call"})


def test_a_new_visit_for_a_week_without_a_plan_is_said_to_wait_there(user):
    published(user)
    said = []
    user.document.said.connect(said.append)
    user.expect(a_new_visit_on(day(9)))
    user.commands.visit.new.trigger()
    user.wait()
    assert f"Call is saved, and waits for the days from {user.document.style.day(day(7))}." in said
    assert user.document.project.week.first_day == MONDAY


def test_a_booking_that_holds_up_a_later_day_of_a_long_visit_is_asked_about(user):
    user.open(on_a_road([person()], [Visit("Refit", "15", 11 * HOUR, date=MONDAY)], days=7))
    user.plan()
    user.commands.planning.publish.trigger()
    project, leak = user.document.project, Visit("Leak", "15", 2 * HOUR, date=day(1), latest_start=9 * HOUR)
    user.document.change("Add", replace(project, problem=project.problem.with_records([leak])))
    user.document.select(Selection("Leak"))
    for answer, state in (("Cancel", "unplanned"), ("Do it all the same", "planned")):
        user.expect("Book", answer)
        user.commands.visit.slot.trigger()
        user.wait()
        assert (user.answered[-1].splitlines()[0], states(user)["Leak"]) == (
            "That holds up a visit of several days.",
            state,
        )
