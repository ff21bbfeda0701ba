"""What all reasons share, and those that planning did not find."""

from dataclasses import dataclass
from datetime import date
from typing import ClassVar

from core.model.clock import WEEKDAYS, day_text
from core.model.words import listed


@dataclass(frozen=True)
class Reason:
    is_new: ClassVar[bool] = False  # planning has not seen the visit as it now is
    wants_people: ClassVar[bool] = False  # more people with its skills would let it in


@dataclass(frozen=True)
class Days:
    dates: tuple[date, ...]  # in order
    are_of_one_week: bool  # so that a weekday names them

    def text(self, last: str = "and") -> str:
        dates = self.dates
        names = [WEEKDAYS[day.weekday()] if self.are_of_one_week else day_text(day) for day in dates]
        if len(dates) > 2 and (dates[-1] - dates[0]).days == len(dates) - 1:
            return f"{names[0]} to {names[-1]}"
        if len(dates) > 3 and not self.are_of_one_week:
            return f"the {len(dates)} days possible from {names[0]} to {names[-1]}"
        return listed(names, last)


@dataclass(frozen=True)
class Stated(Reason):
    """In the words of a plan file, or of an earlier release."""

    text: str
    wants_people = True  # for all that is known

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class NotPlannedYet(Reason):
    is_new = True

    def __str__(self) -> str:
        return "Not planned yet."


@dataclass(frozen=True)
class NewSincePlanning(Reason):
    is_new = True

    def __str__(self) -> str:
        return "The data has changed since the plan was made. Press Plan, or find it a slot."


@dataclass(frozen=True)
class StillLooking(Reason):
    is_new = True

    def __str__(self) -> str:
        return "Still looking for a place."


@dataclass(frozen=True)
class NotTried(Reason):
    is_new = True

    def __str__(self) -> str:
        return "The time ran out before it was tried. Plan again, with more time."


@dataclass(frozen=True)
class TakenOut(Reason):
    def __str__(self) -> str:
        return "Taken out by hand."


@dataclass(frozen=True)
class MadeWay(Reason):
    other: str

    def __str__(self) -> str:
        return f"It made way for {self.other}, which has a higher priority."


@dataclass(frozen=True)
class ItsDayHasPassed(Reason):
    def __str__(self) -> str:
        return "Its day has passed. Mark it, or carry it forward, under History."


@dataclass(frozen=True)
class NotForItsTerritory(Reason):
    def __str__(self) -> str:
        return "Whoever has the site lacks the skills or the licence, or is not allowed."


def stated(text: str) -> Reason:
    """A file has only the sentence. Those that bear on planning are known by it."""
    known = NotPlannedYet(), NewSincePlanning(), NotTried(), TakenOut()
    return next((reason for reason in known if str(reason) == text), Stated(text))
