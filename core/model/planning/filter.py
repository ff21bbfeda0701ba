"""The part of the days shown that someone wants to see or print: one team, area, skill or type."""

from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass
from typing import NamedTuple

from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.areas import area_of
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.model.words import folded, listed, natural_key


class Choices(NamedTuple):
    """The words that are in use, for each field of a Filter."""

    team: list[str]
    area: list[str]
    skill: list[str]
    type: list[str]


@dataclass(frozen=True, slots=True)
class Filter:
    """All that is given must hold. Words that differ only in case or spaces are the same."""

    team: str = ""
    area: str = ""
    skill: str = ""
    type: str = ""

    def __bool__(self) -> bool:
        return bool(self.team or self.area or self.skill or self.type)

    @staticmethod
    def choices(problem: Problem) -> Choices:
        employees, visits = problem.employees, problem.visits
        areas = [area_of(site, problem.settings) for site in problem.sites]
        skills = [skill.name for employee in employees for skill in employee.skills]
        return Choices(
            team=_distinct(employee.team for employee in employees),
            area=_distinct([*areas, *(area for employee in employees for area in employee.areas)]),
            skill=_distinct([*skills, *(need.name for visit in visits for need in visit.needs)]),
            type=_distinct(visit.type for visit in visits),
        )

    @property
    def words(self) -> str:
        """'team North and skill Gas'."""
        return listed(f"{field} {word}" for field, word in asdict(self).items() if word)

    @property
    def sentence(self) -> str:
        """'Only team North and skill Gas.' It is empty if nothing is filtered."""
        return f"Only {self.words}." if self else ""

    def visits(self, problem: Problem, plan: Plan | None) -> set[str]:
        """The ids of those that match."""
        return {
            visit.id
            for visit in problem.visits
            if self.matches(problem, visit, plan.team(visit.id) if plan and self.team else ())
        }

    def matches(self, problem: Problem, visit: Visit, attending: Collection[str]) -> bool:
        """A visit that nobody attends matches every team, since any of them may yet take it."""
        if self.type and not _is_among(self.type, [visit.type]):
            return False
        if self.skill and not _is_among(self.skill, (need.name for need in visit.needs)):
            return False
        if self.area and not _is_among(self.area, [area_of(problem.site[visit.site], problem.settings)]):
            return False
        teams = (problem.employee[name].team for name in attending if name in problem.employee)
        return not (self.team and attending) or _is_among(self.team, teams)

    def employees(self, problem: Problem, plan: Plan | None) -> list[str]:
        """Members of the team who hold the skill, and have a visit of the type in the area.

        For an area without a type, it is enough to have it among one's Areas.
        """
        work = Filter(area=self.area, type=self.type)
        attendance = plan.attendance if plan and work else {}
        at_work = {name for visit in work.visits(problem, plan) for name, _ in attendance.get(visit, ())}

        def belongs(employee: Employee) -> bool:
            if self.team and not _is_among(self.team, [employee.team]):
                return False
            if self.skill and not _is_among(self.skill, (skill.name for skill in employee.skills)):
                return False
            return not work or employee.name in at_work or (not self.type and _is_among(self.area, employee.areas))

        return [employee.name for employee in problem.employees if belongs(employee)]


NO_FILTER = Filter()


def _is_among(word: str, words: Iterable[str]) -> bool:
    return any(other == word or folded(other) == folded(word) for other in words)


def _distinct(words: Iterable[str]) -> list[str]:
    """Each in the spelling in which it comes first."""
    found: dict[str, str] = {}
    for word in filter(None, dict.fromkeys(words)):
        found.setdefault(folded(word), word)
    return sorted(found.values(), key=natural_key)
