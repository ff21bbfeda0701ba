"""The kinds of record in the engine's arrays. Each class only declares fields, and becomes a numpy dtype.

Times and lengths are whole seconds. A time counts from the first day's midnight, on the clock of the place. Costs
are in the office's currency, with the goal's terms priced in. A range `first_x` to `end_x` leaves out its end.
"""

from typing import Any

import numpy as np

Float = np.float64
Long = np.int64
Int = np.int32
Single = np.float32
Short = np.int16
Flag = np.bool_


def dtype_of(record: type) -> np.dtype[Any]:
    """The widest fields come first, so that no room is lost between them."""
    widest_first = Float, Long, Int, Single, Short, Flag
    return np.dtype(sorted(record.__annotations__.items(), key=lambda field: widest_first.index(field[1])), align=True)


class _Leg:
    """The way from one place to another."""

    seconds: Int  # from door to door
    cost: Single  # with any fare


LEG = dtype_of(_Leg)


class _Place:
    """A site that the problem uses."""

    x: Float  # on the unit sphere
    y: Float  # likewise
    z: Float  # likewise
    transfer_cost: Float  # of the drive to its hub
    dearer_night: Float  # how much more a night costs here than the usual one
    hub: Int  # an index into `flights`, or -1
    transfer_seconds: Int  # of the drive to its hub
    land: Int  # the sea lies between places with different numbers. -1: it lies between this place and its hub
    parking: Int  # added to a leg that arrives here
    zone: Int  # a column of `offsets`
    is_located: Flag  # it has coordinates
    is_home: Flag  # it is someone's Start or End


PLACE = dtype_of(_Place)


class _Mode:
    """A way of getting around, with the curve of `core.travel.estimate.Estimate`."""

    scale: Float  # seconds for the first km of great circle
    power: Float  # of the km
    straight_from: Float  # the km beyond which the curve is a straight line
    slope: Float  # of that line
    road_factor: Float  # road km for each km of great circle
    cost_per_km: Float  # on the road
    cost_per_second: Float  # of any travel
    longest_drive: Int  # a longer leg is flown, or cannot be made
    unpaid_commute: Int  # a leg this short to or from a home is free
    seconds_table: Int  # an index into `given`, or -1
    km_table: Int  # likewise
    roads: Int  # an index into `road_rows`, or -1
    may_fly: Flag  # the employee has flights to spend
    is_car: Flag  # traffic slows it


MODE = dtype_of(_Mode)


class _RoadRow:
    """The road times from one place."""

    point: Int  # a number for the place's coordinates, or -1
    first: Int  # its range of `road_legs`, which is sorted by `point`
    end: Int  # the end of that range


ROAD_ROW = dtype_of(_RoadRow)


class _RoadLeg:
    """The way by road from a row's place to another."""

    point: Int  # of the destination
    seconds: Single  # on empty roads
    km: Single  # along them


ROAD_LEG = dtype_of(_RoadLeg)


class _Rush:
    """A stretch of time in which driving is slower."""

    factor: Float  # multiplies the time of driving
    start: Int  # when it begins
    end: Int  # when it is over


RUSH = dtype_of(_Rush)


class _Departure:
    """One flight or train on one day. Its times are in UTC."""

    cost: Float  # its fare and its time. A ticket that is booked has a large reward in place of its fare
    fare: Float  # for each further member of a crew
    check_in: Int  # when one must be at the hub
    out: Int  # when one is out of the other hub
    tickets: Int  # how many booked ones it uses
    origin: Int  # that hub's row of `transfers`, or -1 where it is the site's own hub
    destination: Int  # likewise


DEPARTURE = dtype_of(_Departure)


class _OwnRoute:
    """On one day, one employee flies a route only by these departures: a ticket, or what replaces a cancelled one."""

    reward: Float  # for using its tickets
    origin: Int  # the hub's row of `transfers`
    destination: Int  # likewise
    first: Int  # its range of `departures`
    end: Int  # the end of that range
    is_booked: Flag  # a ticket goes before a replacement


OWN_ROUTE = dtype_of(_OwnRoute)


class _Choice:
    """One timetabled leg of a day, in the search for the day's cheapest departures."""

    spent: Float  # on the departures up to and with this leg's
    least_after: Float  # the least that the later legs' departures cost
    position: Int  # of the stop that it leads to
    first: Int  # its range of `departures`
    end: Int  # the end of that range
    best: Int  # the departure in the cheapest day found


