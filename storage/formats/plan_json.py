"""The plan as JSON, format 1."""

import json
from dataclasses import asdict
from datetime import date, datetime
from pathlib import Path
from typing import Any

from core.model.planning.plan import Cost, Itinerary, Pin, Plan, Step, StepKind, Unplanned
from core.model.planning.problem import Problem
from core.model.reasons.reason import stated
from core.planners.checked_plan import CheckedPlan
from core.rules.advice import advice_on
from core.rules.trips import leg_of
from core.travel.gate_times import GateTimes, gate_times
from core.travel.legs import Travel
from storage.errors import FileError
from storage.files import cause

FORMAT = 1
_FIELDS = {
    "visit": "visit",
    "mode": "mode",
    "from": "origin",
    "to": "destination",
    "from_hub": "from_hub",
    "to_hub": "to_hub",
    "number": "number",
}
_REQUIRED = {StepKind.VISIT: ("visit",), StepKind.TRAVEL: ("from", "to")}


def cost_json(cost: Cost) -> dict[str, float]:
    return {name: round(value, 2) for name, value in {"total": cost.total, **asdict(cost)}.items()}


def plan_json(checked: CheckedPlan) -> dict[str, Any]:
    plan = checked.plan
    content = {
        "format": FORMAT,
        "first_day": plan.first_day.isoformat(),
        "days": plan.days,
        "cost": cost_json(plan.cost),
        "figures": asdict(checked.figures) | {"distance": round(checked.figures.distance, 1)},
        "itineraries": [
            {
                "employee": each.employee,
                "steps": [_step_json(checked.travel, each.employee, step) for step in each.steps],
            }
            for each in plan.itineraries
        ],
        "unplanned": [{"visit": left.visit, "reason": str(left.reason)} for left in plan.unplanned],
        "pins": [{name: str(value) for name, value in asdict(pin).items() if value} for pin in plan.pins],
    }
    if advice := advice_on(checked.travel, plan):
        content["advice"] = [each.message for each in advice]
    if plan.planned_by_steady_crews is not None:
        content["planned_without_crew_changes"] = plan.planned_by_steady_crews
    if marks := plan.baselines:
        manual = {
            "cost": cost_json(marks.manual_cost),
            "planned": marks.manual_planned,
            "flights": marks.manual_flights,
        }
        bound = None if marks.trip_bound is None else round(marks.trip_bound, 2)
        content |= {
            "manual_procedure": manual,
            "trip_model": {"bound_on_fares_and_fees": bound, "most_hubs": marks.most_hubs},
        }
    return content


def _step_json(travel: Travel, name: str, step: Step) -> dict[str, Any]:
    named: dict[str, Any] = {key: value for key, field in _FIELDS.items() if (value := getattr(step, field))}
    leg = leg_of(travel, travel.problem.employee[name], step) if step.is_flight else None
    if leg and not (leg.misses_departure and step.leaves):
        named |= _gates_json(gate_times(travel, step, leg))
    elif step.leaves and step.arrives:
        named |= {"leaves": step.leaves.isoformat(), "arrives": step.arrives.isoformat()}
    if step.share < 1:
        named |= {"share": step.share, "goes_on": step.goes_on}
    return {"kind": step.kind.value, **named, "start": step.start.isoformat(), "end": step.end.isoformat()}


def _gates_json(gates: GateTimes) -> dict[str, Any]:
    segments = [
        {
            "from_hub": plane.origin,
            "to_hub": plane.destination,
            "leaves": plane.leaves.isoformat(),
            "arrives": plane.arrives.isoformat(),
            "number": plane.number,
        }
        for plane in gates.planes
    ]
    times = {"leaves": gates.leaves.isoformat(), "arrives": gates.arrives.isoformat(), "changes": gates.changes}
    return times | ({"segments": segments} if segments else {"estimated": True})


def read_json(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except OSError as error:
        raise FileError.about(path, f"It cannot be read. {cause(error)}") from error
    except (ValueError, RecursionError) as error:
        raise FileError.about(path.name, f"It is not JSON: {error}.") from error


def read_plan_file(path: Path, problem: Problem) -> tuple[Plan, float | None]:
    """The plan, and the total cost that it states."""
    reader = _Reader(problem)
    try:
        return reader.plan(read_json(path))
    except KeyError as error:
        raise FileError.about(path.name, f"{reader.place} has no {json.dumps(error.args[0])}.") from error
    except (TypeError, AttributeError) as error:
        raise FileError.about(path.name, f"{reader.place} does not have the shape that the format gives it.") from error
    except ValueError as error:
        raise FileError.about(path.name, f"{reader.place}: {error}.") from error


class _Reader:
    """`place` says where the reading has got to."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.place = problem, "The plan"

    def plan(self, content: Any) -> tuple[Plan, float | None]:
        if content.get("format", FORMAT) != FORMAT:
            raise ValueError(f"its format is {content['format']}, and this Fieldweek reads format {FORMAT}")
        itineraries = tuple(self._itinerary(n, each) for n, each in enumerate(content["itineraries"], 1))
        self.place = "An unplanned visit"
        reasons = ((str(left["visit"]), str(left.get("reason", ""))) for left in content.get("unplanned", ()))
        unplanned = tuple(Unplanned(visit, stated(reason)) for visit, reason in reasons if reason)
        self.place = "A pin"
        pins = tuple(
            Pin(pin.get("visit", ""), pin.get("employee", ""), date.fromisoformat(pin["day"]) if "day" in pin else None)
            for pin in content.get("pins", ())
        )
        self.place = "The plan"
        total = content.get("cost", {}).get("total")
        first_day = date.fromisoformat(content.get("first_day", self.problem.first_day.isoformat()))
        plan = Plan(first_day, len(self.problem.days), itineraries, unplanned, pins=pins)
        return plan, None if total is None else float(total)

    def _itinerary(self, number: int, content: Any) -> Itinerary:
        self.place, steps = f"Itinerary {number}", []
        name = str(content["employee"])
        for n, step in enumerate(content["steps"], 1):
            self.place = f"Step {n} of {name}"
            kind = StepKind(step["kind"])
            keys = {*_REQUIRED.get(kind, ()), *(key for key in _FIELDS if key in step)}
            more: dict[str, Any] = {_FIELDS[key]: str(step[key]) for key in keys}
            if "segments" in step or "changes" not in step:  # the gate times of an estimate follow from the step
                more |= {key: self._time(step[key]) for key in ("leaves", "arrives") if key in step}
            if "share" in step:
                more |= {"share": float(step["share"]), "goes_on": bool(step.get("goes_on"))}
                if not 0 < more["share"] <= 1:
                    raise ValueError("its share must be more than 0 and at most 1")
            steps.append(Step(kind, self._time(step["start"]), self._time(step["end"]), **more))
        return Itinerary(name, tuple(steps))

    def _time(self, text: str) -> datetime:
        when = datetime.fromisoformat(text)
        if (when.tzinfo is not None) != self.problem.settings.time_zones:
            raise ValueError(f"{text} must carry a UTC offset if, and only if, Time zones is yes")
        return when
