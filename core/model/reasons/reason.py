"""What all reasons share, and those that planning did not find."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from typing import ClassVar

from core.model.clock import WEEKDAYS, day_text
from core.model.wanted.wish import Wish
from core.model.words import listed


@dataclass(frozen=True)
class Narrowing:
    """What a site asks of those who come, where that rules someone out."""

    area: str
    wishes: tuple[Wish, ...]

    def __str__(self) -> str:
        facts = [f"is in {self.area}"] if self.area else []
        facts += [f"wishes {quoted_wishes(self.wishes)}"] if self.wishes else []
        return f"The site {listed(facts)}, which rules others out."


def quoted_wishes(wishes: tuple[Wish, ...]) -> str:
    return listed(f'"{wish}"' for wish in wishes)


@dataclass(frozen=True)
class Reason:
    is_new: ClassVar[bool] = False  # planning has not seen the visit as it now is
    wants_people: ClassVar[bool] = False  # more people with its skills would let it in
    narrowing: Narrowing | None = field(default=None, kw_only=True)  # of the people of whom it speaks
    is_old: bool = field(default=False, kw_only=True)  # visits that were in its way may have been moved since

    def __str__(self) -> str:
        text = f"{self._sentence()} {self.narrowing}" if self.narrowing else self._sentence()
        return f"Visits have moved, so there may be room now. When it was last tried: {text}" if self.is_old else text

    def is_about_the_work_of(self, people: Collection[str]) -> bool:
        """Whether it may no longer hold once these have fewer visits."""
        return False

    def _sentence(self) -> str:
        raise NotImplementedError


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

    def _sentence(self) -> str:
        return self.text


@dataclass(frozen=True)
class NotPlannedYet(Reason):
    is_new = True

    def _sentence(self) -> str:
        return "Not planned yet."


@dataclass(frozen=True)
class NewSincePlanning(Reason):
    is_new = True

    def _sentence(self) -> str:
        return "The data has changed since the plan was made. Press Plan, or find it a slot."


@dataclass(frozen=True)
class NoRoomWhereMoved(Reason):
    is_new = True

    def _sentence(self) -> str:
        return "It did not fit where it was moved to. Press Plan, or find it a slot."


@dataclass(frozen=True)
class StillLooking(Reason):
    is_new = True

    def _sentence(self) -> str:
        return "Still looking for a place."


@dataclass(frozen=True)
class NotTried(Reason):
    is_new = True

    def _sentence(self) -> str:
        return "The time ran out before it was tried. Plan again, with more time."


@dataclass(frozen=True)
class TakenOut(Reason):
    def _sentence(self) -> str:
        return "Taken out by hand."


@dataclass(frozen=True)
class MadeWay(Reason):
    other: str
    name: str = field(default="", compare=False)  # by which people know the other. Older projects have none

    def _sentence(self) -> str:
        return f"It made way for {self.name or self.other}, which has a higher priority."


@dataclass(frozen=True)
class ItsDayHasPassed(Reason):
    def _sentence(self) -> str:
        return "Its day has passed. Mark it, or carry it forward, under History."


@dataclass(frozen=True)
class NotForItsTerritory(Reason):
    def _sentence(self) -> str:
        return "Whoever has the site lacks the skills or the licence, or may not go there."


def stated(text: str) -> Reason:
    """A file has only the sentence. Those that bear on planning are known by it."""
    known = NotPlannedYet(), NewSincePlanning(), NotTried(), TakenOut()
    return next((reason for reason in known if str(reason) == text), Stated(text))
