"""Every visit of some days, and where it stands."""

from collections.abc import Iterable
from typing import Any

from core.model.diary.days_shown import DaysShown
from core.model.diary.standing import Standing
from core.model.words import listed, natural_key
from storage.formats.report import TablesReport
from storage.formats.table import Table, VisitCell


def in_order_of_time(standings: Iterable[Standing]) -> list[Standing]:
    def order(each: Standing) -> tuple[object, ...]:
        start = each.planned[0].time() if each.planned else None
        return each.day or each.visit.dates[1], not each.present, start or 0, natural_key(each.visit.id)

    return sorted(standings, key=order)


def standings_of(shown: DaysShown) -> list[Standing]:
    """Without those of the days that are shown only so that a trip is whole."""
    asked = set(shown.asked)
    return in_order_of_time(each for each in shown.standings.values() if not each.days or asked & set(each.days))


class VisitsReport(TablesReport):
    """The times are the actual ones where those are known."""

    def __init__(self, standings: list[Standing]) -> None:
        rows = [
            [
                VisitCell.of(each.visit),
                each.visit.site,
                each.state.value,
                listed(each.team, most=99),
                each.times[0].date() if each.times else each.day,
                *([when.time().replace(second=0) for when in each.times] if each.times else [None, None]),
                "yes" if each.is_held else "",
            ]
            for each in standings
        ]
        super().__init__(
            "Visits", [Table("Visits", ["Visit", "Site", "State", "Who", "Date", "Start", "End", "Held"], rows)]
        )
        self._standings = standings

    def as_json(self) -> dict[str, Any]:
        return {"visits": [_as_json(each) for each in self._standings]}


def _as_json(each: Standing) -> dict[str, Any]:
    visit, (start, end) = each.visit, each.times or (None, None)
    found = {"visit": visit.id, "site": visit.site, "state": each.state.value, "employees": each.team}
    found |= {"start": start and start.isoformat(), "end": end and end.isoformat(), "date": each.day and str(each.day)}  # type: ignore[dict-item]
    more = {
        "planned_start": each.planned[0].isoformat() if each.planned and each.planned[0] != start else None,
        "told_from": visit.told_from and visit.told_from.isoformat(),
        "told_until": visit.told_until and visit.told_until.isoformat(),
        "told_employees": list(visit.told_employees),
        "held": each.is_held,
        "closed": each.is_closed,
        "notes": visit.notes,
        "type": visit.type,
    }
    return found | {name: value for name, value in more.items() if value}
