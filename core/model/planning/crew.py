"""How long a visit takes a crew (Anoshkina, essay 4)."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from core.model.wanted.employee import Employee
from core.model.wanted.settings import Settings, SkillUse
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Visit


class Contribution(NamedTuple):
    share: float  # of one person's work: their level over the lowest level needed, in their best skill
    skills: frozenset[str]  # the needed skills that they hold at any level
    most: int  # how many people those skills can keep busy


def contribution(employee: Employee, needs: Sequence[Skill]) -> Contribution:
    lowest = {need.name: need.level for need in sorted(needs, reverse=True)}
    shares = {
        skill.name: min(1.0, skill.level / lowest[skill.name]) for skill in employee.skills if skill.name in lowest
    }
    return Contribution(max(shares.values(), default=0.0), frozenset(shares), sum(n.name in shares for n in needs))


def effective_size(crew: Sequence[Employee], needs: Sequence[Skill]) -> float:
    """Those who bring the same skills count for no more than the work that there is in them."""
    shares: dict[tuple[frozenset[str], int], float] = defaultdict(float)
    for member in crew:
        brought = contribution(member, needs)
        shares[brought.skills, brought.most] += brought.share
    return sum(min(share, most) for (_, most), share in shares.items())


def extra_time(settings: Settings, crew: Sequence[Employee], visit: Visit) -> int:
    """With sequential use of skills, the seconds added for each need that has no person of its own."""
    if not settings.crews or settings.skill_use is SkillUse.SIMULTANEOUS:
        return 0
    missing = max(0.0, len(visit.needs) - effective_size(crew, visit.needs))
    return int(missing * settings.extra_time_per_missing_person + 0.5001)
