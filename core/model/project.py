"""All that an office keeps: its data, and the plans made from it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from statistics import median_low, mode

from core.model.clock import DAY
from core.model.handed_out import GivenEvent
from core.model.plan import Itinerary, Plan, Step
from core.model.problem import Problem
from core.model.scenario import Scenario
from core.model.series import expanded, keeping_distance
from core.model.settings import Continuity
from core.model.source import SetAsideRow, Source
from core.model.visit import OCCURRENCE, Link, LinkKind, Status, Visit


@dataclass
class _Memo:
    week: Problem | None = None


@dataclass(frozen=True)
class Project:
    """Plans are by their first day. The First day setting says which one is being worked on."""

    problem: Problem = field(default_factory=Problem)
    plans: Mapping[date, Plan] = field(default_factory=dict)
    published: Mapping[date, Plan] = field(default_factory=dict)
    scenarios: tuple[Scenario, ...] = ()
    sources: tuple[Source, ...] = ()
    set_aside: tuple[SetAsideRow, ...] = ()
    handed_out: Mapping[date, tuple[GivenEvent, ...]] = field(default_factory=dict)  # by the plan's first day
    _memo: _Memo = field(default_factory=_Memo, init=False, compare=False, repr=False)

    @property
    def rows_to_mend(self) -> list[SetAsideRow]:
        return [row for row in self.set_aside if not row.is_dismissed]

    @property
    def plan(self) -> Plan | None:
        return self.plans.get(self.problem.first_day)

    @property
    def published_plan(self) -> Plan | None:
        return self.published.get(self.problem.first_day)

    @property
    def has_changed_since_publishing(self) -> bool:
        """Release 1.1 did not note the bookings of a plan that it published."""
        published = self.published_plan
        return published is not None and (
            replace(published, bookings=None) != self.plan
            or published.bookings not in (None, self.week.bookings_as_told)
        )

    def with_published(self, plan: Plan) -> "Project":
        project = self.with_plan(plan)
        told = replace(plan, bookings=project.week.bookings_as_told)
        return replace(project, published={**project.published, plan.first_day: told})

    def with_plan(self, plan: Plan) -> "Project":
        """The first day is settled with it, so that the plan does not slip out of view next week."""
        return replace(self.at(plan.first_day), plans={**self.plans, plan.first_day: plan})

    def with_import(self, problem: Problem) -> "Project":
        """If all the new visits are for other days, those come into view."""
        project, new = replace(self, problem=problem), [v for v in problem.visits if v.id not in self.problem.visit]
        if not new or problem.settings != self.problem.settings or any(v.id in project.week.visit for v in new):
            return project
        days = [day for visit in new if (day := visit.date or visit.earliest_date or visit.latest_date)]
        period = 1 if problem.settings.days == 1 else 7
        return (
            project.at(mode(day - timedelta((day - problem.first_day).days % period) for day in days))
            if days
            else project
        )

    def keeping_the_past(self, before: "Project", today: date) -> "Project":
        """Where a series has changed, its occurrences that were planned before today are stored as they were."""
        if self.problem.visits is before.problem.visits:
            return self
        changed = {v.id for v in before.problem.visits if v.repeat and self.problem.visit.get(v.id) != v}
        past = []
        for first_day, plan in before.plans.items() if changed else ():
            if first_day < today:
                was = expanded(before.problem.starting(first_day)).visit
                planned = (
                    was.get(visit) for visit, present in plan.attendance.items() if present[0][1].start.date() < today
                )
                past += [v for v in planned if v and v.series in changed and v.id not in self.problem.visit]
        known = self.problem.site.keys(), self.problem.employee.keys()
        past = [visit for visit in past if visit.site in known[0] and known[1] >= set(visit.employees)]
        return replace(self, problem=self.problem.with_records(past)) if past else self

    @property
    def last_weeks_rounds(self) -> Plan | None:
        """The plan of seven days earlier with its occurrences moved on a week, for planning to start from."""
        plan, week = self.plans.get(self.problem.first_day - timedelta(7)), timedelta(7)
        if plan is None or not any(visit.repeat for visit in self.problem.visits):
            return None

        def moved(step: Step) -> Step:
            visit = OCCURRENCE.sub(lambda found: f" {date.fromisoformat(found[1]) + week}{found[2] or ''}", step.visit)
            return replace(step, start=step.start + week, end=step.end + week, visit=visit)

        rounds = (
            Itinerary(i.employee, tuple(moved(s) for s in i.steps if OCCURRENCE.search(s.visit)))
            for i in plan.itineraries
        )
        return Plan(self.problem.first_day, plan.days, tuple(rounds))

    def at(self, first_day: date) -> "Project":
        problem = self.problem.starting(first_day)
        return self if problem is self.problem else replace(self, problem=problem)

    def share_week(self, other: "Project") -> None:
        """Keep the other's `week` if it is the same, so that what was worked out for it stays good."""
        if other._memo.week is not None and self.week is not other.week and self.week == other.week:
            self._memo.week = other.week

    @property
    def week(self) -> Problem:
        """The problem of the days being worked on, without the visits that belong to other days."""
        if self._memo.week is None:
            self._memo.week = self._problem_of_the_days()
        return self._memo.week

    def _problem_of_the_days(self) -> Problem:
        problem, here = expanded(self.problem), self.plan.attendance if self.plan else {}
        others = [plan for day, plan in sorted(self.plans.items()) if day != problem.first_day]
        elsewhere = {visit: plan for plan in others for visit in plan.attendance if visit not in here}
        visits = {v.id: v for v in problem.visits if v.id not in elsewhere and _is_wanted(problem, v, v.id in here)}
        waiting = list(visits)
        for visit in waiting:
            for link in problem.links_of.get(visit, ()):
                needed = link.first if link.second == visit else link.second if link.is_mutual else visit
                if needed in elsewhere:
                    visits[visit] = _following(visits[visit], link, elsewhere[needed])
                elif needed not in visits and problem.visit[needed].status is Status.OPEN:
                    visits[needed] = problem.visit[needed]  # it cannot be planned now, and so neither can this
                    waiting.append(needed)
        earlier = [plan for plan in others if plan.first_day < problem.first_day]
        reach = max(problem.days_apart.values(), default=0)
        fixed = (
            (series, present[0][1].start.date(), 0)
            for plan in others
            if reach and abs((plan.first_day - problem.first_day).days) <= reach + max(plan.days, len(problem.days))
            for visit, present in plan.attendance.items()
            if visit not in here and (series := _series_of(problem, visit))
        )
        visits = {visit.id: visit for visit in keeping_distance(problem, visits.values(), fixed)}
        follows_visitors = problem.settings.continuity is Continuity.LAST_VISITOR
        if not earlier and visits == problem.visit:
            return problem
        return replace(
            problem.without(problem.visit.keys() - visits.keys()),
            visits=tuple(visits[visit.id] for visit in problem.visits if visit.id in visits),
            last_visitors=_last_visitors(self.problem, earlier if follows_visitors else earlier[-1:]),
            known_faces=_known_faces(self.problem, earlier[-1]) if earlier else (),
            usual_starts=_usual_starts(self.problem, earlier[-1]) if earlier else (),
            last_crews=_last_crews(problem, earlier[-1]) if earlier and problem.settings.crews else (),
        )


