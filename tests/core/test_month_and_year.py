from dataclasses import replace
from datetime import date
from itertools import product

import numpy as np
import pytest
from pypdf import PdfReader

from core.engine.running.budget import SearchLimit
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.visit import Status
from core.planners.month.calls import plan_calls
from core.planners.month.maintenance import due_dates, plan_maintenance
from core.planners.refusals import CannotPlanError
from core.planners.territories.planner import Model, as_they_are, plan_territories
from core.rules.calls import call_violations
from core.rules.territories import Territories, yearly_cost
from gui.printing.pages import write_pdf
from storage.reports.office.week import WeekReport
from tests.problems import MONDAY, person, planned, sample, skills

SEARCH_LIMIT = SearchLimit(iterations=300, threads=2)


def with_settings(problem, **values):
    return replace(problem, settings=replace(problem.settings, **values))


def test_the_papers_month_is_planned_to_its_optimum_weighted_and_class_by_class():
    problem = sample("sales-month")
    weighted, strict = plan_calls(problem), plan_calls(with_settings(problem, class_weights=()))
    assert np.dot(list(weighted.deviations.values()), (3, 2, 1)) == 62
    assert strict.deviations == {"A": 4, "B": 15, "C": 20}
    assert [*call_violations(problem, weighted.calls), *call_violations(problem, strict.calls)] == []


def test_the_checker_catches_calls_that_are_too_close():
    problem = sample("sales-month")
    calls = list(plan_calls(problem).calls)
    first, second = [call for call in calls if call.site == "Jaladurga Stores"][:2]
    calls[calls.index(second)] = replace(second, date=first.date)
    assert "spacing" in {violation.rule for violation in call_violations(problem, calls)}


def test_a_month_that_cannot_be_planned_says_which_number_would_fix_it():
    problem = sample("sales-month")
    with pytest.raises(CannotPlanError, match=r"114 calls in 2\d working days.*Raise Max visits per day to [56]"):
        plan_calls(problem.with_records([replace(problem.employees[0], max_visits_per_day=4)]))


def test_spacing_carries_over_and_accepting_twice_adds_nothing():
    site = Site("Shop", latitude=50, longitude=0, visits_per_month=2, last_visit=date(2026, 12, 31))
    problem = Problem((person(start="Shop"),), (site,), settings=Settings(MONDAY))
    plan = plan_calls(problem)
    assert min(call.date for call in plan.calls) >= date(2027, 1, 14)  # ten of January's 21 working days on
    once = plan.accepted_in(problem)
    assert (len(once.visits), plan_calls(once).accepted_in(once)) == (2, once)


def test_sites_that_are_alike_and_near_each_other_are_called_on_the_same_day():
    sites = [
        Site(f"{side}{n}", latitude=50, longitude=east, visits_per_month=1)
        for n in (1, 2)
        for side, east in (("E", 1), ("W", -1))
    ]
    ann = person(start="Home", works_on=(0,), min_visits_per_day=0, max_visits_per_day=2)
    closed = date(2027, 1, 18), date(2027, 1, 25)
    problem = Problem(
        (ann,),
        (Site("Home", latitude=50, longitude=0), *(replace(s, closed_on=closed) for s in sites)),
        settings=Settings(MONDAY),
    )
    days = {call.site: call.date for call in plan_calls(problem).calls}
    assert days["E1"] == days["E2"] != days["W1"] == days["W2"]


def small_country(**settings):
    rng = np.random.default_rng(1)
    sites = [
        Site(
            f"S{n}",
            region="N" if n < 7 else "S",
            latitude=50 + rng.random(),
            longitude=rng.random(),
            needs=skills("A1" * (n == 0)),
            visits_per_year=12,
            duration=int(rng.integers(2, 9)) * 1800,
            call_outs_per_year=2,
        )
        for n in range(8)
    ]
    people = (
        person(start="D", skills=skills("A1"), licensed_in=("N",), max_nights=2),
        person("Bo", "D", licensed_in=("N", "S")),
    )
    return Problem(people, (Site("D", latitude=50.5, longitude=0.5), *sites), settings=Settings(MONDAY, **settings))


def test_the_core_model_equals_exhaustive_search():
    problem = small_country()
    terms = Territories(problem)
    options = (np.array(own) for own in product((0, 1), repeat=8) if terms.allowed[own, range(8)].all())
    best = min(yearly_cost(terms.loads(own), terms.depot) for own in options)
    assert plan_territories(problem, SEARCH_LIMIT, model=Model.CORE).cost == pytest.approx(best, rel=0.002)


@pytest.mark.parametrize("model", list(Model))
def test_every_model_keeps_the_switches_and_the_kept_sites(model):
    problem = small_country()
    plan = plan_territories(
        problem.with_records([replace(problem.site["S3"], employee="Bo", keep=True)]), SEARCH_LIMIT, model=model
    )
    assert [plan.employee_of[site] for site in ("S0", "S3", "S7")] == ["Ann", "Bo", "Bo"]
    assert list(plan.lessons()) == []


def test_relaxing_a_switch_lists_the_licences_that_it_would_need():
    problem = small_country(respect_regions=False)
    problem = problem.with_records(replace(site, region="S") for site in problem.sites)
    assert {what for name, what, _ in plan_territories(problem, SEARCH_LIMIT).lessons() if name == "Ann"} == {
        "A licence for S"
    }


def test_the_samples_territories_get_cheaper_and_more_compact():
    problem = sample("territories")
    before, after = as_they_are(problem), plan_territories(problem, SearchLimit(iterations=1))
    assert list(after.terms.violations(after.employee_of)) == []
    assert after.cost < 0.9 * before.cost and after.mean_trip < 0.8 * before.mean_trip


def test_a_visit_is_due_an_interval_after_the_last_and_at_once_if_overdue():
    site, month = Site("S", visits_per_year=12), (date(2027, 1, 1), date(2027, 1, 31))
    assert list(due_dates(site, date(2026, 12, 10), *month)) == [date(2027, 1, 9)]
    assert next(due_dates(site, date(2026, 6, 1), *month)) == date(2027, 1, 1)


def test_a_missed_visit_stays_due_and_a_done_one_does_not():
    problem = plan_territories(small_country(), SEARCH_LIMIT).accepted_in(small_country())
    problem = problem.with_records(
        replace(site, visits_per_year=4, last_visit=date(2026, 10, 15)) for site in problem.sites[1:]
    )
    january = plan_maintenance(problem, SEARCH_LIMIT).accepted_in(problem)
    marked = january.with_records(
        replace(v, status=Status.MISSED if v.site == "S1" else Status.DONE) for v in january.visits
    )
    assert [
        visit.site for visit in plan_maintenance(marked.starting(date(2027, 2, 1)), SEARCH_LIMIT).checked.problem.visits
    ] == ["S1"]


def test_from_territories_to_a_month_to_a_printed_week(qapp, tmp_path):
    problem = plan_territories(small_country(), SEARCH_LIMIT).accepted_in(small_country())
    month = plan_maintenance(problem, SEARCH_LIMIT)
    assert (month.checked.violations, month.checked.plan.unplanned) == ((), ())
    accepted = month.accepted_in(problem)
    assert month.accepted_in(accepted) == accepted
    visit = accepted.visits[0]
    week = planned(Project(accepted).at(visit.date).week)
    write_pdf(WeekReport(week), tmp_path / "week.pdf")
    page = next(
        text
        for own in PdfReader(tmp_path / "week.pdf").pages
        if visit.site in (text := " ".join(own.extract_text().split()))
    )
    assert accepted.site[visit.site].employee in page
