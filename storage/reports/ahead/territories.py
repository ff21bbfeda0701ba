"""A territory plan beside today's territories, to export or print."""

from collections import Counter
from typing import Any

from core.model.words import counted
from core.planners.territories import TerritoryPlan, as_they_are
from storage.formats.pages import Handout, table_handout
from storage.formats.report import Report
from storage.formats.style import Style
from storage.formats.table import Table
from storage.reports.wording.schedule import town


class TerritoriesReport(Report):
    title = "Territories"

    def __init__(self, plan: TerritoryPlan) -> None:
        self.plan, self.problem, self.before = plan, plan.terms.problem, as_they_are(plan.terms.problem)

    def sites_of(self, name: str) -> list[str]:
        return [site for site, holder in self.plan.employee_of.items() if holder == name]

    def as_json(self) -> dict[str, Any]:
        plan = self.plan
        territories = [
            {"employee": employee.name, "sites": self.sites_of(employee.name), "minutes_a_year": round(load)}
            for employee, load in zip(plan.terms.employees, plan.loads.tolist(), strict=True)
        ]
        figures = {
            "cost_in_minutes": round(plan.cost),
            "workload_spread": round(plan.spread, 4),
            "mean_trip_minutes": round(plan.mean_trip, 1),
        }
        needs = [{"employee": name, "needs": what, "sites": count} for name, what, count in self.lessons().rows]
        return {
            "format": 1,
            "territories": territories,
            **figures,
            "moved": len(self.moves().rows),
            "needs": needs,
            "left_out": plan.left_out,
        }

    def workloads(self) -> Table:
        counts = Counter(self.before.employee_of.values()), Counter(self.plan.employee_of.values())
        rows = [
            [
                e.name,
                e.start,
                counts[0][e.name],
                counts[1][e.name],
                round(self.before.loads[n] / 60),
                round(self.plan.loads[n] / 60),
            ]
            for n, e in enumerate(self.plan.terms.employees)
        ]
        return Table(
            "Workloads", ["Employee", "Start", "Sites before", "Sites after", "Hours before", "Hours after"], rows
        )

    def flat_table(self) -> Table:
        names = (*self.plan.employee_of, *self.plan.left_out)
        rows = [
            [s.name, town(s), s.employee, self.plan.employee_of.get(s.name, "Nobody")]
            for s in map(self.problem.site.__getitem__, names)
        ]
        return Table("Territories", ["Site", "Town", "Before", "After"], rows)

    def moves(self) -> Table:
        every = self.flat_table()
        return Table("Moves", every.headings, [row for row in every.rows if row[2] != row[3]])

    def lessons(self) -> Table:
        counts = Counter((name, what) for name, what, _ in self.plan.lessons())
        return Table(
            "Training and licences",
            ["Employee", "Would need", "Sites"],
            [[*key, n] for key, n in sorted(counts.items())],
        )

    def tables(self) -> list[Table]:
        return [self.workloads(), self.flat_table(), self.moves(), self.lessons()]

    def handouts(self, style: Style) -> list[Handout]:
        pages = [table_handout(table, self.title, style) for table in (self.workloads(), self.lessons()) if table.rows]
        for employee in self.plan.terms.employees:
            sites = sorted(map(self.problem.site.__getitem__, self.sites_of(employee.name)), key=lambda site: site.city)
            rows = [
                [s.name, s.full_address, s.visits_per_year, s.employee * (s.employee != employee.name)] for s in sites
            ]
            table = Table(employee.name, ["Site", "Address", "Visits a year", "Taken over from"], rows)
            pages += [table_handout(table, counted(len(sites), "site"), style)] if rows else []
        return pages
