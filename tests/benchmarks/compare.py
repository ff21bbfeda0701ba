"""Fieldweek, PyVRP and VROOM on public instances, one after another with the same wall time and cores.

    python -m tests.benchmarks.compare FOLDER --seconds 10 60 --seeds 3 --out docs

FOLDER has a folder for each set, and best-known.csv with the columns File and Cost. Runs are kept
in --log, so that a long comparison can be made in parts. The table and the chart cover all of it.
"""

import argparse
import json
import platform
from collections import defaultdict
from importlib.metadata import version
from itertools import product
from pathlib import Path
from statistics import fmean

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readout import read_plan
from core.engine.running.budget import SearchLimit, cores
from core.engine.search import Search
from core.planners.checked_plan import checked
from core.planners.warm_up import warm_up
from core.planners.week.planner import plan_week
from core.rules.unplanned_reasons import explained
from core.travel.legs import Travel
from resources import VERSION
from tests.benchmarks.instances import best_known, read_instance
from tests.benchmarks.peers import pyvrp_routes, run_peer, vroom_routes

SETS = "solomon", "homberger", "site-dependent", "multi-depot"
SOLVERS = {"Fieldweek": None, "PyVRP": pyvrp_routes, "VROOM": vroom_routes}


def cost_of(result):
    return None if result.violations or result.plan.unplanned else result.plan.cost.total


def solve(solver, problem, seconds, seed):
    """The checked cost, or None if not everything is planned within the rules. And the seconds taken."""
    if solver == "Fieldweek":
        return cost_of(plan_week(problem, SearchLimit(seconds, seed=seed))), seconds
    routes, taken = run_peer(SOLVERS[solver], problem, seconds, seed) or ({}, seconds)
    search = Search(arrays := ProblemArrays(Travel(problem)), 0)
    search.adopt(
        [(arrays.first_task[visit], arrays.shifts_of[name, 0][0]) for name, own in routes.items() for visit in own]
    )
    return cost_of(checked(problem, explained(Travel(problem), read_plan(arrays, search.routes)))), taken


def run(options):
    instances = {path: best for path, best in best_known(options.folder).items() if path.parent.name in options.sets}
    done = {(r["file"], r["solver"], r["seconds"], r["seed"]) for r in read_log(options.log)}
    warm_up()
    for seconds, seed, (path, best) in product(options.seconds, range(options.seeds), instances.items()):
        for solver in options.solvers:
            if (path.name, solver, seconds, seed) in done or (seed and solver == "VROOM"):  # which has no seed
                continue
            cost, taken = solve(solver, problem := read_instance(path), seconds, seed)
            row = {"set": path.parent.name, "file": path.name, "solver": solver, "seconds": seconds, "seed": seed}
            row["gap"] = cost and 100 * (cost / best - 1)
            if solver == "VROOM" and cost:
                ours = solve("Fieldweek", problem, taken, 0)[0]
                row |= {
                    "taken": taken,
                    "is_beaten": bool(ours and ours < cost - 1e-6),
                    "is_matched": bool(ours and ours < cost + 1e-6),
                }
            print(row, flush=True)
            with options.log.open("a") as log:
                print(json.dumps(row), file=log)


def read_log(path):
    return [json.loads(line) for line in path.read_text().splitlines()] if path.exists() else []


def summed_up(rows):
    """For each set, time and solver: the mean gap of each seed, and a remark."""
    groups = defaultdict(list)
    for row in rows:
        groups[row["set"], row["seconds"], row["solver"]].append(row)
    for key, own in groups.items():
        valid = [row for row in own if row["gap"] is not None]
        means = [
            fmean(row["gap"] for row in valid if row["seed"] == seed) for seed in sorted({row["seed"] for row in valid})
        ]
        remarks = [f"{len(own) - len(valid)} of {len(own)} not valid"] * (len(valid) < len(own))
        if key[2] == "VROOM" and valid:
            beaten, matched = (sum(row[name] for row in valid) for name in ("is_beaten", "is_matched"))
            remarks.append(f"in its own time, beaten on {beaten} and equalled on {matched - beaten} of {len(valid)}")
        yield key, means, "; ".join(remarks), len({row["file"] for row in own}), max(row["gap"] or 0 for row in own)


def write_table(rows, path):
    versions = ", ".join(
        [f"Fieldweek {VERSION}", *(f"{name} {version(name)}" for name in ("numba", "pyvrp", "pyvroom"))]
    )
    about = Path("/proc/cpuinfo").read_text().splitlines() if Path("/proc/cpuinfo").exists() else []
    processor = next((line.split(": ")[1] for line in about if line.startswith("model name")), platform.processor())
    lines = [
        "# Benchmarks\n",
        "Per cent above the best known cost: the mean over a set, with the lowest and highest seed's mean.",
        "`python -m tests.benchmarks.compare` writes this page, and [the figures](figures.md) give the method.\n",
        f"{versions}, Python {platform.python_version()}, {cores()} cores of {processor}.\n",
        (
            "| Set | Instances | Seconds | Solver | Seeds | Mean | Spread | Worst run | Note "
            "|\n|---|--:|--:|---|--:|--:|---|--:|---|"
        ),
    ]
    for (name, seconds, solver), means, remark, count, worst in sorted(summed_up(rows)):
        spread = f"{min(means):z.2f} to {max(means):z.2f}" if len(means) > 1 else ""
        figures = f"{fmean(means):z.2f} | {spread} | {worst:z.2f}" if means else "| |"
        lines.append(f"| {name} | {count} | {seconds:g} | {solver} | {len(means)} | {figures} | {remark} |")
    path.write_text("\n".join([*lines, "\n![Cost against time](pictures/benchmarks.png)\n"]))


def write_chart(rows, path):
    from matplotlib.figure import Figure

    figure, times = Figure((11, 2.9), layout="constrained"), sorted({row["seconds"] for row in rows})
    partial = {(row["set"], row["seconds"], row["solver"]) for row in rows if row["gap"] is None}
    results = sorted(result for result in summed_up(rows) if result[0] not in partial)  # their means do not compare
    sets = [name for name in SETS if any(row["set"] == name for row in rows)]
    solvers = [name for name in SOLVERS if any(row["solver"] == name for row in rows)]
    for name, axes in zip(sets, figure.subplots(1, len(sets), squeeze=False)[0], strict=True):
        for n, solver in enumerate(solvers):
            points = [(key[1], fmean(means)) for key, means, *_ in results if (key[0], key[2]) == (name, solver)]
            axes.plot([x for x, _ in points], [y for _, y in points], f"C{n}{'os^'[n]}-", label=solver)
        axes.set(title=name, xlabel="seconds", ylabel="% above best known", xscale="log", ylim=(0, None))
        axes.set_xticks(times, [f"{seconds:g}" for seconds in times])
        axes.minorticks_off()
    figure.axes[0].legend()
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sets", nargs="*", default=SETS)
    parser.add_argument("--solvers", nargs="+", default=list(SOLVERS), choices=SOLVERS)
    parser.add_argument("--seconds", nargs="+", type=float, default=[10.0, 60.0])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--log", type=Path, default=Path("benchmarks.jsonl"))
    parser.add_argument("--out", type=Path, help="the folder of the docs")
    run(arguments := parser.parse_args())
    if arguments.out:
        write_table(read_log(arguments.log), arguments.out / "benchmarks.md")
        write_chart(read_log(arguments.log), arguments.out / "pictures" / "benchmarks.png")
