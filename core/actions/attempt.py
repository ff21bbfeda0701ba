"""One try at a move of many visits, in which all must fit: first in the days shown, then in each other week."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from core.actions.editing import edit
from core.actions.placing import bench_since, pushes_worth_a_word
from core.actions.planning import accept, on_customers, planning_starts, ready_to_plan, with_old_reasons_marked
from core.actions.reserving import with_regulars_placed
from core.actions.result import Result
from core.actions.rounds import Rearrangement
from core.actions.side_effects import on_drafts_that_shift, on_short_nights
from core.actions.suiting import Suiting, suiting
from core.model.diary.project import Project
from core.model.planning.plan import Pin, Plan, Unplanned
from core.model.reasons.reason import Reason
from core.model.wanted.names import full_name_of, names_listed
from core.planners.checked_plan import CheckedPlan, as_it_stands
from core.planners.edits import Place, Placing, newly_wasted, place_in, rearranged
from core.rules.violation import Violation, new_or_worse

_REGULARS_FIRST = "That week had no plan yet, so the regulars' visits are placed in it too, to keep their time free."


@dataclass(frozen=True)
class Outcome:
    """A rearrangement that is worked out, for the scheduler to see before it is made."""

    result: Result
    moved: tuple[str, ...] = ()  # as was asked
    places: dict[str, Place] = field(default_factory=dict)  # of those that are placed
    barred: dict[str, str] = field(default_factory=dict)  # the visits that stay whatever is chosen, each with why
    misfits: dict[str, str] = field(default_factory=dict)  # the others that do not fit, likewise
    broken: tuple[str, ...] = ()  # the rules that it breaks, or breaks by more
    wasted: tuple[str, ...] = ()  # bookings
    extra: float = 0.0  # cost
    knocked_on: frozenset[str] = frozenset()  # the misfits that only lack the room of another, which stays

    def then(self, later: "Outcome") -> "Outcome":
        """With that of another week, which went on from this one's project."""
        notes = tuple(dict.fromkeys((*self.result.notes, *later.result.notes)))
        return Outcome(
            Result(self.result.label, later.result.project, notes),
            (*self.moved, *later.moved),
            self.places | later.places,
            self.barred | later.barred,
            self.misfits | later.misfits,
            (*self.broken, *later.broken),
            (*self.wasted, *later.wasted),
            self.extra + later.extra,
        )


class MisfitError(Exception):
    def __init__(self, visits: dict[str, str]) -> None:
        """Each with why it does not fit."""
        self.visits = visits


