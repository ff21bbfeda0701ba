"""Which shifts the quick search can take."""

import numpy as np

from core.engine.layout import NEVER, NOWHERE, Array, SearchState

_MOST_MODES, _MOST_STOPS = 8, 1000  # so that a region's table of legs stays small


def plain_shifts(state: SearchState) -> Array:
    """Those whose cost is that of their legs and their stops, whatever the other shifts do."""
    rates = state.rates
    has_goal = rates.finish or rates.span or rates.span_squared or rates.longest or rates.busy or rates.new_face
    has_more_rules = state.has_crews or state.has_flights or state.is_timed or state.is_zoned or state.round_to
    if has_goal or has_more_rules or len(state.modes) > _MOST_MODES:
        return np.zeros(len(state.shifts), bool)
    return np.asarray(~(_has_special_hours(state) | _depends_on_other_days(state) | _holds_special_tasks(state)))


def _has_special_hours(state: SearchState) -> Array:
    """The shortest length of a day is simple to tell only without a break, and with one window for each visit."""
    shifts, has_two_windows = state.shifts, (np.diff(state.window_ranges) > 1).any()
    return np.asarray(
        shifts["is_under_way"]
        | shifts["tightens"]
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
        shifts["stays_away"]
        | (tours["rewards"] > 0)
        | (has_several & ((tours["fee"] > 0) | (tours["max_visits"] < NEVER)))
        | ((shifts_in_day[day_of] > 1) & tours["has_days_to_add"])
        | (tours["evenness"] > 0)
        | ((tours["wage"] > 0) & (tours["paid_anyway"] > 0))
    )


def _holds_special_tasks(state: SearchState) -> Array:
    numbers = np.flatnonzero(state.tasks["shift"] != NOWHERE)
    tasks, days = state.tasks[numbers], state.window_ranges
    first_day, last_day = (state.shifts[name][tasks["shift"]] for name in ("day", "last_day"))
    is_special = (
        (tasks["end_tie"] > tasks["first_tie"])
        | tasks["may_be_late"]
        | (tasks["promised_day"] >= 0)
        | (tasks["usual_start"] >= 0)
        | (tasks["next_in_series"] != numbers)
        | (days[tasks["calendar"], last_day, 1] - days[tasks["calendar"], first_day, 0] > 2)
        | state.stops["is_evening"][tasks["shift"], tasks["position"]]
        | state.stops["holds_break"][tasks["shift"], tasks["position"]]
    )
    return np.bincount(tasks["shift"], is_special, len(state.shifts)) > 0
