"""Who can ride in which van, with whom, and what they bring to each visit."""

from collections import defaultdict
from typing import Any

import numpy as np

from core.engine.arrays.profiles import Profiles
from core.engine.arrays.shifts import latest_ends
from core.engine.layout import NEVER, NOBODY, Array, CrewRules, Routes
from core.engine.records import CONTRIBUTION
from core.model.planning.commitments import Commitments
from core.model.planning.crew import contribution
from core.model.planning.problem import Problem
from core.model.wanted.settings import SkillUse

# A rider has the van's own for the first of these, no later a start for the next, and no less of the last.
_SAME = (
    "day",
    "home_start",
    "home_end",
    "mode",
    "break_length",
    "break_from",
    "break_until",
    "stays_away",
    "sleeps_home",
    "rest",
)
_PAID = "work_paid", "travel_paid"  # the same too, where there is overtime or an evening
_NO_LATER = "work_from", "travel_from"
_NO_LESS = (
    "work_until",
    "evening_until",
    "travel_until",
    "work_paid",
    "travel_paid",
    "capacity",
    "max_span",
    "max_stops",
    "max_driving",
)


def crew_arrays(
    problem: Problem,
    commitments: Commitments,
    profiles: Profiles,
    plan: Routes,
    time_off: Array,
    *,
    is_steady: bool,
    continues: bool,
) -> dict[str, Any]:
    """The SearchState's fields for crews. With Crews on, this also sets the shifts' and tours' own.

    Where a visit `continues` on the next working day, that must be the same day for all of a crew.
    """
    settings, people = problem.settings, len(problem.employees) * problem.settings.crews
    is_sequential = settings.crews and settings.skill_use is SkillUse.SEQUENTIAL
    index = {employee.name: e for e, employee in enumerate(problem.employees)}
    apart = np.zeros((people, people), bool)
    for e, employee in enumerate(problem.employees[:people]):
        apart[e, [index[name] for name in employee.apart_from]] = True
    rarity = (2 - (profiles.has > 0).mean(axis=0)) / profiles.has.max(axis=0).clip(1) if people else np.zeros(0)
    may_ride = _may_ride(plan, time_off) if settings.crews else np.zeros((0, 0), bool)
    if people:
        plan.shifts["own_worth"] = _worth(profiles)[plan.shifts["employee"]]
    if settings.crews:
        _set_people(problem, commitments, plan, index, profiles.has @ rarity / max(1.0, rarity.sum()), is_steady)
    has_preferences = any(problem.preferred_at(problem.site[visit.site]) for visit in profiles.visits)
    has_preferences |= bool(profiles.is_outside.size)
    return {
        "has_crews": bool(settings.crews),
        "crews": CrewRules(
            settings.max_crew_size or NEVER, settings.extra_time_per_missing_person * is_sequential, has_preferences
        ),
        "apart": apart | apart.T,
        "rarity": rarity,
        "may_ride": may_ride & may_ride.T if continues else may_ride,
        "contributions": _contributions(problem, profiles) if is_sequential else np.zeros((0, 0), CONTRIBUTION),
    }


def _worth(profiles: Profiles) -> Array:
    """What each person's time counts for while crews are packed: 1 for the most easily spared, and 2 on average.

    A skill is scarce by how often it is asked for, over how many have it. One that everybody has tells nobody apart.
    """
    has, asked = profiles.has > 0, np.zeros(profiles.has.shape[1])
    for first, end in zip(profiles.first_need, profiles.end_need, strict=True):
        needs = profiles.needs[first:end]
        np.add.at(asked, needs["column"], needs["count"])
    own = has @ ((asked / has.sum(axis=0).clip(1)) ** 2 * ~has.all(axis=0))
    return np.asarray(1 + (own - own.min()) / max(1e-9, own.mean() - own.min()))


