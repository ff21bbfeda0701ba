from PySide6.QtCore import Qt

from core.model.clock import HOUR
from gui.document import Selection
from gui.tables.editors import put_text
from tests.core.test_rotas import day, series
from tests.problems import at, on_a_road, person


def test_hours_are_typed_into_the_rota_and_a_day_is_booked_off_in_the_week(user):
    user.open(on_a_road([person()], [series("daily")], days=3))
    rota = user.go_to("Rota", "Rota")
    assert not rota.model.setData(rota.model.index(0, 0), "late")
    assert "is not a day's hours" in rota.error.text()
    rota.model.setData(rota.model.index(0, 0), "1-5pm")
    user.document.select(Selection("", "Ann", day=day(1)))
    user.commands.visit.day_off.trigger()
    shown = [rota.model.index(0, n).data(Qt.ItemDataRole.DisplayRole) for n in range(3)]
    assert shown == ["13:00-17:00", "time off", "08:00-17:00"]
    user.plan()
    assert user.go_to("By site").table.table.rows[0][0] == "5"
    assert [present[0][1].start for present in user.document.checked.plan.attendance.values()] == [
        at(0, 13, 5),
        at(2, 8, 5),
    ]


def test_one_occurrence_is_changed_and_the_following_are_skipped(user):
    user.open(on_a_road([person()], [series("daily")], days=4))
    user.plan()
    user.document.select(Selection(f"S {day(0)}"))
    user.expect("This visit", lambda form: (put_text(form.editors["duration"], "30"), form.accept()))
    user.commands.visit.edit.trigger()
    user.document.select(Selection(f"S {day(2)}"))
    user.expect("This and the following")
    user.commands.visit.outcomes["cancelled"].trigger()
    assert [visit.duration for visit in user.document.project.week.visits] == [HOUR // 2, HOUR]
