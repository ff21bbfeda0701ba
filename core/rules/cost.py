"""What a plan costs, and its other figures."""

from collections import Counter
from collections.abc import Collection, Iterable
from datetime import date

from core.model.clock import HOUR
from core.model.planning.eligibility import is_outside
from core.model.planning.plan import Cost, Figures, Totals
from core.model.planning.problem import Problem
from core.model.wanted.transport import Booking, BookingKind
from core.rules.attendance import Attendance
from core.rules.crews import crew_changes, crews_of
from core.rules.series import drifts, faces, further_people
from core.rules.trips import booking_at, booking_for, days_away, leg_of, paid_for, rental_days, unused_bookings
from core.rules.workday import Workday, nights_away, overtime
from core.travel.legs import Travel


def cost_and_figures(
    travel: Travel,
    itineraries: Iterable[list[Workday]],
    visits: Collection[Attendance],
    dates: Collection[date] | None = None,
) -> Totals:
    """With `dates`, the itineraries are of those days only, and so are the bookings that are paid for."""
    problem, rates = travel.problem, travel.problem.settings
    itineraries = list(itineraries)
    days = [day for itinerary in itineraries for day in itinerary]
    crews = crews_of(days) if rates.crews else []
    changes = crew_changes(problem, crews)
    # A crew's vehicle is paid once, and its fares for each member.
    vehicles = [(crew.days[0], len(crew.days)) for crew in crews] or [(day, 1) for day in days]
    shared = [
        (leg, heads) for day, heads in vehicles for step in day.legs if (leg := leg_of(travel, day.employee, step))
    ]
    legs, flights = [leg for leg, _ in shared], [(leg.fare, heads) for leg, heads in shared if leg.flight]
    away = [(each[0].employee.name, *night) for each in itineraries for night in nights_away(each)]
    unpaid = [site for name, day, site in away if _is_unpaid(booking_at(travel, name, BookingKind.HOTEL, day, site))]
    booked = _booked_anyway(travel, itineraries, problem.days if dates is None else dates)
    weeks_worked = {(day.employee.name, problem.week_of(day.date)) for day in days if day.visits}
    late = [seconds for present in visits if present.visit.latest_start is not None and (seconds := present.lateness)]
    missed = sum(misses_preference(travel, present) for present in visits)
    drift, counts = drifts(problem, visits), Counter(present.visit.site for present in visits)
    seen = [len(names) for site, names in faces(visits).items() if counts[site] > 1]
    hours_over = sum(overtime(problem, day) for day in days if day.employee.overtime) / HOUR
    cost = Cost(
        travel=sum(leg.cost for leg in legs),
        fares=sum(fare * heads for fare, heads in flights) + booked.fares,
        nights=sum(map(problem.night_price, unpaid)) + booked.nights,
        fees=sum(problem.employee[name].weekly_fee for name, _ in sorted(weeks_worked)),
        overtime=hours_over * rates.cost_per_overtime_hour,
        lateness=sum(late) / HOUR * rates.cost_per_late_hour
        + max(late, default=0) / HOUR * rates.cost_per_hour_of_worst_lateness,
        preferences=missed * rates.cost_per_missed_preference,
        due_dates=sum(
            rates.due_date_cost(present.visit.due_date, present.date) for present in visits if present.visit.due_date
        ),
        crew_changes=changes * rates.cost_per_crew_change,
        rental_cars=booked.rental_cars + _cost_of_rentals(problem, itineraries, [day for day, _ in vehicles]),
        wages=_wages(problem, days),
        continuity=sum(drift) / HOUR * rates.cost_per_hour_of_drift
        + (rates.cost_per_further_person and rates.cost_per_further_person * further_people(problem, visits)),
        outside_areas=_cost_outside_areas(problem, visits),
        days_away=rates.cost_per_day_away and rates.cost_per_day_away * sum(map(days_away, itineraries)),
    )
    figures = Figures(
        planned=len(visits),
        people=len({name for name, _ in weeks_worked}),
        travel_seconds=sum(leg.seconds for leg in legs),
        distance=sum(leg.km for leg in legs) / rates.km_per_unit,
        flights=sum(heads for _, heads in flights),
        nights=len(away),
        late_visits=len(late),
        crew_changes=changes,
        travel_is_estimated=any(leg.is_estimate for leg in legs),
        fares_are_estimated=any(leg.flight and leg.flight.is_estimate for leg in legs),
        legs=len(legs),
        people_per_site=round(sum(seen) / max(1, len(seen)), 2),
        mean_drift=sum(drift) // max(1, len(drift)),
        estimated_legs=sum(leg.is_estimate for leg in legs),
    )
    return Totals(cost, figures)


