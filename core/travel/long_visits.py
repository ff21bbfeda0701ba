"""Visits too long for the usual shape of a day. The rules and the engine share these terms."""

from core.model.clock import DAY
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.travel.legs import Travel


def commute(travel: Travel, employee: Employee, site: str) -> tuple[int, int]:
    """Seconds there and back on a day with only this site. None for those who may stay away."""
    if employee.max_nights:
        return 0, 0
    out, back = travel.leg(employee, employee.start, site), travel.leg(employee, site, employee.finish)
    return (out.seconds, back.seconds) if out and back else (DAY, DAY)


def room_in_a_day(travel: Travel, employee: Employee, site: str) -> int:
    """The most that the employee can work at the site in one day, without overtime."""
    out, back = commute(travel, employee, site)
    (opens, closes), (leaves, returns) = employee.work_hours, employee.travel_hours
    room = min(closes, returns - back) - max(opens, leaves + out)
    if employee.max_time_per_day is not None:
        room = min(room, employee.max_time_per_day - out - back)
    return room - employee.break_length


def outlasts_a_day(employee: Employee, visit: Visit) -> bool:
    """Whether the visit may continue on another day.

    One that fits a working day stays whole, however far off, unless it is the rest of one that did not.
    """
    opens, closes = employee.work_hours
    day = min(closes - opens, employee.max_time_per_day or DAY) - employee.break_length
    length = employee.paced(visit.duration)
    return visit.is_a_rest or (length > day and 2 * length > closes - opens)


def may_be_in_parts(travel: Travel, employee: Employee, visit: Visit) -> bool:
    """Earlier releases also cut a visit for its commute. No planner does so now, but their plans stay valid."""
    (opens, closes), length = employee.work_hours, employee.paced(visit.duration)
    return visit.is_a_rest or (2 * length > closes - opens and length > room_in_a_day(travel, employee, visit.site))


def drive_beyond_a_day(travel: Travel, employee: Employee, visit: Visit) -> int:
    """The seconds of the way there, if that and the way back leave no room for the visit in a day. Else 0."""
    out = travel.overland(employee.transport, employee.start, visit.site)
    back = travel.overland(employee.transport, visit.site, employee.finish)
    if not (out and back) or employee.has_rota:
        return 0
    day = min(employee.longest_possible_day, employee.max_time_per_day or DAY)
    length = 0 if outlasts_a_day(employee, visit) else employee.paced(visit.duration)
    return out.seconds if length <= day < out.seconds + length + back.seconds else 0
