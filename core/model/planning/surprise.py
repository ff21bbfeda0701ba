"""Visits that need more skills than were booked (Anoshkina, essay 3)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.skill import Skill

Counts = NDArray[np.int64]


class SkillGrid:
    """Each skill at each level is an element, at which a visit may turn out to need one more person."""

    def __init__(self, problem: Problem) -> None:
        held = [
            skill
            for skills in (*(e.skills for e in problem.employees), *(v.needs for v in problem.visits))
            for skill in skills
        ]
        levels = range(1, max((skill.level for skill in held), default=0) + 1)
        self.elements = [Skill(name, level) for name in sorted({skill.name for skill in held}) for level in levels]

    def needed(self, needs: Sequence[Skill]) -> Counts:
        return np.array(
            [sum(n.name == element.name and n.level >= element.level for n in needs) for element in self.elements], int
        )

    def held(self, team: Sequence[Employee]) -> Counts:
        return np.array([sum(member.holds(element) for member in team) for element in self.elements], int)

    def prices(self, needs: Sequence[Skill]) -> Counts:
        """What each surprise takes from a budget: more for a higher level, and for a skill that was not booked."""
        booked = {need.name for need in needs}
        return np.array([2 * element.level - (element.name in booked) for element in self.elements], int)

    def price_of_failure(self, team: Sequence[Employee], needs: Sequence[Skill]) -> int:
        """The cheapest surprises that the team cannot meet."""
        spare = np.maximum(-1, self.held(team) - self.needed(needs))
        return int(((spare + 1) * self.prices(needs)).min(initial=10**6))


def worst_case(prices: Sequence[int], budget: int) -> int:
    """The most visits that a budget of surprises can make fail. Each counts the same, so the cheapest go first."""
    return int((np.sort(prices).cumsum() <= budget).sum())