CHOICE = dtype_of(_Choice)


class _Window:
    """One stretch of time in which a task may start."""

    opens: Int  # the earliest start
    last_start: Int  # the latest start
    closes: Int  # when the task must be over
    due: Int  # a start after this is late
    price: Single  # of the day, against the visit's due date


WINDOW = dtype_of(_Window)


class _Need:
    """Something that several of a team must have."""

    column: Int  # of `has`
    count: Int  # how many of the team must have it


NEED = dtype_of(_Need)


class _Contribution:
    """What one employee brings to a crew's visit, as in `core.model.planning.crew`."""

    share: Float  # of one person's work
    skills: Int  # a number for the set of needed skills that they hold
    most: Int  # how many people those skills can keep busy


CONTRIBUTION = dtype_of(_Contribution)


class _Tie:
    """Another task's hold on this one: the bounds on this task's start less the other's."""

    other: Int  # the other task
    least: Int  # the fixed part of the lower bound
    least_own: Int  # how many times this task's length is added to it
    least_other: Int  # how many times the other's length is added to it
    most: Int  # the fixed part of the upper bound
    most_own: Int  # as for the lower bound
    most_other: Int  # as for the lower bound
    employee_rule: Int  # ANYONE, SAME, OTHER, DAY_AFTER or DAY_BEFORE
    is_needed: Flag  # this task may be planned only if the other is
    is_needed_by: Flag  # the other may be planned only if this one is


TIE = dtype_of(_Tie)


class _Task:
    """One person's share of one day of a visit. Tasks are ordered so that the four ranges of tasks nest."""

    load: Float  # counts against a shift's capacity
    remoteness: Float  # metres to the nearest shift that could take it
    place: Int  # an index into `places`
    duration: Int  # at a pace of 1
    rank: Int  # what leaving it out weighs. 0 is the most
    group_rank: Int  # the best rank in its linked group
    profile: Int  # a row of `may`
    calendar: Int  # a row of `window_ranges`
    plain_calendar: Int  # the same, before any pin or told window narrows it
    tightness: Int  # the seconds in which it may start
    latest_for_group: Int  # the latest start that leaves time for the tasks that must follow
    first_start: Int  # in any of its windows
    last_start: Int  # likewise
    earliest_end: Int  # the time of day before which its visit cannot be over, or 0
    least_length: Int  # at the quickest employee's pace
    promised_day: Int  # or -1 if it was not promised
    promised_shift: Int  # NOWHERE also if that shift is gone
    promised_start: Int  # or -NEVER
    next_in_series: Int  # another task of its series, in a ring, or itself
    days_apart: Int  # the least from each of those
    next_at_site: Int  # another task at its place, in a ring. Only where further people have a price
    usual_start: Int  # the time of day of its series, or -1
    full_crew: Int  # how many people it takes to do all its parts at once
    first_tie: Int  # its range of `ties`
    end_tie: Int  # the end of that range
    gap: Int  # the least time to any other visit at its site that day
    first_apart: Int  # its range of `kept_apart`
    end_apart: Int  # the end of that range
    first_need: Int  # its range of `needs`
    end_need: Int  # the end of that range
    first_seat: Int  # the tasks of all the people on this day of the visit
    end_seat: Int  # the end of that range
    first_of_visit: Int  # the tasks of the whole visit
    end_of_visit: Int  # the end of that range
    first_of_bundle: Int  # the tasks that are planned all or not at all
    end_of_bundle: Int  # the end of that range
    first_of_group: Int  # the tasks of all the visits that are linked with it
    end_of_group: Int  # the end of that range
    shift: Int  # where it is now, or NOWHERE. This and the next three change during the search
    position: Int  # among that shift's stops
    start: Int  # kept up to date only for a task with ties or a gap
    length: Int  # likewise
    may_be_late: Flag  # it may start after `due`, at a price
    is_priced: Flag  # its cost depends on its start
    is_fixed: Flag  # the visit names its employees


TASK = dtype_of(_Task)


