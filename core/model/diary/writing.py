"""Write a plan of the days shown into their pages."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta

from core.model.diary.days_shown import DaysShown
from core.model.diary.diary import Diary
from core.model.diary.page import Page, Rounds, Summary
from core.model.planning.plan import Pin, Plan, Step, StepKind
from core.model.planning.working_day import dated
from core.model.reasons.reason import Reason
from core.model.wanted.keys import VisitKey
from core.model.wanted.particulars import particulars_of
from core.model.wanted.visit import Status, Visit


def with_plan(shown: DaysShown, plan: Plan) -> Diary:
    """The days that have passed stay as they are, whatever the plan says of them."""
    rounds, ahead = rounds_of(shown, plan), [day for day in shown.days if day not in shown.past_days]
    reasons = defaultdict[date, dict[VisitKey, Reason]](dict)
    for left in plan.unplanned if ahead else ():
        if visit := shown.problem.visit.get(left.visit):
            key = shown.keys.get(visit.id, shown.diary.key_of(visit.id))
            reasons[max(ahead[0], min(visit.dates[1], ahead[-1]))][key] = left.reason
    pages = _with_passed_nights_following(shown, rounds)
    for day in ahead:
        keys, page = rounds[day].keys, shown.pages[day]
        pages[day] = replace(
            page,
            week=shown.week_of(day),
            planned=rounds[day],
            held=frozenset(keys[name] for name in plan.held & keys.keys()),
            pinned=frozenset(keys[pin.visit] for pin in plan.pins if pin.visit in keys),
            pinned_days=frozenset(pin.employee for pin in plan.pins if pin.day == day),
            pinned_people=frozenset(pin.employee for pin in plan.pins if pin.employee and pin == Pin("", pin.employee)),
            reasons=reasons[day],
            visits={key: visit for key, visit in page.visits.items() if _still_stands(key, visit, page, rounds[day])},
            summary=None,
        )
    if ahead:
        pages |= _without_outdated_summaries(shown.diary, shown.days[0])
    if shown.days[0] in ahead:
        summary = Summary(plan.days, plan.cost, plan.baselines, plan.planned_by_steady_crews)
        pages[shown.days[0]] = replace(pages[shown.days[0]], summary=summary)
    return shown.diary.with_pages(pages)


def _with_passed_nights_following(shown: DaysShown, rounds: dict[date, Rounds]) -> dict[date, Page]:
    """A night away is stored with the day before it, and its end tells how far the trip reaches."""
    pages = {}
    for day in shown.past_days:
        page, steps = shown.pages[day], dict(shown.pages[day].planned.steps)
        for name, own in rounds[day].steps.items():
            if name in steps and own[-1].kind is steps[name][-1].kind is StepKind.NIGHT:
                *work, night = steps[name]
                if (night.end.tzinfo is None) == (own[-1].end.tzinfo is None):  # or Time zones was switched since
                    steps[name] = *work, replace(night, end=own[-1].end)
        if steps != page.planned.steps:
            pages[day] = replace(page, planned=Rounds(steps, page.planned.keys))
    return pages


def _still_stands(key: VisitKey, visit: Visit, page: Page, rounds: Rounds) -> bool:
    """A visit that was taken to be over, has no outcome, and is now moved by hand, has not been made after all."""
    was, now = ({(name, step.start) for name, step in each.attendance.get(key, ())} for each in (page.planned, rounds))
    return visit.status is not Status.OPEN or was == now


def _without_outdated_summaries(diary: Diary, first_day: date) -> dict[date, Page]:
    """Those of earlier days that were planned together with this one."""
    earlier = diary.pages(first_day - timedelta(n) for n in range(1, 7))
    overlapping = ((d, p) for d, p in earlier if p.summary and d + timedelta(p.summary.days) > first_day)
    return {day: replace(page, summary=None) for day, page in overlapping if not page.has_passed}


def rounds_of(shown: DaysShown, plan: Plan) -> dict[date, Rounds]:
    """By working day. Whatever these days do not know is left out.

    What is over stays on its page, though a new rota may give the small hours to another day.
    """
    written = {
        (name, step.start, step.kind): day
        for day, page in shown.pages.items()
        for name, own in page.planned.steps.items()
        for step in own
        if step.start.date() != day and (page.has_passed or page.planned.keys.get(step.visit) in page.visits)
    }
    steps: dict[date, dict[str, list[Step]]] = {day: defaultdict(list) for day in shown.days}
    for itinerary in plan.itineraries:
        employee = shown.problem.employee.get(itinerary.employee)
        for day, step in dated(employee, itinerary.steps) if employee else ():
            if not step.visit or step.visit in shown.keys:
                page = written.get((itinerary.employee, step.start, step.kind)) or max(
                    shown.days[0], min(day, shown.days[-1])
                )
                steps[page][itinerary.employee].append(step)
    return {
        day: Rounds(
            {name: tuple(own) for name, own in by_name.items()},
            {step.visit: shown.keys[step.visit] for own in by_name.values() for step in own if step.visit},
        )
        for day, by_name in steps.items()
    }


def with_published(shown: DaysShown) -> Diary:
    """The days that are planned and have not passed count as told to the employees, with what they say."""
    problem, pages = shown.problem, {}
    for day, page in shown.pages.items():
        if page.week and not page.has_passed:
            bookings = tuple(booking for booking in problem.bookings_as_told if day in booking.days)
            visits = ((key, shown.standings[key].visit) for key in page.planned.attendance)
            told = {key: particulars_of(visit, problem.site[visit.site], problem.settings) for key, visit in visits}
            pages[day] = replace(page, published=page.planned, published_bookings=bookings, published_particulars=told)
    return shown.diary.with_pages(pages)
