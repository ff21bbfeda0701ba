"""The care samples show types, wishes and the time between a client's calls, and still plan every call."""

from collections import defaultdict
from datetime import timedelta
from itertools import pairwise

import pytest

from core.model.diary.project import Project
from tests.problems import planned, sample


@pytest.mark.parametrize(("name", "iterations", "minutes"), [("care-agency", 3000, 120), ("home-care", 50_000, 90)])
def test_a_care_sample_plans_every_call_with_time_between_a_clients_calls(name, iterations, minutes):
    result, calls = planned(Project(sample(name)).week, iterations), defaultdict(list)
    assert not (result.plan.unplanned or result.violations)
    for visit, ((_, step), *_) in result.plan.attendance.items():
        calls[result.problem.visit[visit].site].append((step.start, step.end))
    gaps = [start - end for own in calls.values() for (_, end), (start, _) in pairwise(sorted(own))]
    assert min(gaps) >= timedelta(minutes=minutes)


def test_only_women_come_to_the_agencys_clients_who_wish_it():
    result = planned(week := Project(sample("care-agency")).week, 300)
    wishing = [visit.id for visit in week.visits if week.site[visit.site].wishes]
    coming = {week.employee[name].extras for visit in wishing for name in result.plan.team(visit)}
    assert coming == {(("Gender", "female"),)}
