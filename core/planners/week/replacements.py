"""Which flight someone can still take in place of one that is cancelled or missed."""

from core.model.clock import MINUTE
from core.model.planning.plan import Itinerary, Plan, Step
from core.rules.leeway import Leeway
from core.rules.tickets import with_steps
from core.rules.trips import leg_of
from core.travel.departures import options_for
from core.travel.legs import Travel
from core.travel.timetable import Ride

_TO_REBOOK = 30 * MINUTE  # for someone who is at the airport already


def can_go_on(travel: Travel, ride: Ride, now: int) -> bool:
    """Whether it keeps a journey's first plane, and goes on by one that has not left."""
    onward = ride.onward
    offset = travel.flights.timetable.offset(onward[0].route[0], ride.day) if onward else 0
    return bool(onward) and onward[0].leaves + offset >= now + _TO_REBOOK


def with_pinned_on_replacements(travel: Travel, plan: Plan, now: int) -> Plan:
    """Where a replacement fits with no visit moved, a week with pins takes it, and so keeps its exceptions."""
    names = {journey.employee for journey in travel.own_rides.cancelled} & {pin.employee for pin in plan.pins}
    if not names or travel.problem.settings.crews:
        return plan
    return plan.with_itineraries([_replaced(travel, each, now) for each in plan.itineraries if each.employee in names])


def _replaced(travel: Travel, itinerary: Itinerary, now: int) -> Itinerary:
    employee = travel.problem.employee[itinerary.employee]
    for step in [step for step in itinerary.steps if step.is_flight and travel.problem.moment(step.end) > now]:
        if (leg := leg_of(travel, employee, step)) and leg.misses_departure:
            leeway = Leeway(travel, itinerary)
            options = _in_place_of(travel, employee.name, step, now)
            if other := next((each for each in options if not leeway.obstacle({leeway.steps.index(step): each})), None):
                itinerary = with_steps(employee, itinerary, {step: other})
    return itinerary


def _in_place_of(travel: Travel, name: str, step: Step, now: int) -> list[Step]:
    replacements = travel.own_rides.replacements(name, travel.own_rides.day_of(name, step.start))
    steps = {ride: other for ride, other in options_for(travel, name, step).items() if ride.route in replacements}
    return [
        other
        for ride, other in steps.items()
        if can_go_on(travel, ride, now) or (not ride.onward and travel.problem.moment(other.start) >= now)
    ]
