"""Add or remove the street map, and look up whatever the data has gained since."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.words import counted
from core.planners.preparing import lacks_road_times, with_legs_of, with_map, with_streets
from core.planners.progress import Progress, ProgressListener
from core.streets.errors import StoppedError
from core.streets.preparation import SUFFIXES, Watch, street_map_at
from core.travel.doubts import doubtful_sites
from gui.document import Document
from gui.jobs import Jobs
from gui.widgets.files import file_to_open


class StreetKeeper:
    def __init__(self, window: QWidget, document: Document, jobs: Jobs) -> None:
        self._window, self._document, self._jobs = window, document, jobs
        self._complete = set[int]()  # each `_basis` that needs no look-up, such as those that Undo returns to
        self._tried = 0  # the basis of the last look-up, so that one that failed is not tried for ever
        self._soon = QTimer(window, singleShot=True, interval=0)
        self._soon.timeout.connect(self._catch_up)
        document.opened.connect(self._on_open)
        document.changed.connect(self._soon.start)
        jobs.busy_changed.connect(self._soon.start)

    def choose(self) -> None:
        kinds = f"OpenStreetMap files ({' '.join(f'*{suffix}' for suffix in SUFFIXES)})"
        if path := file_to_open(self._window, "Add a street map", kinds):
            self.add(path)

    def add(self, path: Path) -> None:
        project = self._document.project

        def work(listener: ProgressListener) -> Problem | None:
            try:
                return with_map(project.problem, street_map_at(path), _watch(listener), project.week)
            except StoppedError:
                return None

        def keep(problem: Problem | None) -> None:
            if problem:
                self._document.change("Add the street map", self._merged(project, problem))
                doubts = len(doubtful_sites(problem))
                advice = f" {counted(doubts, 'place')} in doubt can be settled on the Map page." if doubts else ""
                self._document.said.emit(f"The street map is ready.{advice} Press Plan to use it.")

        self._jobs.run("Add the street map", work, keep, plans=False)

    def remove(self) -> None:
        self._document.change_data("Remove the street map", with_map(self._document.problem, None))

    def _on_open(self) -> None:
        """A project that lacks nothing opens without preparing its map again."""
        project = self._document.project
        is_complete = project.problem.street_map and not lacks_road_times(project.problem)
        self._complete, self._tried = {_basis(project)} if is_complete else set(), 0

    def _catch_up(self) -> None:
        project = self._document.project
        if not project.problem.street_map or self._jobs.is_busy:
            return
        tried, self._tried = self._tried, _basis(project)
        if self._tried == tried or self._tried in self._complete:
            return

        def work(listener: ProgressListener) -> Problem:
            try:
                problem = with_streets(project.problem, _watch(listener), project.week)
            except StoppedError:
                return project.problem
            return with_legs_of(problem, project.plan) if project.plan else problem

        def keep(problem: Problem) -> None:
            if problem is not project.problem:
                self._document.put(self._merged(project, problem))  # it follows from a change, and is none to undo

        self._jobs.run("Look up addresses and road times", work, keep, plans=False)

    def _merged(self, before: Project, found: Problem) -> Project:
        """Sites that were edited meanwhile stay as they are now, and are looked up next."""
        project, old = self._document.project, before.problem.site
        sites = tuple(found.site[s.name] if old.get(s.name) == s else s for s in project.problem.sites)
        problem = replace(project.problem, sites=sites, street_maps=found.street_maps, road_times=found.road_times)
        merged = replace(project, problem=problem)
        if project is before:
            self._complete.add(_basis(merged))
        return merged


def _basis(project: Project) -> int:
    """A hash of all that addresses and road times depend on. The legs in use matter only where not all are held."""
    problem = project.problem
    is_partial = not all(times.has_every_pair for times in problem.road_times)
    places = frozenset((s.address, s.city, s.region, s.postcode, s.country, s.point) for s in problem.sites)
    in_use = is_partial and (frozenset(visit.site for visit in project.week.visits), project.plan)
    transports = frozenset(employee.transport for employee in problem.employees)
    return hash((problem.street_map, places, transports, in_use, *(times.points for times in problem.road_times)))


def _watch(listener: ProgressListener) -> Watch:
    return Watch(lambda stage, fraction: listener.report(Progress(stage, fraction)), listener.should_stop)
