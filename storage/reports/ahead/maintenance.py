"""A maintenance month, to export or print."""

from dataclasses import replace
from typing import TYPE_CHECKING

from core.model.planning.month import Call
from storage.formats.table import Table
from storage.reports.ahead.month import month_grid
from storage.reports.office import plan_tables
from storage.reports.office.week import WeekReport

if TYPE_CHECKING:
    from core.planners.month import MaintenancePlan


class MaintenanceReport(WeekReport):
    def __init__(self, month: "MaintenancePlan") -> None:
        super().__init__(month.checked)
        problem, present = month.checked.problem, month.checked.plan.attendance
        self.month, self.title = month, f"Maintenance {problem.first_day:%B %Y}"
        self.calls = sorted(
            Call(attending[0][1].start.date(), attending[0][0], problem.visit[v].site)
            for v, attending in present.items()
        )

    def postponed(self) -> Table:
        left = plan_tables.unplanned(self.checked)
        return replace(left, title="Postponed", headings=["Postponed", *left.headings[1:]])

    def tables(self) -> list[Table]:
        others = (self.postponed() if table.title == "Unplanned" else table for table in super().tables()[1:])
        return [month_grid(self.checked.problem, self.calls), *others]
