"""What each level of protection costs, and what it saves (Anoshkina, essay 3)."""

from dataclasses import replace

from core.engine.running.budget import SearchLimit
from core.model.planning.problem import Problem
from core.model.wanted.settings import Protection
from core.planners.progress import Progress, ProgressListener
from core.planners.week import plan_week, unprotected, usual_seconds
from core.planners.what_if.stress import Level, Stress, stress_test


def protection_levels(
    problem: Problem, stress: Stress, search_limit: SearchLimit, listener: ProgressListener
) -> list[Level]:
    """The limit is for each level."""
    plain = unprotected(problem).settings
    options = {"None": plain} | {
        f"{slack}% slack": replace(plain, time_slack=float(slack))
        for slack in ((10,) if plain.crews else (5, 10, 20, 30))
    }
    if plain.crews:
        options |= {
            f"{n} for each visit": replace(plain, protection=Protection.EACH_VISIT, protection_budget=n)
            for n in (2, 4, 6)
        }
        options["One budget for all"] = replace(plain, protection=Protection.ALL_VISITS)
    seconds, levels = (
        min(5.0, usual_seconds(len(problem.visits))) if search_limit.seconds is None else search_limit.seconds,
        [],
    )
    for n, (name, settings) in enumerate(options.items()):
        listener.report(Progress(f"Protection: {name}", n / len(options)))
        result = plan_week(
            replace(problem, settings=settings),
            replace(search_limit, seconds=seconds),
            ProgressListener(should_stop=listener.should_stop),
        )
        if listener.should_stop():
            break
        levels.append(Level(name, settings, result, float(stress_test(result, stress).successes.mean())))
    return levels
