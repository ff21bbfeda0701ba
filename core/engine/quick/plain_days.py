"""Which shifts the quick search can take.

The lists below name all that it knows of. A rate, a flag or a field that is on none of them makes a day special
unless it is zero, so a new rule keeps its days from the quick search until someone decides otherwise.
"""

import numpy as np

from core.engine.layout import NEVER, NOWHERE, Array, SearchState

# So that a region's table of legs stays small.
_MOST_MODES = 8
_MOST_STOPS = 1000


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Each of these is either priced by the quick search, or is paid only on days that are special anyway.
_PLAIN_RATES = _names(
    "preference outside night day_away rental_day off_usual overtime late worst_late crew_change move drift"
)
_PLAIN_FLAGS = _names("has_ties has_promises has_timetable scans_all may_scan_neighbours breadth")

_PLAIN_OF_A_SHIFT = _names(
    # The rules that it keeps.
    "capacity pace day_price mode home_start home_end work_from work_until travel_from break_length break_from "
    "break_until max_stops "
    # Those that the functions below look at.
    "evening_until work_paid travel_until travel_paid max_span first_off end_off max_day_visits max_day_span "
    "max_driving "
    # Those that bind only with crews, flights or nights away.
    "own_pace own_worth versatility member_hash worth crew_hash unit end_of_unit hours mate rides next_rider "
    "first_rider heads rest rested_from finish_by span_until first_own_route end_own_route hotel car car_hub "
    "first_hub last_hub sleeps_home may_stay has_own_car may_leave_car rents_car "
    # Who and when it is, and what the search notes.
    "employee tour kind twin week day last_day plain_work_from plain_travel_from plain_start load cost saved_in size "
    "depart finish span busy room break_at break_first is_stale"
)
_PLAIN_OF_A_TOUR = _names(
    "fee wage paid_anyway max_visits max_span max_flights max_nights has_days_to_add is_coupled "
    "first_shift end_shift cost over_cap size span busy"
)
_PLAIN_OF_A_TASK = _names(
    # The rules that it keeps.
    "load place duration profile calendar plain_calendar first_need end_need is_fixed is_priced "
    # Those that the functions below look at, and what goes with them.
    "first_tie end_tie promised_day promised_shift promised_start usual_start next_in_series days_apart earliest_end "
    "next_at_site full_crew gap first_apart end_apart "
    # Its place among the others, and what the search notes.
    "first_seat end_seat first_of_visit end_of_visit first_of_bundle end_of_bundle first_of_group end_of_group "
    "rank group_rank remoteness tightness latest_for_group first_start last_start least_length "
    "shift position start length"
)


def plain_shifts(state: SearchState) -> Array:
    """Those whose cost is that of their legs and their stops, whatever the other shifts do."""
    has_other_rates = any(rate for name, rate in state.rates._asdict().items() if name not in _PLAIN_RATES)
    flags = ((name, value) for name, value in state._asdict().items() if np.isscalar(value))
    if has_other_rates or any(on for name, on in flags if name not in _PLAIN_FLAGS) or len(state.modes) > _MOST_MODES:
        return np.zeros(len(state.shifts), bool)
    return np.asarray(~(_has_special_hours(state) | _depends_on_other_days(state) | _holds_special_tasks(state)))


def _has_other_fields(records: Array, plain: frozenset[str]) -> Array:
    """A mask of the records in which a field that is not listed is set."""
    found = np.zeros(len(records), bool)
    for name in set(records.dtype.names or ()) - plain:
        found |= records[name] != 0
    return found


def _has_special_hours(state: SearchState) -> Array:
    """The shortest length of a day is simple to tell only without a break, and with one window for each visit."""
    shifts, has_two_windows = state.shifts, (np.diff(state.window_ranges) > 1).any()
    return np.asarray(
        _has_other_fields(shifts, _PLAIN_OF_A_SHIFT)
        | (shifts["first_off"] < shifts["end_off"])
        | (shifts["travel_until"] > shifts["travel_paid"])
        | (shifts["max_driving"] < NEVER)
        | (
            (shifts["max_span"] < NEVER)
            & (has_two_windows | (shifts["break_length"] > 0) | (shifts["last_day"] > shifts["day"]))
        )
        | (shifts["size"] > _MOST_STOPS)
    )


def _depends_on_other_days(state: SearchState) -> Array:
    shifts, tours = state.shifts, state.tours[state.shifts["tour"]]
    has_several = tours["end_shift"] - tours["first_shift"] > 1
    _, day_of, shifts_in_day = np.unique(shifts[["tour", "day"]], return_inverse=True, return_counts=True)
    return np.asarray(
        _has_other_fields(tours, _PLAIN_OF_A_TOUR)
        | (has_several & ((tours["fee"] > 0) | (tours["max_visits"] < NEVER)))
        | ((shifts_in_day[day_of] > 1) & tours["has_days_to_add"])
        | ((tours["wage"] > 0) & (tours["paid_anyway"] > 0))
    )


def _holds_special_tasks(state: SearchState) -> Array:
    numbers = np.flatnonzero(state.tasks["shift"] != NOWHERE)
    tasks, days = state.tasks[numbers], state.window_ranges
    first_day, last_day = (state.shifts[name][tasks["shift"]] for name in ("day", "last_day"))
    is_special = (
        _has_other_fields(tasks, _PLAIN_OF_A_TASK)
        | (tasks["end_tie"] > tasks["first_tie"])
        | (tasks["end_apart"] > tasks["first_apart"])
        | (tasks["promised_day"] >= 0)
        | (tasks["usual_start"] >= 0)
        | (tasks["next_in_series"] != numbers)
        | (days[tasks["calendar"], last_day, 1] - days[tasks["calendar"], first_day, 0] > 2)
        | state.stops["is_evening"][tasks["shift"], tasks["position"]]
        | state.stops["holds_break"][tasks["shift"], tasks["position"]]
    )
    return np.bincount(tasks["shift"], is_special, len(state.shifts)) > 0
