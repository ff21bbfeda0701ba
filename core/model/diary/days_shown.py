"""Some days of the diary, as the Problem and the Plan that planners, the checker and the reports work with."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise

from core.model.clock import days_from
from core.model.diary import edges
from core.model.diary.cast import sites_that_have_changed, with_cast
from core.model.diary.catalogue import Catalogue
from core.model.diary.habits import habits
from core.model.diary.links import links_among
from core.model.diary.page import Page, Rounds
from core.model.diary.standing import Standing
from core.model.planning.plan import Itinerary, Pin, Plan, Step, StepKind, Totals, Unplanned
from core.model.planning.problem import Problem
from core.model.planning.series import keeping_distance
from core.model.planning.surroundings import Surroundings
from core.model.planning.zones import on_its_clocks
from core.model.reasons.reason import ItsDayHasPassed, Reason
from core.model.wanted.keys import Attempt, Occurrence, VisitKey, row_key
from core.model.wanted.own_ids import attempt_id
from core.model.wanted.visit import Status, Visit
from core.model.words import in_order


class DaysShown:
    """`asked` are the days of the settings. `days` may be more, so that a trip that crosses their edge is whole."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue, self.diary, self.asked = catalogue, catalogue.diary, catalogue.problem.days
        self.days = tuple(days_from(*edges.with_whole_trips(self.diary, self.asked[0], self.asked[-1])))
        self.pages = {day: self.diary.page(day) for day in self.days}
        self.past_days = frozenset(day for day, page in self.pages.items() if page.has_passed)

    @cached_property
    def standings(self) -> dict[VisitKey, Standing]:
        """Every visit that belongs to these days, and every one that may still be given one of them."""
        found: dict[VisitKey, Standing] = {}
        wanted = dict(self.catalogue.between(self.asked[0], self.asked[-1]))
        for day, page in self.pages.items():
            for key in (*page.planned.attendance, *(page.visits.keys() - page.planned.attendance.keys())):
                present = tuple(page.planned.attendance.get(key, ()))
                if begun := found.get(key):
                    found[key] = replace(begun, days=(*begun.days, day), present=(*begun.present, *present))
                elif visit := self._as_it_was(key, page) or wanted.get(key) or self.catalogue.visit(key):
                    found[key] = Standing(
                        key, visit, (day,), present, key in page.held, page.has_passed, page.is_closed
                    )
        ahead = [day for day in self.asked if day not in self.past_days]
        for key, visit in wanted.items():
            if key not in found and self._waits_here(key, visit, ahead) and not self.diary.days_of(key):
                found[key] = Standing(key, visit)
        return found

    def _as_it_was(self, key: VisitKey, page: Page) -> Visit | None:
        visit = page.visits.get(key)
        name = self.catalogue.id_of(key) if visit else ""
        if visit is None or name in ("", visit.id):
            return visit
        return replace(visit, id=name, series=self.catalogue.id_of(row_key(key)) if visit.slot else visit.series)

    def _waits_here(self, key: VisitKey, visit: Visit, ahead: list[date]) -> bool:
        """A day that has passed gains only a visit whose last day it is, and nothing that a series gives now."""
        first, last = visit.dates
        if visit.status is not Status.OPEN and last == date.max:  # it came from a file like that, and needs one day
            known = visit.actual_date or visit.earliest_date or visit.due_date
            return (known or next(iter(self.diary.planned_days), self.asked[0])) in self.asked
        if any(first <= day <= last for day in ahead):
            return True
        if isinstance(key, Occurrence) and visit.status is Status.OPEN:
            change = self.diary.page(key.slot.day).changes.get(key)
            return bool(change and change.moves_it) and last <= self.asked[-1]
        return last <= self.asked[-1]

    @cached_property
    def ids(self) -> dict[VisitKey, str]:
        """Of the visits in the problem. An earlier attempt gets an id of its own, for plans and calendars."""
        listed = [each for each in self.standings.values() if each.present or each.visit.status is Status.OPEN]
        found, taken = {}, set[str]()

        def gives_way(each: Standing) -> tuple[bool, bool]:
            is_of_the_past = isinstance(each.key, Attempt) or not self.catalogue.id_of(each.key)
            return is_of_the_past, bool(each.days and each.visit.slot)

        for each in sorted(listed, key=gives_way):
            name = each.visit.id
            while name in taken or (isinstance(each.key, Attempt) and name == each.visit.id):
                name = attempt_id(name, each.state, each.days[0])
            found[each.key] = name
            taken.add(name)
        return found

    @cached_property
    def keys(self) -> dict[str, VisitKey]:
        return {name: key for key, name in self.ids.items()}

    @cached_property
    def first_week(self) -> date:
        """The first day of the office's week in which these days begin."""
        begins = edges.first_week(self.catalogue.problem, self.diary)
        return self.days[0] - timedelta((self.days[0] - begins).days % 7)

    def week_of(self, day: date) -> date:
        """The first day of the office's week."""
        return day - timedelta((day - self.first_week).days % 7)

    @cached_property
    def problem(self) -> Problem:
        whole = self.catalogue.problem
        visits = {}
        for key, name in self.ids.items():
            visit = self.standings[key].visit
            visits[name] = visit if visit.id == name else replace(visit, id=name)
        for key in self.diary.attempts.keys() & self.ids.keys():
            if self.diary.worked_before(key):
                visits[self.ids[key]] = visits[self.ids[key]].but(is_a_rest=True)
        links = links_among(self.catalogue, self.ids, visits, self.days)
        visits |= self._left_behind(visits)
        if not self.diary.leaves and visits == whole.visit:
            return whole
        settings = replace(whole.settings, first_day=self.days[0], days=len(self.days))
        people = with_cast(replace(whole, visits=(), links=(), settings=settings), self.pages)
        known = people.employee.keys()
        for visit in [visit for visit in visits.values() if visit.employees and not known >= set(visit.employees)]:
            still_known = tuple(name for name in visit.employees if name in known)
            visits[visit.id] = replace(visit, employees=still_known, people=visit.team_size)
        problem = replace(
            people,
            visits=in_order(visits.values()),
            links=links,
            surroundings=self._surroundings(people),
            **habits(self.catalogue, self.days[0]),
        )
        fixed = list(self._series_elsewhere(problem))
        return replace(problem, visits=tuple(keeping_distance(problem, problem.visits, fixed))) if fixed else problem

    def _left_behind(self, visits: Mapping[str, Visit]) -> dict[str, Visit]:
        """A visit that belongs to a day that has passed gets no other until it is carried forward."""
        small_hours = self.days[-1] + timedelta(1)  # into which the last night shift reaches
        ahead = [day for day in (*self.days, small_hours) if day not in self.past_days]
        behind = (each for each in self.standings.values() if each.has_passed and not each.present)
        return {
            visit.id: replace(visit, not_on=(*visit.not_on, *days))
            for visit in (visits[self.ids[each.key]] for each in behind if each.key in self.ids)
            if (days := [day for day in ahead if visit.allows(day)])
        }

    def _surroundings(self, problem: Problem) -> Surroundings:
        others, totals = tuple(edges.other_days(problem, self.diary, self.first_week)), Totals()
        for day in sorted(self.past_days):
            totals = totals.plus(record.totals) if (record := self.pages[day].record) else totals
        weeks = range((self.days[-1] - self.first_week).days // 7 + 1)
        shares_a_week = any((other.day - self.first_week).days // 7 in weeks for other in others)
        visits = (each.visit for each in self.standings.values())
        return Surroundings(
            others,
            self.first_week if shares_a_week or len(self.days) > 7 else None,
            self.past_days,
            totals.with_distance_times(1 / problem.settings.km_per_unit),
            frozenset(self.days) - set(self.asked),
            frozenset(problem.employee.keys() - self.catalogue.problem.employee.keys()),
            frozenset(problem.site.keys() - self.catalogue.problem.site.keys()),
            tuple(sites_that_have_changed(problem, self.pages)),
            tuple(sorted((visit.id, visit.site) for visit in visits if visit.status is Status.CANCELLED)),
            tuple(self._postponements()),
        )

    def _postponements(self) -> Iterator[tuple[str, date]]:
        told = (page.published for page in self.pages.values() if page.published and not page.has_passed)
        for key in (key for rounds in told for key in rounds.keys.values()):
            visit = None if key in self.standings else self.catalogue.visit(key)
            if visit and (day := next(iter(self.diary.days_of(key)), visit.date)):
                yield visit.id, day

    def _series_elsewhere(self, problem: Problem) -> Iterator[tuple[str, date, int]]:
        """The days nearby on which visits are planned of a series that keeps its distance."""
        reach = timedelta(max(problem.days_apart.values(), default=0) - 1)
        around = (day for day in days_from(self.days[0] - reach, self.days[-1] + reach) if day not in self.pages)
        spaced = {problem.visit[name].series for name, apart in problem.days_apart.items() if apart}
        for day, page in self.diary.pages(around):
            for key in page.planned.attendance:
                if isinstance(key, Occurrence) and self.diary.id_of(key.series) not in spaced:
                    continue
                if (visit := self.catalogue.visit(key)) and visit.series and visit.status is not Status.MISSED:
                    yield visit.series, day, 0

    @cached_property
    def plan(self) -> Plan | None:
        planned = [page for page in self.pages.values() if page.week]
        if not planned:
            return None
        ids, plan = self.ids, self._plan_of(lambda page: page.planned, self.ids.get)
        people = frozenset.intersection(*(page.pinned_people for page in planned))
        pins = [Pin("", name) for name in sorted(people)]
        for day, page in self.pages.items():
            pins += [Pin("", name, day) for name in sorted(page.pinned_days | (page.pinned_people - people))]
        pins += map(Pin, sorted({ids[key] for page in planned for key in page.pinned if key in ids}))
        held = frozenset(ids[key] for page in planned for key in page.held if key in ids)
        plan = replace(plan, unplanned=tuple(self._left_out(plan)), pins=tuple(pins), held=held)
        summary = self.pages[self.days[0]].summary
        if summary is None or summary.days != len(self.days):
            return plan
        steady = summary.planned_by_steady_crews
        return replace(plan, cost=summary.cost, baselines=summary.baselines, planned_by_steady_crews=steady)

    def _left_out(self, plan: Plan) -> Iterator[Unplanned]:
        rest_of_week = days_from(self.days[-1] + timedelta(1), self.days[0] + timedelta(6))
        reasons: dict[VisitKey, Reason] = {}
        for _, page in self.diary.pages((*reversed(rest_of_week), *self.days)):
            reasons |= page.reasons
        left = (visit for visit in self.problem.visits if visit.id not in plan.attendance)
        for visit in sorted(left, key=lambda visit: visit.priority):
            key = self.keys.get(visit.id, self.diary.key_of(visit.id))
            if reason := reasons.get(key) or (ItsDayHasPassed() if visit.dates[1] in self.past_days else None):
                yield Unplanned(visit.id, reason)

    @cached_property
    def published(self) -> Plan | None:
        """Nobody needs to be told of a day that has passed, so it counts as published the way it stands."""
        told = [page for page in self.pages.values() if page.published is not None]
        if not told:
            return None

        def rounds_of(page: Page) -> Rounds:
            return page.planned if page.has_passed else page.published or Rounds()

        def id_of(key: VisitKey) -> str:
            name = self.ids.get(key) or self.catalogue.id_of(key)
            return f"{name} (second try)" if name and isinstance(key, Attempt) and key not in self.ids else name

        particulars = {  # without those of the visits that are over
            id_of(key) or name: page.published_particulars[key]
            for page in told
            for name, key in rounds_of(page).keys.items()
            if key in page.published_particulars and not (key in page.visits and key in page.planned.attendance)
        }
        plan = replace(self._plan_of(rounds_of, id_of, keeps_all=True), particulars=tuple(particulars.items()))
        if any(page.published_bookings is None for page in told):
            return plan
        ahead = (page for page in told if not page.has_passed)
        bookings = [booking for page in ahead for booking in page.published_bookings or ()]
        bookings += [b for b in self.problem.bookings_as_told if self.past_days >= set(b.days) & set(self.days)]
        return replace(plan, bookings=in_order({booking.key: booking for booking in bookings}.values()))

    def _plan_of(
        self, rounds_of: Callable[[Page], Rounds], id_of: Callable[[VisitKey], str | None], *, keeps_all: bool = False
    ) -> Plan:
        """A visit that has no id any more is left out, unless `keeps_all`."""
        steps: dict[str, list[Step]] = {name: [] for name in self.problem.employee}
        for rounds in map(rounds_of, self.pages.values()):
            names = {old: id_of(key) or old * keeps_all for old, key in rounds.keys.items()}
            for name, own in rounds.steps.items():
                if name in steps or keeps_all:
                    steps.setdefault(name, []).extend(_named(own, names))
        timed = ((name, list(on_its_clocks(self.problem, own))) for name, own in steps.items())
        itineraries = (Itinerary(name, _with_nights_to_the_morning(own)) for name, own in timed)
        return Plan(self.days[0], len(self.days), tuple(itineraries))


def _named(steps: tuple[Step, ...], names: Mapping[str, str]) -> Iterator[Step]:
    for step in steps:
        if not step.visit or names[step.visit] == step.visit:
            yield step
        elif names[step.visit]:
            yield replace(step, visit=names[step.visit])


def _with_nights_to_the_morning(steps: list[Step]) -> tuple[Step, ...]:
    """A night is stored with the day before it, which may have passed before the morning was planned again."""
    for n, (step, following) in enumerate(pairwise(steps)):
        if step.kind is StepKind.NIGHT and step.end != following.start:
            steps[n] = replace(step, end=following.start)
    return tuple(steps)
