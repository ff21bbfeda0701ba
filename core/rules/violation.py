"""A broken rule."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Visit


@dataclass(frozen=True, slots=True)
class Violation:
    rule: str  # a short, stable name, such as "skills"
    message: str
    employee: str = ""
    visit: str = ""
    day: date | None = None
    excess: int = field(default=0, compare=False)  # the seconds by which it is broken, where the message does not say


def new_or_worse(before: Iterable[Violation], after: Iterable[Violation]) -> list[Violation]:
    known = {violation: violation.excess for violation in sorted(before, key=lambda violation: violation.excess)}
    return [violation for violation in after if violation.excess > known.get(violation, -1)]


def called(visit: Visit, word: str = "visit") -> str:
    """Its name in a message. A bare id, which may be just a number, has the word before it."""
    name = full_name_of(visit)
    return f"{word} {name}" if name == visit.id else name
