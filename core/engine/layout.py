"""The engine's data: a few arrays, gathered in one SearchState. `records` declares their fields.

A *task* is one person's share of one day of a visit. A *shift* is one employee's working day, and
its *stops* are the tasks in order between the places where the day starts and ends.
A *tour* is one employee's week of shifts.
Times are whole seconds from the first day's midnight, on the clock of the place.
"""

from enum import IntEnum
from typing import Any, NamedTuple

from numpy.typing import NDArray

Record = Any  # one element of an array, whose fields numba reads as attributes
Array = NDArray[Any]

NEVER = 1_000_000_000  # later than any time, and twice it still fits a field
NO_WAY = 100_000_000  # the seconds of a leg that cannot be travelled
NOWHERE = -1  # the shift of an unplanned task
ANYWHERE = 0  # the place of someone without a start, no distance from any other
NOBODY = -1
CAR_LEFT = 5000.0  # the price of coming home without the own car, where that is allowed: more than any way to fetch it
RANKS_PER_PRIORITY = 3  # the promised visits that no news has touched, those that it has, and then the others
RANKS = 2 + 9 * RANKS_PER_PRIORITY  # what is required and the bookings come first
WASTED = 1  # the rank at which unused bookings are counted, so that no visit is worth giving one up

BARRED, WELCOME, NOT_PREFERRED = 0, 1, 2  # SearchState.may
ANYONE, SAME, OTHER, DAY_AFTER, DAY_BEFORE = range(5)  # TIE.employee_rule
EARLIER, BEFORE_LEG, AFTER_LEG, HELD = range(4)  # STOP.rest: where the break was taken


NOW, BEST, CHANGE = range(3)  # the rows of SearchState.missing
NEXT_DAY = -1  # separates the shifts of a pooled week


class Command(IntEnum):
    """What the compiled code can be asked to do."""

    FILL_LEGS = 0
    START_EMPTY = 1
    REINDEX = 2
    INSERT_WANTED = 3
    ADOPT = 4
    ANNEAL = 5
    POOL_ALL = 6
    REMOVE = 7
    PLACE = 8
    OFFER = 9


class Rates(NamedTuple):
    """What the search minimises: money, and the goal's terms. Times are priced by the second."""

    night: float  # for each person, with the allowance for a day away
    day_away: float  # the allowance alone, for a trip's last day
    rental_day: float  # for each vehicle
    new_face: float  # for each person at each site who is not known there
    off_usual: float  # of a start, against that of its series
    overtime: float  # past the paid hours
    late: float  # of each visit
    worst_late: float  # of the latest visit alone
    preference: float  # for a visit without a preferred employee
    outside: float  # for a visit with someone from outside its area
    finish: float  # of each visit's end
    span: float  # of each day's length
    span_squared: float  # of its square
    longest: float  # of the longest day alone
    busy: float  # of each person
    crew_change: float  # for each person
    move: float  # of a promised visit to another employee or day
    drift: float  # of its start within the day


class CrewRules(NamedTuple):
    largest: int  # the most people in a crew
    extra_time: int  # for each missing person, or 0 where skills are used at once
    has_preferences: bool  # some site prefers someone, or has an area with a price


class Routes(NamedTuple):
    """A whole plan. Copying these three arrays copies it."""

    shifts: Array  # SHIFT
    stops: Array  # [shift, position]; position 0 and size + 1 are the day's start and end
    tours: Array  # TOUR


