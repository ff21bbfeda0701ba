"""All that the searches of one problem share."""

from typing import Any

import numpy as np

from core.engine.arrays.calendars import Calendars
from core.engine.arrays.crews import crew_arrays
from core.engine.arrays.geography import Geography
from core.engine.arrays.goals import Prices, prices_for
from core.engine.arrays.nearness import adjacent, near_shifts, neighbours
from core.engine.arrays.profiles import Profiles
from core.engine.arrays.series import add_series, known_faces, last_days_able
from core.engine.arrays.shifts import Roster, latest_ends, rest_may_bind
from core.engine.arrays.spacing import add_spacing
from core.engine.arrays.tasks import make_tasks
from core.engine.arrays.ties import Ties
from core.engine.arrays.workspace import copy_of, workspace
from core.engine.compiled import run
from core.engine.layout import NEVER, NOWHERE, RANKS_PER_PRIORITY, WASTED, Array, Command, Rates, Routes, SearchState
from core.engine.records import LEG, TASK
from core.model.planning.commitments import Commitments
from core.model.wanted.visit import Visit
from core.travel.legs import Travel

_MOST_LEGS_KEPT = 64_000_000  # 512 MB. Beyond that each leg is worked out when it is needed
_SHIFTS_SCANNED_IN_FULL, _TASKS_SEEN_IN_FULL = 64, 60


