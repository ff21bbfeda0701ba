"""Min minutes between visits: from the end of one visit at a site to the start of the next on that day.

Times are moments. The gap never reaches past midnight.
"""

from collections.abc import Iterable

from core.model.clock import DAY, Span
from core.model.planning.plan import Step
from core.model.planning.problem import Problem
from core.model.planning.windows import Window
from core.model.wanted.visit import Link, LinkKind, Status, Visit

_ANOTHER_DAY = 0.75 * DAY  # an actual start that is further than this from the plan lies across midnight from it


def gap_at(problem: Problem, site: str) -> int:
    seconds = problem.site[site].min_time_between_visits
    return problem.settings.min_time_between_visits if seconds is None else seconds


def gaps_of(problem: Problem) -> dict[str, int]:
    """By site, for those that have one."""
    sites = (s for s in problem.sites if s.min_time_between_visits or problem.settings.min_time_between_visits)
    return {site.name: gap for site in sites if (gap := gap_at(problem, site.name))}


def times_on_site(problem: Problem, visit: Visit, steps: Iterable[Step]) -> list[Span]:
    """One for each of its days. A missed visit has none, and one that is done has its actual times if it has any."""
    if visit.status is Status.MISSED:
        return []
    spans = sorted({(problem.moment(step.start), problem.moment(step.end)) for step in steps})
    if visit.status is not Status.DONE or not spans:
        return spans
    (start, end), (last_start, _) = spans[0], spans[-1]
    if last_start > end:
        ends = spans[-1][1] if visit.actual_end is None else last_start // DAY * DAY + visit.actual_end
        return [*spans[:-1], (min(last_start, ends), ends)]
    clock = start % DAY if visit.actual_start is None else visit.actual_start
    began = start // DAY * DAY + clock
    if visit.actual_date:
        began = (visit.actual_date - problem.first_day).days * DAY + clock
    elif abs(began - start) > _ANOTHER_DAY:
        began += DAY if began < start else -DAY
    return [(began, began + (end - start if visit.actual_duration is None else visit.actual_duration))]


def next_start_after(end: int, gap: int) -> int:
    return min(end + gap, -(-end // DAY) * DAY)


def last_end_before(start: int, gap: int) -> int:
    return max(start - gap, start // DAY * DAY)


def shortfall(one: Span, other: Span, gap: int) -> int:
    """The seconds by which two visits are too close, or 0."""
    (_, end), (start, _) = sorted((one, other))
    return max(0, next_start_after(end, gap) - start)


def windows_clear_of(windows: list[Window], others: Iterable[Span], gap: int) -> list[Window]:
    """What is left of them before and after these other visits."""
    for start, end in others:
        until, since = last_end_before(start, gap), next_start_after(end, gap)
        halves = (
            half
            for w in windows
            for half in (
                w._replace(last_start=min(w.last_start, until), closes=min(w.closes, until)),
                w._replace(opens=max(w.opens, since)),
            )
        )
        windows = [half for half in halves if half.opens <= half.last_start]
    return windows


def occasions(problem: Problem) -> dict[str, str]:
    """Visits that their links keep close are one occasion, within which no gap is asked. Each gets one id of them."""
    groups: dict[str, list[str]] = {}
    for link in (link for link in problem.links if _keeps_close(problem, link)):
        one, other = (groups.setdefault(visit, [visit]) for visit in (link.first, link.second))
        if one is not other:
            one += other
            groups |= dict.fromkeys(other, one)
    return {visit: group[0] for visit, group in groups.items()}


def _keeps_close(problem: Problem, link: Link) -> bool:
    first, second = problem.visit[link.first], problem.visit[link.second]
    if link.is_mutual:
        return True
    if link.max_gap is None or first.site != second.site:
        return False
    return link.max_gap - first.duration * (link.kind is LinkKind.AFTER_START) < gap_at(problem, first.site)
