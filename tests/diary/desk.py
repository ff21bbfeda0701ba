"""A scheduler's desk for tests: a small project with its clock, and short ways to act on it."""

from core.actions import outcomes, planning
from core.actions.editing import edit
from core.actions.passing import as_of
from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.wanted.visit import Visit
from core.planners.checked_plan import as_it_stands
from storage.reports.diary.visits import standings_of
from storage.sources.recording import with_import
from storage.sources.refresh import refreshed
from storage.spreadsheets.edits import edited
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from storage.spreadsheets.values.kind import Conventions
from tests.diary.offices import day, repeat
from tests.problems import at, on_a_road, person

QUICK = SearchLimit(iterations=60, threads=1)


EVERY_DAY = tuple(range(7))


class Office:
    """A project, a clock and the notes of the last action."""

    def __init__(self, people, visits, folder=None, jobs="", **more):
        self.project, self.now, self.notes = Project(on_a_road(people, visits, days=7, **more)), at(-3, 9), ()
        if folder:
            (folder / "jobs.csv").write_text(jobs)
            self.file = folder / "jobs.csv"
            self.project = with_import(self.project, import_files([self.file], self.project.problem), None)

    def do(self, action, *arguments, **more):
        result = action(self.project, self.now, *arguments, **more)
        self.project, self.notes = result.project, " ".join(result.notes)

    def change(self, after, before=None):
        self.do(lambda project, now: edit("Edit", before or project, after, now))

    def type(self, sheet, name, project=None, /, **texts):
        project = project or self.project
        record = next(record for record in getattr(project.problem, sheet.collection) if record.key == name)
        self.change(edited(project, sheet, [(record, texts)], Conventions()), project)

    def refresh(self, jobs=None, **more):
        if jobs:
            self.file.write_text(jobs)
        result = refreshed(self.project, None, Answers(), **more)
        self.change(result.accepted())
        return result

    def plan(self, *, publishes=False):
        self.do(planning.plan, QUICK)
        if publishes:
            self.do(planning.publish)

    def show(self, first, days=7):
        self.project = as_of(self.project.at(day(first), days), self.now)

    def mark(self, name, status):
        self.do(outcomes.mark, self.keys(name), status)

    def keys(self, *names):
        return outcomes.keys_named(self.project, names)

    def listed(self, first=0, days=7):
        return standings_of(self.project.at(day(first), days).shown)

    def states(self, first=0):
        return [(each.visit.id, each.state) for each in self.listed(first)]

    def where(self, name):
        each = outcomes.standing_of(self.project, *self.keys(name))
        return each.team, each.planned and each.planned[0]

    @property
    def checked(self):
        return as_it_stands(self.project.week, self.project.plan)


def daily(name="Round", site="5", **more):
    return Visit(name, site, repeat=repeat("weekdays"), **more)


def fed(tmp_path, date="2027-01-05"):
    return Office([person()], [Visit("Other", "5", date=day(0))], tmp_path, f"Visit,Site,Date\nJ1,5,{date}\n")


def an_afternoon(tmp_path):
    office = Office(
        [person()], [daily(), Visit("N", "0", date=day(20))], tmp_path, "Visit,Site,Date\nJ1,5,2027-01-05\n"
    )
    office.plan(publishes=True)
    office.now = at(1, 15)
    office.show(0)
    return office


def three_days_work(now):
    office = Office([person()], [Visit("Refit", "15", 20 * HOUR, date=day(0))])
    office.plan(publishes=True)
    office.now = now
    office.show(0)
    return office
