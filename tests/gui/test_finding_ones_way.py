from dataclasses import replace

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from core.model.wanted.visit import Visit
from gui import plan_editors
from gui.editing import mover
from tests.problems import on_a_road, person, planned, sample

SMALL = on_a_road([person()], [Visit("A", "10"), Visit("B", "20")])


def pages_shown(user):
    navigation = user.window.navigation
    items = (navigation.item(n) for n in range(navigation.count()))
    return [item.text() for item in items if not item.isHidden() and item.text() in navigation.titles]


def test_pages_come_with_the_data_that_needs_them_or_when_asked_for(user):
    user.open(SMALL)
    usual = ["Week", "Timeline", "Map", "Visits", "Employees", "Sites", "Settings", "What if"]
    assert pages_shown(user) == usual
    user.document.change_data("Fly", SMALL.with_records([replace(SMALL.employees[0], max_flights=2)]))
    assert set(pages_shown(user)) - set(usual) == {"Flights"}
    user.commands.show("Rota")
    user.go_to("Week")
    assert set(pages_shown(user)) - set(usual) == {"Flights", "Rota"}
    user.go_to("Territories")
    assert pages_shown(user) == user.window.navigation.titles


def test_a_setting_is_shown_if_the_data_calls_on_it_or_it_has_been_set(user):
    user.open(replace(SMALL, settings=replace(SMALL.settings, crew_tolerance=60)))
    view = user.go_to("Settings")

    def shown():
        return [view.editors[name].isVisible() for name in ("days", "crew_tolerance", "check_in", "max_crew_size")]

    assert shown() == [True, True, False, False]
    view.all_settings.setFocus()
    user.press(Qt.Key.Key_Space)
    assert shown() == [True] * 4


def test_f1_opens_the_manual_at_the_view_in_front_and_its_links_and_search_work(user):
    user.open(SMALL)
    user.go_to("Sites")
    user.press(Qt.Key.Key_F1)
    manual = user.commands.help.manual
    assert (manual.isVisible(), manual.file, manual.page.textCursor().block().text()) == (True, "workbook.md", "Sites")
    assert manual.page.verticalScrollBar().value() > 0
    manual.page.anchorClicked.emit(QUrl("importing.md#sources-and-refresh"))
    assert (manual.file, manual.page.textCursor().block().text()) == ("importing.md", "Sources and Refresh")
    user.qtbot.keyClicks(manual.search, "rental day")
    user.qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert (manual.file, manual.page.textCursor().selectedText()) == ("trips.md", "rental day")
    manual.close()


def test_about_has_the_notices(user):
    texts = []
    user.expect(lambda dialog: (texts.append(dialog.findChild(QPlainTextEdit).toPlainText()), dialog.reject()))
    user.commands.help.about.trigger()
    assert ("MIT" in texts[0], "numpy" in texts[0]) == (True, True)


def test_moves_by_hand_are_prepared_for_in_the_background(user, monkeypatch):
    made, make = [], plan_editors._editor
    monkeypatch.setattr(plan_editors, "_editor", lambda *arguments: made.append(make(*arguments)) or made[-1])
    monkeypatch.setattr(mover, "_PREPARED_FROM", 1)
    problem = sample("home-care")
    user.open(problem, planned(problem, 50).plan)
    user.qtbot.waitUntil(lambda: bool(made), timeout=300_000)
    visit = next(iter(user.document.checked.plan.attendance))
    user.window.mover.pick_up(visit, user.document.checked.plan.team(visit)[0])
    assert (bool(user.window.mover.slots), made) == (True, [user.document.plan_editor()])


@pytest.mark.parametrize("name", ["consultants", "crews", "territories"])
def test_every_page_fits_a_laptop_at_150_per_cent_and_the_keyboard_gets_round_it(user, name):
    problem = sample(name)
    user.open(problem, planned(problem, 10).plan if problem.visits else None)
    navigation = user.window.navigation
    for title in navigation.titles:
        user.commands.show(title)
        QApplication.processEvents()
        least = user.window.minimumSizeHint()
        assert least.width() <= 910, title
        assert least.height() <= 470, title
        navigation.setFocus()
        stops = 0
        while not stops or not navigation.hasFocus():
            user.press(Qt.Key.Key_F6)
            stops += 1
            assert stops < 100, title
