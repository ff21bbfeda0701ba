"""Check a file that holds a plan of any kind against the data."""

from datetime import date
from pathlib import Path
from typing import Any

from core.model.planning.month import Call, month_of
from core.model.planning.problem import Problem
from core.planners.checked_plan import checked
from core.rules.calls import call_violations, deviations
from core.rules.check import stated_cost_violations
from core.rules.territories import Territories, yearly_cost
from core.rules.violation import Violation
from storage.errors import FileError
from storage.formats.plan_json import cost_json, read_json, read_plan_file
from storage.reports.checking.verdict import VerdictReport


def check_file(path: Path, week: Problem, whole: Problem) -> VerdictReport:
    content = read_json(path)
    try:
        if "calls" in content:
            return _calls(month_of(whole), content["calls"])
        if "territories" in content:
            return _territories(whole, content["territories"])
    except (KeyError, TypeError, ValueError) as error:
        raise FileError.about(path.name, f"It does not have the shape that the format gives it: {error}.") from error
    plan, stated = read_plan_file(path, week)
    result = checked(week.starting(plan.first_day), plan)
    figures = {
        "cost": cost_json(result.plan.cost),
        "planned": result.figures.planned,
        "unplanned": len(result.plan.unplanned),
    }
    return VerdictReport([*result.violations, *stated_cost_violations(stated, result.plan.cost)], figures)


def _calls(month: Problem, rows: Any) -> VerdictReport:
    calls = [Call(date.fromisoformat(row["date"]), str(row["employee"]), str(row["site"])) for row in rows]
    known = [call for call in calls if call.site in month.site and call.employee in month.employee]
    return VerdictReport(list(call_violations(month, calls)), {"deviations": deviations(month, known)})


def _territories(problem: Problem, rows: Any) -> VerdictReport:
    terms, pairs = Territories(problem), [(str(site), str(row["employee"])) for row in rows for site in row["sites"]]
    employee_of = dict(pairs)
    twice = [
        Violation("territory", f"{site} is in two territories.") for site, name in pairs if employee_of[site] != name
    ]
    cost = yearly_cost(terms.loads(terms.owners(employee_of)), terms.depot)
    return VerdictReport([*twice, *terms.violations(employee_of)], {"cost_in_minutes": round(cost)})
