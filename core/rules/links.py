"""The rules of links, and links that no plan could keep."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from core.model.clock import length_text
from core.model.planning.problem import Problem
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Link, LinkKind
from core.model.words import listed
from core.rules.attendance import Attendance
from core.rules.violation import Violation, called


def link_violations(
    problem: Problem, link: Link, first: Attendance | None, second: Attendance | None
) -> Iterator[Violation]:
    if not (first and second):
        if second or (first and link.is_mutual):
            planned, missing = (link.second, link.first) if second else (link.first, link.second)
            names = called(problem.visit[planned], "Visit"), full_name_of(problem.visit[missing])
            yield Violation("link", f"{names[0]} is planned without {names[1]}.", visit=planned)
        return
    if not _is_timed_right(link, first, second):
        yield Violation("link", f"This link is not kept: {described(problem, link)}.", visit=link.second)
    is_shared = bool(set(first.team) & set(second.team))
    if link.same_employee is not None and is_shared != link.same_employee:
        whom = "the same employee" if link.same_employee else "different employees"
        both = f"{full_name_of(first.visit)} and {full_name_of(second.visit)}"
        yield Violation("same employee", f"{both} need {whom}.", visit=link.second)


def described(problem: Problem, link: Link) -> str:
    first, second = (full_name_of(problem.visit[end]) for end in (link.first, link.second))
    words = str(replace(link, first=first, second=second))
    gaps = [f"at least {length_text(link.min_gap)}"] if link.min_gap else []
    gaps += [] if link.max_gap is None else [f"at most {length_text(link.max_gap)}"]
    return f"{words} ({listed(gaps)} later)" if gaps and not link.is_mutual else words


def _is_timed_right(link: Link, first: Attendance, second: Attendance) -> bool:
    if link.kind is LinkKind.TOGETHER:
        return first.start == second.start
    if link.kind is LinkKind.OVERLAP:
        return any(a.start < b.end and b.start < a.end for a in first.parts for b in second.parts)
    since = first.start if link.kind is LinkKind.AFTER_START else first.end
    gap = (second.start - since) // timedelta(seconds=1)
    return link.min_gap <= gap and (link.max_gap is None or gap <= link.max_gap)


def connected_links(problem: Problem, visit: str) -> list[Link]:
    """Every link that can be reached from a visit."""
    seen, waiting, links = {visit}, [visit], {}
    for current in waiting:
        for link in problem.links_of.get(current, ()):
            links[link.key] = link
            for other in {link.first, link.second} - seen:
                seen.add(other)
                waiting.append(other)
    return list(links.values())


def contradiction(problem: Problem, links: list[Link]) -> list[Link]:
    """Some of these links that cannot all hold whatever the plan, or none."""
    for link in links:
        if link.is_mutual and link.same_employee and problem.visit[link.first].duration:
            return [link]
    # A loop of "starts at least so long after" that adds up to more than nothing (Bellman-Ford).
    arcs = [(*arc, link) for link in links for arc in _least_gaps(problem, link)]
    start = {visit: 0 for arc in arcs for visit in arc[:2]}
    reason: dict[str, tuple[str, Link]] = {}
    raised = None
    for _ in start:
        raised = None
        for before, after, gap, link in arcs:
            if start[before] + gap > start[after]:
                start[after], reason[after], raised = start[before] + gap, (before, link), after
        if raised is None:
            break
    if raised is None:
        return _company_contradiction(links)
    path = []
    while raised not in path:
        path.append(raised)
        raised = reason[raised][0]
    return list(dict.fromkeys(reason[visit][1] for visit in reversed(path[path.index(raised) :])))


def _least_gaps(problem: Problem, link: Link) -> Iterator[tuple[str, str, int]]:
    first, second = problem.visit[link.first].duration, problem.visit[link.second].duration
    least: int
    most: int | None
    if link.kind is LinkKind.TOGETHER:
        least, most = 0, 0
    elif link.kind is LinkKind.OVERLAP:
        least, most = 1 - second, first - 1
    else:
        since = first if link.kind is LinkKind.AFTER_END else 0
        least, most = since + link.min_gap, None if link.max_gap is None else since + link.max_gap
    yield link.first, link.second, least
    if most is not None:
        yield link.second, link.first, -most


def _company_contradiction(links: list[Link]) -> list[Link]:
    """A chain of 'same employee' between two visits that must have different ones."""
    same = [link for link in links if link.same_employee]
    for apart in links:
        if apart.same_employee is False or (apart.is_mutual and same):
            chains: dict[str, list[Link]] = {apart.first: []}
            for _ in same:
                for link in same:
                    for here, there in ((link.first, link.second), (link.second, link.first)):
                        if here in chains and there not in chains:
                            chains[there] = [*chains[here], link]
            if apart.second in chains:
                return [*chains[apart.second], apart]
    return []
