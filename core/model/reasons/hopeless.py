"""What keeps a visit out of every plan of these days, whatever else is planned."""

from dataclasses import dataclass, field
from datetime import date
from enum import Enum

from core.model.clock import DAY, clock_text, day_text, length_text
from core.model.reasons.reason import Days, Reason, quoted_wishes
from core.model.wanted.skill import Skill
from core.model.wanted.wish import Wish
from core.model.words import counted, listed


@dataclass(frozen=True)
class Hopeless(Reason):
    pass


@dataclass(frozen=True)
class ForLaterDays(Hopeless):
    first: date

    def _sentence(self) -> str:
        return f"It may not start before {day_text(self.first)} {self.first.year}, after the days planned."


@dataclass(frozen=True)
class ForEarlierDays(Hopeless):
    last: date

    def _sentence(self) -> str:
        return f"It had to be done by {day_text(self.last)} {self.last.year}, before the days planned."


@dataclass(frozen=True)
class NoDayLeft(Hopeless):
    def _sentence(self) -> str:
        return "Each of the days planned on which it could be has passed, or is too near to another of its series."


@dataclass(frozen=True)
class NoLocation(Hopeless):
    site: str

    def _sentence(self) -> str:
        return f"{self.site} has no location. Give it coordinates, a postcode or a town."


@dataclass(frozen=True)
class NoEmployees(Hopeless):
    def _sentence(self) -> str:
        return "There are no employees yet."


@dataclass(frozen=True)
class TooFewWithASkill(Hopeless):
    skill: Skill
    needed: int
    holders: int
    wants_people = True

    def _sentence(self) -> str:
        if not self.holders:
            return f"Nobody has {self.skill}."
        return f"It needs {self.needed} people with {self.skill}, and only {self.holders} can offer it."


@dataclass(frozen=True)
class NobodyHasAll(Hopeless):
    skills: tuple[Skill, ...]
    wants_people = True

    def _sentence(self) -> str:
        return f"Nobody has all of {listed(map(str, self.skills))}. Try it with two People."


@dataclass(frozen=True)
class FixedToSomeoneUnqualified(Hopeless):
    employee: str
    lacks: tuple[Skill, ...]

    def _sentence(self) -> str:
        return f"It is fixed to {self.employee}, who lacks {listed(map(str, self.lacks))}."


@dataclass(frozen=True)
class Barred(Hopeless):
    people: tuple[str, ...]
    is_fixed: bool  # to them. Otherwise they are all who have the skills

    def _sentence(self) -> str:
        if self.is_fixed:
            return f"It is fixed to {listed(self.people)}, who is not allowed at this site."
        return f"Everyone with the skills is barred from this site: {listed(self.people)}."


@dataclass(frozen=True)
class Unlicensed(Hopeless):
    region: str
    fixed_to: str = ""

    def _sentence(self) -> str:
        who = f"It is fixed to {self.fixed_to}, who is not" if self.fixed_to else "Nobody with the skills is"
        return f"{who} licensed in {self.region or 'a site without a region'}."


@dataclass(frozen=True)
class OutsideTheirAreas(Hopeless):
    area: str
    fixed_to: str = ""
    is_served: bool = True  # by someone, who cannot take this visit

    def _sentence(self) -> str:
        if self.fixed_to:
            fact = f"It is fixed to {self.fixed_to}, who does not serve {self.area}."
        else:
            fact = f"It is in {self.area}, which nobody {'who could do it ' * self.is_served}serves."
        return f"{fact} Add {self.area} to Areas under Employees, or set a Cost per visit outside area."


@dataclass(frozen=True)
class WishForNoColumn(Hopeless):
    wish: Wish
    columns: tuple[str, ...]  # that there are

    def _sentence(self) -> str:
        return (
            f'The site wishes "{self.wish}", but no employee has anything under {self.wish.column}. '
            f"Fill that column of Employees, or wish by {listed(self.columns, 'or', most=8)}."
        )


@dataclass(frozen=True)
class NobodyMeetsTheWish(Hopeless):
    wish: Wish
    found: tuple[str, ...]  # what the column does hold

    def _sentence(self) -> str:
        found = listed((f'"{cell}"' for cell in self.found), most=5)
        return f'The site wishes "{self.wish}", which nobody meets. Under {self.wish.column}, Employees has {found}.'


@dataclass(frozen=True)
class WishesRuleThemOut(Hopeless):
    wishes: tuple[Wish, ...]
    fixed_to: str = ""

    def _sentence(self) -> str:
        wishes, them = quoted_wishes(self.wishes), "that" if len(self.wishes) == 1 else "them all"
        if self.fixed_to:
            return f"It is fixed to {self.fixed_to}, but the site wishes {wishes}."
        return f"The site wishes {wishes}, and nobody who could do it meets {them}."


@dataclass(frozen=True)
class NotCoveredByThoseAllowed(Hopeless):
    lacking: tuple[Skill, ...]
    wants_people = True

    def _sentence(self) -> str:
        return f"Those who may go there cannot cover {listed(map(str, self.lacking))}."


