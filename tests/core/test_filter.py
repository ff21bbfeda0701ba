from dataclasses import replace

import pytest

from core.model.planning.filter import Filter
from core.model.planning.plan import Itinerary, Plan, Step, StepKind
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.settings import PostcodeArea, Settings
from core.model.wanted.site import Site
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Visit
from tests.problems import MONDAY, at

GAS = (Skill("Gas"),)
PROBLEM = Problem(
    (
        Employee("Ann", "Mill", skills=GAS, team="Red"),
        Employee("Bo", "Mill", team="red"),
        Employee("Cy", "Mill", skills=GAS, team="Blue", areas=("North", "West")),
    ),
    (Site("Farm", postcode="YO1 7HH", latitude=1, longitude=1), Site("Mill", area="North", latitude=1, longitude=1)),
    (
        Visit("joint", "Mill", type="Repair", people=2),
        Visit("service", "Farm", needs=GAS, type="Service"),
        Visit("survey", "Mill", type="Survey"),
        Visit("waiting", "Farm", type="Repair"),
    ),
    settings=replace(Settings(), areas_by_postcode=(PostcodeArea("South", ("YO1",)),)),
)
ROUNDS = {"Ann": ["service"], "Bo": ["joint"], "Cy": ["joint", "survey"]}
PLAN = Plan(
    MONDAY,
    7,
    tuple(
        Itinerary(name, tuple(Step(StepKind.VISIT, at(0, 9 + n), at(0, 10 + n), v) for n, v in enumerate(visits)))
        for name, visits in ROUNDS.items()
    ),
)


@pytest.mark.parametrize(
    ("chosen", "visits", "employees"),
    [
        (Filter(), "joint service survey waiting", "Ann Bo Cy"),
        (Filter(team="RED"), "joint service waiting", "Ann Bo"),
        (Filter(area="South"), "service waiting", "Ann"),
        (Filter(area="West"), "", "Cy"),
        (Filter(skill="Gas"), "service", "Ann Cy"),
        (Filter(type="Repair"), "joint waiting", "Bo Cy"),
        (Filter(team="Red", area="North"), "joint", "Bo"),
        (Filter(area="North", type="Service"), "", ""),
    ],
)
def test_a_filter_takes_the_visits_and_people_for_which_all_of_it_holds(chosen, visits, employees):
    assert chosen.visits(PROBLEM, PLAN) == set(visits.split())
    assert chosen.employees(PROBLEM, PLAN) == employees.split()


def test_before_planning_a_team_has_every_visit_and_an_area_only_those_who_serve_it():
    assert Filter(team="Blue").visits(PROBLEM, None) == set(PROBLEM.visit)
    assert Filter(area="North").employees(PROBLEM, None) == ["Cy"]


def test_the_choices_are_the_words_in_use_each_once():
    assert Filter.choices(PROBLEM) == (
        ["Blue", "Red"],
        ["North", "South", "West"],
        ["Gas"],
        ["Repair", "Service", "Survey"],
    )


def test_a_filter_says_what_it_is():
    assert (bool(Filter()), Filter().sentence) == (False, "")
    assert Filter(team="Red", skill="Gas").sentence == "Only team Red and skill Gas."
