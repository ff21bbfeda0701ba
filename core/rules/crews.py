"""Crews: who rides with whom, the rules of that, and how often it changes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import combinations, pairwise

from core.model.clock import day_text
from core.model.planning.plan import Step
from core.model.planning.problem import Problem
from core.model.planning.working_day import working_date
from core.model.wanted.employee import Employee
from core.model.words import listed
from core.rules.attendance import Attendance
from core.rules.violation import Violation, called
from core.rules.workday import Workday, is_cut_short


@dataclass(frozen=True, slots=True)
class Crew:
    date: date
    days: tuple[Workday, ...]  # one for each member, all with the same steps

    @property
    def members(self) -> list[Employee]:
        return [day.employee for day in self.days]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(day.employee.name for day in self.days)

    @property
    def visits(self) -> list[Step]:
        return self.days[0].visits


def crews_of(days: Iterable[Workday]) -> list[Crew]:
    """Those whose day is the same, step by step. Each may have typed the number of their flight in their own way."""
    found = defaultdict(list)
    for day in days:
        found[day.date, tuple(replace(s, number="") if s.number else s for s in day.steps)].append(day)
    return [Crew(when, tuple(members)) for (when, _), members in sorted(found.items(), key=lambda item: item[0][0])]


def crew_changes(problem: Problem, crews: Iterable[Crew]) -> int:
    """How often someone's company differs from that on their last day with visits, last week's included."""
    company = {name: [set(crew)] for crew in problem.last_crews for name in crew}
    for crew in crews:
        for name in crew.names if crew.visits else ():
            company.setdefault(name, []).append(set(crew.names))
    return sum(before != after for companies in company.values() for before, after in pairwise(companies))


def _rode_with(problem: Problem, crew: Crew, crews: list[Crew]) -> Crew:
    """Those who go home for time off were in the crew whose day began as theirs did. Others are in their own."""
    if not all(is_cut_short(problem, day) for day in crew.days):
        return crew
    shared = crew.days[0].steps[:-1]
    alike = (other for other in crews if shared and other is not crew and other.days[0].steps[: len(shared)] == shared)
    went_on = [other for other in alike if other.visits[: len(crew.visits)] == crew.visits]
    return max([*went_on, crew], key=lambda other: len(other.visits))


def crew_violations(problem: Problem, crews: list[Crew], visits: Iterable[Attendance]) -> Iterator[Violation]:
    rode_with = [_rode_with(problem, crew, crews) for crew in crews]
    crew_of = {(name, crew.date): other for crew, other in zip(crews, rode_with, strict=True) for name in crew.names}
    for present in visits:
        rounds = {crew_of[e.name, working_date(e, present.start)].names for e in present.team if present.is_in_step}
        if len(rounds) > 1 and not present.is_joint(problem.settings):
            message = f"{listed(e.name for e in present.team)} share {called(present.visit)}, but not the whole day."
            yield Violation("crew", message, present.team[0].name, present.visit.id)
    most, regulars = problem.settings.max_crew_size, defaultdict(list)
    for crew in (crew for crew, other in zip(crews, rode_with, strict=True) if crew.visits and crew is other):
        first, when = crew.members[0], day_text(crew.date)
        if most is not None and len(crew.days) > most:
            yield Violation("crew size", f"{first.name}'s crew on {when} is larger than {most}.", first.name)
        for a, b in combinations(crew.members, 2):
            if a.name in b.apart_from or b.name in a.apart_from:
                yield Violation("apart", f"{a.name} and {b.name} must not be in one crew, and are on {when}.", a.name)
        for word in dict.fromkeys(member.crew for member in crew.members if member.crew):
            regulars[word, when].append(first.name)
    for (word, when), firsts in regulars.items():
        if len(firsts) > 1:
            yield Violation("together", f'The crew "{word}" is split up on {when}.', firsts[0])