@dataclass(frozen=True)
class TooFewMayAttend(Hopeless):
    needed: int
    able: int
    wants_people = True

    def _sentence(self) -> str:
        return f"It needs {self.needed} people, and only {self.able} may attend."


@dataclass(frozen=True)
class LargerThanACrew(Hopeless):
    needed: int
    most: int

    def _sentence(self) -> str:
        return f"It needs {self.needed} people, and Max crew size is {self.most}."


@dataclass(frozen=True)
class NoSharedStart(Hopeless):
    def _sentence(self) -> str:
        return "No crew can cover it: those who could do not share a Start."


@dataclass(frozen=True)
class ClosedOnItsDays(Hopeless):
    days: Days

    def _sentence(self) -> str:
        which = "the only day allowed" if len(self.days.dates) == 1 else "all the days allowed"
        return f"The site is closed on {which}, {self.days.text()}."


@dataclass(frozen=True)
class ClosedAtItsTime(Hopeless):
    first: int
    last: int

    def _sentence(self) -> str:
        return f"The site is closed from {clock_text(self.first)} to {clock_text(self.last % DAY)}, when it must start."


@dataclass(frozen=True)
class ClosesTooSoon(Hopeless):
    takes: int
    open_for: int

    def _sentence(self) -> str:
        times = f"{length_text(self.takes)}, and the site stays open for {length_text(self.open_for)}"
        return f"It takes {times} at most from when it may start."


@dataclass(frozen=True)
class PastEveryonesHours(Hopeless):
    ends: int

    def _sentence(self) -> str:
        return (
            f"It lasts until {clock_text(self.ends)}, and nobody who could do it has working hours that "
            "hold it. Evenings until, under Employees, lets people stay for such visits."
        )


@dataclass(frozen=True)
class TooFar(Hopeless):
    nearest: str
    seconds: int

    def _sentence(self) -> str:
        return (
            f"It is too far to get there, do it and be back within the day: {self.nearest}, the nearest who could do "
            f"it, is {length_text(self.seconds)} away. Widen Travel from and Travel until, or allow nights away under "
            "Plan > Trips and evenings."
        )


class Need(Enum):
    """What someone who is qualified must also have, in the order in which it is looked for."""

    WORKING_DAY = "working day"
    VALID_SKILLS = "valid skills"
    CAPACITY = "capacity"
    HOURS = "hours"
    REACH = "reach"
    WAY_BACK = "way back"


@dataclass(frozen=True)
class NobodyCan(Hopeless):
    need: Need
    people: tuple[str, ...]  # the qualified ones, or the one to whom it is fixed
    is_fixed: bool
    team_size: int
    days: Days
    load: float = 0.0

    def _sentence(self) -> str:
        does, does_not, what = {
            Need.WORKING_DAY: ("works", "does not work", f"on {self.days.text('or')}"),
            Need.VALID_SKILLS: ("has", "does not have", "skills that have not expired by then"),
            Need.CAPACITY: ("can", "cannot", f"carry a load of {self.load:g}"),
            Need.HOURS: ("has", "does not have", "working hours that hold it"),
            Need.REACH: ("can", "cannot", "get there within Max drive hours, or fly there"),
            Need.WAY_BACK: ("can", "cannot", "get there, do it and be back within the day"),
        }[self.need]
        if self.is_fixed:
            return f"It is fixed to {self.people[0]}, who {does_not} {what}."
        if self.team_size > 1:
            return f"It needs {self.team_size} people, and no such team {does} {what}."
        if len(self.people) == 1:
            return f"{self.people[0]}, the only one who may do it, {does_not} {what}."
        return f"None of the {counted(len(self.people), 'qualified employee')} {does} {what}."


@dataclass(frozen=True)
class Off(Hopeless):
    """They could do it but for their time off."""

    people: tuple[str, ...]
    days: Days
    is_fixed: bool
    wants_people = True

    def _sentence(self) -> str:
        are_off = f"{'has' if len(self.people) == 1 else 'have'} time off on {self.days.text()}"
        if self.is_fixed:
            return f"It is fixed to {listed(self.people)}, who {are_off}."
        return f"{listed(self.people)} {are_off}, and nobody else can do it then."


@dataclass(frozen=True)
class LinksContradict(Hopeless):
    links: tuple[str, ...]  # each in words

    def _sentence(self) -> str:
        if len(self.links) == 1:
            return f"This link cannot be kept: {self.links[0]}."
        return f"These links contradict each other: {'; '.join(self.links)}."


@dataclass(frozen=True)
class GoesWithAHopelessOne(Hopeless):
    other: str
    name: str = field(default="", compare=False)  # by which people know the other. Older projects have none

    def _sentence(self) -> str:
        return f"It goes with {self.name or self.other}, which cannot be planned."


@dataclass(frozen=True)
class GoesOnBeyondTheDays(Hopeless):
    takes: int
    first: date

    def _sentence(self) -> str:
        takes, first = length_text(self.takes), day_text(self.first)
        return f"It takes {takes}, and would go on after the days shown. Set First day to {first} to plan it."
