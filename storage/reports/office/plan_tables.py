"""A plan as tables: the week grid, the flat schedule, what is left out, the costs, the bookings."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date, datetime, time
from itertools import chain

from core.model.planning.filter import NO_FILTER, Filter
from core.model.planning.plan import Cost, StepKind
from core.model.reasons.reason import Reason
from core.model.wanted.extras import extra_headings
from core.model.wanted.visit import Visit
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan
from storage.formats.style import Style
from storage.formats.table import Money, Table, VisitCell
from storage.reports.wording.schedule import Entry, Schedule

NO_SKILL = "No skill"
_MOST_COMPANY_NAMED = 2  # beside a visit of the week grid, whose cells are narrow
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


def _company(schedule: Schedule, entry: Entry) -> str:
    team = schedule.plan.team(entry.step.visit) if entry.visit else ()
    others = [name for name in team if name != entry.employee.name]
    if len(others) > _MOST_COMPANY_NAMED:
        return f" (with {len(others)} others)"
    return f" (with {listed(others)})" if others else ""


def _day_in_lines(schedule: Schedule, entries: list[Entry]) -> Iterator[str]:
    """A type stands once above the visits that share it. Beside each, it would double the pages of a wall sheet."""
    above = ""
    for entry in entries:
        if entry.visit and entry.visit.type != above:
            above = entry.visit.type
            yield f"{above or 'Other'}:"
        if entry.visit or entry.step.is_flight:
            yield f"{entry.shown_start:%H:%M} {entry.title}{_company(schedule, entry)}"
        elif entry.step.kind is StepKind.NIGHT:
            yield entry.title


def week_grid(schedule: Schedule) -> Table:
    def cell(entries: list[Entry]) -> str:
        return "\n".join(_day_in_lines(schedule, schedule.matching(entries)))

    days, names = days_shown(schedule.checked), schedule.employees
    rows = [[name, *(cell(schedule.days(name).get(day, [])) for day in days)] for name in names]
    return Table("Week", ["Employee", *days], rows, caption=schedule.filter.sentence)


def flat_schedule(schedule: Schedule) -> Table:
    settings, rows = schedule.problem.settings, []
    extras = extra_headings((*schedule.problem.visits, *schedule.problem.sites))
    days = (entries for name in schedule.employees for entries in schedule.days(name).values())
    for entry in chain.from_iterable(map(schedule.matching, days)):
        step, site, visit, leg = entry.step, entry.site, entry.visit, entry.leg
        row = [entry.employee.name, entry.day, _clock(step.start), _clock(step.end), entry.shown_seconds // 60]
        row += ["Visit" if visit else entry.title, VisitCell.of(visit) if visit else ""]
        row += [site and site.name, site and site.full_address]
        row += [site.contact, site.phone] if visit and site else ["", ""]
        notes = (*entry.remarks, visit.notes, site.notes) if visit and site else ()
        rows.append([*row, leg and round(leg.km / settings.km_per_unit, 1), "; ".join(filter(None, notes))])
        rows[-1] += map(dict((*site.extras, *visit.extras) if visit and site else ()).get, extras)
    headings = ["Employee", "Date", "Start", "End", "Minutes", "What", "Visit", "Site", "Address", "Contact", "Phone"]
    headings += [f"Distance ({settings.distance_unit})", "Notes", *extras]
    return Table("Schedule", headings, rows, caption=schedule.filter.sentence)


def _left_out(checked: CheckedPlan, only: Filter) -> list[tuple[Visit, Reason]]:
    problem = checked.problem
    visits = ((problem.visit[left.visit], left.reason) for left in checked.plan.unplanned)
    return [(visit, reason) for visit, reason in visits if only.matches(problem, visit, ())]


def unplanned(checked: CheckedPlan, only: Filter = NO_FILTER) -> Table:
    visits = _left_out(checked, only)
    rows = [[VisitCell.of(v), v.site, v.priority, listed(map(str, v.needs)), str(reason)] for v, reason in visits]
    return Table("Unplanned", ["Visit", "Site", "Priority", "Needs", "Reason"], rows, caption=only.sentence)


def unplanned_on_paper(checked: CheckedPlan, only: Filter, style: Style) -> Table:
    """With each visit's day, which a file has in its id or its own rows. Someone must be able to cover it from this."""

    def days(visit: Visit) -> str:
        first, last = visit.dates
        ends = (("from", first, date.min), ("by", last, date.max))
        limits = (f"{word} {style.day(day)}" for word, day, none in ends if day != none)
        return style.day(first) if first == last else ", ".join(limits)

    table, visits = unplanned(checked, only), _left_out(checked, only)
    rows = [[*row[:2], days(visit), *row[2:]] for row, (visit, _) in zip(table.rows, visits, strict=True)]
    return Table(table.title, [*table.headings[:2], "Day", *table.headings[2:]], rows, caption=table.caption)


def _skills_short(visit: Visit) -> str:
    """One skill with its level. Of several only the names, or no two visits would be alike."""
    names = sorted({need.name for need in visit.needs})
    return str(max(visit.needs)) if len(names) == 1 else " + ".join(names) or NO_SKILL


def shortfall(checked: CheckedPlan, only: Filter = NO_FILTER) -> Table:
    """What is left out for want of people, by skill and hub, with a column for each priority."""
    problem = checked.problem
    visits = [visit for visit, reason in _left_out(checked, only) if reason.wants_people]
    keys = [(_skills_short(v), problem.site[v.site].hub) for v in visits]
    counts = Counter(zip(keys, (visit.priority for visit in visits), strict=True))
    priorities, width = sorted({visit.priority for visit in visits}), 1 + any(hub for _, hub in keys)
    rows = [
        [*key[:width], total, *(counts[key, priority] or None for priority in priorities)]
        for key, total in Counter(keys).most_common()
    ]
    headings = [*["Skill", "Hub"][:width], "Left out", *(f"Priority {p}" for p in priorities)]
    return Table("Shortfall", headings, rows, caption=only.sentence)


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
    for name, present in sorted(plan.attendance.items(), key=lambda item: item[1][0][1].start):
        if name in schedule.visits:
            start, visit = present[0][1].start, schedule.problem.visit[name]
            line = f"{style.time(start)} {listed(plan.team(name))}" + f" ({visit.type})" * bool(visit.type)
            cells.setdefault(visit.site, {}).setdefault(start.date(), []).append(line)
    rows = [
        [site, *("\n".join(cells[site].get(day, ())) for day in days)]
        for site in schedule.problem.site
        if site in cells
    ]
    return Table("Sites by days", ["Site", *map(style.day, days)], rows, caption=schedule.filter.sentence)
