"""Small problems whose numbers can be worked out by hand, and random ones that mix every rule."""

import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import numpy as np

from core.actions import replanning
from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR, MINUTE
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, TimeOff, Transport
from core.model.wanted.settings import Goal, PostcodeArea, Settings, SkillUse
from core.model.wanted.site import Opening, Site
from core.model.wanted.skill import Skill
from core.model.wanted.transport import Measure, TravelTable
from core.model.wanted.visit import Link, LinkKind, Visit
from core.model.wanted.wish import Wish
from core.model.words import in_order
from core.planners.week.planner import plan_week
from resources import FOLDER
from storage.spreadsheets.importer import import_files

MONDAY = date(2027, 1, 4)
SAMPLES = FOLDER / "samples"


def at(day, hour, minute=0):
    return datetime.combine(MONDAY + timedelta(day), time(hour, minute))


def sample(name):
    return import_files([SAMPLES / name]).accepted()


def planned(problem, iterations=400, seed=0, starting_point=None):
    return plan_week(problem, SearchLimit(iterations=iterations, seed=seed, threads=1), starting_point=starting_point)


def with_minutes(minutes, employees, visits, links=(), time_off=(), sites=(), **settings):
    """`minutes[a][b]` between sites. A minute of travel costs 1, and nothing else costs anything unless given."""
    names = tuple(sorted(minutes))
    seconds = np.array([[minutes[a][b] * MINUTE for b in names] for a in names], float)
    usual = {"first_day": MONDAY, "days": 1, "cost_per_distance": 0.0, "cost_per_travel_hour": 60.0}
    return Problem(
        in_order(employees),
        in_order(({name: Site(name) for name in names} | {site.name: site for site in sites}).values()),
        in_order(visits),
        in_order(links),
        in_order(time_off),
        travel_tables=(TravelTable.of(Measure.SECONDS, Transport.CAR, names, seconds),),
        settings=Settings(**usual | settings),
    )


def on_a_road(employees, visits, **more):
    """Site "25" is 25 minutes along one straight road."""
    places = {"0", *(v.site for v in visits), *(site for e in employees for site in (e.start, e.end) if site)}
    return with_minutes({a: {b: abs(int(a) - int(b)) for b in places} for a in places}, employees, visits, **more)


def person(name="Ann", start="0", **more):
    return Employee(name, start, **more)


def skills(text):
    """'A2 B1' is skill A at level 2 and B at level 1."""
    return tuple(sorted(Skill(word[0], int(word[1])) for word in text.split()))


def random_problem(seed, *, crews=False):
    rng = random.Random(seed)

    def sometimes(rate, value, otherwise=None):
        return value if rng.random() < rate else otherwise

    is_wide, days = rng.random() < 0.3, rng.choice((1, 2, 3, 5, 5, 9))
    centres = [(32.8, -96.8), (33.4, -112.0), (39.7, -104.9), (31.5, -97.1)] if is_wide else [(32.8, -96.8)]
    names = [f"E{n}" for n in range(rng.randint(2, 6) + 3 * crews)]
    sites = [_random_site(rng, f"S{n}", rng.choice(centres), names, is_wide) for n in range(rng.randint(4, 12))]
    employees = [_random_employee(rng, name, sites, is_wide) for name in names]
    if crews:
        employees = [
            replace(
                rng.choice(employees[:2]),
                name=e.name,
                skills=e.skills,
                pace=e.pace,
                weekly_fee=e.weekly_fee,
                crew=sometimes(0.2, "Red", ""),
            )
            for e in employees
        ]
        employees[0] = replace(employees[0], apart_from=sometimes(0.4, ("E3",), ()), crew="")
    visits = [_random_visit(rng, f"V{n}", sites, names, days) for n in range(rng.randint(3, 24))]
    links = {}
    for _ in range(sometimes(0.6, rng.randint(1, 6), 0)):
        first, second = rng.sample(visits, 2)
        gap = rng.choice((0, 30 * MINUTE, 20 * HOUR))
        link = Link(
            first.id,
            second.id,
            rng.choice(list(LinkKind)),
            gap,
            sometimes(0.4, gap + 2 * HOUR),
            sometimes(0.4, rng.random() < 0.5),
        )
        links[link.key] = link
    starts = {at(rng.randrange(days), rng.choice((0, 0, 10, 13))) for _ in range(rng.randint(0, 3))}
    time_off = [
        TimeOff(start, start + timedelta(hours=rng.choice((2, 5, 24))), sometimes(0.8, rng.choice(names), ""))
        for start in sorted(starts)
    ]
    settings = Settings(
        MONDAY,
        days,
        sometimes(0.4, rng.choice(list(Goal)), Goal.COST),
        time_zones=is_wide and rng.random() < 0.5,
        speed=sometimes(0.5, 70.0),
        unpaid_commute=sometimes(0.2, 20 * MINUTE, 0),
        cost_per_hour_of_worst_lateness=sometimes(0.3, 25.0, 0.0),
        crews=crews,
        max_crew_size=sometimes(0.4, 3),
        steady_crews=rng.random() < 0.2,
        cost_per_crew_change=sometimes(0.4, 30.0, 0.0),
        skill_use=rng.choice(list(SkillUse)),
    )
    problem = Problem(*map(in_order, (employees, sites, visits, links.values(), time_off)), settings=settings)
    return with_site_rules(problem, seed, rate=0.2)


