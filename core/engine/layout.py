"""The engine's data: a few arrays of records, gathered in one World.

A *task* is one person's share of one day of a visit. A *shift* is one employee's working day, and
its *stops* are the tasks in order between two beds. A *tour* is one employee's week of shifts.
Times are whole seconds from the first day's midnight, on the clock of the place.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Record = Any  # one element of an array below, whose fields numba reads as attributes
Array = NDArray[Any]

NEVER = 1_000_000_000  # later than any time, and twice it still fits a field
NO_WAY = 100_000_000  # the seconds of a leg that cannot be travelled
NOWHERE = -1  # the shift of an unplanned task
ANYWHERE = 0  # the place of someone without a start, no distance from any other
NOBODY = -1
RANKS = 19  # what is required, and then for each priority the promised visits and the others

BARRED, WELCOME, NOT_PREFERRED = 0, 1, 2  # World.may
ANYONE, SAME, OTHER, DAY_AFTER, DAY_BEFORE = range(5)  # TIE.company
EARLIER, BEFORE_LEG, AFTER_LEG, HELD = range(4)  # STOP.rest: where the break was taken


def _record(whole: str = "", real: str = "", flags: str = "", short: str = "", long: str = "") -> np.dtype[Any]:
    kinds = (real, "f8"), (long, "i8"), (whole, "i4"), (short, "f4"), (flags, "?")
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


LEG = _record(whole="seconds", short="cost")
PLACE = _record(real="x y z transfer_cost", whole="hub transfer_seconds zone", flags="is_located is_home")
# A way of getting around. The two tables are indexes into World.given, or -1.
MODE = _record(
    real="scale power straight_from slope road_factor cost_per_km cost_per_second",
    whole="longest_drive unpaid_commute seconds_table km_table",
    flags="may_fly",
)
WINDOW = _record(whole="opens last_start closes due", short="price")
NEED = _record(whole="column count")  # so many of a team must have that column of World.has
CONTRIBUTION = _record(real="share", whole="skills most")

# Another task's hold on this one:
#   least + least_own x own length + least_other x its length  <=  own start - its start
# and likewise for most. `is_needed`: this task may be planned only if the other is.
TIE = _record(
    whole="other least least_own least_other most most_own most_other company",
    flags="is_needed is_needed_by",
)

# Ranges are half open. Tasks are ordered so that these ranges nest: the seats of one day of a
# visit, the whole visit, the bundle that is planned whole or not at all, the linked group.
TASK = _record(
    real="load remoteness",
    whole="place duration rank group_rank profile calendar plain_calendar "
    "tightness latest_for_group first_start last_start least_length "
    "liked_shift liked_start full_crew "
    "first_tie end_tie first_need end_need first_seat end_seat first_of_visit end_of_visit "
    "first_of_bundle end_of_bundle first_of_group end_of_group "
    "shift position start length",  # this line changes during the search
    flags="may_be_late is_priced is_fixed",
)

# `tired` and `rested` are the earliest ends of the stop before and after the day's break.
# `latest_tired` and `latest` are the latest arrivals from which the rest of the day works out.
# `on_time` is the latest start that makes nothing later than it is. `busy` is the travel and
# work from the day's start to this stop's end. The leg is the one that leads here.
# A stop `is_simple` if it can start at any time from `opens` to `last_start`, and at no other.
STOP = _record(
    whole="task length first_window end_window release deadline opens last_start leg_seconds "
    "start latest_tired on_time busy rest place tired rested latest",
    short="leg_cost price",
    flags="is_simple holds_break is_tied is_priced",
)

# Shifts of one `kind` are interchangeable, and `twin` leads round them. `work_until` and
# `travel_until` include overtime, which is paid from `work_paid` and `travel_paid` on.
# `room` is the longest task that could still be slipped in anywhere, were it on the way.
# The `plain` fields are as the rules see them, before any pin, promise or moment of replanning.
# A shift `is_under_way` starts where the employee is now. The fields for crews are told of in `riders`.
SHIFT = _record(
    real="capacity pace load cost own_pace versatility",
    long="saved_in badge company",
    whole="employee tour kind twin week day last_day mode home_start home_end "
    "work_from work_until work_paid travel_from travel_until travel_paid "
    "plain_work_from plain_travel_from plain_start "
    "break_length break_from break_until max_span max_stops first_off end_off "
    "size tied depart finish span busy room worst_late flights break_at "  # this line changes
    "unit end_of_unit hours mate rides next_rider first_rider heads",
    flags="roams sleeps_home is_under_way owes_break may_stay tightens is_stale break_first",
)

# `is_coupled`: something binds the days together, such as a cap, a fee or nights away.
TOUR = _record(
    real="fee evenness cost rider_fee rider_evenness rider_cost",
    long="last_company",
    whole="first_shift end_shift max_visits max_span max_flights max_nights size span busy",
    flags="is_coupled",
)

WAY = _record(real="cost", whole="span flights")  # one day from one bed to another
BED = _record(real="cost", whole="choice best nights flights span")
CANDIDATE = _record(real="estimate", whole="shift position")
MARK = _record(real="cost", whole="worst_late longest entries stops")
LEVEL = _record(real="spent cutoff", whole="task count room next best_shift best_position")
OFFER = _record(real="cost", whole="start")
COLUMN = _record(real="cost seen_at", long="key", whole="shift first end")

TALLY = _record(
    real="cost best temperature ceiling blink pool_margin ruin_size slip taste",
    long="random epoch visit_stamp iterations",
    whole="worst_late longest entries saved_stops head tail absent movable handled dirty "
    "columns pooled wanted excused free aimed_task aimed_shift most_slipped turn",
    flags="is_guided is_thorough is_generous glances",
)


class Rates(NamedTuple):
    """What the search minimises: money, and the goal's terms. Times are priced by the second."""

    night: float
    overtime: float
    late: float
    worst_late: float
    preference: float
    finish: float
    span: float
    span_squared: float
    longest: float
    busy: float  # of each person
    crew_change: float
    move: float  # of a promised visit to another employee or day
    drift: float  # of its start within the day


