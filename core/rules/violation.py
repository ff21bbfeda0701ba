"""A broken rule."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, slots=True)
class Violation:
    rule: str  # a short, stable name, such as "skills"
    message: str
    employee: str = ""
    visit: str = ""
    day: date | None = None