@dataclass(frozen=True)
class Attempt:
    wanted: Rearrangement
    now: datetime
    breaks_rules: bool

    def outcome(
        self,
        project: Project,
        before: CheckedPlan,
        placings: Sequence[Placing],
        leaving: Mapping[str, Reason],
    ) -> Outcome:
        """Raises a MisfitError. `leaving` are the visits to unplan, each with the reason that it is then given."""
        weeks = defaultdict[date | None, list[Placing]](list)
        for each in placings:
            is_away = each.day and each.day not in project.shown.days
            weeks[project.around(each.day).problem.first_day if each.day and is_away else None].append(each)
        waiting = [each for each in self.wanted.placings if each.visit in leaving]
        waiting = [each for each in waiting if each.day not in before.problem.visit[each.visit].not_on]
        here, data = weeks.pop(None, []), suiting(project, before, self.wanted, placings, waiting)
        away = [each.visit for own in weeks.values() for each in own if each.visit in before.plan.attendance]
        outcome = self._in_one_week(project, before, here, leaving, away, data)
        for first_day, own in weeks.items():
            there = ready_to_plan(outcome.result.project.at(first_day or date.min, 7), self.now)
            if strangers := [each.visit for each in own if each.visit not in there.week.visit]:
                raise MisfitError(dict.fromkeys(strangers, "It may not be in that week."))
            had_a_plan, there = bool(there.plan), with_regulars_placed(there, self.now, [each.visit for each in own])
            later = self._in_one_week(there, as_it_stands(there.week, there.plan), own, {}, (), Suiting({}, {}, ()))
            shown = later.result.project.showing_the_days_of(project.at(project.problem.first_day))
            notes = later.result.notes if had_a_plan or not there.plan else (*later.result.notes, _REGULARS_FIRST)
            outcome = outcome.then(replace(later, result=replace(later.result, project=shown, notes=notes)))
        return outcome

    def _in_one_week(
        self,
        project: Project,
        before: CheckedPlan,
        placings: Sequence[Placing],
        leaving: Mapping[str, Reason],
        away: Collection[str],
        data: Suiting,
    ) -> Outcome:
        """`away` are the visits that go to other weeks."""
        since, visits = planning_starts(project, self.now), {*leaving, *away, *(each.visit for each in placings)}
        loosened = replace(before.plan, held=frozenset()) if self.wanted.shifts_held else before.plan
        week, bench = data.applied_to(project).week, bench_since(project, since, loosened, visits)
        lifted = [visit for visit in (*leaving, *away) if visit in before.plan.attendance]
        found = rearranged(before, week, bench.plan, placings, lifted, since, breaks_rules=self.breaks_rules)
        if found.misfits:
            raise MisfitError(found.misfits)
        changed, on_the_data = self._with_data_changed(project, data)
        held = self._held(before.plan, found.plan, placings, visits)
        baselines = found.plan.baselines if found.plan.attendance.keys() == before.plan.attendance.keys() else None
        after = _checked(changed, before, replace(found.plan, held=held, baselines=baselines), leaving)
        violations = list(new_or_worse(before.violations, after.violations))
        if self.wanted.goes_on and (culprits := _to_blame(violations, placings, after.plan)):
            raise MisfitError(culprits)  # nobody is asked about the weeks ahead, so no rule may be broken in them
        broken = [violation.message for violation in violations]
        if broken and found.exceptions:
            pins = (*after.plan.pins, *map(Pin, found.exceptions))
            after = replace(after, plan=replace(after.plan, pins=pins, held=held - found.exceptions.keys()))
        # `accept` does not see where a visit was if its data has changed.
        after = replace(after, plan=with_old_reasons_marked(before.plan, after.plan, visits))
        on_purpose = visits | before.plan.held if self.wanted.shifts_held else visits
        result = accept(self.wanted.label, changed, self.now, after, on_purpose, away)
        # `accept` speaks of customers by the plan that it is given, which lacks the visits whose data has changed.
        is_said_here = data and not self.wanted.goes_on
        told = on_customers(project, before.plan, after.plan, away) if is_said_here else ()
        is_replaced = data or self.wanted.goes_on
        told_in_part = set(on_customers(changed, changed.plan or after.plan, after.plan, away) if is_replaced else ())
        others = (note for note in result.notes if note not in told_in_part)
        pushed = map(str, pushes_worth_a_word(project, after.plan, visits))
        places = {each.visit: place for each in placings if (place := place_in(after.plan, each.visit))}
        lost = sorted(before.plan.attendance.keys() - after.plan.attendance.keys() - visits)
        tiring = on_short_nights(before.problem, before.plan, after.problem, after.plan)
        shifted = [*_on_held_visits(before, after, visits)] if self.wanted.shifts_held else []
        shifted += () if self.wanted.goes_on else on_drafts_that_shift(project, before.plan, after.plan, visits)
        notes = (*data.sentences, *tiring, *shifted, *on_the_data, *told, *others, *pushed)
        return Outcome(
            replace(result, notes=tuple(dict.fromkeys(notes))),
            moved=tuple(visit for visit, place in places.items() if place != place_in(before.plan, visit)),
            places=places,
            misfits=found.exceptions,
            broken=(*broken, *(f"{full_name_of(before.problem.visit[visit])} would be unplanned." for visit in lost)),
            wasted=tuple(newly_wasted(before, after)),
            extra=after.plan.cost.total - before.plan.cost.total,
        )

    def _held(self, before: Plan, after: Plan, placings: Sequence[Placing], visits: set[str]) -> frozenset[str]:
        """A visit that is planned afresh loses its hold if it moves."""
        if self.wanted.holds:
            return before.held.union(each.visit for each in placings)
        afresh = visits - {each.visit for each in placings if each.day}
        return before.held - {visit for visit in afresh if place_in(before, visit) != place_in(after, visit)}

    def _with_data_changed(self, project: Project, data: Suiting) -> tuple[Project, tuple[str, ...]]:
        """The visits are taken out first, or a new date would record them as missed where their time is over."""
        if not data:
            return project, ()
        names = {project.shown.ids[key] for key in data.visits}
        freed = project.with_plan(project.plan.without_visits(names)) if project.plan and names else project
        result = edit(self.wanted.label, freed, data.applied_to(freed), self.now, is_planned_next=True)
        return result.project, result.notes


def _to_blame(violations: Sequence[Violation], placings: Sequence[Placing], plan: Plan) -> dict[str, str]:
    """The visits that have come to those who break a rule, each with that rule."""
    return {
        each.visit: violation.message
        for violation in violations
        for each in placings
        if violation.visit == each.visit or violation.employee in plan.team(each.visit)
    }


def _on_held_visits(before: CheckedPlan, after: CheckedPlan, moved: Collection[str]) -> Iterator[str]:
    others = sorted(before.plan.held.difference(moved))
    if shifted := [before.problem.visit[v] for v in others if place_in(before.plan, v) != place_in(after.plan, v)]:
        yield f"To make room, these start at another time, though held: {names_listed(shifted)}."


def _checked(project: Project, before: CheckedPlan, plan: Plan, leaving: Mapping[str, Reason]) -> CheckedPlan:
    week, reasons = project.week, {left.visit: left.reason for left in plan.unplanned} | dict(leaving)
    lacking = (visit for visit in week.visits if visit.id not in plan.attendance and visit.id in reasons)
    unplanned = (Unplanned(visit.id, reasons[visit.id]) for visit in sorted(lacking, key=lambda visit: visit.priority))
    return as_it_stands(week, replace(plan, unplanned=tuple(unplanned)), before.checker)
