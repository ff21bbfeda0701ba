"""The goal as prices. Its terms weigh so much that money only settles what they leave open."""

from dataclasses import dataclass

from core.engine.layout import Rates
from core.model.clock import HOUR, MINUTE
from core.model.wanted.settings import Goal, Settings

_GOAL_OVER_MONEY = 200  # an hour of the goal against an hour of the dearest thing that money counts
# In hours of driving.
_MOVE_HOURS = 20.0  # a promised visit with other people
_DRIFT_HOURS = 4.0  # each hour of its start
_LEAST_DRIFT_HOURS = 0.05
_PERSON_HOURS = 200  # a person spared counts as so many hours of a goal
_PACKING_PERSON_HOURS = 1.0
_USUAL_DAY, _USUAL_KM_PER_HOUR = 8 * HOUR, 50


@dataclass(frozen=True, slots=True)
class Prices:
    rates: Rates
    per_person: float  # for each employee's week with any visit
    evenness: float  # times an employee's busy seconds squared, over their available seconds
    per_second_saved: float  # what the goal gains from a second less of travel


def prices_for(settings: Settings, has_promises: bool, *, minds_times: bool = True) -> Prices:
    """Without `minds_times`, a promised start only settles what money leaves open."""
    driving = settings.cost_per_travel_hour + settings.cost_per_distance / settings.km_per_unit * _USUAL_KM_PER_HOUR
    hour = max(1.0, driving, settings.cost_per_late_hour, settings.cost_per_overtime_hour)
    weight, has_crews = _GOAL_OVER_MONEY * hour / HOUR, settings.crews
    # With crews, the fewest people then finish as early as they can (Anoshkina, essay 4).
    finishes_early = settings.goal is Goal.EARLIEST_FINISH or (has_crews and settings.goal is Goal.FEWEST_PEOPLE)
    promise = has_promises * (hour if settings.goal is Goal.COST else weight * HOUR)

    def if_goal(goal: Goal, price: float = weight) -> float:
        return price if settings.goal is goal else 0.0

    rates = Rates(
        night=float(settings.cost_per_night + settings.cost_per_day_away),
        day_away=settings.cost_per_day_away,
        rental_day=settings.cost_per_rental_day,
        new_face=settings.cost_per_further_person * (not settings.crews),
        off_usual=settings.cost_per_hour_of_drift / HOUR,
        overtime=settings.cost_per_overtime_hour / HOUR,
        late=settings.cost_per_late_hour / HOUR,
        worst_late=settings.cost_per_hour_of_worst_lateness / HOUR,
        preference=float(settings.cost_per_missed_preference),
        outside=settings.cost_per_visit_outside_area or 0.0,
        finish=weight * finishes_early,
        span=if_goal(Goal.LEAST_WORKING_TIME),
        # The longest day alone gives the search no slope, so every long day is priced a little.
        span_squared=if_goal(Goal.SHORTEST_LONGEST_DAY, weight / 100 / _USUAL_DAY),
        longest=if_goal(Goal.SHORTEST_LONGEST_DAY),
        busy=0.0,
        crew_change=settings.cost_per_crew_change * has_crews * (weight * HOUR / hour if finishes_early else 1.0),
        move=_MOVE_HOURS * promise + has_promises * settings.cost_per_night * 5.0,
        drift=(_DRIFT_HOURS if minds_times else _LEAST_DRIFT_HOURS) * promise / HOUR,
    )
    per_person = if_goal(Goal.FEWEST_PEOPLE, weight * _PERSON_HOURS * HOUR)
    evenness = if_goal(Goal.EVEN_WORKLOAD, weight / 10)
    return Prices(rates, per_person, evenness, rates.finish + rates.span + rates.longest / 20 + evenness / 4)


def packing_prices() -> Prices:
    """Where crews cannot do every visit, what leads to more is sparing people's time, whatever that costs."""
    rates = Rates(*[0.0] * len(Rates._fields))._replace(busy=_GOAL_OVER_MONEY / MINUTE)
    return Prices(rates, rates.busy * _PACKING_PERSON_HOURS * HOUR, 0.0, rates.busy * 3)
