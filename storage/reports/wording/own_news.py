"""All that has changed for one employee between two plans, in short lines of plain text."""

from collections.abc import Iterator
from datetime import date, datetime

from core.model.planning.plan import Itinerary, Plan, StepKind
from core.model.planning.working_day import dated
from storage.formats.style import Style
from storage.reports.wording.flight_news import flight_news
from storage.reports.wording.round_news import round_news
from storage.reports.wording.schedule import Schedule
from storage.reports.wording.visit_news import visit_news


def own_news(schedule: Schedule, name: str, before: Plan | None, style: Style) -> list[str]:
    """What `schedule` changes for them against `before`. It is empty if there is nothing that they need to know.

    Without an earlier plan there are only the cancelled flights.
    """
    return _news(schedule, name, before, style, has_revisions=True)


def to_be_told(schedule: Schedule, before: Plan, style: Style) -> list[str]:
    """Those for whom there is news, also of a cancelled flight for which the plan is not yet mended."""
    revised = (visit for news in visit_news(schedule, before, style) for visit in news.visits)
    met = {name for visit in revised for name in schedule.plan.team(visit)}
    return [
        name
        for name in schedule.problem.employee
        if name in met or _news(schedule, name, before, style, has_revisions=False)
    ]


def _news(schedule: Schedule, name: str, before: Plan | None, style: Style, *, has_revisions: bool) -> list[str]:
    """Finding the revised visits takes a look at everyone's, which is too slow to repeat for a whole staff."""
    travel = flight_news(schedule, name, before, style)
    if before is None:
        return travel
    revised = visit_news(schedule, before, style, name) if has_revisions else ()
    return [
        *(travel or _other_travel(schedule, name, before, style)),
        *round_news(schedule, name, before, style),
        *(f"{news.title}: {news.text}" for news in revised),
    ]


def _other_travel(schedule: Schedule, name: str, before: Plan, style: Style) -> Iterator[str]:
    """The same flight may be reached at another time, and a night in the same town be near another site."""
    employee = schedule.problem.employee[name]

    def flights_and_nights(plan: Plan) -> tuple[set[tuple[date, datetime, datetime]], dict[date, str]]:
        steps = list(dated(employee, plan.itinerary.get(name, Itinerary(name)).steps))
        flights = {(day, s.start.replace(second=0), s.end.replace(second=0)) for day, s in steps if s.is_flight}
        return flights, {day: step.destination for day, step in steps if step.kind is StepKind.NIGHT}

    (flew, slept), (flies, sleeps) = flights_and_nights(before), flights_and_nights(schedule.plan)
    for day in sorted({day for day, _, _ in flew ^ flies}):
        yield f"The way to or from your flight on {style.day(day)} has other times."
    for day in sorted(day for day in slept.keys() & sleeps.keys() if slept[day] != sleeps[day]):
        yield f"The night of {style.day(day)} is now near {sleeps[day]}, not near {slept[day]}."