def with_the_past(travel: Travel, itineraries: list[list[Workday]], visits: Collection[Attendance]) -> Totals:
    """The days that have passed count as they came to at the time, and the others by today's distances and rates."""
    around, whole = travel.problem.surroundings, cost_and_figures(travel, itineraries, visits)
    if not around.past_days:
        return whole
    first, last = travel.problem.days[0], travel.problem.days[-1]  # a new rota may give the small hours to a day beyond
    past = [[day for day in days if min(max(day.date, first), last) in around.past_days] for days in itineraries]
    if past == itineraries:
        ahead = [day for day in travel.problem.days if day not in around.past_days]
        cost = around.past_totals.plus(Totals(_booked_anyway(travel, past, ahead))).cost
        return Totals(cost, whole.minus(whole).plus(around.past_totals).figures)
    begun = {step.visit for days in past for day in days for step in day.visits}
    by_todays_rates = cost_and_figures(
        travel, past, [present for present in visits if present.visit.id in begun], around.past_days
    )
    return whole.minus(by_todays_rates).plus(around.past_totals)


def _booked_anyway(travel: Travel, itineraries: list[list[Workday]], dates: Collection[date]) -> Cost:
    """What these dates' hotels, cars and wasted tickets cost, whatever is done on them."""
    problem = travel.problem
    wasted = (booking for booking in unused_bookings(travel, itineraries) if booking.is_ticket)
    theirs = (each for each in wasted if min(max(each.days[0], problem.first_day), problem.days[-1]) in dates)
    return Cost(
        fares=sum(ticket.price or 0.0 for ticket in theirs),
        nights=paid_for(problem, BookingKind.HOTEL, dates),
        rental_cars=paid_for(problem, BookingKind.CAR, dates),
    )


def _wages(problem: Problem, days: list[Workday]) -> float:
    """Contracted hours are paid whether they are worked or not."""
    paid = {
        employee.name: employee for employee in problem.employees if employee.cost_per_hour or employee.cost_per_day
    }
    busy, dates = Counter[tuple[str, int]](), set()
    for day in days if paid else ():
        busy[day.employee.name, problem.week_of(day.date)] += sum(step.seconds for step in day.steps)
        dates |= {(day.employee.name, day.date)} if day.visits and day.employee.name in paid else set()
    weeks = range(problem.week_of(problem.days[-1]) + 1)
    hourly = (
        max(busy[name, week], problem.contracted(e, week)) / HOUR * e.cost_per_hour
        for name, e in paid.items()
        for week in weeks
    )
    return sum(hourly) + sum(paid[name].cost_per_day for name, _ in sorted(dates))


def _is_unpaid(booking: Booking | None) -> bool:
    return booking is None or booking.price is None


def _cost_of_rentals(problem: Problem, itineraries: list[list[Workday]], drivers: list[Workday]) -> float:
    """Of those that are not booked with a price. A crew rents one car."""
    rate = problem.settings.cost_per_rental_day
    driven = {(day.employee.name, day.date) for day in drivers} if rate else set()
    rented = (pair for itinerary in (itineraries if rate else ()) for pair in rental_days(problem, itinerary))
    return rate * sum(
        count
        for day, count in rented
        if (day.employee.name, day.date) in driven
        and _is_unpaid(booking_for(problem, day.employee.name, BookingKind.CAR, day.date))
    )


def misses_preference(travel: Travel, present: Attendance) -> bool:
    preferred = travel.problem.preferred_at(travel.problem.site[present.visit.site])
    return bool(preferred) and not any(employee.name in preferred for employee in present.team)


def _cost_outside_areas(problem: Problem, visits: Collection[Attendance]) -> float:
    """A visit pays once, however many of its people are from outside."""
    settings = problem.settings
    if not settings.cost_per_visit_outside_area:
        return 0.0
    outside = (any(is_outside(e, problem.site[each.visit.site], settings) for e in each.team) for each in visits)
    return sum(outside) * settings.cost_per_visit_outside_area
