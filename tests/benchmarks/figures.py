"""The figures of docs/figures.md, other than the comparison with the peers. Run each alone:

    python -m tests.benchmarks.figures NAME [ARGUMENT...]

An argument is the name of a sample, a public instance or their folder, or a number of seconds.
"""

import json
import random
import resource
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import fmean

import numpy as np

from core.actions.replanning import sick_leave, ways_to_replan
from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, Transport
from core.model.wanted.settings import Goal, Protection, RushHour
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.model.words import in_order
from core.planners.edits.differences import changed_people, differences
from core.planners.edits.replanning import replan
from core.planners.month.calls import plan_calls
from core.planners.month.maintenance import plan_maintenance
from core.planners.progress import ProgressListener
from core.planners.territories import Model
from core.planners.territories.planner import plan_territories
from core.planners.warm_up import warm_up
from core.planners.week import plan_week
from core.planners.what_if import WhatIf, the_seven
from core.planners.what_if.stress import Stress, SurpriseKind, stress_test
from core.travel.estimate import estimate_for, great_circle_table
from storage.formats.report import write_report
from storage.inputs import import_into
from storage.reports.office.data import DataReport
from storage.spreadsheets.findings import Answers
from tests.benchmarks.instances import best_known, read_instance
from tests.problems import at, sample
from tests.recipes import as_in_the_survey, crew_instance, territories_drawn_anew


@contextmanager
def timed(what):
    began = time.perf_counter()
    yield
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{what}: {time.perf_counter() - began:.3f} s, {megabytes:.0f} MB at most", flush=True)


def told(result):
    left, cost = len(result.plan.unplanned), result.plan.cost.total
    print(f"{result.figures.planned} planned, {left} not, cost {cost:.1f}, {len(result.violations)} faults")
    return result


def times(problem, count):
    """So many copies of everyone and everything, each site moved by up to a few kilometres."""
    rng, employees, sites, visits = random.Random(0), [], [], []
    for n in range(count):
        for s in problem.sites:
            moved = {
                "latitude": round(s.latitude + rng.uniform(-0.03, 0.03), 5),
                "longitude": round(s.longitude + rng.uniform(-0.03, 0.03), 5),
            }
            sites.append(replace(s, name=f"{s.name}/{n}", employee=s.employee and f"{s.employee}/{n}", **moved))
        employees += [replace(e, name=f"{e.name}/{n}", start=f"{e.start}/{n}") for e in problem.employees]
        visits += [
            replace(v, id=f"{v.id}/{n}", site=f"{v.site}/{n}", employees=tuple(f"{e}/{n}" for e in v.employees))
            for v in problem.visits
        ]
    time_off = tuple(off for off in problem.time_off if not off.employee)
    return replace(
        problem, employees=in_order(employees), sites=in_order(sites), visits=in_order(visits), time_off=time_off
    )


def week(name, seconds, copies="1"):
    """A sample, or so many copies of it."""
    problem, firsts = times(sample(name), int(copies)) if copies != "1" else Project(sample(name)).week, []

    def report(progress):
        if progress.sketch and not progress.sketch.plan.unplanned:
            firsts.append(time.perf_counter() - began)
        if progress.stage not in stages:
            stages[progress.stage] = round(time.perf_counter() - began, 1)

    began, stages = time.perf_counter(), {}
    with timed("plan"):
        told(plan_week(problem, SearchLimit(float(seconds)), ProgressListener(report, wants_plans=True)))
    print("first full plan after", firsts[:1], "s. The stages began at", stages)


def over_time(*seconds):
    """Cost against time, for weeks of several kinds."""
    plain = sample("technicians")
    rush = tuple(RushHour(day, a * HOUR, b * HOUR, 30) for day in range(5) for a, b in ((7, 9), (16, 18)))
    weeks = {
        "plain": plain,
        "overloaded": replace(plain, employees=plain.employees[:20], time_off=()),
        "traffic": replace(plain, settings=replace(plain.settings, traffic=rush)),
        "timetable": sample("consultants"),
        "crews": crew_instance(0, 500, 100),
    }
    for (name, problem), limit in product(weeks.items(), seconds):
        print(f"{name}, {limit} s", end=": ")
        told(plan_week(problem, SearchLimit(float(limit))))