class _Stop:
    """A task in its shift, or the place where the day starts or ends."""

    task: Int  # -1 for the two ends of the day
    length: Int  # at the shift's pace, with the break if it holds that
    first_window: Int  # its range of `windows` on this day
    end_window: Int  # the end of that range
    work_until: Int  # its latest end: the shift's, or the evening's if it is booked for that
    release: Int  # the earliest start that its ties allow
    own_release: Int  # the same, kept here while `release` holds a promised start
    deadline: Int  # the latest start that its ties allow
    opens: Int  # for a simple stop, its earliest start
    last_start: Int  # for a simple stop, its latest start
    leg_seconds: Int  # of the leg that leads here
    departure: Int  # that the leg takes, or -1
    start: Int  # as planned
    latest_before_break: Int  # the latest arrival from which the day works out, with the break still to come
    on_time: Int  # the latest start that makes nothing later than it is
    busy: Int  # the travel and work from the day's start to this stop's end
    rest: Int  # where the break is taken: EARLIER, BEFORE_LEG, AFTER_LEG or HELD
    place: Int  # an index into `places`
    end_before_break: Int  # its earliest end with the break still to come
    end_after_break: Int  # its earliest end with the break taken
    latest: Int  # the latest arrival from which the day works out, with the break taken
    leg_cost: Single  # of the leg that leads here
    turn: Int  # of two tasks that keep a gap, that with the lower comes first
    price: Single  # of a missed preference, and of being outside the area
    is_simple: Flag  # it can start at any time from `opens` to `last_start`, and at no other
    is_evening: Flag  # it is booked for a time past the working day, which is no overtime
    holds_break: Flag  # the break falls inside the visit
    is_tied: Flag  # its task has ties, or a gap to keep
    is_spaced: Flag  # its task has a gap to keep
    pays_outside: Flag  # its price holds that of a visit outside the area
    is_priced: Flag  # its cost depends on its start


STOP = dtype_of(_Stop)


class _Shift:
    """One employee's working day. With crews it is both a van and a person, as `kernels/riders.py` tells."""

    capacity: Float  # the most load
    pace: Float  # multiplies durations. A van has that of its slowest rider
    load: Float  # of its stops
    cost: Float  # of the day
    own_pace: Float  # the employee's, whoever rides along
    own_worth: Float  # of the employee's time while crews are packed: 1 or more, by how scarce their skills are
    versatility: Float  # from 0 to 1: how many rare skills the employee has
    day_price: Float  # paid if it has any visit, once for a split day
    saved_in: Long  # the journal's epoch in which it was last copied
    member_hash: Long  # a random number for the employee
    worth: Float  # of its riders' time together
    crew_hash: Long  # the sum of those of the van's riders, which tells one crew from another
    employee: Int  # an index into the problem's employees
    tour: Int  # an index into `tours`
    kind: Int  # shifts of one kind are interchangeable
    twin: Int  # the next shift of its kind, in a ring
    week: Int  # whose caps it counts toward
    day: Int  # from the first day
    last_day: Int  # the next day for a night shift, and else the same
    mode: Int  # an index into `modes`
    home_start: Int  # the place where the day starts, unless the night was spent away
    home_end: Int  # the place where it ends, likewise
    work_from: Int  # the earliest start of a visit
    work_until: Int  # the latest end of a visit, with overtime
    evening_until: Int  # the latest end of a visit that is booked for the evening
    work_paid: Int  # work after this is overtime
    travel_from: Int  # the earliest departure
    travel_until: Int  # the latest arrival, with overtime
    travel_paid: Int  # travel after this is overtime
    plain_work_from: Int  # as the rules see it, before any pin or moment of replanning
    plain_travel_from: Int  # likewise
    plain_start: Int  # likewise, the place where the day starts
    break_length: Int  # 0 for none
    break_from: Int  # the break's earliest start
    break_until: Int  # its latest end
    max_span: Int  # the most from the first departure to the last arrival
    max_stops: Int  # the most visits
    first_off: Int  # its range of `time_off`
    end_off: Int  # the end of that range
    max_day_visits: Int  # for the shifts of a split day together
    max_day_span: Int  # likewise
    max_driving: Int  # the most seconds at the wheel
    rest: Int  # the least time from its last arrival to the next day's first departure
    first_own_route: Int  # its range of `own_routes`, the booked ones first
    end_own_route: Int  # the end of that range
    hotel: Int  # the row of `rewards` for a hotel that is booked for its evening, or -1
    car: Int  # likewise, for a rental car that is fetched that day
    car_hub: Int  # where the own car stands when a day that is under way goes on, or -1
    rested_from: Int  # no departure before this, for the rest after the day before. It changes during the search
    span_until: Int  # the end of the longest day that has begun, on the clock of where the shift starts
    finish_by: Int  # no arrival after this, for the rest before the next day. Likewise
    first_hub: Int  # where its first flight leaves. Likewise
    last_hub: Int  # where its last flight lands. Likewise
    size: Int  # its number of tasks. This and the next nine change during the search
    tied: Int  # how many of them have ties
    depart: Int  # the first departure
    finish: Int  # the last arrival
    span: Int  # the length of the day
    busy: Int  # its travel and work
    room: Int  # the longest task that could still be slipped in anywhere, were it on the way
    worst_late: Int  # the lateness of its latest visit
    flights: Int  # how many of its legs are flown
    break_at: Int  # the stop on whose leg the break falls, or 0
    unit: Int  # the first of the shifts that have the same crew
    end_of_unit: Int  # the end of that range
    hours: Int  # a row and a column of `may_ride`
    mate: Int  # the next of those who always ride with this person, in a ring
    rides: Int  # the van that this person rides in, or NOBODY
    next_rider: Int  # the next person in that van
    first_rider: Int  # the first person in this van
    heads: Int  # how many ride in this van
    stays_away: Flag  # the nights around it may be spent away
    sleeps_home: Flag  # the night after it must be spent at home
    is_under_way: Flag  # it starts where the employee is now
    owes_break: Flag  # a day that is under way has not had its break
    may_stay: Flag  # the employee has nights to spend
    tightens: Flag  # the length of the day is capped or priced, so it leaves as late as it can
    has_own_car: Flag  # a car that is left at a hub must be fetched
    may_leave_car: Flag  # on the trip under way, at a price. Its way back to the car has been lost
    rents_car: Flag  # one is paid for while away from the own
    keeps_departures: Flag  # its legs are held to their stops' departures, as they are only while it is timed
    is_stale: Flag  # its stops' latest times are out of date
    break_first: Flag  # the break comes before that leg, not after it


