"""With a clock that the test turns, so that nothing here depends on the computer's speed."""

from itertools import count
from types import SimpleNamespace

import pytest

from core.engine.running import budget, filling
from core.engine.running.budget import SearchLimit
from core.model.reasons.reason import NotTried
from core.planners.month import plan_calls
from core.planners.progress import ProgressListener
from core.planners.week import plan_week
from tests.problems import sample


@pytest.mark.parametrize("is_stopped", [False, True])
def test_even_the_first_plan_ends_with_the_time_or_after_stop_and_says_what_was_not_tried(is_stopped, monkeypatch):
    clock = SimpleNamespace(monotonic=count().__next__, perf_counter=count().__next__)
    for module in (budget, filling):
        monkeypatch.setattr(module, "time", clock)
    stages = []
    listener = ProgressListener(lambda progress: stages.append(progress.stage), lambda: is_stopped)
    result = plan_week(sample("technicians"), SearchLimit(1000 if is_stopped else 1), listener)
    assert (result.violations, 0 < result.figures.planned <= 400) == ((), True)
    assert sum(left.reason == NotTried() for left in result.plan.unplanned) >= 600
    assert list(dict.fromkeys(stages)) == ["Getting ready", "Planning", "Improving", "Checking the plan"]


def test_calls_that_are_stopped_at_once_still_get_a_plan():
    found = plan_calls(sample("sales-month"), listener=ProgressListener(should_stop=lambda: True))
    wanted = sum(site.visits_per_month or 0 for site in found.problem.sites)
    assert (len(found.calls), found.is_proved) == (wanted, False)
