"""Move many visits as one step. What is placed is held, as it is after a single move."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from enum import Enum, auto

from core.actions.editing import edit
from core.actions.placing import bench_since, obstacle_to_moving, pushes_worth_a_word
from core.actions.planning import accept, on_customers, planning_starts, ready_to_plan
from core.actions.result import RefusedError, Result
from core.actions.rounds import Rearrangement
from core.actions.suiting import Suiting, suiting
from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.planning.plan import Pin, Plan, Unplanned
from core.model.reasons.reason import NoRoomWhereMoved, Reason, TakenOut
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Visit
from core.planners.checked_plan import CheckedPlan, as_it_stands
from core.planners.edits import Place, Placing, newly_wasted, place_in, placing_in, rearranged
from core.rules.violation import new_or_worse


class Misfits(Enum):
    """What becomes of the visits that do not fit."""

    STAY = auto()
    UNPLANNED = auto()
    EXCEPTIONS = auto()  # they are moved all the same, and pinned


@dataclass
class Outcome:
    """A rearrangement that is worked out, for the scheduler to see before it is made."""

    result: Result
    moved: list[str] = field(default_factory=list)
    places: dict[str, Place] = field(default_factory=dict)  # of those that are placed
    barred: dict[str, str] = field(default_factory=dict)  # the visits that stay whatever is chosen, each with why
    misfits: dict[str, str] = field(default_factory=dict)  # the others that do not fit, likewise
    broken: list[str] = field(default_factory=list)  # the rules that it breaks, or breaks by more
    wasted: list[str] = field(default_factory=list)  # bookings
    extra: float = 0.0  # cost


def rearrange(project: Project, now: datetime, wanted: Rearrangement, misfits: Misfits = Misfits.STAY) -> Result:
    outcome = tried(project, now, wanted, misfits)
    week, left = ready_to_plan(project, now).week, outcome.barred | outcome.misfits
    why = [f"{full_name_of(week.visit[visit])} does not fit. {why}" for visit, why in left.items()]
    if not outcome.moved:
        raise RefusedError("\n".join(("Nothing is moved.", *why)))
    return replace(outcome.result, notes=(*why, *outcome.broken, *outcome.wasted, *outcome.result.notes))


def tried(
    project: Project,
    now: datetime,
    wanted: Rearrangement,
    misfits: Misfits = Misfits.STAY,
    at_hand: CheckedPlan | None = None,
) -> Outcome:
    """It changes nothing. `at_hand` is the project's checked plan.

    A visit that stays takes up room that others were to get, so those are then tried again without it.
    """
    ready = ready_to_plan(project, now)
    before = at_hand if at_hand and ready is project else as_it_stands(ready.week, ready.plan)
    changing = [each for each in wanted.placings if _is_a_change(before, each)]
    barred = dict(_obstacles(ready, now, before, [*changing, *map(Placing, wanted.leaving)]))
    leaving, staying = [visit for visit in wanted.leaving if visit not in barred], dict[str, str]()
    while True:
        placings = [each for each in changing if each.visit not in barred and each.visit not in staying]
        if not (placings or leaving):
            return Outcome(Result(wanted.label, project), barred=barred, misfits=staying)
        try:
            outcome = _Attempt(ready, now, before, wanted, misfits).outcome(placings, leaving)
        except _MustStayError as error:
            staying |= error.visits
        else:
            return replace(outcome, barred=barred, misfits=staying | outcome.misfits)


def _is_a_change(before: CheckedPlan, placing: Placing) -> bool:
    was = placing_in(before.problem, before.plan, placing.visit)
    return not (
        placing.team and set(placing.team) <= set(was.team) and (placing.day, placing.start) == (was.day, was.start)
    )


def _obstacles(
    project: Project, now: datetime, before: CheckedPlan, placings: Sequence[Placing]
) -> Iterator[tuple[str, str]]:
    since = planning_starts(project, now)
    for each in placings:
        place, visit, day = place_in(before.plan, each.visit), project.week.visit[each.visit], each.day
        former = [name for name in each.team if day and not project.problem.employs(name, day)]
        if obstacle := obstacle_to_moving(project, now, each.visit):
            yield each.visit, obstacle
        elif place and since and place.start < since:
            yield each.visit, "It has begun." if place.end > now else "Its time is over."
        elif day and project.diary.page(day).is_history:
            yield each.visit, f"{day_text(day)} has passed, and stays as it was."
        elif day and former:
            yield each.visit, f"{former[0]} is not employed on {day_text(day)}."
        elif (
            day
            and (limit := _limit_against(visit, day))
            and day != placing_in(before.problem, before.plan, visit.id).day
        ):
            yield each.visit, f"It may not be {limit}. Change its dates first."


def _limit_against(visit: Visit, day: date) -> str:
    first, last = visit.earliest_date, visit.latest_date
    if first and day < first:
        return f"before {day_text(first)}"
    return f"after {day_text(last)}" if last and day > last else ""


class _MustStayError(Exception):
    """Ends an attempt that has lifted visits which do not fit, and which are not to be unplanned."""

    def __init__(self, visits: dict[str, str]) -> None:
        self.visits = visits


class _Attempt:
    """The days shown come first, and then each other week that visits go to."""

    def __init__(
        self, project: Project, now: datetime, before: CheckedPlan, wanted: Rearrangement, misfits: Misfits
    ) -> None:
        self._project, self._now, self._before, self._wanted = project, now, before, wanted
        self._misfits, self._outcome = misfits, Outcome(Result(wanted.label, project))
        self._left_out: dict[str, str] = {}
        self._changes_data = False

    def outcome(self, placings: Sequence[Placing], leaving: Sequence[str]) -> Outcome:
        project, outcome, weeks = self._project, self._outcome, defaultdict[date, list[Placing]](list)
        here = [each for each in placings if each.day in (None, *project.shown.days)]
        for each in placings:
            if each.day and each not in here:
                weeks[project.around(each.day).problem.first_day].append(each)
        data = suiting(project, self._before, self._wanted, placings)
        self._changes_data = bool(data)
        away = [each.visit for own in weeks.values() for each in own if each.visit in self._before.plan.attendance]
        self._place(project, self._before, here, [*leaving, *away], data)
        for first_day, own in weeks.items():
            there = ready_to_plan(outcome.result.project.at(first_day, 7), self._now)
            self._leave_out(
                {each.visit: "It may not be in that week." for each in own if each.visit not in there.week.visit}
            )
            own = [each for each in own if each.visit not in self._left_out]
            self._place(there, as_it_stands(there.week, there.plan), own, [], Suiting({}, {}, ()))
            shown = outcome.result.project.showing_the_days_of(project.at(project.problem.first_day))
            outcome.result = replace(outcome.result, project=shown, checked=None)
        outcome.misfits |= self._left_out
        outcome.moved = [
            *leaving,
            *(each.visit for each in placings if self._has_moved(each, is_away=each not in here)),
        ]
        return outcome

    def _leave_out(self, visits: dict[str, str]) -> None:
        is_a_change = self._changes_data or not self._before.plan.attendance.keys().isdisjoint(visits)
        if visits and is_a_change and self._misfits is not Misfits.UNPLANNED:
            raise _MustStayError(visits)
        self._left_out |= visits

    def _has_moved(self, placing: Placing, *, is_away: bool) -> bool:
        if placing.visit in self._left_out:
            return False
        plan = self._outcome.result.project.plan if not (is_away or placing.team) else None
        return plan is None or place_in(plan, placing.visit) != place_in(self._before.plan, placing.visit)

    def _place(
        self,
        project: Project,
        before: CheckedPlan,
        placings: Sequence[Placing],
        leaving: Collection[str],
        data: Suiting,
    ) -> None:
        """In the days that the project shows."""
        now, outcome, label = self._now, self._outcome, self._wanted.label
        since, visits = planning_starts(project, now), {*leaving, *(each.visit for each in placings)}
        week, bench = data.applied_to(project).week, bench_since(project, since, before.plan, visits)
        found = rearranged(
            before, week, bench.plan, placings, leaving, since, breaks_rules=self._misfits is Misfits.EXCEPTIONS
        )
        self._leave_out(found.misfits)
        outcome.misfits |= found.exceptions
        changed, notes = self._with_data_changed(project, data)
        placed = {each.visit for each in placings if each.team or each.day}
        held = (before.plan.held - visits) | (placed if self._wanted.holds else placed & before.plan.held)
        held |= {v for v in before.plan.held & visits if place_in(before.plan, v) == place_in(found.plan, v)}
        after = _checked(changed, before, replace(found.plan, held=held), found.misfits)
        broken = new_or_worse(before.violations, after.violations)
        if broken and found.exceptions:
            pins = (*after.plan.pins, *map(Pin, found.exceptions))
            after = replace(after, plan=replace(after.plan, pins=pins, held=held - found.exceptions.keys()))
        result = accept(label, changed, now, after, visits)
        told = on_customers(project, before.plan, after.plan) if data else ()
        pushed = map(str, pushes_worth_a_word(project, after.plan, visits))
        notes = (
            *outcome.result.notes,
            *data.sentences,
            *notes,
            *told,
            *(n for n in result.notes if n not in notes),
            *pushed,
        )
        outcome.result = replace(result, notes=tuple(dict.fromkeys(notes)))
        outcome.broken += [violation.message for violation in broken]
        lost = before.plan.attendance.keys() - after.plan.attendance.keys() - visits
        outcome.broken += [f"{full_name_of(before.problem.visit[visit])} would be unplanned." for visit in sorted(lost)]
        outcome.places |= {each.visit: place for each in placings if (place := place_in(after.plan, each.visit))}
        outcome.wasted += newly_wasted(before, after)
        outcome.extra += after.plan.cost.total - before.plan.cost.total

    def _with_data_changed(self, project: Project, data: Suiting) -> tuple[Project, tuple[str, ...]]:
        """The visits are taken out first, or a new date would record them as missed where their time is over."""
        if not data:
            return project, ()
        names = {project.shown.ids[key] for key in data.visits}
        freed = project.with_plan(project.plan.without_visits(names)) if project.plan and names else project
        result = edit(self._wanted.label, freed, data.applied_to(freed), self._now, is_planned_next=True)
        return result.project, result.notes


def _checked(project: Project, before: CheckedPlan, plan: Plan, misfits: Collection[str]) -> CheckedPlan:
    """With a reason for each visit that it lacks. One that was taken out on purpose is not sought by a replan."""
    week = project.week
    known: dict[str, Reason] = dict.fromkeys(misfits, NoRoomWhereMoved())
    known |= {left.visit: left.reason for left in plan.unplanned}
    lacking = sorted((v for v in week.visits if v.id not in plan.attendance), key=lambda visit: visit.priority)
    plan = replace(plan, unplanned=tuple(Unplanned(v.id, known.get(v.id, TakenOut())) for v in lacking))
    return as_it_stands(week, plan, before.checker)