def record_of(problem: Problem, visit: str) -> Visit | None:
    """The visit, or the series of which it is an occurrence."""
    return problem.visit.get(visit) or problem.visit.get(OCCURRENCE.sub("", visit))


def _series_of(problem: Problem, visit: str) -> str:
    return problem.visit[visit].series if visit in problem.visit else OCCURRENCE.sub("", visit)


def _known_faces(problem: Problem, plan: Plan) -> tuple[tuple[str, str], ...]:
    known = ((record_of(problem, visit), present) for visit, present in plan.attendance.items())
    return tuple(sorted({(visit.site, name) for visit, present in known if visit for name, _ in present}))


def _usual_starts(problem: Problem, plan: Plan) -> tuple[tuple[str, int], ...]:
    starts = defaultdict(list)
    for visit, present in plan.attendance.items():
        if (series := _series_of(problem, visit)) and series != visit:
            starts[series].append(problem.moment(present[0][1].start) % DAY)
    return tuple((series, median_low(times)) for series, times in sorted(starts.items()))


def _is_wanted(problem: Problem, visit: Visit, is_planned: bool) -> bool:
    if is_planned:
        return visit.status in (Status.OPEN, Status.DONE)
    first, last = visit.dates
    return visit.status is Status.OPEN and first <= problem.days[-1] and last >= problem.first_day


def _following(visit: Visit, link: Link, plan: Plan) -> Visit:
    """A link to a visit in another plan becomes dates: the whole days that lie within its gaps."""
    if link.is_mutual:
        return visit
    steps = [step for _, step in plan.attendance[link.first]]
    since = min(s.start for s in steps) if link.kind is LinkKind.AFTER_START else max(s.end for s in steps)
    first, last = visit.dates
    first = max(first, (since + timedelta(seconds=link.min_gap)).date() + timedelta(1))
    if link.max_gap is not None:
        last = min(last, (since + timedelta(seconds=link.max_gap)).date() - timedelta(1))
    employees = visit.employees or (tuple(plan.team(link.first)[:1]) if link.same_employee else ())
    # Where no day is left, a day in the past has the visit listed as overdue.
    dates = {"earliest_date": min(first, last), "latest_date": None if last == date.max else last}
    return replace(visit, date=None, employees=employees, **dates)  # type: ignore[arg-type]


def _last_visitors(problem: Problem, earlier: list[Plan]) -> tuple[tuple[str, str], ...]:
    team_at = {}
    for plan in earlier:
        for visit, present in sorted(plan.attendance.items(), key=lambda item: item[1][0][1].start):
            if known := record_of(problem, visit):
                team_at[known.site] = {name for name, _ in present}
    return tuple((site, name) for site, team in sorted(team_at.items()) for name in sorted(team))


def _last_crews(problem: Problem, plan: Plan) -> tuple[tuple[str, ...], ...]:
    """The crews of the last visits, as far as nobody is in two of them."""
    crews: list[tuple[str, ...]] = []
    for visit in sorted(plan.attendance, key=lambda visit: plan.attendance[visit][0][1].start, reverse=True):
        team = tuple(name for name in plan.team(visit) if name in problem.employee)
        if team and not any(name in crew for crew in crews for name in team):
            crews.append(team)
    return tuple(crews)
