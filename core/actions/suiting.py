"""The data that goes along when visits are moved: their Date, their Employee, and the hours of those who get them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time

from core.actions.rounds import Rearrangement, shifts_of
from core.model.clock import DAY, Span, day_text, merged
from core.model.diary.project import Project
from core.model.planning.working_day import shift_at
from core.model.wanted.keys import VisitKey
from core.model.wanted.names import names_listed
from core.model.wanted.rota import DatedShift, hours_text
from core.model.wanted.visit import Visit
from core.model.words import in_order, listed
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import Placing, placing_in
from core.rules.workday import outings

_EmployeeDay = tuple[str, date]


@dataclass(frozen=True)
class Suiting:
    visits: dict[VisitKey, Visit]
    hours: dict[_EmployeeDay, list[Span]]  # in place of that day's. Without any it is a day off
    sentences: tuple[str, ...]

    def __bool__(self) -> bool:
        return bool(self.visits or self.hours)

    def applied_to(self, project: Project) -> Project:
        project = project.with_visits(self.visits) if self.visits else project
        if not self.hours:
            return project
        problem = project.problem
        old = {(shift.employee, shift.day): shift for shift in problem.shifts}  # they may have places of their own
        kept = (shift for shift in problem.shifts if (shift.employee, shift.day) not in self.hours)
        new = list[DatedShift]()
        for key, spans in self.hours.items():
            day_off = replace(old.get(key) or DatedShift(*key), opens=None, closes=None)
            new += [replace(day_off, opens=opens, closes=closes % DAY) for opens, closes in spans] or [day_off]
        return replace(project, problem=replace(problem, shifts=in_order([*kept, *new])))


def suiting(
    project: Project,
    checked: CheckedPlan,
    wanted: Rearrangement,
    placings: Sequence[Placing],
    waiting: Sequence[Placing] = (),
) -> Suiting:
    """A fixed Date or Employee names where the visit is now, so it follows. A range of dates follows if asked to.

    Those that are `waiting` are unplanned since they did not fit, and only their dates follow.
    """
    visits, redated, reassigned = dict[VisitKey, Visit](), list[Visit](), list[Visit]()
    beyond, new_dates = limits_against(checked, [*placings, *waiting]), set[date]()
    for placing in (*placings, *(replace(each, team=()) for each in waiting)):
        key = project.shown.keys[placing.visit]
        was, visit = placing_in(checked.problem, checked.plan, placing.visit), project.catalogue.visit(key)
        assert visit
        changed = visit
        if visit.date and placing.day and placing.day != (was.day or visit.date):
            changed = changed.but(date=(new_date := placing.start.date() if placing.start else placing.day))
            redated.append(visit)
            new_dates.add(new_date)
        if placing.day and placing.visit in beyond:
            by = placing.day - (was.day or min(max(placing.day, visit.dates[0]), visit.dates[1]))
            first, last = (day and day + by for day in (visit.earliest_date, visit.latest_date))
            changed = changed.but(earliest_date=first, latest_date=last)
            redated += [visit] * (visit not in redated)
        successors = dict(zip(was.team, placing.team, strict=False)) if len(was.team) == len(placing.team) else {}
        if not was.team and len(visit.employees) == len(placing.team) == visit.team_size:
            successors = dict(zip(visit.employees, placing.team, strict=True))
        leavers = successors.keys() - set(placing.team)
        if not checked.problem.settings.crews and leavers.intersection(visit.employees):
            changed = changed.but(employees=tuple(successors.get(name, name) for name in visit.employees))
            reassigned.append(visit)
        visits |= {key: changed} if changed is not visit else {}
    hours = hours_to_suit(project, checked, wanted, placings)
    to = f", to {day_text(*new_dates)}" if len(new_dates) == 1 and not beyond else ""
    sentences = [f"The dates under Visits move along for {names_listed(redated)}{to}."] if redated else []
    if reassigned:
        named = listed(dict.fromkeys(name for visit in reassigned for name in visit.employees))
        sentences.append(f"{named} was asked for by name. The Employee is changed for {names_listed(reassigned)}.")
    for (name, day), spans in sorted(hours.items()):
        sentences.append(f"{name} {f'works {hours_text(spans)}' if spans else 'is off'} on {day_text(day)}.")
    return Suiting(visits, hours, tuple(sentences))


def limits_against(checked: CheckedPlan, placings: Sequence[Placing]) -> dict[str, str]:
    """The visits that are to go to a day outside their range of dates, each with a sentence on that."""
    found = {}
    for each in placings:
        visit, day = checked.problem.visit[each.visit], each.day
        if day is None or day == placing_in(checked.problem, checked.plan, each.visit).day:
            continue
        if visit.earliest_date and day < visit.earliest_date:
            found[each.visit] = f"It may not be before {day_text(visit.earliest_date)}."
        elif visit.latest_date and day > visit.latest_date:
            found[each.visit] = f"It may not be after {day_text(visit.latest_date)}."
    return found


def hours_to_suit(
    project: Project, checked: CheckedPlan, wanted: Rearrangement, placings: Sequence[Placing]
) -> dict[_EmployeeDay, list[Span]]:
    """Whoever gets a visit outside their hours gets those of its shift. In a swap they lose the shifts they gave."""
    got, gained = defaultdict[_EmployeeDay, list[Span]](list), defaultdict[_EmployeeDay, list[Span]](list)
    for key, visit, shift in (each for each in _arrivals(checked, placings) if each[0][0] in project.problem.employee):
        got[key].append(visit)
        if wanted.changes_hours and not any(
            _is_within(visit, own) for own in _hours(project, *key, with_overtime=True)
        ):
            gained[key].append(shift)
    lost = _shifts_given_away(checked, placings) if wanted.frees_the_giver or (gained and wanted.is_a_swap) else {}
    hours = {}
    for key in (key for key in gained.keys() | lost.keys() if key[0] in project.problem.employee):
        left_over = [visit for visit in got[key] if not any(_is_within(visit, shift) for shift in gained[key])]
        own = _hours(project, *key)
        kept = [s for s in own if s not in lost.get(key, ()) or any(s[0] < v[1] and v[0] < s[1] for v in left_over)]
        if (new := merged([*kept, *gained[key]])) != own and all(closes - opens <= DAY for opens, closes in new):
            hours[key] = new
    return hours


def _is_within(inner: Span, outer: Span) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def _hours(project: Project, name: str, day: date, *, with_overtime: bool = False) -> list[Span]:
    """From the whole data, since the days shown do not know the rota of other weeks."""
    employee = project.problem.employee[name]
    shifts = employee.shifts_on(day) if employee.works(day) else ()
    if with_overtime:
        return [(each.work_hours[0], max(each.work_hours[1] + each.overtime, each.evening_end)) for each in shifts]
    return [each.work_hours for each in shifts]


def _arrivals(checked: CheckedPlan, placings: Sequence[Placing]) -> Iterator[tuple[_EmployeeDay, Span, Span]]:
    """Each day that gets a visit, with that visit's time of day and the hours of the shift that it comes from."""
    problem = checked.problem
    for placing in placings:
        was = placing_in(problem, checked.plan, placing.visit)
        if not (placing.day and was.day and was.start):
            continue
        start = round((was.start - datetime.combine(was.day, time())).total_seconds())
        times = start, start + checked.plan.attendance[placing.visit][0][1].seconds
        leaver = next((name for name in was.team if name not in placing.team), was.team[0])
        for name in (name for name in placing.team if name not in was.team or placing.day != was.day):
            holder = problem.employee[name if name in was.team else leaver]
            yield (name, placing.day), times, shift_at(holder, was.day, was.start).work_hours


def _shifts_given_away(checked: CheckedPlan, placings: Sequence[Placing]) -> dict[_EmployeeDay, list[Span]]:
    """Not those of a trip that keeps a visit, since its traveller may need them to get there."""
    given = (each for each in placings if each.team or each.not_with)  # one that goes to anyone may stay where it is
    gone = {(each.visit, name) for each in given for name in checked.plan.team(each.visit) if name not in each.team}
    found = defaultdict(list)
    for name in {name for _, name in gone}:
        for trip in outings(shifts_of(checked, name)):
            is_empty = [all((step.visit, name) in gone for step in shift.visits) for shift in trip]
            for shift, empty in zip(trip, is_empty, strict=True):
                if shift.visits and empty and (all(is_empty) or trip[0].date == trip[-1].date):
                    found[name, shift.date].append(shift.employee.work_hours)
    return dict(found)
