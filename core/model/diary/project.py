"""All that an office keeps: its data, and the diary of what came of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from statistics import mode

from core.model.diary import writing
from core.model.diary.catalogue import Catalogue
from core.model.diary.days_shown import DaysShown
from core.model.diary.diary import Diary
from core.model.diary.habits import last_weeks_rounds
from core.model.diary.handed_out import GivenEvent
from core.model.diary.lazy import Lazy
from core.model.diary.promises import with_published_teams_noted
from core.model.diary.source import SetAsideRow, Source
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.planning.revisions import revisions
from core.model.wanted.keys import VisitKey
from core.model.wanted.scenario import Scenario
from core.model.wanted.visit import Visit


@dataclass(frozen=True)
class Project:
    """The settings First day and Days say which days are shown. `week` and `plan` are views of those."""

    problem: Problem = field(default_factory=Problem)
    diary: Diary = field(default_factory=Diary)
    scenarios: tuple[Scenario, ...] = ()
    sources: tuple[Source, ...] = ()
    set_aside: tuple[SetAsideRow, ...] = ()
    handed_out: Mapping[date, Lazy[tuple[GivenEvent, ...]]] = field(default_factory=dict)  # by the events' day

    @property
    def rows_to_mend(self) -> list[SetAsideRow]:
        return [row for row in self.set_aside if not row.is_dismissed]

    @property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.problem, self.diary)

    @cached_property
    def shown(self) -> DaysShown:
        return DaysShown(self.catalogue)

    @property
    def week(self) -> Problem:
        """The problem of the days shown, without the visits that belong to other days."""
        return self.shown.problem

    @property
    def plan(self) -> Plan | None:
        return self.shown.plan

    @property
    def published_plan(self) -> Plan | None:
        return self.shown.published

    @property
    def last_weeks_rounds(self) -> Plan | None:
        """For planning to start from."""
        return last_weeks_rounds(self.catalogue, self.week, self.shown.ids)

    @cached_property
    def has_changed_since_publishing(self) -> bool:
        published, plan = self.published_plan, self.plan
        if published is None:
            return False
        told, now = (
            {each.employee: each.steps for each in one.itineraries if each.steps} if one else {}
            for one in (published, plan)
        )
        if told != now or published.bookings not in (None, self.week.bookings_as_told):
            return True
        return plan is not None and any(revisions(self.week, plan, published))

    def at(self, first_day: date, days: int | None = None) -> "Project":
        problem = self.problem.covering(first_day, days or self.problem.settings.days)
        return self if problem is self.problem else replace(self, problem=problem)

    def opened_on(self, today: date) -> "Project":
        """Where nothing says which days are shown, they follow this day and not the computer's."""
        first_day = self.problem.first_day_as_of(today)
        return self if first_day == self.problem.first_day or not self.problem.visits else self.at(first_day)

    def around(self, day: date) -> "Project":
        """Showing the office's week of that day, unless the day is shown already."""
        return self if day in self.problem.days else self.at(self.at(day, 1).shown.week_of(day), 7)

    def showing_the_days_of(self, other: "Project") -> "Project":
        """With the other's First day and Days, after work on other days."""
        wanted = other.problem.settings
        settings = replace(self.problem.settings, first_day=wanted.first_day, days=wanted.days)
        return (
            self
            if settings == self.problem.settings
            else replace(self, problem=replace(self.problem, settings=settings))
        )

    def with_plan(self, plan: Plan) -> "Project":
        """The first day is settled with it, so that the plan does not slip out of view next week."""
        is_shown = (plan.first_day, plan.days) == (self.shown.days[0], len(self.shown.days))
        project = self if is_shown else self.at(plan.first_day, plan.days)
        diary = writing.with_plan(project.shown, plan)
        return replace(project, problem=project.problem.starting(project.problem.first_day), diary=diary)

    def with_published(self, plan: Plan) -> "Project":
        project = self.with_plan(plan)
        if noted := with_published_teams_noted(project.shown):
            project = project.with_visits(noted)
        return replace(project, diary=writing.with_published(project.shown))

    def with_visits(self, visits: Mapping[VisitKey, Visit]) -> "Project":
        catalogue = self.catalogue.with_visits(visits)
        return replace(self, problem=catalogue.problem, diary=catalogue.diary)

    def with_import(self, problem: Problem) -> "Project":
        """If all the new visits are for other days, those come into view, unless published days are still ahead."""
        project, new = replace(self, problem=problem), [v for v in problem.visits if v.id not in self.problem.visit]
        new = [v for v in new if not (project.catalogue.occurrence_named(v.id) or self.catalogue.key_named(v.id))]
        if not new or problem.settings != self.problem.settings or any(v.id in project.week.visit for v in new):
            return project
        if any(tab.is_published and not tab.has_passed for tab in map(self.diary.tab, self.problem.days)):
            return project
        days = [day for visit in new if (day := visit.date or visit.earliest_date or visit.latest_date)]
        period = 1 if problem.settings.days == 1 else 7
        return (
            project.at(mode(day - timedelta((day - problem.first_day).days % period) for day in days))
            if days
            else project
        )

    def as_in_files(self) -> Problem:
        """The data, with a row for each occurrence that differs from its series, and for each that was filed away."""
        return self.problem.with_records(replace(visit, slot=None) for visit in self.catalogue.unlisted())

    def share_week(self, other: "Project") -> None:
        """Take the other's `week` if it is the same, so that what was worked out for it stays good."""
        if "problem" in vars(other.shown) and self.week is not other.week and self.week == other.week:
            self.shown.problem = other.week
