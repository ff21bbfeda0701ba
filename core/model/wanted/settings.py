"""The office's settings. Speeds and distances are in its own distance unit."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from core.model.wanted.trip_answer import TripAnswer

KM_PER_MILE = 1.609344


class DistanceUnit(StrEnum):
    KM = "km"
    MILES = "miles"


class Goal(StrEnum):
    COST = "cost"
    FEWEST_PEOPLE = "fewest people"
    EARLIEST_FINISH = "earliest finish"
    SHORTEST_LONGEST_DAY = "shortest longest day"
    LEAST_WORKING_TIME = "least working time"
    EVEN_WORKLOAD = "even workload"


class Continuity(StrEnum):
    """Whom a site prefers when its Preferred cell is empty."""

    OFF = "off"
    LAST_VISITOR = "last visitor"
    TERRITORY = "territory"


class SkillUse(StrEnum):
    SIMULTANEOUS = "simultaneous"
    SEQUENTIAL = "sequential"


class Protection(StrEnum):
    """Against visits that turn out to need more skills than were booked."""

    OFF = "off"
    EACH_VISIT = "each visit"
    ALL_VISITS = "all visits"


@dataclass(frozen=True, slots=True, order=True)
class RushHour:
    weekday: int
    starts: int
    ends: int  # past 24:00 where it lasts over midnight
    per_cent: float  # by which driving takes longer


@dataclass(frozen=True, slots=True)
class PostcodeArea:
    name: str
    postcodes: tuple[str, ...]  # or their beginnings, as `tidy_postcode` writes them


@dataclass(frozen=True, slots=True)
class Settings:
    first_day: date | None = None
    days: int = 7
    goal: Goal = Goal.COST
    continuity: Continuity = Continuity.OFF
    distance_unit: DistanceUnit = DistanceUnit.KM
    currency: str = ""
    time_zones: bool = False
    areas_by_postcode: tuple[PostcodeArea, ...] = ()
    min_time_between_visits: int = 0  # at one site, from the end of one to the start of the next on that day
    printed_columns: tuple[str, ...] = ()  # of the office's own
    speed: float | None = None
    road_factor: float = 1.3
    bike_speed: float | None = None
    walk_speed: float | None = None
    transit_speed: float | None = None
    max_drive_time: int | None = None
    hub_radius: float | None = None
    unpaid_commute: int = 0
    parking: int = 0
    traffic: tuple[RushHour, ...] = ()
    prints_maps: bool = False
    check_in: int = 3600
    after_arrival: int = 1800
    booking_margin: int = 0
    cost_per_rental_day: float = 0.0
    cost_per_day_away: float = 0.0
    cost_per_further_person: float = 0.0
    cost_per_hour_of_drift: float = 0.0
    round_starts_to: int = 0
    promise_window: int = 7200
    office_name: str = ""
    logo: str = ""  # a PNG picture in base64. It is set in the window alone
    prints_codes: bool = False
    prints_travel: bool = True
    prints_contacts: bool = True
    prints_notes: bool = True
    cost_per_distance: float = 0.3
    cost_per_bike_distance: float = 0.05
    cost_per_walk_distance: float = 0.0
    cost_per_transit_distance: float = 0.2
    cost_per_travel_hour: float = 25.0
    cost_per_night: float = 100.0
    cost_per_overtime_hour: float = 40.0
    cost_per_late_hour: float = 40.0
    cost_per_hour_of_worst_lateness: float = 0.0
    cost_per_missed_preference: float = 15.0
    cost_per_visit_outside_area: float | None = None  # None: it is not allowed
    cost_per_day_early: float = 10.0
    cost_per_day_late: float = 20.0
    cost_per_crew_change: float = 0.0
    crews: bool = False
    max_crew_size: int | None = None
    crew_tolerance: int = 1800
    steady_crews: bool = False
    skill_use: SkillUse = SkillUse.SIMULTANEOUS
    extra_time_per_missing_person: int = 1800
    protection: Protection = Protection.OFF
    protection_budget: int | None = None
    time_slack: float = 0.0  # per cent of each duration
    days_around_due: int = 8
    class_weights: tuple[float, ...] = (3.0, 2.0, 1.0)  # empty: strictly class by class
    cluster_distance: float | None = None
    respect_regions: bool = True
    respect_depots: bool = False
    respect_skills: bool = True
    trip_answer: TripAnswer = TripAnswer()  # noqa: RUF009 (frozen). It is set in the window alone

    @property
    def km_per_unit(self) -> float:
        return KM_PER_MILE if self.distance_unit is DistanceUnit.MILES else 1.0

    @property
    def hub_radius_km(self) -> float:
        return 300 * KM_PER_MILE if self.hub_radius is None else self.hub_radius * self.km_per_unit

    def due_date_cost(self, due: date | None, day: date) -> float:
        late = (day - due).days if due else 0
        return late * self.cost_per_day_late if late > 0 else -late * self.cost_per_day_early
