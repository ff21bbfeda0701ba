"""The settings that an office has a use for: those that everyone needs, those that its data calls on, and its own."""

from dataclasses import fields

from core.model.diary import usage
from core.model.planning.problem import Problem
from core.model.wanted.employee import Transport
from core.model.wanted.settings import Settings
from core.rules.advice import USUAL_MARGIN
from storage.spreadsheets.settings import TOPICS

_FOR_EVERYONE = (
    "first_day days goal currency distance_unit speed parking traffic office_name round_starts_to promise_window "
    "cost_per_distance cost_per_travel_hour time_slack"
)


def settings_in_use(problem: Problem) -> set[str]:
    employees, visits, settings, usual = problem.employees, problem.visits, problem.settings, Settings()
    transports = {employee.transport for employee in employees}
    has_rounds = len({visit.series or visit.id for visit in visits if visit.repeat or visit.series}) > 1
    called_for = {
        _FOR_EVERYONE: True,
        f"{_topic('Flights')} time_zones max_drive_time hub_radius cost_per_night": usage.has_flights(problem),
        f"{_topic('Crews')} {_topic('Protection')}": settings.crews,
        _topic("Month and territories"): usage.has_regular_work(problem),
        "continuity cost_per_further_person": has_rounds and len(employees) > 1,
        "cost_per_hour_of_drift": has_rounds,
        "bike_speed cost_per_bike_distance": Transport.BIKE in transports,
        "walk_speed cost_per_walk_distance": Transport.WALK in transports,
        "transit_speed cost_per_transit_distance": Transport.TRANSIT in transports,
        "cost_per_overtime_hour": any(employee.overtime for employee in employees),
        "cost_per_late_hour cost_per_hour_of_worst_lateness": any(visit.may_be_late for visit in visits),
        "cost_per_day_early cost_per_day_late": any(visit.due_date for visit in visits)
        or usage.has_regular_work(problem),
        "cost_per_missed_preference": any(site.preferred for site in problem.sites),
        "areas_by_postcode cost_per_visit_outside_area": any(employee.areas for employee in employees)
        or any(site.area for site in problem.sites),
        "min_time_between_visits": has_rounds or any(site.min_time_between_visits for site in problem.sites),
        "prints_maps": bool(problem.street_map),
    }
    changed = {field.name for field in fields(usual) if getattr(settings, field.name) != getattr(usual, field.name)}
    if settings.booking_margin == USUAL_MARGIN:  # a new project starts with it
        changed.discard("booking_margin")
    return changed | {name for names, is_used in called_for.items() if is_used for name in names.split()}


def _topic(title: str) -> str:
    return " ".join(setting.field for setting in TOPICS[title])