def what_ifs():
    with timed("the seven what-ifs"):
        asking = WhatIf(Project(sample("consultants")))
        told(asking.compare(the_seven(asking.base)).base)


def home_care(folder, seconds):
    gaps = []
    for path, best in best_known(Path(folder)).items():
        if path.suffix == ".json":
            gaps.append(
                100 * (told(plan_week(read_instance(path), SearchLimit(float(seconds)))).plan.cost.total / best - 1)
            )
            print(f"{path.stem}: {gaps[-1]:.2f}%", flush=True)
    print(f"mean {fmean(gaps):.2f}%, worst {max(gaps):.2f}%")


def survey(*paths):
    for path in map(Path, paths):
        print(path.stem, end=": ")
        told(plan_week(as_in_the_survey(read_instance(path), 0, 20), SearchLimit(10)))


def estimate(*paths):
    """Home-care instances with coordinates, whose real times are withheld."""
    for path in map(Path, paths):
        data = json.loads(path.read_text())
        points = [place["location"][::-1] for place in (*data["central_offices"], *data["patients"])]
        guess = estimate_for(Problem(), Transport.CAR).seconds_table(great_circle_table(points, points))
        real = 60 * np.array(data["distances"])
        print(f"{path.stem}: median error {np.median(np.abs(guess / real.clip(1) - 1)[real > 0]):.1%}")


def calls():
    month, rng = sample("sales-month"), random.Random(0)
    employees = tuple(
        replace(month.employees[0], name=f"E{n}", min_visits_per_day=14, max_visits_per_day=17) for n in range(20)
    )
    models = [site for site in month.sites if site.visits_per_month]
    sites = [
        replace(
            model,
            name=f"C{n}",
            employee=f"E{n % 20}",
            latitude=13 + rng.uniform(-0.1, 0.1),
            longitude=77.6 + rng.uniform(-0.1, 0.1),
            duration=1800,
        )
        for n in range(1200)
        for model in [rng.choice(models)]
    ]
    with timed("20 employees with 60 sites each"):
        plan = plan_calls(
            replace(
                month,
                employees=employees,
                sites=(Site("Office", latitude=13, longitude=77.6), *sites),
                time_off=tuple(replace(o, employee="") for o in month.time_off),
            )
        )
    print(len(plan.calls), "calls, proved the most even:", plan.is_proved)


def territories():
    problem = times(sample("territories"), 10)
    with timed("ten times the sites and the technicians"):
        plan = plan_territories(problem)
    print(
        f"cost {plan.cost:.0f}, mean trip {plan.mean_trip:.1f}, "
        f"{len(list(plan.terms.violations(plan.employee_of)))} faults"
    )


def territories_anew(draws="3"):
    for problem in map(territories_drawn_anew, range(int(draws))):
        plan, core = plan_territories(problem), plan_territories(problem, SearchLimit(15), model=Model.CORE)
        print(f"{plan.cost / core.cost - 1:.2%} dearer, mean trip {plan.mean_trip:.1f} against {core.mean_trip:.1f}")


def maintenance():
    problem = sample("territories")
    problem = plan_territories(problem).accepted_in(problem)
    with timed("8 days either side"):
        told(plan_maintenance(replace(problem, settings=replace(problem.settings, days_around_due=8))).checked)


def urgent():
    problem = crew_instance(0, 500, 100)
    jobs = [replace(v, priority=1, earliest_start=None, latest_start=None) for v in problem.visits[:5]]
    plan = told(plan_week(problem.without({job.id for job in jobs}), SearchLimit(5))).plan
    with timed("five urgent jobs"):
        after = told(replan(problem.with_records(jobs), plan, at(0, 9))).plan
    print(
        sum(job.id in after.attendance for job in jobs),
        "got in, and",
        len(plan.attendance.keys() - after.attendance.keys()),
        "were dropped",
    )