SHIFT = dtype_of(_Shift)


class _Tour:
    """One employee's week of shifts."""

    fee: Float  # paid if it has any visit
    evenness: Float  # the price of its busy seconds, squared
    cost: Float  # beside its shifts' costs: nights, fee and evenness
    away_cost: Float  # of its nights, allowances and rental days
    rewards: Float  # those for its bookings, which it pays back, so that only an unused one has a price
    wage: Float  # for each busy second beyond those paid anyway
    over_cap: Float  # the price of each visit beyond `max_visits`, while any is allowed
    rider_fee: Float  # with crews, the fee is the person's and not the van's
    rider_evenness: Float  # likewise
    rider_cost: Float  # likewise, with their changes of crew
    last_crew_hash: Long  # the crew of their last day before this week, or 0
    first_shift: Int  # its range of `shifts`
    end_shift: Int  # the end of that range
    max_visits: Int  # what is left of the weekly cap
    max_span: Int  # likewise
    max_flights: Int  # likewise
    max_nights: Int  # likewise
    bookings: Int  # its tickets, booked nights and rental cars
    wasted: Int  # how many of those it does not use
    paid_anyway: Int  # the contracted seconds that are left
    size: Int  # the sum over its shifts
    span: Int  # likewise
    busy: Int  # likewise
    has_days_to_add: Flag  # some of its days are split, or have a price
    is_coupled: Flag  # something binds its days together, such as a cap, a fee or nights away


TOUR = dtype_of(_Tour)


class _DayOption:
    """One day of a tour, between one choice for the night before and one for the night after."""

    key: Long  # a hash of its shift, its tasks in order, and the places of the two nights
    cost: Float  # of the day alone. Infinite if it cannot be done
    night_cost: Float  # of the night after it, with the allowance
    span: Int  # the length of the day
    flights: Int  # how many legs are flown
    first_hub: Int  # where the first leaves
    last_hub: Int  # where the last lands
    depart: Int  # it can be done as cheaply and as early when leaving as late as this
    finish: Int  # the last arrival, or -NEVER for a day without any


DAY_OPTION = dtype_of(_DayOption)


class _Overnight:
    """One night, in the search for a tour's cheapest nights. The sums are up to this night."""

    cost: Float  # of the days so far
    choice: Int  # being tried: HOME, BEHIND or AHEAD
    best: Int  # the choice in the cheapest tour found
    nights: Int  # spent away so far
    flights: Int  # taken so far
    span: Int  # worked so far
    away_cost: Float  # the part of `cost` that is for nights, allowances and rental days
    car_hub: Int  # where the own car stands, or -1
    finish: Int  # of the day before this night
    finish_by: Int  # the limit on that which is being tried
    rested: Int  # when the next day may begin
    rested_after: Int  # the day whose end that counts from
    best_rested_after: Int  # in the cheapest tour found
    best_finish_by: Int  # in the cheapest tour found
    best_rested: Int  # likewise
    can_hurry: Flag  # the day before has a flight, so a dearer one might end it earlier
    is_pressed: Flag  # the rest has held up the next day


