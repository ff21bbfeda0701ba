"""What a move or a booking does to others that breaks no rule, and is easily overlooked."""

from collections.abc import Collection, Iterator

from core.model.clock import DAY, MINUTE, day_text, length_text
from core.model.diary.project import Project
from core.model.planning.plan import Itinerary, Plan
from core.model.planning.problem import Problem
from core.model.words import counted, listed
from core.planners.edits.pushes import promised_visits, pushes_of
from core.rules.advice import short_nights
from core.rules.workday import workdays

_NOTICEABLE = 15 * MINUTE


def on_drafts_that_shift(project: Project, before: Plan, after: Plan, moved: Collection[str]) -> Iterator[str]:
    """Nobody has been told their times, so one sentence does for all."""
    theirs = {step.visit for name in _changed(before, after) for step in after.itinerary[name].steps if step.visit}
    others = theirs.difference(moved, promised_visits(project.week, project.published_plan))
    pushes = [push for push in pushes_of(project.week, others, before, after) if push.is_worth_a_word]
    if len(pushes) == 1:
        yield str(pushes[0])
    elif pushes:
        is_one_day = len({push.start.date() for push in pushes}) == 1
        when = "%H:%M" if is_one_day else "%a %H:%M"
        times = (f"{push.name} to {push.start:{when}} (from {push.was:%H:%M})" for push in pushes)
        yield f"These move too: {listed(times, most=8)}."


def on_short_nights(was: Problem, before: Plan | None, problem: Problem, after: Plan) -> Iterator[str]:
    """Those that are new or shorter, as when a late shift now comes before an early one."""
    before = before or Plan(after.first_day, after.days)
    names = _changed(before, after)
    were, are = (
        short_nights(workdays(own.employee[name], plan.itinerary.get(name, Itinerary(name))) for name in names)
        for own, plan in ((was, before), (problem, after))
    )
    known = {(day.employee.name, day.date): rest for day, rest in were}
    cut = [(day, rest) for day, rest in are if rest <= known.get((day.employee.name, day.date), DAY) - _NOTICEABLE]
    for name in names:
        if own := [(rest, day.date) for day, rest in cut if day.employee.name == name]:
            rest, day = min(own)
            more = f", and {counted(len(own) - 1, 'more short night')}" if len(own) > 1 else ""
            yield f"{name} has only {length_text(max(0, rest))} of rest before {day_text(day)}{more}."


def _changed(before: Plan, after: Plan) -> list[str]:
    return sorted(own.employee for own in after.itineraries if own != before.itinerary.get(own.employee))
