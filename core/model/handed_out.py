"""What each employee's calendar was last given, so that whatever has gone since can be cancelled."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True)
class GivenEvent:
    uid: str
    employee: str
    start: datetime
    end: datetime
    title: str
    sequence: int = 0
    is_cancelled: bool = False