def with_site_rules(problem, seed, rate=1.0):
    """Areas, wishes and minutes between visits, each at this rate. They have random numbers of their own."""
    rng = random.Random(f"site rules {seed}")
    sites, employees, settings = problem.sites, problem.employees, problem.settings
    if rng.random() < rate:
        sites = [replace(s, **_some(rng, 0.5, area=rng.choice(("North", "south")), postcode="752")) for s in sites]
        employees = [replace(e, areas=rng.choice(((), ("north",), ("South",), ("North", "South")))) for e in employees]
        settings = replace(
            settings,
            areas_by_postcode=(PostcodeArea("South", ("75",)),),
            cost_per_visit_outside_area=rng.choice((None, 0.0, 5.0, 40.0)),
        )
    if rng.random() < rate:
        wishes = Wish("Speaks", ("Polish",)), Wish("Speaks", ("Urdu",), True), Wish("Team", ("Red", "Blue"))
        sites = [replace(s, wishes=tuple(wish for wish in wishes if rng.random() < 0.15)) for s in sites]
        employees = [
            replace(e, team=rng.choice(("red", "Blue", "")), extras=(("Speaks", speaks),))
            for e in employees
            for speaks in [rng.choice(("Polish", "Urdu", "Urdu, Polish"))]
        ]
    if rng.random() < rate:
        sites = [replace(s, min_time_between_visits=rng.choice((None, None, 0, 20 * MINUTE, 3 * HOUR))) for s in sites]
        settings = replace(settings, min_time_between_visits=rng.choice((0, HOUR, 2 * HOUR)))
    return replace(problem, sites=tuple(sites), employees=tuple(employees), settings=settings)


def _some(rng, rate, **options):
    return {name: value for name, value in options.items() if rng.random() < rate}


def _random_site(rng, name, centre, people, is_wide):
    spans = rng.choice((((9, 17),), ((8, 12), (13, 18)), ((6, 23),)))
    openings = tuple(Opening(day, a * HOUR, b * HOUR) for day in range(rng.choice((4, 5, 7))) for a, b in spans)
    options = _some(
        rng,
        0.2,
        openings=openings,
        closed_on=(MONDAY + timedelta(1),),
        preferred=(rng.choice(people),),
        not_allowed=(rng.choice(people),),
    )
    point = {
        "latitude": round(centre[0] + rng.uniform(-0.25, 0.25), 6),
        "longitude": round(centre[1] + rng.uniform(-0.25, 0.25), 6),
    }
    hub = {32.8: "DFW", 33.4: "PHX", 39.7: "DEN", 31.5: "DFW"}[centre[0]] if is_wide else ""
    return Site(name, region=rng.choice("NNS"), hub=hub, **point, **options)


def _random_employee(rng, name, sites, is_wide):
    options = _some(
        rng,
        0.17,
        end=rng.choice(sites).name,
        works_on=(0, 2, 3),
        overtime=HOUR,
        max_time_per_day=7 * HOUR,
        max_time_per_week=18 * HOUR,
        max_visits_per_week=5,
        max_visits_per_day=3,
        weekly_fee=200.0,
        capacity=5.0,
        transport=rng.choice(list(Transport)),
        pace=rng.choice((0.8, 1.25)),
        licensed_in=("N",),
        max_nights=2,
    )
    if rng.random() < 0.1:
        options |= {"work_from": 20 * HOUR, "work_to": 5 * HOUR, "break_length": rng.choice((0, 1800))}
    else:
        options |= _some(rng, 0.4, break_length=1800, travel_from=6 * HOUR, travel_until=21 * HOUR)
        if "break_length" in options and rng.random() < 0.7:
            options |= {"break_from": 12 * HOUR, "break_until": rng.choice((13, 14)) * HOUR}
        if is_wide and rng.random() < 0.7:
            options |= {
                "max_flights": rng.choice((2, 4)),
                "max_nights": rng.choice((0, 2, 4)),
                "travel_from": 5 * HOUR,
                "travel_until": 23 * HOUR,
            }
    held = tuple(Skill(skill, rng.randint(1, 3)) for skill in "ABC" if rng.random() < 0.7)
    return Employee(name, "" if rng.random() < 0.07 else rng.choice(sites).name, skills=held, **options)


def _random_visit(rng, name, sites, people, days):
    day, hour = MONDAY + timedelta(rng.randrange(days)), rng.choice((8, 9, 11, 13, 15, 22))
    options = _some(
        rng,
        0.15,
        date=day,
        due_date=day,
        load=2.0,
        people=2,
        employees=(rng.choice(people),),
        priority=rng.choice((1, 3)),
    )
    if rng.random() < 0.35:
        options |= {
            "earliest_start": hour * HOUR,
            "latest_start": (hour + rng.choice((0, 1, 3))) % 24 * HOUR,
            "may_be_late": rng.random() < 0.4,
        }
    needs = skills(rng.choice(("", "A1", "B1", "C1", "A2", "A1 B1", "A1 A2", "B3")))
    return Visit(
        name,
        rng.choice(sites).name,
        rng.choice((0, 15, 30, 45, 60, 60, 90, 120, 240, 330, 700)) * MINUTE,
        needs,
        **options,
    )


def replanned(project, now, absence=None, search_limit=None):
    result = replanning.replan(project, now, absence, search_limit)
    return result.project, result.checked
