"""What a plan is allowed to do but should not, each with the change of data that prevents it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import time, timedelta
from functools import partial
from itertools import pairwise
from typing import Any

from core.model.clock import HOUR, MINUTE, day_text, length_text
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.planning.zones import utc_offset, zone_at
from core.model.wanted.names import name_and_number_of, undated_name_of
from core.model.wanted.transport import Booking, BookingKind
from core.model.wanted.visit import Status
from core.model.words import counted, listed
from core.rules.areas_and_wishes import doubts
from core.rules.notices import Cause, Notice, notices_due
from core.rules.tickets import misses
from core.rules.trips import (
    booking_at,
    detours,
    drives_over_the_sea,
    is_due_before,
    landings_away_from_the_car,
    last_car,
    leg_of,
    rests,
    unused_bookings,
)
from core.rules.workday import Workday, nights_away, workdays
from core.travel.legs import Travel

LONG_DAY, SHORT_NIGHT, USUAL_MARGIN, USUAL_BREAK = 12 * HOUR, 11 * HOUR, 45 * MINUTE, 30 * MINUTE
_NEEDS_A_BREAK = 6 * HOUR
_ONE_ZONE_DEGREES = 1.5  # sites this close together are not worth loading the world's time zones for


@dataclass(frozen=True, slots=True)
class Advice:
    message: str
    remedy: str = ""
    mend: Callable[[Problem], Problem] | None = None
    bookings: tuple[Booking, ...] = ()  # that it is about
    notices: tuple[Notice, ...] = ()  # that a call to the customer would give


def advice_on(travel: Travel, plan: Plan, notices: Sequence[Notice] | None = None) -> list[Advice]:
    """`notices` are those that are due, where a diary knows of more than the problem does."""
    problem = travel.problem
    if problem.surroundings.past_days >= set(problem.days):
        return []
    weeks = [workdays(problem.employee[each.employee], each) for each in plan.itineraries]
    return [
        *on_bookings(travel, plan),
        *on_cars_and_flights(travel, plan),
        *_on_the_sea(travel, weeks),
        *_on_detours(problem, plan),
        *_to_ring(problem, notices_due(problem, plan) if notices is None else notices),
        *_on_monthly_visits(problem, plan),
        *map(Advice, on_sites_at_one_spot(problem, plan)),
        *_on_skills(problem),
        *map(Advice, doubts(problem)),
        *_on_days(weeks),
        *_on_settings(travel, weeks),
    ]


def on_sites_at_one_spot(problem: Problem, plan: Plan) -> Iterator[str]:
    """Sites that were placed by their town alone get no time between them, which is easily taken for a tight plan."""
    legs = (step for each in plan.itineraries for step in each.steps if step.origin and not step.seconds)
    ends = ((problem.site.get(leg.origin), problem.site.get(leg.destination)) for leg in legs)
    towns = [b.city or b.postcode for a, b in ends if a and b and a.point == b.point and b.located_by.may_be_shared]
    if towns:
        yield (
            f"No time is counted for {counted(len(towns), 'journey')} within {listed(dict.fromkeys(towns), most=3)}, "
            "since the sites there stand on one spot. Add a street map or coordinates, or set Parking minutes."
        )


def _on_detours(problem: Problem, plan: Plan) -> Iterator[Advice]:
    for itinerary in plan.itineraries:
        for leg, _ in detours(problem.employee[itinerary.employee], itinerary.steps):
            if leg.start.date() not in problem.surroundings.past_days:
                goes = f"{itinerary.employee} sets out for {leg.destination} on {day_text(leg.start.date())}"
                needless = f"{goes} at {leg.start:%H:%M}, and travels on from there without making a visit."
                yield Advice(f"{needless} Replan from now drops that journey, unless it has begun.")


def _wasted(booking: Booking) -> str:
    where = " to ".join(dict.fromkeys(filter(None, (booking.origin, booking.destination))))
    what = " ".join(filter(None, (booking.kind, booking.number, where)))
    return f"{booking.employee}'s {what} on {day_text(booking.days[0])} is booked, and would be wasted."


def on_bookings(travel: Travel, plan: Plan) -> Iterator[Advice]:
    if not travel.problem.bookings or travel.problem.surroundings.past_days >= set(travel.problem.days):
        return
    weeks = [workdays(travel.problem.employee[each.employee], each) for each in plan.itineraries]
    missed, unused = misses(travel, plan), unused_bookings(travel, weeks)
    yield from (Advice(miss.message, bookings=miss.journey.tickets) for miss in missed)
    explained = {ticket for miss in missed for ticket in miss.journey.tickets}
    for booking in (booking for booking in unused if booking not in explained):
        is_apart = booking.is_ticket and travel.problem.settings.crews
        yield Advice(_wasted(booking) + " A crew takes one flight together." * is_apart, bookings=(booking,))
    for days in filter(None, weeks):
        name, slept = days[0].employee.name, defaultdict(set)
        for evening, site in nights_away(days):
            slept[booking_at(travel, name, BookingKind.HOTEL, evening, site)].add(evening)
        yield from _on_cars(travel, days)
        for hotel in filter(None, slept):
            if spare := [day for day in hotel.days if day not in slept[hotel] and day in travel.problem.days[:-1]]:
                nights = listed(map(day_text, spare))
                message = f"{name}'s hotel is booked for the night of {nights}, which the plan spends elsewhere."
                yield Advice(message, bookings=(hotel,))


def _on_cars(travel: Travel, days: list[Workday]) -> Iterator[Advice]:
    name = days[0].employee.name
    for car in (booking for booking in travel.problem.current_bookings[name] if booking.kind is BookingKind.CAR):
        flights = [
            step for day in days if car.days[0] <= day.date <= car.days[-1] for step in day.legs if step.is_flight
        ]
        earlier = [step for day in days if day.date < car.days[0] for step in day.legs if step.is_flight]
        flights[:0] = [step for step in earlier[-1:] if step.to_hub == car.origin]  # it is fetched the next day
        ends = {
            "is to be fetched at": (car.origin, "lands at", {step.to_hub for step in flights}),
            "is due back at": (car.destination, "flies on from", {step.from_hub for step in flights[1:]}),
        }
        for duty, (place, flies, hubs) in ends.items():
            if hubs and travel.flights.point(place) and place not in hubs:
                message = f"{name}'s rental car {duty} {place}, but {name} {flies} {listed(sorted(hubs))}."
                yield Advice(message, bookings=(car,))


def on_cars_and_flights(travel: Travel, plan: Plan) -> Iterator[Advice]:
    """A ticket may land away from the own car, or leave after the rental car is due back."""
    for each in plan.itineraries if travel.problem.bookings else ():
        name, flights = each.employee, [step for step in each.steps if step.is_flight]
        for step, hub in landings_away_from_the_car(travel.problem, travel.problem.employee[name], flights).items():
            yield Advice(f"{name} lands at {step.to_hub} on {day_text(step.end.date())}, but left the car at {hub}.")
        for landing, step in pairwise(flights):
            car = last_car(travel, name, step.origin, landing.start.date(), step.start.date())
            if car and is_due_before(car, step.start) and (step.leaves or car.days[-1] < step.start.date()):
                due = f"at {car.arrives:%H:%M} " if car.arrives and car.arrives.time() != time() else ""
                later = f" on {day_text(step.start.date())}" if car.days[-1] < step.start.date() else ""
                yield Advice(
                    f"{name}'s rental car is due back {due}on {day_text(car.days[-1])}, "
                    f"but {name} sets out for {step.from_hub} only at {step.start:%H:%M}{later}."
                )


def _on_the_sea(travel: Travel, weeks: list[list[Workday]]) -> Iterator[Advice]:
    for day in (day for week in weeks for day in week):
        for step in day.legs:
            remedy = "" if step.is_flight else " Give its real time in a travel table."
            for one, other in drives_over_the_sea(travel, day.employee, step):
                yield Advice(
                    f"{day.employee.name}, {day_text(day.date)}: the way from {one} to {other} crosses the sea, "
                    f"and no time is allowed for a ferry.{remedy}"
                )


def _to_ring(problem: Problem, notices: Sequence[Notice]) -> Iterator[Advice]:
    """One call to each customer. Whoever has not been told anything yet expects nobody, and can wait for a notice."""
    calls = defaultdict[str, list[Notice]](list)
    for notice in (notice for notice in notices if notice.visit.told_from):
        calls[notice.visit.site].append(notice)
    for name, own in calls.items():
        site = problem.site[name]
        who = ", ".join(filter(None, (site.name, site.contact, site.phone)))
        yield Advice(" ".join((f"Ring {who}.", *map(_told_and_planned, own))), notices=tuple(own))


def _told_and_planned(notice: Notice) -> str:
    visit = notice.visit
    assert visit.told_from
    told = f"{day_text(visit.told_from.date())} from {visit.told_from:%H:%M}"
    told += f" with {listed(notice.expected)}" * notice.has_other_people
    return f"They were told {told}, and {name_and_number_of(visit)} {_as_it_is(notice)}."


def _as_it_is(notice: Notice) -> str:
    if notice.start is None:
        return "is cancelled" if notice.cause is Cause.CANCELLED else "is not planned"
    when = f" on {day_text(notice.start.date())} at {notice.start:%H:%M}" * (notice.cause is not Cause.OTHER_PEOPLE)
    return f"is now{when}" + f" with {listed(notice.team)}" * notice.has_other_people


def _on_monthly_visits(problem: Problem, plan: Plan) -> Iterator[Advice]:
    """Nothing but Min days apart spreads the visits of a series such as 2 per month."""
    days = defaultdict(list)
    for visit in problem.visits:
        first, last = visit.dates
        is_monthly = visit.slot and visit.slot.number and visit.min_days_apart is None and (last - first).days > 6
        if is_monthly and visit.status is Status.OPEN and visit.id in plan.attendance:
            days[visit.series, undated_name_of(visit), visit.dates].append(plan.attendance[visit.id][0][1].start.date())
    for (_, series, _), own in days.items():
        if len(own) > 1 and (max(own) - min(own)).days < 7:
            when = listed(map(day_text, sorted(own)))
            yield Advice(
                f"{series} has {len(own)} of its month's visits within a week, on {when}. "
                "To spread them, give it a Min days apart under Visits, and plan again."
            )


def _on_skills(problem: Problem) -> Iterator[Advice]:
    soon = problem.days[-1] + timedelta(31)
    for employee in problem.employees:
        for skill in employee.skills:
            if problem.first_day - timedelta(31) <= skill.until <= soon:
                yield Advice(f"{employee.name} holds {skill.name} only until {day_text(skill.until)}.")


def short_nights(weeks: Iterable[list[Workday]]) -> list[tuple[Workday, int]]:
    """Each day that follows one, with the seconds of rest. Someone with a Min rest has that rule instead."""
    nights = (night for week in weeks for night in rests(week))
    return [(day, rest) for day, rest in nights if rest < SHORT_NIGHT and not day.employee.min_rest]


def _on_days(weeks: list[list[Workday]]) -> Iterator[Advice]:
    """A limit that the office has set itself is not questioned."""
    days = [day for week in weeks for day in week]
    if long := [day for day in days if day.length > LONG_DAY and day.employee.max_time_per_day is None]:
        worst = length_text(max(day.length for day in long))
        message = f"{counted(len(long), 'day')} over 12 hours, the longest {worst}: {_names(long)}."
        yield Advice(message, "Limit days to 12 hours", partial(_for_those_without, "max_time_per_day", LONG_DAY))
    if short := short_nights(weeks):
        worst = length_text(max(0, min(rest for _, rest in short)))
        message = (
            f"{counted(len(short), 'night')} under 11 hours, the shortest {worst}: {_names([d for d, _ in short])}."
        )
        yield Advice(message, "Give 11 hours of rest", partial(_for_those_without, "min_rest", SHORT_NIGHT))
    if hungry := [day for day in days if day.visits and not day.employee.break_length and _runs_through(day)]:
        message = f"{counted(len(hungry), 'day')} with over 6 hours and no break: {_names(hungry)}."
        yield Advice(message, "Give a 30-minute break", partial(_for_those_without, "break_length", USUAL_BREAK))


def _runs_through(day: Workday) -> bool:
    since = last = day.steps[0].start
    for step in day.steps:
        since = step.start if (step.start - last).total_seconds() >= USUAL_BREAK else since
        last = step.end
        if (last - since).total_seconds() > _NEEDS_A_BREAK:
            return True
    return False


def _on_settings(travel: Travel, weeks: list[list[Workday]]) -> Iterator[Advice]:
    problem, legs = travel.problem, [(day, step) for week in weeks for day in week for step in day.legs]
    points = {point for _, step in legs if (point := problem.site[step.destination].point)}
    longitudes = [longitude for _, longitude in points] or [0.0]
    is_wide = not problem.settings.time_zones and max(longitudes) - min(longitudes) > _ONE_ZONE_DEGREES
    if is_wide and len(offsets := {utc_offset(zone_at(point), problem.first_day) for point in points}) > 1:
        message = f"The sites are in {len(offsets)} time zones, and all times are on one clock."
        yield Advice(message, "Turn Time zones on", partial(_with_setting, "time_zones", True))
    flights = (leg_of(travel, day.employee, step) for day, step in legs if step.is_flight)
    loose = sum(bool(leg and not leg.ride and not leg.misses_departure) for leg in flights)
    if loose and not problem.settings.booking_margin:
        message = f"{counted(loose, 'flight')} with no timetable and no margin. A real one may not leave at that time."
        yield Advice(message, "Keep 45 minutes free", partial(_with_setting, "booking_margin", USUAL_MARGIN))


def _names(days: list[Workday]) -> str:
    return listed(dict.fromkeys(day.employee.name for day in days), most=3)


def _for_those_without(field: str, value: int, problem: Problem) -> Problem:
    """A break is given only to those whose hours are long enough to need one."""
    change: dict[str, Any] = {field: value}
    lacking = (e for e in problem.employees if not getattr(e, field))
    changed = [
        replace(e, **change) for e in lacking if field != "break_length" or e.longest_possible_day > _NEEDS_A_BREAK
    ]
    return problem.with_records(e for e in changed if e.break_window[1] - e.break_window[0] >= e.break_length)


def _with_setting(field: str, value: Any, problem: Problem) -> Problem:
    return replace(problem, settings=replace(problem.settings, **{field: value}))
