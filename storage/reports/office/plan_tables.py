"""A plan as tables: the week grid, the flat schedule, what is left out, the costs, the bookings."""

from collections import Counter
from dataclasses import asdict
from datetime import date, datetime, time

from core.model.planning.plan import Cost, StepKind
from core.model.wanted.extras import extra_headings
from core.model.wanted.visit import Visit
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan
from storage.formats.style import Style
from storage.formats.table import Money, Table
from storage.reports.wording.schedule import Entry, Schedule

NO_SKILL = "No skill"
_TELLING_BOUND = 0.7  # of the plan's fares and fees
COST_NAMES = {"fees": "Weekly fees", "preferences": "Missed preferences", "due_dates": "Off the due date"}


def cost_parts(cost: Cost) -> dict[str, float]:
    return {COST_NAMES.get(name, name.replace("_", " ").capitalize()): value for name, value in asdict(cost).items()}


def days_shown(checked: CheckedPlan) -> list[date]:
    """The days on which anyone works, or has something planned."""
    problem = checked.problem
    used = {step.start.date() for each in checked.plan.itineraries for step in each.steps}
    return [day for day in problem.days if day in used or any(e.shifts_on(day) for e in problem.employees)] or list(
        problem.days
    )


def _clock(when: datetime) -> time:
    return when.time().replace(second=0)


def week_grid(schedule: Schedule) -> Table:
    def cell(entries: list[Entry]) -> str:
        shown = (e for e in entries if e.visit or e.step.is_flight or e.step.kind is StepKind.NIGHT)
        return "\n".join(
            e.title if e.step.kind is StepKind.NIGHT else f"{e.shown_start:%H:%M} {e.title}" for e in shown
        )

    days, names = days_shown(schedule.checked), schedule.problem.employee
    rows = [[name, *(cell(schedule.days(name).get(day, [])) for day in days)] for name in names]
    return Table("Week", ["Employee", *days], rows)


def flat_schedule(schedule: Schedule) -> Table:
    settings, rows = schedule.problem.settings, []
    extras = extra_headings((*schedule.problem.visits, *schedule.problem.sites))
    for entry in schedule.all_entries():
        step, site, visit, leg = entry.step, entry.site, entry.visit, entry.leg
        row = [entry.employee.name, entry.day, _clock(step.start), _clock(step.end), round(step.seconds / 60)]
        row += ["Visit" if visit else entry.title, step.visit, site and site.name, site and site.full_address]
        row += [site.contact, site.phone] if visit and site else ["", ""]
        notes = (*entry.remarks, visit.notes, site.notes) if visit and site else ()
        rows.append([*row, leg and round(leg.km / settings.km_per_unit, 1), "; ".join(filter(None, notes))])
        rows[-1] += map(dict((*site.extras, *visit.extras) if visit and site else ()).get, extras)
    headings = ["Employee", "Date", "Start", "End", "Minutes", "What", "Visit", "Site", "Address", "Contact", "Phone"]
    return Table("Schedule", [*headings, f"Distance ({settings.distance_unit})", "Notes", *extras], rows)


def unplanned(checked: CheckedPlan) -> Table:
    visits = ((checked.problem.visit[left.visit], str(left.reason)) for left in checked.plan.unplanned)
    rows = [[v.id, v.site, v.priority, listed(map(str, v.needs)), reason] for v, reason in visits]
    return Table("Unplanned", ["Visit", "Site", "Priority", "Needs", "Reason"], rows)


def _skills_short(visit: Visit) -> str:
    """One skill with its level. Of several only the names, or no two visits would be alike."""
    names = sorted({need.name for need in visit.needs})
    return str(max(visit.needs)) if len(names) == 1 else " + ".join(names) or NO_SKILL


def shortfall(checked: CheckedPlan) -> Table:
    """What is left out for want of people, by skill and hub, with a column for each priority."""
    problem = checked.problem
    visits = [problem.visit[left.visit] for left in checked.plan.unplanned if left.reason.wants_people]
    keys = [(_skills_short(v), problem.site[v.site].hub) for v in visits]
    counts = Counter(zip(keys, (visit.priority for visit in visits), strict=True))
    priorities, width = sorted({visit.priority for visit in visits}), 1 + any(hub for _, hub in keys)
    rows = [
        [*key[:width], total, *(counts[key, priority] or None for priority in priorities)]
        for key, total in Counter(keys).most_common()
    ]
    return Table("Shortfall", [*["Skill", "Hub"][:width], "Left out", *(f"Priority {p}" for p in priorities)], rows)


def costs(checked: CheckedPlan) -> Table:
    figures, cost, currency = checked.figures, checked.plan.cost, checked.problem.settings.currency
    notes = {"Travel": figures.travel_is_estimated, "Fares": figures.fares_are_estimated}
    notes_in_words = {name: "Estimated" for name, is_estimated in notes.items() if is_estimated}
    if 0 < figures.estimated_legs < figures.legs:
        notes_in_words["Travel"] = f"Estimated for {figures.estimated_legs:,} of {figures.legs:,} legs"
    rows = [[name, Money(round(value, 2)), notes_in_words.get(name, "")] for name, value in cost_parts(cost).items()]
    amount = f"Amount ({currency})" if currency else "Amount"
    return Table("Costs", ["Cost", amount, "Note"], [*rows, ["Total", Money(round(cost.total, 2)), ""]], True)


def against_manual(checked: CheckedPlan) -> Table:
    rows, cost, figures = [], checked.plan.cost, checked.figures
    if marks := checked.plan.baselines:
        manual = marks.manual_cost
        amounts = ("Fares", manual.fares, cost.fares), ("Contractors", manual.fees, cost.fees)
        rows += [["Visits planned", marks.manual_planned, figures.planned, None]]
        rows += [["Flights", marks.manual_flights, figures.flights, marks.manual_flights - figures.flights]]
        for name, theirs, ours in (*amounts, ("Total cost", manual.total, cost.total)):
            rows.append([name, *(Money(round(value, 2)) for value in (theirs, ours, theirs - ours))])
    return Table("Saving", ["", "Manual procedure", "This plan", "Saved"], rows, True)


def bound_text(checked: CheckedPlan) -> str:
    """Empty unless the trip model's bound is near enough to the plan to say something."""
    marks, spent = checked.plan.baselines, checked.plan.cost.fares + checked.plan.cost.fees
    if not marks or marks.trip_bound is None or not _TELLING_BOUND * spent < marks.trip_bound <= spent:
        return ""
    return (
        f"At most {1 - marks.trip_bound / spent:.0%} more could be saved on fares and fees, if each person makes one "
        f"round trip by air through up to {marks.most_hubs} hubs. A plan that drives between hubs may spend less."
    )


def site_grid(schedule: Schedule, style: Style) -> Table:
    plan, days = schedule.plan, days_shown(schedule.checked)
    cells: dict[str, dict[date, list[str]]] = {}
    for visit, present in sorted(plan.attendance.items(), key=lambda item: item[1][0][1].start):
        start, of_site = present[0][1].start, cells.setdefault(schedule.problem.visit[visit].site, {})
        of_site.setdefault(start.date(), []).append(f"{style.time(start)} {listed(plan.team(visit))}")
    rows = [
        [site, *("\n".join(cells[site].get(day, ())) for day in days)]
        for site in schedule.problem.site
        if site in cells
    ]
    return Table("Sites by days", ["Site", *map(style.day, days)], rows)
