"""After a change, the window offers to tell just those whom it affects."""

from dataclasses import replace
from email import message_from_bytes, policy

import pytest
from PySide6.QtCore import Qt

from core.actions import placing
from core.model.clock import HOUR
from core.model.wanted.employee import TimeOff
from core.model.wanted.visit import Visit
from gui.document import Selection
from gui.shell import outputs
from tests.problems import MONDAY, at, on_a_road, person


@pytest.fixture
def told(user, tmp_path, monkeypatch):
    """Two customers were told that Ann comes, and Bo has since been given the second."""
    (folder := tmp_path / "drafts").mkdir()
    monkeypatch.setattr(outputs, "folder_to_fill", lambda *_: folder)
    visits = [
        Visit(name, site, date=MONDAY, earliest_start=hour * HOUR, latest_start=hour * HOUR)
        for name, site, hour in (("A", "5", 9), ("B", "6", 11))
    ]
    problem = on_a_road([person(), person("Bo", "20")], visits)
    user.open(problem.with_records(replace(problem.site[name], email=f"{name}@example.com") for name in "56"))
    user.plan()
    user.commands.planning.publish.trigger()

    def drafts(*answers):
        user.expect(*answers)
        user.commands.outputs.notices.trigger()
        user.wait()
        found = {path.stem: message_from_bytes(path.read_bytes(), policy=policy.default) for path in folder.iterdir()}
        for path in folder.iterdir():
            path.unlink()
        return found

    assert drafts("E-mail drafts").keys() == {"5", "6"}
    user.document.do(placing.move, ["B"], "Bo")
    user.wait()
    return drafts


def test_only_the_customer_who_gets_another_person_is_written_to_and_undo_takes_that_back(user, told):
    ((site, draft),) = told("Only those affected", "E-mail drafts").items()
    assert (site, draft["Subject"]) == ("6", "A change to your visit from us")
    assert "Bo will come instead of Ann" in draft.get_body().get_content()
    assert told("Cancel") == {} and user.answered[-1].startswith("No customer needs a new notice.")
    user.commands.undo.trigger()
    assert told("Tell everyone again", "E-mail drafts").keys() == {"5", "6"}
    assert user.answered[-2].startswith("A new notice is due to 1 customer: 6.")


@pytest.mark.parametrize(("answer", "expected"), [("Leave them to tell", "Ann"), ("Count them as told", "Bo")])
def test_a_customer_without_an_address_is_named_and_is_not_told_by_a_draft(user, told, answer, expected):
    problem = user.document.problem
    user.document.change_data("Edit", problem.with_records([replace(problem.site["6"], email="")]))
    told("Only those affected", "E-mail drafts", answer)
    assert user.answered[-1].startswith("No e-mail address for 1 customer: 6.")
    assert user.document.problem.visit["B"].told_employees == (expected,)


def test_a_customer_who_has_been_rung_leaves_the_list(user, told):
    side = user.window.navigation.views["Week"].side.lists
    side.tabs.setCurrentIndex(1)
    user.wait()
    (rung,) = (each for each in side.advice.buttons if each.text() == "They have been told")
    user.click(rung)
    user.wait()
    assert user.document.problem.visit["B"].told_employees == ("Bo",)
    assert all(each.text() != "They have been told" for each in side.advice.buttons)


def test_the_rota_shows_a_part_day_off_and_its_cell_is_edited_as_hours(user):
    user.open(on_a_road([person()], [], days=3).with_records([TimeOff(at(0, 10), at(1, 0), "Ann")]))
    model, before = user.go_to("Rota", "Rota").model, user.document.project
    cell = model.index(0, 0)
    assert (cell.data(), cell.data(Qt.ItemDataRole.EditRole)) == ("08:00-10:00, time off", "08:00-17:00")
    assert model.setData(cell, "08:00-17:00") and user.document.project is before
    assert model.setData(cell, "7-3") and model.index(0, 0).data() == "07:00-10:00, time off"


def test_customers_to_ring_keep_the_side_panel_open_and_are_counted_on_it(user, told):
    side = user.window.navigation.views["Week"].side
    user.click(user.window.top_bar.publish)
    user.document.select(Selection())
    user.wait()
    assert (side.lists.isVisible(), side.lists.tabs.tabText(1), side.lists.tabs.currentIndex()) == (True, "Ring 1", 1)
    user.click(side.fold)
    assert side.fold.text() == "To ring 1"
