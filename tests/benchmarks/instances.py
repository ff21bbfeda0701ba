"""The public routing and home-care instances, as Problems whose cost is the benchmark's own objective.

Travel times are cut to whole seconds, so a published solution stays feasible and may cost up to 0.1% less.
"""

import csv
import json

import numpy as np

from core.model.clock import DAY, HOUR, MINUTE
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, Transport
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.skill import Skill
from core.model.wanted.transport import Measure, TravelTable
from core.model.wanted.visit import Link, LinkKind, Visit
from tests.problems import MONDAY

MORNING = 6 * HOUR


def best_known(folder):
    with (folder / "best-known.csv").open() as file:
        return {folder / row["File"]: float(row["Cost"]) for row in csv.DictReader(file)}


def read_instance(path):
    return _home_care(json.loads(path.read_text())) if path.suffix == ".json" else _routing(*_sections(path))


def _problem(employees, visits, seconds, links=(), **rates):
    names = tuple(map(str, range(len(seconds))))
    table = TravelTable.of(Measure.SECONDS, Transport.CAR, names, np.floor(seconds + 1e-6))
    settings = Settings(MONDAY, 1, cost_per_distance=0.0, **rates)
    return Problem(
        tuple(employees),
        tuple(map(Site, names)),
        tuple(visits),
        tuple(links),
        travel_tables=(table,),
        settings=settings,
    )


def _sections(path):
    lines = [line.split() for line in path.read_text().replace(":", " : ").splitlines() if line.strip()]
    if path.suffix == ".txt":  # Solomon's own format
        (vehicles, capacity), *nodes = ([float(word) for word in words] for words in lines if words[0].isdigit())
        columns = {
            "NODE_COORD": slice(1, 3),
            "DEMAND": slice(3, 4),
            "TIME_WINDOW": slice(4, 6),
            "SERVICE_TIME": slice(6, 7),
        }
        return {"TYPE": "VRPTW", "VEHICLES": vehicles, "CAPACITY": capacity}, {
            k: [n[own] for n in nodes] for k, own in columns.items()
        }
    header, sections = {words[0]: words[-1] for words in lines if ":" in words}, {}
    for words in lines:
        if words[0].endswith("_SECTION"):
            rows = sections[words[0].removesuffix("_SECTION")] = []
        elif words[0].isdigit():
            rows.append([float(word) for word in words[1:]])
    return header, sections


def _routing(header, data):
    unit, origin = (10, 0) if header["TYPE"] == "VRPTW" else (MINUTE, MORNING)
    points, fleet = np.array(data["NODE_COORD"]), range(int(header["VEHICLES"]))
    windows = [[origin + round(time * unit) for time in row] for row in data["TIME_WINDOW"]]
    depots = [int(row[0]) - 1 for row in data.get("VEHICLES_DEPOT", [[1]] * len(fleet))]
    allowed = [set(row) for row in data.get("VEHICLES_ALLOWED_CLIENTS", ())]
    needs = [
        (Skill(str([n for n in fleet if node + 1 in allowed[n]])),) if allowed else () for node in range(len(points))
    ]
    clients, longest = range(max(depots) + 1, len(points)), header.get("VEHICLES_MAX_DURATION")
    employees = (
        Employee(
            f"E{n}",
            str(depots[n]),
            skills=tuple(sorted({needs[c][0] for c in clients if allowed and c + 1 in allowed[n]})),
            work_from=windows[depots[n]][0],
            work_to=windows[depots[n]][1],
            max_time_per_day=longest and round(float(longest) * unit),
            capacity=data["CAPACITY"][n][0] if "CAPACITY" in data else float(header["CAPACITY"]),
        )
        for n in fleet
    )
    service = data.get("SERVICE_TIME") or [[float(header["SERVICE_TIME"])]] * len(points)
    visits = (
        Visit(
            f"V{c}",
            str(c),
            round(service[c][0] * unit),
            needs[c],
            earliest_start=windows[c][0],
            latest_start=windows[c][1],
            load=data["DEMAND"][c][0],
        )
        for c in clients
    )
    return _problem(
        employees, visits, np.linalg.norm(points[:, None] - points, axis=2) * unit, cost_per_travel_hour=HOUR / unit
    )


def _home_care(data):
    """The objective is a third of travel, total lateness and worst lateness, in minutes."""
    usual, visits, links = {own["id"]: own["default_duration"] for own in data["services"]}, [], []
    for n, patient in enumerate(data["patients"], 1):
        window = dict(
            zip(
                ("earliest_start", "latest_start"),
                (MORNING + round(t * MINUTE) for t in patient["time_window"]),
                strict=True,
            )
        )
        for care in patient["required_caregivers"]:
            seconds = round(care.get("duration", usual[care["service"]]) * MINUTE)
            visits.append(
                Visit(f"V{len(visits)}", str(n), seconds, (Skill(care["service"]),), may_be_late=True, **window)
            )
        if len(patient["required_caregivers"]) == 2:
            gaps = [round(gap * MINUTE) for gap in patient["synchronization"].get("distance", ())]
            links.append(Link(visits[-2].id, visits[-1].id, LinkKind.AFTER_START if gaps else LinkKind.TOGETHER, *gaps))
    carers = (
        Employee(c["id"], "0", skills=tuple(map(Skill, c["abilities"])), work_from=MORNING, work_to=DAY - MINUTE)
        for c in data["caregivers"]
    )
    rates = dict.fromkeys(("cost_per_travel_hour", "cost_per_late_hour", "cost_per_hour_of_worst_lateness"), 20.0)
    return _problem(carers, visits, np.array(data["distances"]) * MINUTE, links, **rates)