class SearchState(NamedTuple):
    # Shared by all searches of a problem.
    rates: Rates  # the prices
    is_zoned: bool  # the places are on several clocks
    has_flights: bool  # someone may fly between two hubs
    is_timed: bool  # a leg's time may depend on when it is made
    has_timetable: bool  # some flights leave only at given times
    has_ties: bool  # some tasks are tied, or have a gap to keep
    has_promises: bool  # some tasks have a place that people know of
    has_crews: bool  # the Crews setting is on
    crews: CrewRules  # its rules
    scans_all: bool  # small enough to try every shift for every task
    may_scan_neighbours: bool  # a position's cost follows from its two legs, and all legs are kept
    round_to: int  # visits start at multiples of this, or 0
    breadth: int  # how many estimates are tried out for one task
    places: Array  # PLACE
    modes: Array  # MODE
    given: Array  # [table, from, to], NaN where empty
    road_rows: Array  # ROAD_ROW [transport, place]
    road_legs: Array  # ROAD_LEG
    traffic: Array  # RUSH, in order
    flights: Array  # LEG [hub, hub]
    departures: Array  # DEPARTURE, route by route in order of time, and then those of `own_routes`
    routes: Array  # [hub, hub] -> first, end of `departures`. Both are -1 for a route without a timetable
    own_routes: Array  # OWN_ROUTE
    transfers: Array  # LEG [hub of an own route, place]: the drive between them, or NO_WAY if it is too long
    rewards: Array  # [booked hotel or car, place]: for using it there
    legs: Array  # LEG [mode, from, to], or empty where that would be too large
    legs_to: Array  # LEG [mode, to, from]
    flown: Array  # [mode, from, to]
    offsets: Array  # [day, zone]
    windows: Array  # WINDOW
    window_ranges: Array  # [calendar, day] -> first, end
    time_off: Array  # [n] -> start, end
    ties: Array  # TIE
    kept_apart: Array  # for one task after another, the others at its site that could come too close
    needs: Array  # NEED
    has: Array  # [employee, column]
    may: Array  # [profile, employee]
    is_outside: Array  # [profile, employee]: they do not serve its area. Empty unless that has a price
    last_day_able: Array  # [profile, employee]: after it a needed skill has expired. Empty if none does
    is_known: Array  # [place, employee]: they were there in the plan before. Empty without a price on new faces
    rarity: Array  # [column]
    apart: Array  # [employee, employee]
    may_ride: Array  # [van's hours, person's hours]
    contributions: Array  # [profile, employee]
    guide: Array  # [profile, employee]: who takes what while `is_guided`
    neighbours: Array  # [task] -> the nearest tasks
    adjacent: Array  # [task, n] -> a task likely to come just before it, and one just after
    near_shifts: Array  # [task] -> a shift of each nearby kind, then -1
    # The plan being changed, and the best one so far.
    counters: Array  # COUNTERS, one
    tasks: Array  # TASK
    shifts: Array  # SHIFT
    stops: Array  # STOP [shift, position]
    tours: Array  # TOUR
    missing: Array  # [0 now | 1 best | 2 change, rank] -> unplanned visits
    best: Routes  # the best plan so far
    dirty: Array  # shifts that differ from the best
    is_dirty: Array  # [shift]
    absent: Array  # the unplanned visits' first tasks
    movable: Array  # the tasks that are not pinned
    is_pinned: Array  # [task]
    is_closed: Array  # [shift]
    wanted: Array  # [n] -> task, shift, turn: a plan to adopt
    wanted_vans: Array  # [person]
    offers: Array  # [shift]
    # The undo journal.
    saved_index: Array  # [entry] -> the shift that was copied
    saved_shifts: Array  # SHIFT [entry]
    saved_tours: Array  # TOUR [entry]
    saved_stops: Array  # STOP, of one entry after another
    marks: Array  # MARK [depth]
    # Good days and weeks, for recombination.
    columns: Array  # COLUMN
    column_slots: Array  # a hash table of indexes into `columns`
    pooled: Array  # the columns' tasks
    # Scratch.
    probe: Array  # STOP, one: the task being inserted, as a stop of the shift being scanned
    levels: Array  # LEVEL [depth]
    candidates: Array  # [level, n]
    sifted: Array  # CANDIDATE
    day_options: Array  # [day of the tour, choice for the night before, and after]
    known_days: Array  # DAY_OPTION, by the low bits of its key
    night_places: Array  # [night of the tour, choice]
    cost_to_go: Array  # [night of the tour, choice]
    choices: Array  # CHOICE [timetabled leg of a day]
    overnights: Array  # OVERNIGHT [night of the tour]
    queue: Array  # the shifts that wait to be timed, in a ring
    is_queued: Array  # [shift]
    seen: Array  # [shift] -> COUNTERS.visit_stamp
    met: Array  # [place] -> COUNTERS.face_stamp
    spare: Array  # [kind] -> where an empty shift was last found
    handled: Array  # the tasks of this iteration
    was_absent: Array  # [task]: it was unplanned before this iteration
    left: Array  # [task] -> the shift that it was in before this iteration
    is_handled: Array  # [task]
    order_keys: Array  # for sorting the handled tasks
    free: Array  # people who ride in no van
    lacking: Array  # the columns of `has` that a crew is short of
