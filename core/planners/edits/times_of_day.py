"""The parts of the day in which a visit is tried, since the engine alone would start it as early as it can."""

from itertools import pairwise

from core.model.clock import DAY, HOUR, MINUTE, Span
from core.model.planning.eligibility import qualified
from core.model.planning.problem import Problem
from core.model.planning.windows import start_windows
from core.model.wanted.visit import Visit

_ROUND = 30 * MINUTE  # a stretch begins at a time that is easy to say
_SHORTEST = HOUR  # starts that are closer than this are no real choice


def parts_of_the_day(problem: Problem, visit: Visit, most: int) -> list[Span]:
    """Together they cover the times at which it could start. Empty if there is no choice, or it is past midnight."""
    windows = [w for w in start_windows(problem, visit) if w.day < len(problem.days)]
    days = {problem.days[window.day] for window in windows}
    hours = [shift.work_hours for e in qualified(problem, visit) for day in days for shift in e.shifts_on(day)]
    if not hours or visit.start_window[1] >= DAY:
        return []
    first = max(min(w.opens - w.day * DAY for w in windows), min(opens for opens, _ in hours))
    last = min(
        max(min(w.last_start, w.due, w.closes - visit.duration) - w.day * DAY for w in windows),
        max(closes for _, closes in hours) - visit.duration,
    )
    count = min(most, (last - first + _ROUND) // _SHORTEST)
    if count < 2:
        return []
    cuts = {round((first + n * (last - first) / count) / _ROUND) * _ROUND for n in range(1, count)}
    return list(pairwise(sorted({first, *cuts, last})))


def starting_within(visit: Visit, span: Span) -> Visit:
    return visit.but(earliest_start=span[0], latest_start=span[1], may_be_late=False)
