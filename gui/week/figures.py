"""The week in a few numbers."""

from collections import Counter

from core.model.clock import HOUR, length_text
from core.model.diary.standing import State
from core.model.words import counted
from gui.document import Document
from gui.widgets.panels import Figure
from storage.reports.office.plan_tables import bound_text, cost_parts


def week_figures(document: Document) -> list[Figure]:
    checked, style, money = document.checked, document.style, document.money
    problem, plan, totals = checked.problem, checked.plan, checked.figures
    states = Counter(each.state for each in document.project.shown.standings.values())
    counts = {"unplanned": len(plan.unplanned), "missed": states[State.MISSED], "cancelled": states[State.CANCELLED]}
    left = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count) or "Nothing left out"
    travel = (
        f"{style.number(totals.travel_seconds / HOUR)} h"
        if totals.travel_seconds > 10 * HOUR
        else length_text(totals.travel_seconds)
    )
    distance = f"{style.number(totals.distance)} {problem.settings.distance_unit}"
    if totals.estimated_legs:
        is_all = totals.estimated_legs == totals.legs
        distance += ", estimated" if is_all else f", {counted(totals.estimated_legs, 'leg')} estimated"
    parts = {name: value for name, value in cost_parts(plan.cost).items() if value}
    figures = [
        Figure("Planned", f"{style.number(totals.planned)} of {style.number(len(problem.visits))}", left),
        Figure("Travel", travel, distance),
        Figure(
            "Cost",
            money(plan.cost.total),
            f"{money(plan.cost.total / totals.planned)} a visit" if totals.planned else "",
            [f"{name}: {money(value)}" for name, value in parts.items()],
        ),
        Figure(
            "People",
            f"{totals.people} of {len(problem.staff)}",
            counted(totals.late_visits, "late visit") if totals.late_visits else "",
        ),
    ]
    if any(visit.series for visit in problem.visits) and totals.people_per_site:
        drift = f"{round(totals.mean_drift / 60)} min off the usual time"
        figures.append(Figure("People per site", style.number(totals.people_per_site, 1), drift))
    if totals.flights:
        figures.append(Figure("Flights", str(totals.flights), counted(totals.nights, "hotel night")))
    elif totals.nights:
        figures.append(Figure("Hotel nights", str(totals.nights), ""))
    if (marks := plan.baselines) and marks.manual_cost.total and totals.planned >= marks.manual_planned:
        saved, more = marks.manual_cost.total - plan.cost.total, totals.planned - marks.manual_planned
        note = f"{saved / marks.manual_cost.total:.0%}" + (f", {counted(more, 'more visit')}" if more > 0 else "")
        details = [
            "The manual procedure of Yu and Hoff, simulated under the same rules, costs "
            f"{money(marks.manual_cost.total)}.",
            bound_text(checked),
        ]
        figures.append(Figure("Saved on the manual procedure", money(saved), note, details))
    if problem.settings.crews and len(problem.days) > 1:
        steady = plan.planned_by_steady_crews
        note = "" if steady is None else f"Without any: {counted(totals.planned - steady, 'visit')} fewer"
        figures.append(Figure("Crew changes", str(totals.crew_changes), note))
    return figures
