"""Move many visits as one step. What is placed is held, as it is after a single move."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from enum import Enum, auto

from core.actions.attempt import Attempt, MisfitError
from core.actions.attempt import Outcome as Outcome
from core.actions.placing import obstacle_to_moving
from core.actions.planning import planning_starts, ready_to_plan
from core.actions.regulars import regulars_at_hand
from core.actions.result import RefusedError, Result
from core.actions.rounds import Rearrangement
from core.actions.suiting import limits_against
from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.reasons.reason import NoRoomWhereMoved, Reason, TakenOut
from core.model.wanted.names import full_name_of
from core.planners.checked_plan import CheckedPlan, as_it_stands
from core.planners.edits import Placing, place_in, placing_in

_KNOCKED_ON = "It needs the room of a visit that does not fit, and stays."


class Misfits(Enum):
    """What becomes of the visits that do not fit."""

    STAY = auto()
    UNPLANNED = auto()
    EXCEPTIONS = auto()  # they are moved all the same, and pinned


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

    A visit that does not fit must leave its data as it was, and if it stays it takes up room that others were to get.
    So the others are then tried again without it.
    """
    ready = ready_to_plan(project, now)
    before = at_hand if at_hand and ready is project else as_it_stands(ready.week, ready.plan)
    changing = [each for each in wanted.placings if _is_a_change(before, each)]
    barred = dict(_obstacles(ready, now, before, [*changing, *map(Placing, wanted.leaving)]))
    barred = ({} if wanted.moves_limits else limits_against(before, changing)) | barred
    placings = {each.visit: each for each in changing if each.visit not in barred}
    taken_out = tuple(visit for visit in wanted.leaving if visit not in barred)
    leaving: dict[str, Reason] = dict.fromkeys(taken_out, TakenOut())
    regulars = {v: names for v, names in regulars_at_hand(ready).items() if placings.get(v) == Placing(v)}
    attempt, left = Attempt(wanted, now, breaks_rules=misfits is Misfits.EXCEPTIONS), dict[str, str]()
    knocked_on = set[str]()
    while placings or leaving:
        with_regulars = [Placing(v, regulars[v]) if v in regulars else each for v, each in placings.items()]
        try:
            outcome = attempt.outcome(ready, before, with_regulars, leaving)
        except MisfitError as error:
            lacks_their_room = bool(left) and wanted.is_a_swap and misfits is Misfits.STAY
            for visit, why in error.visits.items():
                if regulars.pop(visit, None):  # anyone may then take it
                    continue
                del placings[visit]
                left[visit] = _KNOCKED_ON if lacks_their_room else why
                if lacks_their_room:
                    knocked_on.add(visit)
                if misfits is Misfits.UNPLANNED:
                    waited = (left.reason for left in before.plan.unplanned if left.visit == visit)
                    leaving[visit] = next(waited, NoRoomWhereMoved())
        else:
            if outcome.extra > 0 and not (left or regulars) and _only_seeks_savings(wanted, before):
                break
            moved, left = (*taken_out, *outcome.moved), left | outcome.misfits
            return replace(outcome, moved=moved, barred=barred, misfits=left, knocked_on=frozenset(knocked_on))
    return Outcome(Result(wanted.label, project), barred=barred, misfits=left, knocked_on=frozenset(knocked_on))


def _only_seeks_savings(wanted: Rearrangement, before: CheckedPlan) -> bool:
    """The search lays whole trips out anew, so what saves by its reckoning may cost a little in the plan as it is."""
    are_free = all(each == Placing(each.visit) and each.visit in before.plan.attendance for each in wanted.placings)
    return are_free and not (wanted.leaving or wanted.frees_the_giver or before.violations)


def _is_a_change(before: CheckedPlan, placing: Placing) -> bool:
    was = placing_in(before.problem, before.plan, placing.visit)
    return bool(placing.not_with) or not (
        placing.team and set(placing.team) <= set(was.team) and (placing.day, placing.start) == (was.day, was.start)
    )


def _obstacles(
    project: Project, now: datetime, before: CheckedPlan, placings: Sequence[Placing]
) -> Iterator[tuple[str, str]]:
    since = planning_starts(project, now)
    for each in placings:
        place, day = place_in(before.plan, each.visit), each.day
        former = [name for name in each.team if day and not project.problem.employs(name, day)]
        if obstacle := obstacle_to_moving(project, now, each.visit):
            yield each.visit, obstacle
        elif place and since and place.start < since:
            yield each.visit, "It has begun." if place.end > now else "Its time is over."
        elif day and project.diary.page(day).is_history:
            yield each.visit, f"{day_text(day)} has passed, and stays as it was."
        elif day and former:
            yield each.visit, f"{former[0]} is not employed on {day_text(day)}."
