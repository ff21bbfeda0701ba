"""The arrays that each search has to itself."""

from typing import Any

import numpy as np

from core.engine.layout import NOBODY, RANKS, Array, Routes
from core.engine.records import (
    CANDIDATE,
    CHOICE,
    COLUMN,
    COUNTERS,
    DAY_OPTION,
    LEVEL,
    MARK,
    OFFER,
    OVERNIGHT,
    SHIFT,
    STOP,
    TOUR,
)

_NIGHT_CHOICES, _MOST_FLIGHTS_IN_A_DAY = 3, 8
_SPARE_ENTRIES = 4096  # in the journal, beyond saving every shift twice
_LARGEST_GROUP_AT_ONCE, _MOST_CANDIDATES = 12, 2000
_MOST_SIFTED = 64  # two positions for each adjacent pair and each home, with room to spare
_KNOWN_DAYS = 1 << 13
_COLUMNS, _POOLED = 1 << 17, 1 << 21


def raw(records: Array) -> Array:
    """The same memory as bytes. numpy copies records field by field, which takes twenty times as long."""
    return records.view(np.uint8).reshape(*records.shape, records.itemsize)


def copy_of(routes: Routes) -> Routes:
    return Routes(*(raw(array).copy().view(array.dtype).reshape(array.shape) for array in routes))


def workspace(tasks: Array, plan: Routes, seed: int) -> dict[str, Any]:
    """The fields of a SearchState that change, starting from a plan."""
    count, shifts, width = len(tasks), len(plan.shifts), plan.stops.shape[1]
    days = int((plan.tours["end_shift"] - plan.tours["first_shift"]).max(initial=0))
    bundle, group = (
        (tasks[f"end_of_{what}"] - tasks[f"first_of_{what}"]).max(initial=1) for what in ("bundle", "group")
    )
    levels, entries = max(bundle, min(group, _LARGEST_GROUP_AT_ONCE)), 2 * shifts + _SPARE_ENTRIES
    counters = np.zeros(1, COUNTERS)
    counters["random"], counters["epoch"] = np.random.default_rng(seed).integers(2**62), 1

    counters["aimed_task"], counters["ceiling"] = NOBODY, np.inf

    def whole(*shape: int) -> Array:
        return np.zeros(shape, np.int32)

    return copy_of(plan)._asdict() | {
        "counters": counters,
        "tasks": tasks.copy(),
        "missing": whole(3, RANKS),
        "best": copy_of(plan),
        **{name: whole(count) for name in ("absent", "movable", "handled", "left")},
        **{name: np.zeros(count, bool) for name in ("is_pinned", "was_absent", "is_handled")},
        **{name: np.zeros(shifts, bool) for name in ("is_dirty", "is_closed", "is_queued")},
        "dirty": whole(shifts),
        "wanted": whole(count, 3),
        "saved_index": whole(entries),
        "saved_shifts": np.zeros(entries, SHIFT),
        "saved_tours": np.zeros(entries, TOUR),
        "saved_stops": np.zeros(2 * (count + 2 * shifts) + _SPARE_ENTRIES * min(width, 32), STOP),
        "marks": np.zeros(levels + 2, MARK),
        "columns": np.zeros(_COLUMNS, COLUMN),
        "column_slots": np.full(2 * _COLUMNS, -1, np.int32),
        "pooled": whole(_POOLED),
        "probe": np.zeros(1, STOP),
        "levels": np.zeros(levels, LEVEL),
        "candidates": np.zeros((levels, min(count + shifts + 32, _MOST_CANDIDATES)), CANDIDATE),
        "sifted": np.zeros(_MOST_SIFTED, CANDIDATE),
        "day_options": np.zeros((days + 1, _NIGHT_CHOICES, _NIGHT_CHOICES), DAY_OPTION),
        "known_days": np.zeros(_KNOWN_DAYS if plan.shifts["stays_away"].any() else 1, DAY_OPTION),
        "night_places": whole(days + 1, _NIGHT_CHOICES),
        "cost_to_go": np.zeros((days + 1, _NIGHT_CHOICES)),
        "choices": np.zeros(_MOST_FLIGHTS_IN_A_DAY, CHOICE),
        "overnights": np.zeros(days + 2, OVERNIGHT),
        "queue": whole(1 << (shifts + 8).bit_length()),
        "seen": np.zeros(2 * shifts, np.int64),
        "met": np.zeros(tasks["place"].max(initial=0) + 1, np.int64),
        "spare": np.unique(plan.shifts["kind"], return_index=True)[1].astype(np.int32),
        "order_keys": np.zeros(count),
        "offers": np.zeros(shifts, OFFER),
        "wanted_vans": np.full(shifts, NOBODY, np.int32),
        "free": whole(shifts),
        "lacking": whole((tasks["end_need"] - tasks["first_need"]).max(initial=0)),
    }
