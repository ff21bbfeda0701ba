"""What keeps a visit out of this plan: the other visits, the pins, or what has happened by now."""

from collections.abc import Collection
from dataclasses import dataclass, field
from enum import StrEnum

from core.model.clock import length_text
from core.model.reasons.reason import Days, Reason
from core.model.words import counted, listed

_LONGER_TRIPS = "Longer days, or more flights or nights, may let it in: see Plan > Trips and evenings."


@dataclass(frozen=True)
class _Crowded(Reason):
    """Other visits are in its way."""

    def is_about_the_work_of(self, people: Collection[str]) -> bool:
        return bool(people)


@dataclass(frozen=True)
class TooLate(Reason):
    def _sentence(self) -> str:
        return "The time by which it had to start has passed."


@dataclass(frozen=True)
class NobodyOnTheDaysLeft(Reason):
    wants_people = True

    def _sentence(self) -> str:
        return "Nobody qualified works on the days that are left for it."


@dataclass(frozen=True)
class AllPinned(Reason):
    def _sentence(self) -> str:
        return "Every day on which it could be done is pinned."


@dataclass(frozen=True)
class FollowsAnUnplannedOne(Reason):
    other: str
    name: str = field(default="", compare=False)  # by which people know the other. Older projects have none

    def _sentence(self) -> str:
        return f"It must follow {self.name or self.other}, which is not planned."


@dataclass(frozen=True)
class TooNearToItsSeries(_Crowded):
    def _sentence(self) -> str:
        return "Every day on which it could be done is too near to another visit of its series."


@dataclass(frozen=True)
class TooNearToAnotherThere(_Crowded):
    gap: int
    others: tuple[str, ...]  # as people call them
    is_any_held: bool = False

    def _sentence(self) -> str:
        remedy = "Release what is held there, widen" if self.is_any_held else "Widen"
        return (
            f"The site needs {length_text(self.gap)} between visits, which leaves it no time beside "
            f"{listed(self.others, most=4)}. {remedy} their times, or lower Min minutes between visits."
        )


@dataclass(frozen=True)
class Clash(Reason):
    visit: str
    others: tuple[str, ...]
    employee: str
    days: Days
    names: tuple[str, ...] = field(default=(), compare=False)  # by which people know the visit and the others

    def is_about_the_work_of(self, people: Collection[str]) -> bool:
        return self.employee in people

    def _sentence(self) -> str:
        own, *others = self.names or (self.visit, *self.others)
        return (
            f"{own} and {listed(others)} are fixed to {self.employee}, who cannot keep "
            f"{'both' if len(self.others) == 1 else 'them all'} around {self.days.text()}. "
            "Free one of them, or change its date."
        )


@dataclass(frozen=True)
class KeptAsSlack(Reason):
    percent: float

    def _sentence(self) -> str:
        return (
            f"It fits only into the {self.percent:g}% of Time slack after other visits. Find a slot can put it there."
        )


@dataclass(frozen=True)
class NoRoomFound(_Crowded):
    """Where too many are left out to examine each."""

    wants_people = True

    def _sentence(self) -> str:
        return "No room was found for it. Find a slot says what would make room."


@dataclass(frozen=True)
class NoRoomAsLinked(_Crowded):
    links: tuple[str, ...]  # each in words

    def _sentence(self) -> str:
        return f"Nobody qualified has room at a time when {listed(self.links)}."


@dataclass(frozen=True)
class NoRunOfDays(_Crowded):
    takes: int
    is_a_trip: bool = False  # for someone who may go
    wants_people = True

    def _sentence(self) -> str:
        takes = f"It takes {length_text(self.takes)}, and nobody qualified"
        if self.is_a_trip:
            return f"{takes} has room for that many days running and for the trip. {_LONGER_TRIPS}"
        return f"{takes} is free for that many days running."


class Obstacle(StrEnum):
    """What stands in the way of a visit even with nothing else to do."""

    DAY = "day"
    TRIP = "trip"
    CREW = "crew"
    REST_OF_THE_DAY = "rest of the day"
    KEPT_WORK = "kept work"


@dataclass(frozen=True)
class DoesNotFit(Reason):
    obstacle: Obstacle
    people: tuple[str, ...]
    days: Days
    off: tuple[str, ...] = ()  # who could, but for their time off

    def _sentence(self) -> str:
        who, days = listed(self.people) if len(self.people) <= 3 else "anyone qualified", self.days.text()
        return (
            _are_off(self.off)
            + {
                Obstacle.DAY: f"It does not fit the hours, travel, breaks and limits of {who} on {days}.",
                Obstacle.TRIP: f"It is too far for the flights, nights and hours of {who} on {days}. "
                "See Plan > Trips and evenings.",
                Obstacle.CREW: f"No crew that covers it can be formed on {days}. A crew needs the same Start and "
                "hours, and the same days if it stays together all week.",
                Obstacle.REST_OF_THE_DAY: f"It can no longer be reached and done in time by {who}.",
                Obstacle.KEPT_WORK: f"It does not fit around what is pinned, done or under way for {who} on {days}.",
            }[self.obstacle]
        )


def _are_off(people: tuple[str, ...]) -> str:
    return f"{listed(people, most=3)} {'has' if len(people) == 1 else 'have'} time off. " if people else ""


class Limit(StrEnum):
    VISITS_PER_WEEK = "Max visits per week"
    VISITS_PER_DAY = "Max visits per day"
    HOURS_PER_WEEK = "Max hours per week"
    CAPACITY = "Capacity"


@dataclass(frozen=True)
class Busy(Reason):
    """These people could do it on these days, but for their other visits."""

    people: tuple[str, ...]
    days: Days
    off: tuple[str, ...]  # who else could, but for their time off
    wants_people = True

    def is_about_the_work_of(self, people: Collection[str]) -> bool:
        return any(name in people for name in self.people)

    @property
    def _they_are(self) -> str:
        if len(self.people) > 2:
            return f"{_are_off(self.off)}All {counted(len(self.people), 'qualified employee')} who could go are"
        only, are = "Of the others, only" if self.off else "Only", "is" if len(self.people) == 1 else "both are"
        return f"{_are_off(self.off)}{only} {listed(self.people)} could go, and {are}"


@dataclass(frozen=True)
class Full(Busy):
    def _sentence(self) -> str:
        return f"{self._they_are} full on {self.days.text()}."


@dataclass(frozen=True)
class BusyAtItsTime(Busy):
    def _sentence(self) -> str:
        return f"{self._they_are} busy at the time at which it must start."


@dataclass(frozen=True)
class AtTheirLimits(Busy):
    limits: tuple[Limit, ...]

    def _sentence(self) -> str:
        return f"{self._they_are} at the limit of {listed(self.limits, 'or')}."


@dataclass(frozen=True)
class NoRoomForTheTrip(Busy):
    def _sentence(self) -> str:
        return f"{self._they_are} without room for the trip on {self.days.text()}. {_LONGER_TRIPS}"


@dataclass(frozen=True)
class NoTeamIsFree(Busy):
    size: int

    def _sentence(self) -> str:
        return (
            f"{_are_off(self.off)}No {self.size} people who cover it have room at the same time on {self.days.text()}."
        )


@dataclass(frozen=True)
class NoCrewIsFree(Busy):
    is_protected: bool

    def _sentence(self) -> str:
        return (
            f"{_are_off(self.off)}No crew that covers it has room on {self.days.text()}, and none can be made of those "
            "who are free." + " A lower Protection budget may let it in." * self.is_protected
        )
