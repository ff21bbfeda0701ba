"""Who meets a client's wish."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from core.model.wanted.employee import Employee
from core.model.wanted.extras import extra_headings
from core.model.wanted.site import Site
from core.model.wanted.wish import Wish
from core.model.words import folded

_BETWEEN_ITEMS = re.compile(r"[;,/&\n]| and ")
_SAME_AS = {
    **dict.fromkeys(("f", "woman", "women"), "female"),
    **dict.fromkeys(("m", "man", "men"), "male"),
}
_FIELDS = {
    "Team": lambda employee: employee.team,
    "Transport": lambda employee: employee.transport.value,
    "Skills": lambda employee: "; ".join(skill.name for skill in employee.skills),
}


def columns_to_wish_by(employees: Iterable[Employee]) -> list[str]:
    return list(dict.fromkeys((*extra_headings(employees), *_FIELDS)))


def cells_of(employee: Employee, column: str) -> list[str]:
    """What the staff list says of them under that heading."""
    own = [text for heading, text in employee.extras if folded(heading) == folded(column)]
    return own + [
        text for heading, cell in _FIELDS.items() if folded(heading) == folded(column) and (text := cell(employee))
    ]


def meets(employee: Employee, wish: Wish) -> bool:
    """Skills count whether or not they have expired, so for a given day pass the employee `with_skills_of` it."""
    return any(not _items(cell).isdisjoint(map(_meaning, wish.any_of)) for cell in cells_of(employee, wish.column))


def _meaning(word: str) -> str:
    return _SAME_AS.get(folded(word), folded(word))


@lru_cache(10_000)
def _items(cell: str) -> frozenset[str]:
    """The cell as a whole, and each item if it is a list."""
    return frozenset(map(_meaning, (cell, *_BETWEEN_ITEMS.split(cell))))


def unmet(team: Sequence[Employee], site: Site, free_seats: int = 0) -> list[Wish]:
    """The wishes that these people go against, whoever takes the free seats."""
    return [
        wish
        for wish in site.wishes
        if not (
            (free_seats or any(meets(member, wish) for member in team))
            if wish.is_one_enough
            else all(meets(member, wish) for member in team)
        )
    ]
