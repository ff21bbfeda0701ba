"""Small random offices with series, links, rotas, trips and crews, and the file of jobs that feeds them."""

import csv
from dataclasses import replace
from datetime import timedelta
from itertools import cycle

from core.model.clock import HOUR, MINUTE
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Link, LinkKind, Visit
from storage.spreadsheets.values.kind import Conventions
from storage.spreadsheets.values.repeats import REPEAT
from storage.spreadsheets.values.rotas import WORKS_ON
from tests.problems import MONDAY, with_minutes

WEEKS = 4
KINDS = "local", "rota", "trips", "crews"
NEAR, FAR = ("5", "12", "20", "35"), "400"  # minutes along one road
ROTAS = (
    "Mon-Sun 07:00-11:00, 16:00-23:00",
    "Mon-Wed 06:30-14:00; Sat-Sun 15:00-23:00",
    "Thu-Sun 21:00-07:00; Mon 07:30-12:00",
    "Week 1 (from 2027-01-04): Mon-Thu 06:00-14:00; Week 2: Wed-Sun 14:00-22:00",
)
REPEATS = "daily", "Mon, Wed, Fri", "Sun", "2 per week", "every 2 weeks on Tue"


def day(n):
    return MONDAY + timedelta(n)


def repeat(text):
    return REPEAT.parse(text, Conventions())


def some_employee(rng, kind, name):
    more = {"cost_per_hour": 10.0, "min_time_per_week": 5 * HOUR} if rng.random() < 0.3 else {}
    if kind == "rota":
        more |= {"works_on": WORKS_ON.parse(rng.choice(ROTAS), Conventions()), "min_rest": rng.choice((0, 11 * HOUR))}
    elif kind == "trips":
        more |= {"works_on": tuple(range(7)), "max_nights": 3, "travel_from": 6 * HOUR, "travel_until": 20 * HOUR}
    if kind != "crews":
        more |= rng.choice(({}, {"max_visits_per_week": 5}, {"max_time_per_week": 30 * HOUR}, {"weekly_fee": 20.0}))
    return Employee(name, "0" if kind == "crews" else rng.choice(("0", "5")), **more)


def some_series(rng, kind, name, sites, since=MONDAY):
    """Its own column Tag stays with it through every renaming and split, so that a test can follow it."""
    hour = rng.choice((None, 7, 9, 22) if kind == "rota" else (None, 9))
    window = {} if hour is None else {"earliest_start": hour * HOUR, "latest_start": (hour + 1) * HOUR}
    pattern = repeat(rng.choice(REPEATS))
    first = since if pattern.every > 1 or rng.random() < 0.5 else None
    more = {"repeat": pattern, "repeat_from": first, "extras": (("Tag", name),), **window}
    return Visit(name, rng.choice(sites), rng.choice((20, 45)) * MINUTE, people=rng.choice((None, None, 2)), **more)


def some_office(rng):
    kind = rng.choice(KINDS)
    places = ("0", *NEAR, FAR)
    minutes = {a: {b: abs(int(a) - int(b)) for b in places} for a in places}
    people = [some_employee(rng, kind, name) for name in ("Ann", "Bo", "Cy")]
    if kind != "crews" and rng.random() < 0.3:  # more is wanted than the limits allow
        people = [replace(each, max_visits_per_week=3) for each in people]
    series = [some_series(rng, kind, f"Round {n}", NEAR) for n in (1, 2)]
    series[1] = replace(series[1], repeat=series[0].repeat, repeat_from=series[0].repeat_from)
    links = [Link("Round 1", "Round 2", LinkKind.AFTER_START)] if rng.random() < 0.3 else []
    return kind, with_minutes(minutes, people, series, links, days=7, crews=kind == "crews")


def some_large_office(rng):
    """A week has over 150 visits, so that the neighbour scan and the quick search take part."""
    places = ("0", *NEAR, FAR)
    minutes = {a: {b: abs(int(a) - int(b)) for b in places} for a in places}
    people = [Employee(f"Person {n}", rng.choice(("0", "5")), works_on=tuple(range(7))) for n in range(6)]
    daily = {"repeat": repeat("daily"), "repeat_from": None, "people": None}
    series = [replace(some_series(rng, "local", f"Round {n}", NEAR), **daily) for n in range(24)]
    hours = ({"earliest_start": h * HOUR, "latest_start": (h + 2) * HOUR} for h in cycle(range(8, 15)))
    return "local", with_minutes(minutes, people, [replace(each, **next(hours)) for each in series], days=7)


def some_job(rng, kind, name, since=0):
    when, is_far = rng.randrange(since, max(since + 1, 7 * WEEKS - 4)), kind == "trips" and rng.random() < 0.4
    dates = rng.choice(({"Date": day(when)}, {"Earliest date": day(when), "Latest date": day(when + 3)}, {}))
    return {
        "Visit": name,
        "Site": FAR if is_far else rng.choice(NEAR),
        "Duration": rng.choice((30, 90, 200, 700 if kind in ("local", "trips") else 60)),
        **dates,
    }


def write_jobs(path, jobs):
    with path.open("w", newline="") as file:
        sheet = csv.DictWriter(file, ("Visit", "Site", "Duration", "Date", "Earliest date", "Latest date", "Status"))
        sheet.writeheader()
        sheet.writerows(jobs)
