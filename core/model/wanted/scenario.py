"""A what-if: a named list of changes on top of the live data."""

from dataclasses import dataclass
from enum import StrEnum


class ChangeKind(StrEnum):
    TRAIN = "train"  # without an employee everyone, and without a skill in all skills
    HIRE = "hire"  # at a site, with an employee's hours and caps, and all skills
    RELOCATE = "relocate"
    FLIGHTS = "flights"  # Max flights becomes the number
    AVAILABILITY = "availability"  # Max visits per week changes by the number
    PULL_FORWARD = "pull forward"  # later weeks' visits may fill what is spare
    FREE = "free"  # a fixed visit, or all, may go to anyone on any day


@dataclass(frozen=True, slots=True)
class Change:
    kind: ChangeKind
    employee: str = ""
    what: str = ""  # the skill, the site or the visit
    number: int = 0

    def __str__(self) -> str:
        who, level = self.employee or "everyone", f" at level {self.number}" if self.number > 1 else ""
        return {
            ChangeKind.TRAIN: f"Train {who} in {self.what + level if self.what else 'every skill'}",
            ChangeKind.HIRE: f"Hire someone near {self.what}",
            ChangeKind.RELOCATE: f"Relocate {who} near {self.what}",
            ChangeKind.FLIGHTS: f"Allow {self.employee or 'all who fly'} {self.number} flights a week",
            ChangeKind.AVAILABILITY: f"Give {who} {self.number:+} visits a week",
            ChangeKind.PULL_FORWARD: "Fill spare capacity with later weeks' visits",
            ChangeKind.FREE: f"Free {self.what or 'the fixed visits'}",
        }[self.kind]


@dataclass(frozen=True, slots=True)
class Scenario:
    name: str
    changes: tuple[Change, ...] = ()