class CrewRules(NamedTuple):
    largest: int
    extra_time: int  # for each missing person, or 0 where skills are used at once
    has_preferences: bool


class State(NamedTuple):
    """A whole plan. Copying these three arrays copies it."""

    shifts: Array
    stops: Array  # [shift, position]; position 0 and size + 1 are the beds
    tours: Array


class World(NamedTuple):
    # Shared by all searches of a problem.
    rates: Rates
    is_zoned: bool
    has_flights: bool
    has_ties: bool
    has_crews: bool
    crews: CrewRules
    scans_all: bool  # small enough to try every shift for every task
    may_glance: bool  # a position's cost follows from its two legs, and all legs are kept
    breadth: int  # how many estimates are tried out for one task
    places: Array
    modes: Array
    given: Array  # [table, from, to], NaN where empty
    flights: Array  # LEG [hub, hub]
    legs: Array  # LEG [mode, from, to], or empty where that would be too large
    legs_to: Array  # LEG [mode, to, from]
    flown: Array  # [mode, from, to]
    offsets: Array  # [day, zone]
    windows: Array
    window_ranges: Array  # [calendar, day] -> first, end
    time_off: Array  # [n] -> start, end
    ties: Array
    needs: Array
    has: Array  # [employee, column]
    may: Array  # [profile, employee]
    rarity: Array  # [column]
    apart: Array  # [employee, employee]
    may_ride: Array  # [van's hours, person's hours]
    contributions: Array  # [profile, employee]
    guide: Array  # [profile, employee]: who takes what while `is_guided`
    neighbours: Array  # [task] -> the nearest tasks
    adjacent: Array  # [task, n] -> a task likely to come just before it, and one just after
    near_shifts: Array  # [task] -> a shift of each nearby kind, then -1
    # The plan being changed, and the best one so far.
    tally: Array
    tasks: Array
    shifts: Array
    stops: Array
    tours: Array
    missing: Array  # [0 now | 1 best | 2 change, rank] -> unplanned visits
    best: State
    dirty: Array  # shifts that differ from the best
    is_dirty: Array
    absent: Array
    movable: Array
    is_pinned: Array  # [task]
    is_closed: Array  # [shift]
    wanted: Array  # [n] -> task, shift: a plan to adopt
    wanted_vans: Array  # [person]
    offers: Array  # [shift]
    # The undo journal.
    saved_index: Array
    saved_shifts: Array
    saved_tours: Array
    saved_stops: Array
    marks: Array
    # Good days and weeks, for recombination.
    columns: Array
    column_slots: Array
    pooled: Array
    # Scratch.
    probe: Array
    levels: Array
    candidates: Array  # [level, n]
    sifted: Array  # CANDIDATE
    ways: Array  # [day of the tour, bed before, bed after]
    bed_places: Array  # [night of the tour, bed]
    cost_to_go: Array  # [night of the tour, bed]
    beds: Array
    queue: Array
    is_queued: Array
    seen: Array  # [shift] -> TALLY.visit_stamp
    spare: Array  # [kind] -> where an empty shift was last found
    handled: Array  # the tasks of this iteration
    was_absent: Array
    is_handled: Array
    order_keys: Array
    free: Array  # people who ride in no van
    lacking: Array
