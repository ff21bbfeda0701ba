"""What is fixed before the search starts: pins, promises, and the part of the week that is over.

Days are numbered from the first day, and times are moments.
"""

from collections.abc import Mapping, Set
from dataclasses import astuple, dataclass, field
from operator import add

from core.model.clock import Span
from core.model.wanted.skill import Skill

ALL_LEVELS = Skill("", 0)  # stands for the sum of a person's levels over all their skills

# For visits with certain needs: how many of a crew must hold each skill, spares included.
Protected = Mapping[tuple[Skill, ...], Mapping[Skill, int]]


@dataclass(frozen=True, slots=True)
class Promise:
    """Where a visit is in a plan that people know of. Moving it has a price."""

    team: tuple[str, ...]
    day: int
    start: int
    is_at_risk: bool = False  # a rule is against it there, or against its day


@dataclass(frozen=True, slots=True)
class Resumption:
    """Someone whose day has begun, and whose plan goes on from where they are."""

    place: str
    day: int  # of their last step
    free_from: int
    left_at: int  # that day's first departure
    visits: int
    load: float
    has_rested: bool
    crew: tuple[str, ...]
    car_hub: str = ""  # where their own car stands
    driven: int = 0  # that day's seconds at the wheel
    shift_from: int | None = None  # the time of day at which their shift began
    is_home: bool = False  # their round is over, but not their shift
    may_leave_car: bool = False  # they may end their trip without it, if the search finds no way back to it


@dataclass(frozen=True, slots=True)
class Used:
    """The part of a week's caps that is spent."""

    visits: int = 0
    seconds: int = 0
    flights: int = 0
    nights: int = 0

    def __add__(self, other: "Used") -> "Used":
        return Used(*map(add, astuple(self), astuple(other)))


@dataclass(frozen=True)
class Commitments:
    now: int = 0
    required: Set[str] = frozenset()  # visits that come before every priority
    start_limits: Mapping[str, Span] = field(default_factory=dict)
    barred: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # employees, by visit
    promises: Mapping[str, Promise] = field(default_factory=dict)
    closed_days: Mapping[str, Set[int]] = field(default_factory=dict)  # by employee
    resumptions: Mapping[str, Resumption] = field(default_factory=dict)
    used: Mapping[tuple[str, int], Used] = field(default_factory=dict)  # by employee and week
    crews: Mapping[tuple[str, int], tuple[str, ...]] = field(default_factory=dict)  # kept, by employee and day
    protected: Protected = field(default_factory=dict)
    used_of_day: Mapping[tuple[str, int], Used] = field(default_factory=dict)  # by employee and day
    not_before: Mapping[str, int] = field(default_factory=dict)  # by employee: shifts that begin earlier are over
    kept_days: Mapping[str, tuple[Span, ...]] = field(default_factory=dict)  # by employee. Rest is owed around them
    kept_at_its_site: Mapping[str, tuple[Span, ...]] = field(default_factory=dict)  # by visit. It keeps its gap to them
    immovable: Set[str] = frozenset()  # visits that keep their time, however close they are to another at their site
    occasions: Mapping[str, str] = field(default_factory=dict)  # as in `spacing`, but also through the visits that stay
    bridging: Set[str] = frozenset()  # employees whose days are one tour, though they lie in two weeks
