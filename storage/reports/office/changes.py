"""A mended plan, with what it changes."""

from typing import Any

from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import Difference, Place, differences
from storage.formats.style import Style
from storage.formats.table import Table
from storage.reports.office.week import WeekReport
from storage.reports.wording.flight_news import everyones_flight_news


def changes_table(problem: Problem, changes: list[Difference]) -> Table:
    def cells(place: Place | None) -> tuple[Any, ...]:
        return (listed(place.team), place.start.replace(tzinfo=None, second=0)) if place else ("", None)

    rows = [
        [
            change.visit,
            problem.visit[change.visit].site if change.visit in problem.visit else "",
            change.kind,
            *cells(change.before),
            *cells(change.after),
        ]
        for change in changes
    ]
    return Table("Changes", ["Visit", "Site", "Change", "Was with", "Was at", "Now with", "Now at"], rows)


class ReplanReport(WeekReport):
    def __init__(self, checked: CheckedPlan, before: Plan) -> None:
        super().__init__(checked)
        self.changes = differences(before, checked.plan)
        self.flight_news = everyones_flight_news(self.schedule, before, Style())

    def as_json(self) -> dict[str, Any]:
        def place(where: Place | None) -> dict[str, Any] | None:
            return {"employees": list(where.team), "start": where.start.isoformat()} if where else None

        changes = [
            {"visit": c.visit, "change": c.kind.lower(), "before": place(c.before), "after": place(c.after)}
            for c in self.changes
        ]
        return super().as_json() | {"changes": changes, "flight_changes": self.flight_news}

    def tables(self) -> list[Table]:
        return [*super().tables(), changes_table(self.checked.problem, self.changes)]
