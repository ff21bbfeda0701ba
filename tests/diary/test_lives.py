"""Offices live through weeks of every action, and the promises are checked after each step.

A longer run: python -m tests.diary.test_lives STEPS SEED [large]
"""

import random
import shutil
import sys
import tempfile
from dataclasses import replace
from datetime import time, timedelta
from functools import cache, wraps
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from core.actions import (
    booking,
    carrying,
    closing,
    filing,
    lasting,
    outcomes,
    placing,
    planning,
    rearranging,
    replanning,
    rounds,
    swaps,
    telling,
)
from core.actions.editing import edit
from core.actions.passing import as_of
from core.actions.result import RefusedError, Result
from core.actions.series import end_series, split_series
from core.engine.running.budget import SearchLimit
from core.engine.running.quick_cooling import QuickCooling
from core.engine.search import Search
from core.model.diary.project import Project
from core.model.diary.standing import State
from core.model.planning.plan import Pin
from core.model.wanted.employee import TimeOff
from core.model.wanted.keys import Attempt, Occurrence
from core.model.wanted.visit import Status
from core.planners.checked_plan import as_it_stands
from storage.project.file import ProjectFile, create_project, load_project
from storage.reports.diary.history import history, time_sheets
from storage.sources.importing import Importing
from storage.sources.recording import with_import
from storage.sources.refresh import refreshed
from storage.spreadsheets.cells.files import read_grids
from storage.spreadsheets.columns import EMPLOYEES, LINKS, SITES, VISITS
from storage.spreadsheets.edits import EditError, deleted_with_visits, edited, edited_occurrence
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from storage.spreadsheets.values.kind import Conventions
from tests.diary import offices, promises
from tests.diary.offices import NEAR, WEEKS, day
from tests.diary.promises import identity
from tests.problems import at

DICE = st.integers(0, 2**32)


@cache
def _empty_file():
    with tempfile.TemporaryDirectory() as folder:
        create_project(path := Path(folder, "empty.fieldweek"), Project())
        return path.read_bytes()


def step(action):
    """A rule that is given dice, and returns a Result or nothing. A refusal changes nothing."""

    @wraps(action)
    def checked_step(self, dice):
        Life.steps += 1
        self.on_purpose, self.keeps_limits, self.log = set(), False, [*self.log, action.__name__]
        try:
            result = action(self, random.Random(f"{dice} {len(self.log)} {self.office}"))
        except (RefusedError, EditError):
            return
        if result:
            self.take(result)

    del checked_step.__wrapped__
    return rule(dice=DICE)(checked_step)


