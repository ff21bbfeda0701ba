"""Who may take each task. Visits that ask the same of their people share a profile."""

from functools import cache

import numpy as np

from core.engine.arrays.tasks import Task
from core.engine.layout import BARRED, NOT_PREFERRED, WELCOME, Array
from core.engine.records import NEED
from core.model.planning.commitments import ALL_LEVELS, Commitments
from core.model.planning.eligibility import may_serve
from core.model.planning.problem import Problem
from core.model.planning.wishes import meets
from core.model.wanted.areas import area_of, serves
from core.model.wanted.site import Site
from core.model.wanted.skill import Skill, headcounts
from core.model.wanted.visit import Visit
from core.model.wanted.wish import Wish

_ANYONE = ""


class Profiles:
    def __init__(self, problem: Problem, commitments: Commitments, tasks: list[Task]) -> None:
        self._problem, self._commitments = problem, commitments
        self._by_region = any(employee.licensed_in for employee in problem.employees)
        self._by_area = any(employee.areas for employee in problem.employees)
        self._everyone = problem.employees
        if problem.settings.crews:  # a crew counts only the skills that last to the end of the plan
            self._everyone = tuple(employee.with_skills_of(problem.days[-1]) for employee in problem.employees)
        self._known: dict[object, int] = {}
        self._columns: dict[Skill | Wish | str, int] = {}
        self._holders, self._servers = cache(self._who_has), cache(self._who_serves)
        self._needs: list[tuple[int, int]] = []
        self._may: list[Array] = []
        self._ranges: list[tuple[int, int]] = []
        self.visits: list[Visit] = []  # one of each profile
        self.of_task = np.array([self._number(task.visit) for task in tasks], int)
        people = len(problem.employees)
        self.may: Array = np.array(self._may, np.int8).reshape(len(self.visits), people)
        self.is_outside = self._who_is_outside()
        columns = np.array([self._holders(what) for what in self._columns], np.int8)
        self.has: Array = columns.reshape(len(self._columns), people).T.copy()
        self.needs: Array = np.array(self._needs, NEED)
        self.first_need, self.end_need = np.array(self._ranges, int).reshape(-1, 2)[self.of_task].T

    def all_about(self, employee: int) -> tuple[bytes, ...]:
        """It is the same for employees who can take the same tasks at the same prices."""
        return self.may[:, employee].tobytes(), self.has[employee].tobytes(), self.is_outside[:, employee].tobytes()

    def _number(self, visit: Visit) -> int:
        site = self._problem.site[visit.site]
        door = (
            site.region if self._by_region else "",
            site.not_allowed + self._commitments.barred.get(visit.id, ()),
            area_of(site, self._problem.settings) if self._by_area else "",
            site.wishes,
        )
        preferred = self._problem.preferred_at(site)
        key = visit.needs, visit.team_size, visit.employees, door, preferred, site.hub
        if key not in self._known:
            self._known[key] = len(self.visits)
            self.visits.append(visit)
            self._add(visit, self._servers(*door), preferred)
        return self._known[key]

    def _add(self, visit: Visit, is_able: Array, preferred: tuple[str, ...]) -> None:
        """A visit for one is settled by `may` alone. The needs of a team or a crew are counted."""
        wanted: dict[Skill | Wish | str, int] = {}
        wanted.update(headcounts(visit.needs).items())
        wanted.update(dict.fromkeys(visit.employees, 1))
        wanted.update({wish: 1 for wish in self._problem.site[visit.site].wishes if wish.is_one_enough})
        first, has_crews = len(self._needs), self._problem.settings.crews
        if has_crews:
            wanted[_ANYONE] = visit.team_size
            wanted.update(self._commitments.protected.get(visit.needs, {}).items())
        for what, count in wanted.items():
            if count >= visit.team_size and not has_crews:
                is_able = is_able & self._holders(what)
            else:
                self._needs.append((self._columns.setdefault(what, len(self._columns)), count))
        self._ranges.append((first, len(self._needs)))
        if len(visit.employees) == visit.team_size and not has_crews:
            is_able = is_able & self._any_of(visit.employees)
        welcome = np.where(self._any_of(preferred), WELCOME, NOT_PREFERRED) if preferred else WELCOME
        self._may.append(np.where(is_able, welcome, BARRED))

    def _any_of(self, names: tuple[str, ...]) -> Array:
        return np.asarray(np.any([self._holders(name) for name in names], axis=0))

    def _who_has(self, what: Skill | Wish | str) -> Array:
        """A skill, a wish, a name, or the sum of all levels."""
        everyone = self._everyone
        if isinstance(what, Wish):
            return np.array([meets(employee, what) for employee in everyone], bool)
        if what == ALL_LEVELS:
            return np.array([min(100, sum(skill.level for skill in e.skills)) for e in everyone], np.int8)
        return np.array(
            [e.holds(what) if isinstance(what, Skill) else what in (e.name, _ANYONE) for e in everyone], bool
        )

    def _who_serves(self, region: str, not_allowed: tuple[str, ...], area: str, wishes: tuple[Wish, ...]) -> Array:
        site, problem = Site("", region=region, not_allowed=not_allowed, area=area, wishes=wishes), self._problem
        return np.array([may_serve(employee, site, problem.settings, 1) for employee in self._everyone], bool)

    def _who_is_outside(self) -> Array:
        problem = self._problem
        is_priced = self._by_area and problem.settings.cost_per_visit_outside_area
        areas = [area_of(problem.site[visit.site], problem.settings) for visit in (self.visits if is_priced else ())]
        outsiders = {area: [not serves(employee, area) for employee in problem.employees] for area in set(areas)}
        return np.array([outsiders[area] for area in areas], bool).reshape(len(areas), len(problem.employees))