def sick(name="care-agency", count="20"):
    """Each of so many employees in turn is sick for three days from Tuesday morning, in a published week."""
    project, now, rows = Project(sample(name)), at(1, 6, 30), []
    plan = plan_week(project.week, SearchLimit(iterations=40_000, threads=2)).plan
    project = project.with_published(plan)
    for employee in project.week.employees[: int(count)]:
        began = time.perf_counter()
        ways = ways_to_replan(project, now, sick_leave(employee, now, 3))
        seconds, after = time.perf_counter() - began, ways[0].result.checked
        changes = differences(plan, after.plan)
        shared = {n for each in changes if each.before and employee.name in each.before.team for n in each.before.team}
        lost, people = sum(not each.after for each in changes), set(changed_people(plan, after.plan)) - {employee.name}
        rows.append((lost, len(people), len(people & shared), len(after.violations), len(ways), seconds))
    print("visits lost, colleagues disturbed, of whom shared a visit, faults, proposals, seconds")
    print("in all:", np.sum(rows, axis=0).round(1), "at most:", np.max(rows, axis=0).round(1))


def robust(seconds):
    for protection in Protection:
        problems = (
            crew_instance(seed, 20, 20, windows=False, goal=Goal.EARLIEST_FINISH, protection=protection)
            for seed in range(3)
        )
        plans = [plan_week(problem, SearchLimit(float(seconds))) for problem in problems]
        means = (
            fmean(stress_test(own, Stress(overrun=0, slow_travel=0, kind=kind)).successes.mean() for own in plans)
            for kind in SurpriseKind
        )
        print(
            protection,
            fmean(own.figures.planned for own in plans),
            "planned, and surviving",
            *(f"{mean:.1f}" for mean in means),
        )
    plan = plan_week(sample("technicians"), SearchLimit(2))
    with timed("1,000 replays"):
        stress_test(plan)


def overloaded():
    """Far more visits than people, with 5 s of search."""
    rng = random.Random(0)
    for count, people in ((6000, 30), (50_000, 100)):
        places = ((33 + 0.6 * rng.random(), -97 + 0.6 * rng.random()) for _ in range(count // 2))
        sites = [Site(f"S{n}", latitude=north, longitude=east) for n, (north, east) in enumerate(places)]
        opens = (rng.choice((8, 10, 13)) * 3600 for _ in range(count))
        visits = (
            Visit(f"V{n}", rng.choice(sites).name, earliest_start=t, latest_start=t + 10_800)
            for n, t in enumerate(opens)
        )
        problem = Problem(*map(in_order, ((Employee(f"E{n}", f"S{n}") for n in range(people)), sites, visits)))
        stages = {}
        listener = ProgressListener(lambda progress, at=stages: at.setdefault(progress.stage, time.perf_counter()))
        with timed(f"{count:,} visits for {people} people"):
            plan_week(problem, SearchLimit(5), listener)
        print(f"The search took {stages['Checking the plan'] - stages['Planning']:.1f} s.")


def two_years():
    """A project with 104 planned weeks of the care agency."""
    from datetime import timedelta

    from storage.project.file import ProjectFile, create_project

    project = Project(sample("care-agency"))
    project = project.with_plan(plan_week(project.week, SearchLimit(iterations=200)).plan)
    first = project.plan
    for weeks in range(1, 104):
        later = timedelta(7 * weeks)

        def moved(step, later=later):
            day = step.visit.split()[3] if step.visit else ""
            visit = step.visit.replace(day, str(first.first_day.fromisoformat(day) + later)) if day else ""
            return replace(step, start=step.start + later, end=step.end + later, visit=visit)

        itineraries = tuple(replace(each, steps=tuple(map(moved, each.steps))) for each in first.itineraries)
        project = project.with_plan(replace(first, first_day=first.first_day + later, itineraries=itineraries))
    with tempfile.TemporaryDirectory() as folder:
        create_project(path := Path(folder) / "office.fieldweek", project)
        with timed("Opening"):
            file = ProjectFile(path)
        for days in (7, 14):  # the first save also makes a backup
            with timed("Saving an edit"):
                file.save(file.project.at(project.problem.first_day + timedelta(days)))
        with timed("Gathering the next week"):
            print(len(file.project.week.visits), "visits")
        file.close()


def importing():
    for copies in (10, 100):
        with tempfile.TemporaryDirectory() as folder:
            write_report(DataReport(times(sample("technicians"), copies)), source := Path(folder) / "sheets", None)
            with timed(f"{copies},000 visits into a new project"):
                import_into(Path(folder) / "office.fieldweek", [source], Answers())


if __name__ == "__main__":
    warm_up()
    globals()[sys.argv[1]](*sys.argv[2:])
