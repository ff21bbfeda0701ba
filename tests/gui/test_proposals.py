from PySide6.QtCore import QPoint, Qt

from core.actions import planning, telling
from core.model.clock import HOUR
from core.model.wanted.visit import Visit
from tests.problems import MONDAY, at, on_a_road, person, planned


def a_told_week(user):
    at_nine = {"date": MONDAY, "earliest_start": 9 * HOUR, "latest_start": 9 * HOUR}
    problem = on_a_road([person(), person("<b>Cy", works_on=(1,))], [Visit("A", "5", **at_nine)])
    user.open(problem, planned(problem).plan)
    user.document.do(planning.publish)
    user.document.do(telling.tell, telling.to_tell(user.document.project.week, user.document.project.plan))
    user.now = at(0, 6)


def test_a_proposal_is_chosen_with_its_messages_in_view_and_undone_in_one_step(user):
    a_told_week(user)
    before, seen = user.document.project, []

    def report(dialog):
        dialog.sick.setCurrentText("Ann")
        dialog.accept()

    def choose(dialog):
        for way in dialog.ways.buttons():
            user.click(way, QPoint(8, way.height() // 2))
            seen.append((dialog.asks.text(), dialog.wrong.text(), dialog.messages.toPlainText()))
        dialog.accept()

    user.expect(report, choose)
    user.shortcut(Qt.Key.Key_T)
    user.wait()
    (no_asks, left_out, first), (asks, _, second) = seen
    assert no_asks == "" and "Left out: A at 5, which Ann had. Ann has time off on Monday" in left_out
    assert "cannot take place then" in first and "Cy" not in first
    assert asks.startswith("Ask <b>Cy to come in on a day off: Mon") and "<b>Cy will come instead of Ann" in second
    assert user.document.project.plan.team("A") == ["<b>Cy"]
    user.shortcut(Qt.Key.Key_Z)
    assert user.document.project == before


def test_a_replan_without_news_says_that_nothing_needs_to_change(user):
    a_told_week(user)
    before, seen = user.document.project, []

    def look(dialog):
        seen.extend(each.text() for each in dialog.findChildren(type(dialog.asks)) if each.text())
        dialog.accept()

    user.expect("Propose", look)
    user.shortcut(Qt.Key.Key_T)
    user.wait()
    assert (seen, user.document.project.plan.itineraries) == (["Nothing needs to change."], before.plan.itineraries)