class ProblemArrays:
    def __init__(
        self,
        travel: Travel,
        commitments: Commitments | None = None,
        prices: Prices | None = None,
        *,
        keeps_legs: bool = True,
    ) -> None:
        """A table of all legs pays in a search, and not for a few moves by hand."""
        problem, commitments = travel.problem, commitments or Commitments()
        self.problem, self.commitments, self.travel = problem, commitments, travel
        self.prices = prices or prices_for(problem.settings, bool(commitments.promises))
        self.geography = Geography(self.travel, (so_far.place for so_far in commitments.resumptions.values()))
        self.tasks = make_tasks(self.travel)
        self.first_task = {task.visit.id: task.of_visit.start for task in self.tasks}
        self.profiles, calendars = (
            Profiles(problem, commitments, self.tasks),
            Calendars(problem, commitments, self.tasks),
        )
        ties, self.is_steady = Ties(problem, self.tasks), self._has_steady_crews()
        roster = Roster(problem, commitments, self.geography, self.profiles, self.prices, self.is_steady)
        self.rows = self._rows(calendars, ties)
        add_series(problem, self.tasks, self.rows)
        self.empty = roster.empty_plan(self.rows)
        shifts, geography = self.empty.shifts, self.geography
        self.shifts_of: dict[tuple[str, int], list[int]] = {}  # by employee and day
        for r, (e, day) in enumerate(shifts[["employee", "day"]].tolist()):
            self.shifts_of.setdefault((problem.employees[e].name, day), []).append(r)
        self._add_promises()
        last_starts = np.minimum(calendars.last_start, latest_ends(shifts).max(initial=0))
        self.rows["latest_for_group"] = ties.latest_for_group(last_starts, shifts["pace"].min(initial=1))
        spans = np.column_stack([calendars.first_start, calendars.last_start + self.rows["duration"]])
        may = np.ones_like(self.profiles.may) if problem.settings.crews else self.profiles.may
        near, remoteness = near_shifts(geography, self.rows, shifts, may, calendars.ranges)
        is_located = np.array([self.travel.is_located(task.visit.site) for task in self.tasks], bool)
        self.is_unplannable = np.isinf(remoteness) | ~is_located
        self.rows["remoteness"] = 1000 * np.where(self.is_unplannable, 0, remoteness)
        self.rows["first_start"], self.rows["last_start"] = calendars.first_start, calendars.last_start
        self.rows["least_length"] = self.rows["duration"] * shifts["pace"].min(initial=1)
        nearest = neighbours(geography, self.rows, spans if problem.settings.crews else None)
        kept_apart = add_spacing(problem, commitments, self.tasks, self.rows)
        self.is_tied = (self.rows["end_tie"] > self.rows["first_tie"]) | (
            self.rows["end_apart"] > self.rows["first_apart"]
        )  # by task: its time depends on that of another
        self._shared: dict[str, Any] = {
            "rates": Rates(*map(float, self.prices.rates)),  # any other type would be compiled anew
            "is_zoned": geography.offsets.shape[1] > 1,
            "has_flights": geography.has_flights,
            "is_timed": len(geography.traffic) + len(geography.departures) > 0,
            "has_timetable": len(geography.departures) > 0,
            "departures": geography.departures.rows,
            **{name: getattr(geography.departures, name) for name in ("routes", "own_routes", "transfers", "rewards")},
            **{name: getattr(geography, name) for name in ("road_rows", "road_legs", "traffic")},
            "round_to": problem.settings.round_starts_to,
            "has_ties": bool(self.is_tied.any()),
            "has_promises": bool(commitments.promises),
            "scans_all": bool(self._scans_all()),
            "breadth": self._breadth(bool(self.is_tied.any())),
            **{name: getattr(geography, name) for name in ("places", "modes", "given", "flights", "offsets")},
            **{name: getattr(self.profiles, name) for name in ("needs", "has", "may", "is_outside")},
            **self._leg_tables(_MOST_LEGS_KEPT if keeps_legs else 0),
            **crew_arrays(
                problem,
                commitments,
                self.profiles,
                self.empty,
                roster.time_off,
                is_steady=self.is_steady,
                continues=any(task.part for task in self.tasks),
            ),
            "last_day_able": last_days_able(problem, self.profiles.visits),
            "is_known": known_faces(problem, geography),
            "windows": calendars.windows,
            "window_ranges": calendars.ranges,
            "time_off": roster.time_off,
            "ties": ties.rows,
            "kept_apart": kept_apart,
            "neighbours": nearest,
            "adjacent": adjacent(geography, self.rows, nearest, may),
            "near_shifts": near,
        }
        is_plain = not (problem.settings.crews or self._shared["is_zoned"] or shifts["stays_away"].any())
        self._shared["may_scan_neighbours"] = bool(
            is_plain and self._shared["legs"].size and len(self.tasks) > _TASKS_SEEN_IN_FULL
        )
        self._prepare()

    def state(self, seed: int) -> SearchState:
        """A SearchState for one search, with the empty plan."""
        guide = np.zeros(self.profiles.may.shape, bool)
        state = SearchState(**self._shared, guide=guide, **workspace(self.rows, self.empty, seed))
        state.is_pinned[:] = self.is_unplannable
        run(state, Command.REINDEX)
        return state

    def shift_at(self, name: str, day: int, moment: int) -> int | None:
        """Of a split day, the first shift that is not over by then, or else the last."""
        found = self.shifts_of.get((name, day), [])
        return next((r for r in found if moment < self.empty.shifts["work_until"][r]), found[-1] if found else None)

    def _rows(self, calendars: Calendars, ties: Ties) -> Array:
        tasks, profiles, rows = self.tasks, self.profiles, np.zeros(len(self.tasks), TASK)
        visits, numbers = [task.visit for task in tasks], np.arange(len(tasks))
        for nest in ("seats", "of_visit", "bundle", "group"):
            name = {"seats": "seat", "of_visit": "of_visit"}.get(nest, f"of_{nest}")
            rows[f"first_{name}"] = [getattr(task, nest).start for task in tasks]
            rows[f"end_{name}"] = [getattr(task, nest).stop for task in tasks]
        rows["place"] = [self.geography.index[visit.site] for visit in visits]
        rows["duration"], rows["load"] = [task.duration for task in tasks], [visit.load for visit in visits]
        rows["earliest_end"] = [t.visit.earliest_end if t.duration == t.visit.duration else 0 for t in tasks]
        rows["rank"] = self._ranks(visits)
        best_rank = np.full(len(tasks), NEVER)
        np.minimum.at(best_rank, rows["first_of_group"], rows["rank"])
        rows["group_rank"] = best_rank[rows["first_of_group"]]
        rows["profile"], rows["first_need"], rows["end_need"] = profiles.of_task, profiles.first_need, profiles.end_need
        rows["calendar"], rows["tightness"] = calendars.of_task, calendars.tightness
        rows["plain_calendar"] = calendars.plain_of_task
        rows["first_tie"], rows["end_tie"] = ties.firsts, ties.ends
        rows["shift"], rows["is_fixed"] = NOWHERE, [bool(visit.employees) for visit in visits]
        # Lateness, due dates and finish times are paid once, by a visit's first task.
        is_first = numbers == rows["first_of_visit"]
        rows["may_be_late"] = is_first & np.array([visit.may_be_late for visit in visits], bool)
        is_due = np.array([visit.due_date is not None for visit in visits], bool)
        rows["is_priced"] = is_first & (rows["may_be_late"] | is_due | bool(self.prices.rates.finish))
        rows["full_crew"] = is_first * np.array([len(visit.needs) for visit in visits], int)
        return rows

    def _ranks(self, visits: list[Visit]) -> list[int]:
        required, promises = self.commitments.required, self.commitments.promises
        among_equals = {visit: 1 + promise.is_at_risk for visit, promise in promises.items()}
        ranks = (RANKS_PER_PRIORITY * (v.priority - 1) + among_equals.get(v.id, RANKS_PER_PRIORITY) for v in visits)
        return [0 if visit.id in required else WASTED + rank for visit, rank in zip(visits, ranks, strict=True)]

    def _has_steady_crews(self) -> bool:
        """Crews stay the same all week by the setting, or where one day's people must be the next day's."""
        problem = self.problem
        is_bound = (
            any(employee.goes_on_trips or rest_may_bind(problem, employee) for employee in problem.employees)
            or any(link.same_employee is not None for link in problem.links)
            or any(task.part for task in self.tasks)
        )
        return problem.settings.crews and len(problem.days) > 1 and (problem.settings.steady_crews or is_bound)

    def _add_promises(self) -> None:
        rows, has_crews = self.rows, self.problem.settings.crews
        rows["promised_day"], rows["promised_shift"], rows["promised_start"] = -1, NOWHERE, -NEVER
        for t, task in enumerate(self.tasks if self.commitments.promises else ()):
            if not task.part and (promise := self.commitments.promises.get(task.visit.id)):
                names = promise.team if has_crews else promise.team[t - task.seats.start :][:1]
                liked = (self.shift_at(name, promise.day, promise.start) for name in names)
                rows["promised_shift"][t] = next((r for r in liked if r is not None), NOWHERE)
                rows["promised_day"][t], rows["promised_start"][t] = promise.day, promise.start

    def _scans_all(self) -> bool:
        """Nearness tells little of where a visit fits best among crews, or among people who fly."""
        shifts = self.empty.shifts
        most = _SHIFTS_SCANNED_IN_FULL * (5 if self.geography.has_flights else 1)
        return len(shifts) <= most or self.problem.settings.crews

    def _breadth(self, has_ties: bool) -> int:
        """One where the scan's estimate is exact, and more the further off it may be."""
        shifts = self.empty.shifts
        if (
            has_ties
            or self.commitments.promises
            or self.problem.settings.round_starts_to
            or self.empty.tours["wage"].any()
            or len(self.geography.traffic) + len(self.geography.departures)
            or self.problem.settings.crews
            or self.rows["is_priced"].any()
            or shifts["stays_away"].any()
            or shifts["tightens"].any()
        ):
            return 4
        has_overtime = (shifts["work_until"] > shifts["work_paid"]).any()
        return 2 if has_overtime or (shifts["max_span"] < NEVER).any() or self.empty.tours["is_coupled"].any() else 1

    def _leg_tables(self, most: int) -> dict[str, Array]:
        modes, places, is_symmetric = len(self.geography.modes), len(self.geography.sites), self.geography.is_symmetric
        size = places if modes * places**2 * (1 if is_symmetric else 2) <= most else 0
        legs = np.zeros((modes, size, size), LEG)
        flown = np.zeros((modes, *[size if self.geography.has_flights else 0] * 2), bool)
        return {"legs": legs, "legs_to": legs if is_symmetric else np.zeros_like(legs), "flown": flown}

    def _prepare(self) -> None:
        """The part of the work that the compiled code does: all legs, and the empty shifts' times."""
        state = self.state(0)
        run(state, Command.FILL_LEGS)
        if state.legs_to is not state.legs:
            state.legs_to[...] = state.legs.transpose(0, 2, 1)
        run(state, Command.START_EMPTY)
        self.empty = copy_of(Routes(state.shifts, state.stops, state.tours))
        shifts, names = state.shifts, np.array(list(self.problem.employee), object)
        resumed = set(names[shifts["employee"][shifts["is_under_way"] & ~state.is_closed]])
        out = {name for name, so_far in self.commitments.resumptions.items() if not so_far.is_home}
        self.stranded = out - resumed  # they cannot get home within the rules
