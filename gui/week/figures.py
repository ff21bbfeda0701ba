"""The week in a few numbers."""

from core.model.clock import HOUR, length_text
from core.model.words import counted
from gui.document import Document
from gui.widgets.panels import Figure
from storage.documents.plan_tables import bound_text, cost_parts


def week_figures(document: Document) -> list[Figure]:
    judged, style, money = document.judged, document.style, document.money
    problem, plan, own = judged.problem, judged.plan, judged.figures
    left = f"{len(plan.unplanned):,} unplanned" if plan.unplanned else "Nothing left out"
    travel = (
        f"{style.number(own.travel_seconds / HOUR)} h"
        if own.travel_seconds > 10 * HOUR
        else length_text(own.travel_seconds)
    )
    distance = (
        f"{style.number(own.distance)} {problem.settings.distance_unit}" + ", estimated" * own.travel_is_estimated
    )
    parts = {name: value for name, value in cost_parts(plan.cost).items() if value}
    figures = [
        Figure("Planned", f"{style.number(own.planned)} of {style.number(len(problem.visits))}", left),
        Figure("Travel", travel, distance),
        Figure(
            "Cost",
            money(plan.cost.total),
            f"{money(plan.cost.total / own.planned)} a visit" if own.planned else "",
            [f"{name}: {money(value)}" for name, value in parts.items()],
        ),
        Figure(
            "People",
            f"{own.people} of {len(problem.employees)}",
            counted(own.late_visits, "late visit") if own.late_visits else "",
        ),
    ]
    if own.flights:
        figures.append(Figure("Flights", str(own.flights), counted(own.nights, "hotel night")))
    elif own.nights:
        figures.append(Figure("Hotel nights", str(own.nights), ""))
    if (marks := plan.yardsticks) and marks.manual_cost.total:
        saved, more = marks.manual_cost.total - plan.cost.total, own.planned - marks.manual_planned
        note = f"{saved / marks.manual_cost.total:.0%}" + f", {counted(more, 'more visit')}" * (more > 0)
        details = [
            f"The manual procedure costs {money(marks.manual_cost.total)}.",
            bound_text(judged, money(marks.trip_bound or 0)),
        ]
        figures.append(Figure("Saved on planning by hand", money(saved), note, details))
    if problem.settings.crews and len(problem.days) > 1:
        steady = plan.planned_by_steady_crews
        note = "" if steady is None else f"Without any: {counted(own.planned - steady, 'visit')} fewer"
        figures.append(Figure("Crew changes", str(own.crew_changes), note))
    return figures
