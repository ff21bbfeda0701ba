"""The visits that nobody can do between leaving home in the morning and the end of the working day."""

from collections.abc import Iterable, Iterator

from core.model.clock import DAY, HOUR
from core.model.planning.eligibility import may_attend, qualified
from core.model.planning.problem import Problem
from core.model.planning.trip_limits import may_go_on_trips, may_work_evenings
from core.model.planning.windows import shifts
from core.model.wanted.employee import Employee
from core.model.wanted.trip_answer import TripAnswer
from core.model.wanted.visit import Visit
from core.travel.legs import Travel
from core.travel.long_visits import drive_beyond_a_day, outlasts_a_day

# A rough flight from door to door, since no airports have been chosen yet.
_AROUND_A_FLIGHT = 4.5 * HOUR
_FLOWN_PER_HOUR = 1000  # km of the road that it spares


def far_visits(travel: Travel, visits: Iterable[Visit]) -> dict[Visit, int]:
    """Those beyond a day's drive for everyone who could do them, with the seconds that the nearest would drive."""
    problem, found = travel.problem, dict[Visit, int]()
    for visit in visits:
        if all(drive_beyond_a_day(travel, employee, visit) for employee in _able(problem, visit)):
            drives = [drive_beyond_a_day(travel, e, visit) for e in _able(problem, visit) if may_go_on_trips(e)]
            found |= {visit: min(drives)} if drives else {}
    return found


def evening_visits(problem: Problem) -> list[Visit]:
    """Those booked for a time that ends after the hours of everyone who could do them, overtime included."""
    hours: dict[str, set[Employee]] = {}

    def is_in_hours(employee: Employee, visit: Visit) -> bool:
        if employee.name not in hours:
            hours[employee.name] = {shift.employee for shift in shifts(problem, employee)}
        ends = (shift.latest_end(visit) for shift in hours[employee.name])
        return outlasts_a_day(employee, visit) or any(visit.earliest_end <= end for end in ends)

    return [
        visit
        for visit in problem.visits
        if 0 < visit.earliest_end < DAY
        and not any(is_in_hours(employee, visit) for employee in _able(problem, visit))
        and any(may_work_evenings(e) and e.work_hours[1] < visit.earliest_end for e in _able(problem, visit))
    ]


def way_home(travel: Travel, visit: Visit) -> int:
    """The seconds for the nearest who could stay for the visit."""
    staying = filter(may_work_evenings, qualified(travel.problem, visit))
    legs = (travel.overland(employee.transport, visit.site, employee.finish) for employee in staying)
    return min((leg.seconds for leg in legs if leg), default=0)


def needs_the_day_before(travel: Travel, visit: Visit, *, flies: bool) -> bool:
    """Whether it is booked for the Monday on which the plan begins, too early to get there on that day."""
    problem = travel.problem
    if problem.first_day.weekday() != 0 or visit.dates[1] != problem.first_day:
        return False
    for employee in filter(may_go_on_trips, qualified(problem, visit)):
        if leg := travel.overland(employee.transport, employee.start, visit.site):
            way = min(leg.seconds, _AROUND_A_FLIGHT + leg.km / _FLOWN_PER_HOUR * HOUR) if flies else leg.seconds
            last_start = min(visit.start_window[1], max(employee.work_hours[1], visit.earliest_end) - visit.duration)
            if TripAnswer().travel_from + way <= last_start:
                return False
    return True


def _able(problem: Problem, visit: Visit) -> Iterator[Employee]:
    """One by one, since the first is usually enough to show that a visit needs nothing."""
    return (employee for employee in problem.employees if may_attend(problem, employee, visit))
