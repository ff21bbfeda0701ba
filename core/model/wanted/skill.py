"""Skills with levels, and what it takes for several people to cover a visit's needs."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, slots=True, order=True)
class Skill:
    """Held by an employee, or needed by a visit. A level includes those below it."""

    name: str
    level: int = 1
    until: date = date.max  # the last day on which an employee holds it

    def __str__(self) -> str:
        return self.name if self.level == 1 else f"{self.name} at level {self.level}"


def headcounts(needs: Iterable[Skill]) -> dict[Skill, int]:
    """How many of those who attend must hold each needed skill at that level or above.

    Within one skill each entry takes another person, so `Gas:3; Gas` asks for one person at
    level 3 and two at level 1.
    """
    entries = list(needs)
    return {need: sum(other.name == need.name and other.level >= need.level for other in entries) for need in entries}


def fewest_people(needs: Sequence[Skill]) -> int:
    return 1 if len(needs) < 2 else max(Counter(need.name for need in needs).values())