def _set_people(
    problem: Problem, commitments: Commitments, plan: Routes, index: dict[str, int], versatility: Array, is_steady: bool
) -> None:
    shifts, tours = plan.shifts, plan.tours
    member_hashes = np.random.default_rng(0).integers(1, 2**56, len(index))  # their sum tells one company from another
    shifts["member_hash"], shifts["versatility"] = member_hashes[shifts["employee"]], versatility[shifts["employee"]]
    crew_hash = {
        index[name]: sum(member_hashes[index[n]] for n in crew) for crew in problem.last_crews for name in crew
    }
    employees, first_tours = np.unique(shifts["employee"][tours["first_shift"]], return_index=True)
    tours["last_crew_hash"][first_tours] = [crew_hash.get(e, 0) for e in employees.tolist()]
    rings = defaultdict(list)
    for p in np.unique(shifts["unit"]).tolist():
        employee, day = problem.employees[shifts["employee"][p]], int(shifts["day"][p])
        is_out = bool(shifts["is_under_way"][p])
        if (
            bond := commitments.resumptions[employee.name].crew
            if is_out
            else commitments.crews.get((employee.name, day), employee.crew)
        ):
            rings[bond, is_out, shifts["week" if is_steady else "day"][p]].append(p)
    for ring in rings.values():
        shifts["mate"][ring] = np.roll(ring, 1)
        if shifts["is_under_way"][ring[0]]:
            _keep_aboard(shifts, sorted(ring, key=lambda p: _leeway(shifts[p : shifts["end_of_unit"][p]])))


def _leeway(unit: Array) -> tuple[float, ...]:
    """Orders the members of a crew, the one with the narrowest hours first."""
    time_off = (unit["end_off"] - unit["first_off"]).sum()
    return len(unit), -time_off, *(-unit[field].sum() for field in _NO_LATER), *(unit[f].sum() for f in _NO_LESS)


def _keep_aboard(shifts: Array, ring: list[int]) -> None:
    """A crew that is out has its first member's van, and the others' vans stay empty."""
    van = slice(ring[0], shifts["end_of_unit"][ring[0]])
    shifts["rides"][ring], shifts["next_rider"][ring] = ring[0], [*ring[1:], NOBODY]
    shifts["first_rider"][ring[0]], shifts["heads"][van] = ring[0], len(ring)
    shifts["crew_hash"][van], shifts["pace"][van] = shifts["member_hash"][ring].sum(), shifts["own_pace"][ring].max()
    shifts["worth"][van] = shifts["own_worth"][ring].sum()
    for p in ring[1:]:
        shifts["max_stops"][p : shifts["end_of_unit"][p]] = 0


def _may_ride(plan: Routes, time_off: Array) -> Array:
    """[van's hours, person's hours]. Sets each unit's `hours`, which is the same for units that are alike."""
    shifts, known, units = plan.shifts, dict[object, int](), []
    for p in np.unique(shifts["unit"]).tolist():
        unit = shifts[p : shifts["end_of_unit"][p]]
        caps = plan.tours[["max_flights", "max_nights"]][shifts["tour"][p]].tolist()
        days = {
            (*day[list(_SAME)].tolist(), latest_ends(day) > day["work_paid"] and day[list(_PAID)].tolist()): (
                (*(-day[field] for field in _NO_LATER), *(day[field] for field in _NO_LESS), *caps),
                time_off[day["first_off"] : day["end_off"]].tobytes(),
            )
            for day in unit
        }
        key = p if unit["is_under_way"][0] else tuple(days.items())
        if key not in known:
            known[key] = len(known)
            units.append({} if unit["is_under_way"][0] else days)
        unit["hours"] = known[key]

    def covers(person: dict[Any, Any], van: dict[Any, Any]) -> bool:
        return bool(van) and all(
            day in person and person[day][1] in (off, b"") and all(map(lambda a, b: a >= b, person[day][0], limits))
            for day, (limits, off) in van.items()
        )

    return np.array([[covers(person, van) for person in units] for van in units], bool).reshape(len(units), len(units))


def _contributions(problem: Problem, profiles: Profiles) -> Array:
    numbers: dict[frozenset[str], int] = {}
    parts = (contribution(employee, visit.needs) for visit in profiles.visits for employee in problem.employees)
    rows = [(part.share, numbers.setdefault(part.skills, len(numbers)), part.most) for part in parts]
    return np.array(rows, CONTRIBUTION).reshape(len(profiles.visits), len(problem.employees))