class Life(RuleBasedStateMachine):
    steps = 0
    limit = SearchLimit(iterations=5, threads=1)
    some_office = staticmethod(offices.some_office)

    def __init__(self):
        super().__init__()
        self.patches = pytest.MonkeyPatch()
        self.folder = Path(tempfile.mkdtemp())
        self.path, self.file = self.folder / "office.fieldweek", self.folder / "jobs.csv"

    def teardown(self):
        self.patches.undo()
        shutil.rmtree(self.folder)

    @initialize(office=DICE)
    def found(self, office):
        rng, self.office, self.log = random.Random(office), office, []
        self.patches.setattr(filing, "MOST_ROWS", rng.choice((0, 3000)))
        self.patches.setattr(filing, "KEPT_FOR", timedelta(2))
        self.kind, problem = self.some_office(rng)
        self.jobs = {f"J{n}": offices.some_job(rng, self.kind, f"J{n}") for n in range(9)}
        offices.write_jobs(self.file, self.jobs.values())
        project = with_import(Project(problem), import_files([self.file], problem), self.path).at(day(0), 7)
        self.path.write_bytes(_empty_file())
        self.now, self.made, self.undo_steps = at(-2, 9), 0, []
        self.project = planning.plan(project, self.now, self.limit).project
        if rng.random() < 0.5:  # it has a week behind it
            project, self.now = planning.publish(self.project, self.now).project, at(7, 5)
            self.project = planning.plan(project.at(day(7)), self.now, self.limit).project
        self.seen = promises.look_at(self.project)
        self.past = promises.the_past(self.project, self.seen, self.now)

    def take(self, result):
        before, after = self.project, result.project
        if after is before:
            return
        assert after.week == replace(after).week, "What was kept of the days shown is out of date."
        seen = promises.look_at(after)
        promises.every_visit_is_in_one_state(after, seen)
        if self.keeps_limits:
            assert not promises.breaches(after) - promises.breaches(before)
        past = promises.the_past(after, seen, self.now)
        is_reopened = result.label.startswith("Reopen")
        assert is_reopened or {when for when in self.past if not isinstance(when, tuple)} <= past.keys()
        for what in self.past.keys() & past.keys():
            assert past[what] == self.past[what], f"The past has changed: {what}"
        promises.what_happened_stays(self.seen, seen, self.on_purpose)
        promises.what_was_placed_or_told_stays(self.seen, seen, self.on_purpose, result.notes)
        promises.the_days_ahead_follow_the_data(after, seen, self.now)
        promises.just_those_affected_are_told(after, self.now)
        self.undo_steps = [*self.undo_steps[-3:], (before, self.seen, self.past)] if result.label else []
        self.project, self.seen, self.past = after, seen, past

    def change(self, after):
        return edit("Edit", self.project, after, self.now)

    def typed(self, sheet, record, project=None, **texts):
        before = project or self.project
        return edit("Edit", before, edited(before, sheet, [(record, texts)], Conventions()), self.now)

    def pick(self, rng, things):
        if not (things := list(things)):
            raise RefusedError
        return rng.choice(things)

    def some_visit(self, rng, wanted=lambda each: True):
        """Of the days shown. Whatever then happens to it is meant."""
        own = sorted(self.project.shown.standings.values(), key=lambda each: str(each.key))
        found = self.pick(rng, filter(wanted, own))
        self.on_purpose.add(identity(found))
        return found

    def some_row(self, rng, *, is_series):
        return self.pick(rng, (row for row in self.project.problem.visits if bool(row.repeat) == is_series))

    def fresh(self, stem):
        self.made += 1
        return f"{stem} n{self.made}"

    @property
    def today(self):
        return max(0, (self.now.date() - day(0)).days)

    @step
    def time_passes(self, rng):
        self.now = min(self.now + timedelta(hours=rng.choice((5, 19, 24, 50, 100))), at(7 * WEEKS - 5, 10))
        return Result("", as_of(self.project, self.now))

    @step
    def work_a_day(self, rng):
        """What most days bring: the week is planned and published, and a day goes by."""
        project = as_of(self.project.at(day(self.today // 7 * 7), 7), self.now)
        self.take(Result("", project))
        self.keeps_limits = True
        self.take(planning.plan(self.project, self.now, self.limit))
        self.take(planning.publish(self.project, self.now))
        self.now = min(self.now + timedelta(rng.choice((1, 2))), at(7 * WEEKS - 5, 10))
        return Result("", as_of(self.project, self.now))

    @step
    def look_at_other_days(self, rng):
        week = min(WEEKS - 1, max(0, self.today // 7 + rng.choice((-1, 0, 0, 1))))
        offset, days = rng.choice(((0, 7), (0, 7), (rng.randrange(7), 1), (3, 7), (rng.randrange(7), 3), (0, 14)))
        first = min(7 * week + offset, 7 * WEEKS - days)
        self.take(Result("", as_of(self.project.at(day(first), days), self.now)))
        self.keeps_limits = True
        return planning.plan(self.project, self.now, self.limit) if rng.random() < 0.6 else None

    @step
    def plan(self, rng):
        self.keeps_limits = True
        return planning.plan(self.project, self.now, replace(self.limit, seed=rng.randrange(9)))

    @step
    def replan(self, rng):
        news = replanning.News()
        if rng.random() < 0.5:
            each = self.some_visit(rng, lambda each: each.state is State.PLANNED and not each.has_passed)
            news = rng.choice((replanning.News(cancelled=each.key), replanning.News(each.key, 900)))
            self.take(replanning.with_news(self.project, self.now, news))
            assert each.key != news.cancelled or self.project.shown.standings[each.key].state is State.CANCELLED
        sick = TimeOff(self.now, self.now + timedelta(2), self.pick(rng, self.project.problem.employee))
        absence = rng.choice((None, sick))
        if rng.random() < 0.7:
            result = replanning.replan(self.project, self.now, absence, self.limit)
        else:
            result = rng.choice(replanning.ways_to_replan(self.project, self.now, absence, self.limit)).result
        if absence:
            promises.sickness_is_heeded(result.checked, absence)
        promises.no_rule_is_broken_anew(result.checked, self.now)
        return result

    @step
    def plan_again_without_news(self, rng):
        self.take(Result("", planning.ready_to_plan(self.project, self.now)))
        is_published = all(page.published is not None or page.has_passed for page in self.project.shown.pages.values())
        if is_published and rng.random() < 0.5:
            result = planning.plan(self.project, self.now, replace(self.limit, seed=rng.randrange(9)))
        else:
            result = replanning.replan(self.project, self.now, None, replace(self.limit, seed=rng.randrange(9)))
        promises.without_news_nothing_changes(self.project, result.project)
        return result

    @step
    def find_a_slot(self, rng):
        each = self.some_visit(rng, lambda each: each.state is State.UNPLANNED and each.key in self.project.shown.ids)
        answer = booking.find_slots(self.project, self.now, self.project.shown.ids[each.key])
        offer, self.keeps_limits = self.pick(rng, answer.offers), True
        result = booking.book(self.project, self.now, answer, offer)
        booked = outcomes.standing_of(result.project, each.key)
        assert (set(booked.team), booked.planned[0], booked.is_held) == (set(offer.first.team), offer.first.start, True)
        return result

    @step
    def publish_or_take_back(self, rng):
        action = rng.choice((planning.publish, planning.publish, planning.withdraw, planning.clear))
        if action is planning.clear:
            self.on_purpose = {identity(s) for s in self.project.shown.standings.values() if s.state is State.PLANNED}
        return action(self.project, self.now)

    @step
    def tell(self, rng):
        if self.project.plan:
            project = as_of(self.project, self.now)
            since, is_for_all = planning.planning_starts(project, self.now), rng.random() < 0.5
            told = [each.visit for each in telling.announcements(project, since) if each.notice or is_for_all]
            result = telling.tell(project, self.now, told)
            assert telling.notices_in(result.project, since) == []
            return result
        return None

    @step
    def move(self, rng):
        states = (State.PLANNED,) if rng.random() < 0.7 else tuple(State)
        each = self.some_visit(rng, lambda each: each.state in states)
        name = self.pick(rng, self.project.problem.employee)
        if each.state is State.DONE:
            self.on_purpose.clear()
        when = rng.choice((None, each.day, day(min(self.today + rng.randrange(9), 7 * WEEKS - 1))))
        clock, self.keeps_limits = rng.choice((None, None, time(10))), rng.random() < 0.8
        result = placing.move(self.project, self.now, [each.key], name, when, clock, breaks_rules=not self.keeps_limits)
        moved = outcomes.standing_of(result.project, each.key)
        page = result.project.diary.page(moved.days[0])
        assert name in moved.team and (moved.is_held or each.key in page.pinned)
        self.take(result)
        self.on_purpose, self.keeps_limits = set(), True
        return planning.plan(self.project, self.now, self.limit) if rng.random() < 0.5 else None

    @step
    def move_many(self, rng):
        """Whatever does not fit stays, so nothing is lost, and it breaks only the rules that it tells of."""
        self.take(Result("", planning.ready_to_plan(self.project, self.now)))
        project, checked = self.project, as_it_stands(self.project.week, self.project.plan)
        name, other = (self.pick(rng, project.problem.employee) for _ in range(2))
        some_day, waiting = rng.choice(project.shown.days), [rounds.Share(u.visit) for u in checked.plan.unplanned[:2]]
        shares = rng.choice((rounds.week_of(checked, name), rounds.trip_on(checked, name, some_day))) or waiting
        when = day(min(self.today + rng.randrange(12), 7 * WEEKS - 8))
        wishes = [(rounds.giving, other), (rounds.giving, rng.choice(("", other)), when), (rounds.planning_just,)]
        wishes += [(rounds.sharing_out,)] * bool(rounds.holders_of(shares))
        wishes += [(swaps.swapping, other), (rounds.unplanning,)] * bool(other != name and rounds.holders_of(shares))
        wish, *arguments = rng.choice(wishes)
        wanted = wish(checked, self.pick(rng, filter(None, [shares])), *arguments).with_hours_changed(
            rng.random() < 0.3
        )
        outcome = rearranging.tried(project, self.now, wanted)
        moved = {project.shown.keys[visit] for visit in outcome.moved}
        self.on_purpose, self.keeps_limits = {identity(project.shown.standings[k]) for k in moved}, not outcome.broken
        for key, was in project.shown.standings.items():
            if was.state is State.PLANNED and not (wish is rounds.unplanning or outcome.broken):
                assert outcomes.standing_of(outcome.result.project, key).state is State.PLANNED, was.visit.id
        return outcome.result

    @step
    def make_it_last(self, rng):
        each = self.some_visit(rng, lambda each: each.state is State.PLANNED and isinstance(each.key, Occurrence))
        if rng.random() < 0.4:
            self.keeps_limits = True
            return lasting.make_regular(self.project, self.now, [each.key], on_every_day=rng.random() < 0.5)
        own = (visit for visit in self.seen.visits.values() if visit.visit.extras == each.visit.extras)
        self.on_purpose |= set(
            map(identity, (visit for visit in own if visit.state is State.PLANNED and not visit.has_passed))
        )
        if rng.random() < 0.3:
            return lasting.keep_as_booked(self.project, self.now, [each.key])
        return lasting.fix_time(self.project, self.now, each.key, time(rng.choice((9, 14))), rng.choice((0, 900)))

    @step
    def pin_or_release(self, rng):
        each = self.some_visit(rng, lambda each: each.state is State.PLANNED)
        if each.is_held:
            return placing.release(self.project, self.now, [each.key])
        pin = rng.choice((Pin(self.project.shown.ids[each.key]), Pin("", each.team[0], each.days[0])))
        return placing.toggle_pin(self.project, self.now, pin)

    @step
    def mark(self, rng):
        each, status = self.some_visit(rng), rng.choice((*Status, Status.DONE))
        if each.state is State.MISSED:  # if it was made after all, the visit in its place is cancelled
            self.on_purpose |= {name for name, s in self.seen.visits.items() if s.visit.id.startswith(each.visit.id)}
        result = outcomes.mark(self.project, self.now, [each.key], status)
        assert not each.is_closed
        if result.project.diary.days_of(each.key) or result.project.catalogue.visit(each.key):
            assert outcomes.standing_of(result.project, each.key).visit.status is status
        return result

    @step
    def mark_all_that_have_begun(self, rng):
        keys = outcomes.begun_by(self.project.shown.standings.values(), self.now)
        self.on_purpose = {identity(self.project.shown.standings[key]) for key in keys}
        return outcomes.mark(self.project, self.now, keys, Status.DONE) if keys else None

    @step
    def carry_forward(self, rng):
        each = self.pick(rng, outcomes.without_outcome(self.project, self.now.date())[:40])
        self.on_purpose.add(identity(each))
        return carrying.carry_forward(self.project, self.now, [each.key])

    @step
    def close_or_reopen(self, rng):
        when = self.now.date() - timedelta(rng.randrange(1, 5))
        return rng.choice((closing.close, closing.close, closing.reopen))(self.project, self.now, when)

    @step
    def edit_a_series(self, rng):
        series, note = self.some_row(rng, is_series=True), self.fresh("Note")
        others = (
            {"duration": "35"},
            {"repeat": rng.choice(offices.REPEATS[: 3 if self.project.diary.continued else 4])},
            {"id": self.fresh("Round")},
            {},
        )
        result = self.typed(VISITS, series, notes=note, **rng.choice(others))
        key = self.project.diary.key_of(series.id)
        for each in promises.look_at(result.project).visits.values():
            is_its = isinstance(each.key, Occurrence) and each.key.series == key
            if (
                is_its
                and each.visit.status is Status.OPEN
                and not (each.has_passed or promises.is_over(result.project, each, self.now))
            ):
                assert each.visit.notes == note or "of its own" in " ".join(result.notes), each.visit.id
        return result

    @step
    def edit_an_occurrence(self, rng):
        each = self.some_visit(rng, lambda each: isinstance(each.key, Occurrence) and each.state is not State.DONE)
        way, note = rng.randrange(5), self.fresh("Note")
        if way == 0:
            return end_series(self.project, self.now, each.key)
        if way == 1 and len(self.project.problem.visits) < 25:
            project, following = split_series(self.project, each.key)
            shift = timedelta(rng.choice((7, 7, -3)))
            begins = {"repeat_from": str(following.repeat_from + shift)} if following.repeat_from else {}
            others = rng.choice(({}, {}, {"repeat": rng.choice(offices.REPEATS[:3])}, begins))
            return self.typed(VISITS, following, project, notes=note, **others)
        moved = {"date": str(day(self.today + rng.randrange(4))), "earliest_date": "", "latest_date": ""}
        return self.change(
            edited_occurrence(self.project, each.key, rng.choice(({"notes": note}, moved)), Conventions())
        )

    @step
    def edit_a_job(self, rng):
        row = self.some_row(rng, is_series=False)
        moved = {"date": str(day(self.today + rng.randrange(5))), "earliest_date": "", "latest_date": ""}
        longer = {"duration": str(row.duration // 60 + 45)}
        return self.typed(VISITS, row, **rng.choice((moved, longer, {"id": self.fresh("Job")}, {"people": "2"})))

    @step
    def link_two_jobs(self, rng):
        first, second = (self.some_row(rng, is_series=False).id for _ in range(2))

        return self.typed(LINKS, None, first=first, second=second, kind=rng.choice(("after end", "together")))

    @step
    def add(self, rng):
        problem = self.project.problem
        if rng.random() < 0.5 and len(problem.employees) < 5:
            new = offices.some_employee(rng, self.kind, self.fresh("Newcomer"))
            new = replace(new, start=new.start if new.start in problem.site else "0")
        elif sum(bool(row.repeat) for row in problem.visits) < 4:
            sites = [site for site in NEAR if site in problem.site] or ["0"]
            new = offices.some_series(rng, self.kind, self.fresh("Round"), sites, day(self.today))
        else:
            return None
        return self.change(replace(self.project, problem=problem.with_records([new])))

    @step
    def edit_someone(self, rng):
        employee = self.pick(rng, self.project.problem.employees)
        ahead = (page for _, page in self.project.diary.pages(self.project.diary.tabs) if not page.has_passed)
        # A day that cannot give way would be at odds with a new rota, which the checker rightly lists.
        is_bound = any(p.visits or p.pinned or p.pinned_days for p in ahead if employee.name in p.planned.steps)
        leaves = {"employed_until": str(day(self.today + rng.randrange(6)))}
        changes = (
            {"name": self.fresh("Person")},
            leaves,
            {"employed_until": ""},
            {"cost_per_hour": "31"},
            {"start": "0"},
            *[{"works_on": rng.choice(offices.ROTAS)}] * (self.kind == "rota" and not is_bound),
        )
        return self.typed(EMPLOYEES, employee, **rng.choice(changes))

    @step
    def close_a_site(self, rng):
        site = self.pick(rng, (site for site in self.project.problem.sites if site.name in NEAR))
        moved = {name for name, each in self.seen.visits.items() if promises.is_moved(each)}
        result = self.typed(SITES, site, closed_on=rng.choice(("", str(day(self.today + rng.randrange(5))))))
        assert moved <= promises.look_at(result.project).visits.keys(), "A visit that was moved is lost"
        return result

    @step
    def change_a_rate(self, rng):
        settings = replace(self.project.problem.settings, cost_per_travel_hour=rng.choice((30.0, 45.0, 90.0)))
        return self.change(replace(self.project, problem=replace(self.project.problem, settings=settings)))

    @step
    def delete(self, rng):
        problem = self.project.problem
        sheet, names = rng.choice(
            ((EMPLOYEES, list(problem.employee)[2:]), (SITES, NEAR[2:]), *[(VISITS, problem.visit)] * 2)
        )
        return self.change(deleted_with_visits(self.project, sheet, [self.pick(rng, names)]))

    @step
    def refresh(self, rng):
        name, way = self.pick(rng, self.jobs), rng.randrange(6)
        if way < 3:
            self.jobs[name] = offices.some_job(rng, self.kind, name, self.today) | {"Site": self.jobs[name]["Site"]}
        elif way == 3 and len(self.jobs) > 6:
            del self.jobs[name]
        elif way == 4:
            self.jobs[name]["Status"] = rng.choice(("done", "missed", "cancelled"))
        elif len(self.jobs) < 14:
            new = self.fresh("K")
            self.jobs[new] = offices.some_job(rng, self.kind, new, self.today) | {"Site": NEAR[0]}
        offices.write_jobs(self.file, self.jobs.values())
        takes, answers = rng.random() < 0.3, Answers(given={"lost-rows": "apply"}, sets_aside=True)
        result = self.change(refreshed(self.project, self.path, answers, lambda _: takes).accepted())
        # The file has the say on an outcome that it changes. That row may be filed away in the same step.
        for key in {each.diary.key_of(name) for each in (self.project, result.project) for name in each.problem.visit}:
            was, row = (each.catalogue.row(key) for each in (self.project, result.project))
            self.on_purpose |= {key} if was and row and was.status is not row.status else set()
        again = refreshed(result.project, self.path, answers, lambda _: takes)
        assert again.accepted().as_in_files() == result.project.as_in_files(), "A second Refresh has changed something"
        return result

    @step
    def import_an_outcome(self, rng):
        each = self.some_visit(rng, lambda each: not isinstance(each.key, Attempt) and each.days)
        if not self.project.catalogue.id_of(each.key) or each.visit.site not in self.project.problem.site:
            return None
        status, sheet = rng.choice(("done", "missed", "cancelled")), self.folder / "outcomes.csv"
        sheet.write_text(f"Visit,Site,Status\n{each.visit.id},{each.visit.site},{status}\n")
        importing = Importing(self.project, self.path, grids := read_grids([sheet])[0])
        read = importing.read(grids, importing.first_layouts(grids, {}), Answers(), [])
        result = self.change(replace(importing.applied(read, ""), sources=self.project.sources))
        assert result.project.problem.visit.keys() <= {*self.project.problem.visit, each.key, each.visit.id}
        assert isinstance(each.key, str) or each.visit.id not in result.project.problem.visit
        return result

    @step
    def read_its_own_export(self, rng):
        after = self.change(replace(self.project, problem=self.project.as_in_files())).project
        found, known = (
            [[(each.visit.id, each.state, promises.place(each)) for each in own] for own in seen.listed]
            for seen in (promises.look_at(after), self.seen)
        )
        assert found == known

    @step
    def undo(self, rng):
        if self.undo_steps:
            self.project, seen, self.past = self.undo_steps.pop()
            self.seen = promises.look_at(self.project)
            assert self.seen.listed == seen.listed

    @step
    def reopen_the_file(self, rng):
        with ProjectFile(self.path) as file:
            file.save(self.project)
        loaded = load_project(self.path)
        seen = promises.look_at(loaded)
        assert (loaded, seen.listed, promises.the_past(loaded, seen, self.now)) == (
            self.project,
            self.seen.listed,
            self.past,
        )
        if rng.random() < 0.3:
            assert history(loaded, "Week") == history(self.project, "Week")
            assert time_sheets(loaded, day(0), day(99)) == time_sheets(self.project, day(0), day(99))
        self.project, self.undo_steps = loaded, []


class LargeLife(Life):
    limit = SearchLimit(iterations=200, threads=1)
    some_office = staticmethod(offices.some_large_office)


def live(lives, *, number=0, steps=70, kind=Life):
    chosen = settings(
        max_examples=lives,
        stateful_step_count=steps,
        derandomize=False,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    # Hypothesis also draws the numbers that it finds in the modules loaded so far, so a seed alone would not repeat.
    with mock.patch.multiple(providers, _get_local_constants=Constants, CONSTANTS_CACHE={}):
        run_state_machine_as_test(seed(number)(kind), settings=chosen)


def test_offices_keep_the_promises_through_weeks_of_every_action():
    before = Life.steps
    live(30)
    assert Life.steps - before > 500


def test_large_offices_keep_the_promises_with_the_neighbour_scan_and_the_quick_search():
    before, anneal, scans = Life.steps, Search.anneal, set()

    def noting_the_scan(search, *arguments):
        scans.add((search.state.may_scan_neighbours, search.state.has_promises))
        anneal(search, *arguments)

    with (
        mock.patch.object(Search, "anneal", noting_the_scan),
        mock.patch.object(QuickCooling, "cool", autospec=True, side_effect=QuickCooling.cool) as quick,
    ):
        live(4, kind=LargeLife)
    assert Life.steps - before > 100 and quick.called and {(True, False), (True, True)} <= scans


if __name__ == "__main__":
    total, number = map(int, sys.argv[1:3])
    while Life.steps < total:
        live(30, number=(number := number + 1), steps=100, kind=LargeLife if "large" in sys.argv else Life)
        print(f"{Life.steps:,} steps", flush=True)
