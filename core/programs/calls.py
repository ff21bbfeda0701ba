"""One employee's call plan: Mathirajan and Ramanathan's goal programme, as a flow.

A site's calls are a path through the working days. Its deviation from even spacing is a sum over
the gaps between calls, and the least spacing forbids the short gaps. Sites that are alike share
one network, in which so many paths are sought.

    minimise    the classes' deviations, weighted or one after another
    such that   each group has as many paths as sites
                each day has from the least to the most calls, and they fit its hours
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import pulp

from core.programs.solver import Limits, Outcome, solve

Node = tuple[int, int]  # which call, and its day
_SOURCE, _SINK = (-1, -1), (-2, -2)


class Regular(NamedTuple):
    """What matters of a site."""

    customer_class: str
    calls: int
    closed: frozenset[int]
    since: int | None  # working days from the last call to day 0
    seconds: int


class DayLimits(NamedTuple):
    days: int
    least: int
    most: int
    seconds: int


def arcs(site: Regular, days: int) -> Iterator[tuple[Node, Node, int]]:
    """Each with the deviation that it adds."""
    spacing, reached = days // site.calls, [_SOURCE]
    for call in range(site.calls):
        following = set()
        for before in reached:
            last = (None if site.since is None else -site.since) if before == _SOURCE else before[1]
            for day in range(0 if last is None else max(0, last + spacing), days - (site.calls - 1 - call) * spacing):
                if day not in site.closed:
                    gap = spacing + 1 + max(0, day - spacing) if last is None else day - last
                    following.add((call, day))
                    yield before, (call, day), abs(gap - spacing - 1)
        reached = sorted(following)
    yield from ((node, _SINK, max(0, days - spacing - 1 - node[1])) for node in reached)


def is_possible(site: Regular, days: int) -> bool:
    return site.calls <= days and any(end == _SINK for _, end, _ in arcs(site, days))


class CallModel:
    def __init__(self, groups: Mapping[Regular, int], limits: DayLimits, *, is_elastic: bool = False) -> None:
        """An elastic model may pass the daily limits, and tells by how little it can."""
        lp = self._lp = pulp.LpProblem("calls", pulp.LpMinimize)
        self._takes: dict[Regular, dict[tuple[Node, Node], pulp.LpVariable]] = defaultdict(dict)
        self._deviation, on_day = defaultdict(list), defaultdict(list)
        for g, (site, count) in enumerate(groups.items()):
            through = defaultdict(list)
            for n, (start, end, deviation) in enumerate(arcs(site, limits.days)):
                takes = self._takes[site][start, end] = lp.add_variable(f"takes_{g}_{n}", 0, count, pulp.LpInteger)
                self._deviation[site.customer_class].append((takes, deviation))
                through[start].append((takes, 1))
                through[end].append((takes, -1))
                on_day[end[1]].append((takes, site.seconds))
            for node, terms in through.items():
                lp += pulp.LpAffineExpression(terms) == count * ((node == _SOURCE) - (node == _SINK))
        self.beyond = {
            (limit, day): lp.add_variable(f"beyond_{limit}_{day}", 0, None if is_elastic else 0)
            for limit in ("least", "most", "seconds")
            for day in range(limits.days)
        }
        for day in range(limits.days):
            calls = pulp.lpSum(takes for takes, _ in on_day[day])
            lp += calls + self.beyond["least", day] >= limits.least
            lp += calls - self.beyond["most", day] <= limits.most
            if limits.most * max(site.seconds for site in groups) > limits.seconds:
                lp += pulp.LpAffineExpression(on_day[day]) / 3600 - self.beyond["seconds", day] <= limits.seconds / 3600

    def solve_goals(self, goals: Sequence[Mapping[str, float]], limits: Limits) -> Outcome:
        """Each goal weighs the classes, and is kept while those after it are pursued."""
        outcome, start = Outcome.OPTIMAL, None
        for weights in goals:
            goal = pulp.lpSum(
                weight * pulp.LpAffineExpression(self._deviation[name]) for name, weight in weights.items()
            )
            self._lp.setObjective(goal)
            if limits.should_stop() and start:
                return Outcome.FOUND
            reached = Outcome.NOTHING if limits.should_stop() else solve(self._lp, limits, start=start)
            if reached is Outcome.NOTHING and limits.should_stop() and not start:  # any plan is better than none
                reached = solve(self._lp, replace(limits, gap=1.0, should_stop=bool))
                return Outcome.FOUND if reached.has_solution else reached
            if not reached.has_solution:
                return Outcome.FOUND if start else reached
            outcome, start = (
                reached if outcome is Outcome.OPTIMAL else outcome,
                {v: v.varValue for v in self._lp.variables()},
            )
            self._lp += goal <= (pulp.value(goal) or 0) + 1e-6
        return outcome

    def least_beyond(self, limits: Limits) -> dict[tuple[str, int], float]:
        self._lp.setObjective(pulp.lpSum(self.beyond.values()))
        solve(self._lp, limits)
        return {key: excess.varValue for key, excess in self.beyond.items() if (excess.varValue or 0) > 1e-6}

    def paths(self, site: Regular) -> Iterator[tuple[int, ...]]:
        """The days of the calls, for each site of the group."""
        onward: dict[Node, list[Node]] = defaultdict(list)
        for (start, end), takes in self._takes[site].items():
            onward[start] += [end] * round(takes.varValue or 0)
        while onward[_SOURCE]:
            path = [onward[_SOURCE].pop()]
            while path[-1] != _SINK:
                path.append(onward[path[-1]].pop())
            yield tuple(day for _, day in path[:-1])
