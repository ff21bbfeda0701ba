"""The remedy in which another visit makes way. It moves if it can, and is left out only if it matters less."""

from dataclasses import replace

from core.model.clock import HOUR
from core.model.planning.eligibility import qualified
from core.model.planning.plan import Plan, Unplanned
from core.model.planning.spacing import gap_at
from core.model.planning.windows import start_windows
from core.model.reasons.reason import MadeWay
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Status, Visit
from core.planners.edits.concessions import AnotherLeftOut, AnotherMoved
from core.planners.edits.differences import place_in
from core.planners.edits.remedy import Remedy
from core.planners.edits.trials import Trials
from core.travel.estimate import great_circle_km

_NEIGHBOURS_TRIED = 25
_IN_THE_WAY = HOUR  # a visit that is further than this from the window is tried only after all that are nearer


def another_makes_way(trials: Trials, visit: Visit) -> Remedy | None:
    editor, left_out = trials.editor, list[tuple[Visit, Plan]]()
    for other in _neighbours(trials, visit)[:_NEIGHBOURS_TRIED]:
        freed = editor.without(trials.freed, other.id).plan
        if slots := editor.slots(freed, visit.id):
            swapped = editor.taken(freed, visit.id, "", slots[0]).plan
            if remedy := _moved(trials, other, swapped):
                return remedy
            if other.priority > visit.priority:
                left_out.append((other, swapped))
    for other, plan in sorted(left_out, key=lambda pair: -pair[0].priority):
        reason = Unplanned(other.id, MadeWay(visit.id, full_name_of(visit)))
        if offer := trials.offer(editor.checked(replace(plan, unplanned=(*plan.unplanned, reason))), [other.id]):
            return Remedy(AnotherLeftOut(other.id, other.priority), offer)
    return None


def _moved(trials: Trials, other: Visit, plan: Plan) -> Remedy | None:
    """It keeps its day if it can, and never leaves the time that its customer was told."""
    day = trials.freed.attendance[other.id][0][1].start.date()
    slots = [slot for slot in trials.editor.slots(plan, other.id) if other.is_as_told(slot.start)]
    slot = min(slots, key=lambda slot: slot.day != day, default=None)
    offer = trials.placed(trials.editor, plan, other.id, slot) if slot else None
    if not (offer and (place := place_in(offer.plan, other.id))):
        return None
    is_known = bool(other.told_from or (trials.published and other.id in trials.published.attendance))
    return Remedy(AnotherMoved(other.id, place, is_known, place.start.date() == day), offer)


def _neighbours(trials: Trials, visit: Visit) -> list[Visit]:
    """The visits that may move, of those who could go or at its own site. The nearest come first."""
    problem, plan = trials.problem, trials.freed
    able, here = {employee.name for employee in qualified(problem, visit)}, problem.site[visit.site].point
    windows, gap = start_windows(problem, visit), gap_at(problem, visit.site)

    def keeps_apart(other: Visit) -> bool:
        return bool(gap) and other.site == visit.site

    def may_move(other: Visit) -> bool:
        present = plan.attendance[other.id]
        is_fixed = other.id in problem.links_of or other.id in plan.held or plan.is_pinned(other.id)
        is_over = other.status is not Status.OPEN or present[0][1].start.date() in problem.surroundings.past_days
        on_its_days = [name for name, step in present if visit.allows(step.start.date())]
        return not (is_fixed or is_over) and any(name in able or keeps_apart(other) for name in on_its_days)

    def remoteness(other: Visit) -> tuple[bool, float]:
        step, there = plan.attendance[other.id][0][1], problem.site[other.site].point
        reach = max(_IN_THE_WAY, gap * keeps_apart(other))
        start, end = problem.moment(step.start) - reach, problem.moment(step.end) + reach
        is_in_the_way = any(start < w.last_start + visit.duration and w.opens < end for w in windows)
        return not is_in_the_way, great_circle_km(here, there) if here and there else 0.0

    return sorted(filter(may_move, (problem.visit[name] for name in plan.attendance)), key=remoteness)
