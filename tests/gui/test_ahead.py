from PySide6.QtCore import QPoint, Qt

from gui.document import Selection
from tests.core.test_month_and_year import small_country
from tests.core.test_what_if import VALLEY
from tests.problems import planned, sample


def test_a_sales_month_is_planned_accepted_and_its_week_timed(user):
    user.open(sample("sales-month"))
    month = user.go_to("Month")
    for _ in range(2):
        user.click(month.calls)
        user.wait()
        user.click(month.accept)
    user.plan()
    assert (len(user.document.problem.visits), user.document.checked.plan.unplanned) == (114, ())
    assert user.document.checked.figures.planned >= 16


def test_territories_are_drawn_changed_by_hand_accepted_and_maintained(user):
    user.open(small_country())
    view = user.go_to("Territories")
    user.click(view.draw)
    user.wait()
    loads, before = list(view.report().plan.loads), view.proposal["S3"]
    user.document.select(Selection(site="S3"))
    user.qtbot.keyClick(view.owner, Qt.Key.Key_Down if before == "Ann" else Qt.Key.Key_Up)
    assert list(view.report().plan.loads) != loads
    user.click(view.accept)
    assert user.document.problem.site["S3"].employee not in ("", before)
    month = user.go_to("Month")
    user.click(month.maintenance)
    user.wait()
    user.click(month.accept)
    assert {visit.site for visit in user.document.problem.visits} == {f"S{n}" for n in range(8)}


def test_a_scenario_is_written_compared_adopted_and_undone(user):
    user.open(VALLEY, planned(VALLEY).plan)
    view = user.go_to("What if", "Scenarios")
    user.expect(lambda dialog: (user.click(dialog.add), user.click(dialog.yes)))
    view.ask.menu().actions()[-1].trigger()
    user.click(view.compare)
    user.wait()
    assert (view.table.table.rows[1][-1], user.document.problem) == ("Cheaper", VALLEY)
    user.click(view.table.viewport(), view.table.visualRect(view.table.model().index(1, 0)).center())
    user.click(view.adopt)
    assert user.document.checked.plan.cost.total == 20
    user.shortcut(Qt.Key.Key_Z)
    assert user.document.problem == VALLEY


def test_a_stress_test_marks_the_fragile_visits_and_a_level_of_protection_is_chosen(user):
    problem = sample("home-care")
    user.open(problem, planned(problem).plan)
    view = user.go_to("What if", "Stress test")
    user.click(view.weigh)
    user.wait()
    assert list(user.document.fragile) == [row[0] for row in view.fragile.table.rows] != []
    user.click(view.levels.viewport(), QPoint(10, view.levels.rowViewportPosition(1) + 5))
    user.click(view.use)
    assert user.document.problem.settings.time_slack == 5
