"""Remedies that ask something of the visit's own customer: another time, day or person."""

from collections.abc import Iterable
from datetime import date

from core.model.clock import MINUTE
from core.model.wanted.visit import Visit
from core.planners.edits.concessions import Concession, OtherDay, SomeoneElse, WiderWindow
from core.planners.edits.editor import PlanEditor, Slot
from core.planners.edits.remedy import SLOTS_TRIED, Remedy, remedy_if_enough, smallest
from core.planners.edits.trials import Trials

_WIDER_BY = tuple(minutes * MINUTE for minutes in (5, 10, 15, 30, 60))


def later_start(trials: Trials, visit: Visit) -> Remedy | None:
    return smallest(_WIDER_BY, lambda seconds: _with(trials, visit, WiderWindow(seconds, is_later=True)))


def earlier_start(trials: Trials, visit: Visit) -> Remedy | None:
    return smallest(_WIDER_BY, lambda seconds: _with(trials, visit, WiderWindow(seconds, is_later=False)))


def someone_else(trials: Trials, visit: Visit) -> Remedy | None:
    """Of several who are named, as many stay as can."""
    choices = dict.fromkeys((*((name,) for name in visit.employees), visit.employees))
    return next(filter(None, (_with(trials, visit, SomeoneElse(names)) for names in choices)), None)


def other_day(trials: Trials, visit: Visit) -> Remedy | None:
    """The nearest. A day on which its series has a visit anyway is of no use to the customer."""
    problem, (first, last) = trials.problem, visit.dates
    others = [other for other in problem.visits if visit.series and other.series == visit.series]
    taken = {other.date for other in others}
    taken |= {step.start.date() for other in others for _, step in trials.freed.attendance.get(other.id, ())}
    days = {day for day in problem.days if not first <= day <= last} - taken
    if not days:
        return None
    editor = trials.with_visits([visit.but(date=None, earliest_date=None, latest_date=None)])

    def moved_to(day: date) -> OtherDay:
        return OtherDay(day, (day - min(max(day, first), last)).days)

    slots = (slot for slot in editor.slots(trials.freed, visit.id) if slot.day in days)
    nearest = sorted(slots, key=lambda slot: moved_to(slot.day).asks)
    return _first(trials, visit, editor, ((slot, moved_to(slot.day)) for slot in nearest))


def _with(trials: Trials, visit: Visit, concession: Concession) -> Remedy | None:
    if (loose := concession.on_visit(visit)) == visit:
        return None
    editor = trials.with_visits([loose])
    return _first(trials, visit, editor, ((slot, concession) for slot in editor.slots(trials.freed, visit.id)))


def _first(
    trials: Trials, visit: Visit, editor: PlanEditor, options: Iterable[tuple[Slot, Concession]]
) -> Remedy | None:
    for slot, concession in list(options)[:SLOTS_TRIED]:
        if remedy := remedy_if_enough(trials, visit, concession, editor.taken(trials.freed, visit.id, "", slot).plan):
            return remedy
    return None
