"""PyVRP and VROOM on a Problem. Each gives routes, which Fieldweek's checker then judges."""

import multiprocessing
import time
from collections import defaultdict
from datetime import timedelta

import numpy as np

from core.engine.running.budget import cores
from core.model.clock import DAY

BARRED = 2**40


def run_peer(solver, problem, seconds, seed):
    """The cheapest routes of one process on each core, or None after a time-out. VROOM has its own threads."""
    jobs = [(problem, seconds, seed * cores() + n) for n in range(cores() if solver is pyvrp_routes else 1)]
    with multiprocessing.get_context("spawn").Pool(len(jobs)) as pool:
        try:
            found = pool.starmap_async(solver, jobs).get(2 * seconds + 30)
        except multiprocessing.TimeoutError:
            return None
    return min(found, key=lambda own: own[0])[1:]


def pyvrp_routes(problem, seconds, seed):
    import pyvrp

    times, kinds = problem.travel_tables[0].values.astype(np.int64), defaultdict(list)
    for e in problem.employees:
        kinds[e.start, e.skills, e.capacity].append(e)
    profiles, distances = list(dict.fromkeys(skills for _, skills, _ in kinds)), []
    for skills in profiles:
        distances.append(times.copy())
        distances[-1][:, [int(v.site) for v in problem.visits if not set(v.needs) <= set(skills)]] = BARRED
        np.fill_diagonal(distances[-1], 0)
    depots = sorted({int(e.start) for e in problem.employees})
    fleets = [
        pyvrp.VehicleType(
            len(own),
            [int(e.capacity)],
            *[depots.index(int(e.start))] * 2,
            tw_early=e.work_from,
            tw_late=e.work_to,
            shift_duration=e.max_time_per_day or DAY,
            profile=profiles.index(e.skills),
        )
        for own in kinds.values()
        for e in own[:1]
    ]
    clients = [
        pyvrp.Client(
            int(v.site), [int(v.load)], service_duration=v.duration, tw_early=v.earliest_start, tw_late=v.latest_start
        )
        for v in problem.visits
    ]
    locations = [pyvrp.Location(0, 0) for _ in times]
    data = pyvrp.ProblemData(
        locations, clients, [pyvrp.Depot(n) for n in depots], fleets, distances, [times] * len(profiles)
    )
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed, collect_stats=False)
    spare = [list(own) for own in kinds.values()]
    routes = {
        spare[route.vehicle_type()].pop().name: [problem.visits[stop.idx].id for stop in route if stop.is_client()]
        for route in result.best.routes()
    }
    return result.cost(), routes, result.runtime


def vroom_routes(problem, seconds, _seed):
    """It stops by itself, or at the limit. It has no longest day, so plans with one may break the rules."""
    import vroom

    given, skills = vroom.Input(), {name: n for n, name in enumerate(problem.skill_names)}
    given.set_durations_matrix("car", problem.travel_tables[0].values.astype(np.uint32))
    for n, e in enumerate(problem.employees):
        hours = vroom.TimeWindow(e.work_from, e.work_to)
        given.add_vehicle(
            vroom.Vehicle(
                n,
                int(e.start),
                int(e.start),
                capacity=[int(e.capacity)],
                skills={skills[s.name] for s in e.skills},
                time_window=hours,
            )
        )
    for n, v in enumerate(problem.visits):
        windows = [vroom.TimeWindow(v.earliest_start, v.latest_start)]
        given.add_job(
            vroom.Job(
                n,
                int(v.site),
                default_service=v.duration,
                delivery=[int(v.load)],
                skills={skills[s.name] for s in v.needs},
                time_windows=windows,
            )
        )
    began, routes = time.monotonic(), defaultdict(list)
    steps = given.solve(5, cores(), timeout=timedelta(seconds=seconds)).routes
    for step in steps[steps["type"] == "job"].itertuples():
        routes[problem.employees[step.vehicle_id].name].append(problem.visits[step.id].id)
    return 0, dict(routes), time.monotonic() - began
