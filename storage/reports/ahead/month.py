"""A call plan, to export or print."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from itertools import groupby
from typing import Any

from core.model.planning.month import Call
from core.model.planning.problem import Problem
from core.model.words import counted, natural_key
from core.planners.month import CallPlan
from storage.formats.pages import Handout, table_handout
from storage.formats.report import Report
from storage.formats.style import Style
from storage.formats.table import Table
from storage.reports.wording.schedule import town

MARK = "\N{BLACK CIRCLE}"


def month_grid(month: Problem, calls: Iterable[Call]) -> Table:
    """Sites by days."""
    days_of: dict[tuple[str, str], set[date]] = defaultdict(set)
    for call in calls:
        days_of[call.employee, call.site].add(call.date)
    has_classes = any(month.site[site].customer_class for _, site in days_of)
    order = sorted(
        days_of, key=lambda key: (natural_key(key[0]), month.site[key[1]].customer_class, natural_key(key[1]))
    )
    rows = [
        [
            site,
            month.site[site].customer_class if has_classes else month.site[site].city,
            name,
            *(MARK * (day in days_of[name, site]) for day in month.days),
        ]
        for name, site in order
    ]
    return Table(
        "Month",
        [
            "Site",
            "Class" if has_classes else "Town",
            "Employee",
            *(f"{day:%a}"[:2] + f"\n{day.day}" for day in month.days),
        ],
        rows,
    )


class CallsReport(Report):
    def __init__(self, plan: CallPlan) -> None:
        self.plan, self.title = plan, f"Calls {plan.problem.first_day:%B %Y}"

    def as_json(self) -> dict[str, Any]:
        calls = [
            {"site": call.site, "employee": call.employee, "date": call.date.isoformat()} for call in self.plan.calls
        ]
        return {"format": 1, "calls": calls, "deviations": self.plan.deviations, "is_most_even": self.plan.is_proved}

    def flat_table(self) -> Table:
        sites = self.plan.problem.site
        rows = [
            [c.date, c.employee, c.site, s.customer_class, s.full_address, s.contact, s.phone]
            for c in self.plan.calls
            for s in [sites[c.site]]
        ]
        return Table("Calls", ["Date", "Employee", "Site", "Class", "Address", "Contact", "Phone"], rows)

    def tables(self) -> list[Table]:
        evenness = Table("Evenness", ["Class", "Days off even spacing"], list(self.plan.deviations.items()))
        return [month_grid(self.plan.problem, self.plan.calls), self.flat_table(), evenness]

    def handouts(self, style: Style) -> list[Handout]:
        """A sheet for each employee, with each day's sites."""
        pages = []
        for name in self.plan.problem.employee:
            their_calls = [call for call in self.plan.calls if call.employee == name]
            days = groupby(their_calls, lambda call: call.date)
            rows = [
                [day, "; ".join(f"{c.site} ({town(self.plan.problem.site[c.site])})" for c in calls)]
                for day, calls in days
            ]
            if their_calls:
                pages.append(
                    table_handout(
                        Table(name, ["Day", "Calls"], rows), f"{self.title}, {counted(len(their_calls), 'call')}", style
                    )
                )
        return pages