OVERNIGHT = dtype_of(_Overnight)


class _Candidate:
    """A position where a task might go."""

    estimate: Float  # the least that it would add to the objective
    shift: Int  # an index into `shifts`
    position: Int  # among that shift's stops
    turn: Int  # among the tasks from which it keeps a gap


CANDIDATE = dtype_of(_Candidate)


class _Mark:
    """A state to which the journal can roll back."""

    cost: Float  # the counters' value then
    worst_late: Int  # likewise
    longest: Int  # likewise
    wasted: Int  # likewise
    entries: Int  # how many shifts the journal held
    stops: Int  # how many stops it held


MARK = dtype_of(_Mark)


class _Level:
    """One task's level in the branch and bound that inserts tied tasks together."""

    spent: Float  # what the levels above have added
    cutoff: Float  # candidates must be estimated below this
    task: Int  # the one placed at this level
    count: Int  # of its candidates
    room: Int  # the most candidates that are kept
    next: Int  # the candidate to try next
    best_shift: Int  # its shift in the best insertion found
    best_position: Int  # its position there
    best_turn: Int  # and its turn


LEVEL = dtype_of(_Level)


class _Offer:
    """What one shift would make of a task that the scheduler is moving."""

    cost: Float  # infinite if it does not fit
    start: Int  # when it would start


OFFER = dtype_of(_Offer)


class _Column:
    """A day or a week that is kept for recombination."""

    cost: Float  # of its cheapest order
    seen_at: Float  # the objective of the best plan that had it
    key: Long  # a hash of its kind of shift and its set of tasks
    shift: Int  # the first of its shifts
    first: Int  # its range of `pooled`
    end: Int  # the end of that range


COLUMN = dtype_of(_Column)


class _Counters:
    """The single numbers of one search: its totals, its parameters, and how full its lists are."""

    cost: Float  # of the plan, without the worst lateness and the longest day
    best: Float  # the objective of the best plan
    temperature: Float  # of the annealing
    ceiling: Float  # an insertion gives up at this objective
    skip_rate: Float  # the chance that a candidate is overlooked
    pool_margin: Float  # plans within this share of the best are pooled
    ruin_size: Float  # the mean number of tasks removed
    give_up_rate: Float  # the chance of accepting a plan with one more visit unplanned
    versatility_weight: Float  # how much a recruit's other skills count, for or against
    random: Long  # the state of the random numbers
    epoch: Long  # of the journal
    visit_stamp: Long  # marks the shifts that this pass has seen
    face_stamp: Long  # marks the places that this count of new faces has seen
    iterations: Long  # done so far
    worst_late: Int  # the lateness of the plan's latest visit
    longest: Int  # the plan's longest day
    entries: Int  # shifts in the journal
    saved_stops: Int  # stops in the journal
    head: Int  # of the queue of shifts to time
    tail: Int  # of that queue
    absent: Int  # the length of that list
    wasted: Int  # the sum over the tours
    movable: Int  # likewise
    handled: Int  # likewise
    dirty: Int  # likewise
    columns: Int  # likewise
    pooled: Int  # likewise
    wanted: Int  # likewise
    free_fee_tour: Int  # the tour whose fee is overlooked in this iteration, or -1
    free: Int  # the length of that list
    aimed_task: Int  # the task that the scheduler is placing, or NOWHERE
    aimed_shift: Int  # where they want it
    most_given_up: Int  # how many more visits than in the best plan may be unplanned
    over_caps: Int  # how many visits a week may have beyond its cap for now
    turn: Int  # where among the movable tasks the last ruin began
    barred_first: Int  # the shifts where the task being inserted may not go
    barred_end: Int  # the end of that range
    is_guided: Flag  # tasks keep to the employees that `guide` gives them
    is_thorough: Flag  # an insertion tries every position
    recruits_for_speed: Flag  # crews take on people who only make them quicker
    scans_neighbours: Flag  # this iteration scans only beside likely neighbours


COUNTERS = dtype_of(_Counters)
