"""Visits too long for the usual shape of a day. The rules and the engine share these terms."""

from core.model.clock import DAY
from core.model.employee import Employee
from core.model.visit import Visit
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


def outlasts_a_day(travel: Travel, employee: Employee, visit: Visit) -> bool:
    """Whether the visit may continue on another day. A short visit far away may not."""
    opens, closes = employee.work_hours
    length = employee.paced(visit.duration)
    return 2 * length > closes - opens and length > room_in_a_day(travel, employee, visit.site)
