"""Instances by the recipes of the papers."""

import math
import random
from dataclasses import replace

from core.model.clock import HOUR, MINUTE
from core.model.wanted.settings import Goal
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Link, LinkKind, Visit
from core.model.words import in_order
from tests.problems import person, sample, with_minutes


def on_a_plane(rng, count, size=30):
    points = {str(n): (rng.uniform(0, size), rng.uniform(0, size)) for n in range(count + 1)}
    return {a: {b: math.ceil(math.dist(points[a], points[b])) for b in points} for a in points}


def crew_instance(seed, jobs, people, *, windows=True, **settings):
    """Anoshkina's: three skills of three levels, up to two people in each, and windows of three hours."""
    rng = random.Random(seed)

    def held():
        levels = {k: 1 + (up := rng.random() < 0.5) + (up and rng.random() < 0.25) for k in "ABC" if rng.random() < 0.5}
        return tuple(Skill(k, int(level)) for k, level in levels.items()) or held()

    def needs():
        found = []
        for k in "ABC":
            counts = [rng.randint(0, 2)]
            for _ in range(2):
                counts.append(max(0, rng.choice((0, counts[-1] - 1, counts[-1]))))
            found += [Skill(k, sum(count > n for count in counts)) for n in range(counts[0])]
        return tuple(sorted(found)) or needs()

    def job(n):
        opens = 6 * HOUR + rng.randint(0, 300) * MINUTE
        window = {"earliest_start": opens, "latest_start": opens + 3 * HOUR} if windows else {}
        return Visit(f"V{n}", str(n), rng.randint(30, 60) * MINUTE, needs(), **window)

    employees = [person(f"E{n}", skills=held(), work_from=6 * HOUR, work_to=15 * HOUR) for n in range(people)]
    usual = {"crews": True, "goal": Goal.FEWEST_PEOPLE, "cost_per_travel_hour": 0.0}
    return with_minutes(on_a_plane(rng, jobs), employees, [job(n + 1) for n in range(jobs)], **usual | settings)


def as_in_the_survey(problem, seed, employees):
    """A tenth of the visits for two people, and a quarter linked, where the two windows allow that kind of link."""
    rng, visits = random.Random(seed), list(problem.visits)
    visits = [replace(v, people=2 if rng.random() < 0.1 else None, load=0.0) for v in visits]
    kinds = [LinkKind.TOGETHER, LinkKind.OVERLAP, LinkKind.AFTER_START]
    waiting, links = rng.sample(visits, len(visits)), []
    while len(links) < max(1, len(visits) // 8) and len(waiting) > 1:
        first = waiting.pop()
        (opens, closes), kind = first.start_window, rng.choices(kinds, (35, 35, 30))[0]
        second = next(
            (v for v in waiting if max(opens, v.start_window[0]) + 2 * v.duration < min(closes, v.start_window[1])),
            None,
        )
        if second:
            waiting.remove(second)
            least, most = rng.choice(((1, None), (0, 2), (1, 2))) if kind is LinkKind.AFTER_START else (0, None)
            links.append(Link(first.id, second.id, kind, least * first.duration, most and most * first.duration))
    staff = (replace(problem.employees[0], name=f"E{n}", capacity=None) for n in range(employees))
    return replace(problem, employees=in_order(staff), visits=tuple(visits), links=in_order(links))


def territories_drawn_anew(seed):
    """The sample's depots and staff. Its towns have other sizes, and each site has other work."""
    problem, rng = sample("territories"), random.Random(seed)
    depots = [site for site in problem.sites if not site.visits_per_year]
    models, sites = [site for site in problem.sites if site.visits_per_year], []
    towns = {site.city: site for site in models}
    weights = [rng.paretovariate(0.9) * (15 if any(d.city == town for d in depots) else 1) for town in towns]
    for n, town in enumerate(rng.choices(list(towns.values()), weights, k=len(models))):
        north, east = (degrees + rng.gauss(0, 0.05) for degrees in town.point)
        place = {"city": town.city, "region": town.region, "latitude": north, "longitude": east}
        sites.append(replace(rng.choice(models), name=f"Site {n}", employee="", keep=False, **place))
    return replace(problem, sites=in_order([*depots, *sites]))
