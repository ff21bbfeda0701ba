"""The diary follows a visit whose outcome or dates have changed, whether by a click, in a table or from a file."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from core.model.diary.cast import remembered_site
from core.model.diary.page import Page
from core.model.diary.project import Project
from core.model.wanted.keys import Attempt, Occurrence, VisitKey
from core.model.wanted.names import names_listed
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status, Visit

_CLOSED = "Its day is closed, so its outcome stays as it was"
_DONE = "It is done, so the change has no effect on its day. To have it planned again, first mark it as open"
_PASSED = "Its day has passed, and keeps it as it was"
_EARLY = "It is done before the day that it was published for, and keeps its place there"
_MISSED = "Its day has passed without an outcome, so it counts as missed there, and waits for its new day"


class Edit(NamedTuple):
    key: VisitKey
    old: Visit | None
    new: Visit


def bears_on_planning(edit: Edit) -> bool:
    old, new = edit.old, edit.new
    return old is None or replace(old, id=new.id, notes=new.notes, extras=new.extras) != new


class Following:
    def __init__(self, project: Project, today: date) -> None:
        self._project, self._today = project, today
        self._pages: dict[date, Page] = {}
        self._visits: dict[VisitKey, Visit] = {}  # where the data must follow the diary
        self._said: dict[str, list[Visit]] = {}

    def followed(self, edits: Iterable[Edit]) -> Project:
        for edit in edits:
            days = self._project.diary.days_of(edit.key)
            if days:
                self._follow_on(days, edit)
            elif edit.old:
                self._follow_without_a_day(edit.key, edit.old, edit.new)
        return self.project()

    def project(self) -> Project:
        project = replace(self._project, diary=self._project.diary.with_pages(self._pages))
        return project.with_visits(self._visits) if self._visits else project

    def notes(self) -> Iterator[str]:
        return (f"{names_listed(visits)}: {what[0].lower()}{what[1:]}." for what, visits in self._said.items())

    def set_aside(self, key: VisitKey, days: list[date], visit: Visit) -> None:
        """These days keep the visit as an attempt, and it is free to be given another."""
        assert not isinstance(key, Attempt)
        attempts = (Attempt(key, days[0], n) for n in range(1, len(self._page(days[0]).keys) + 2))
        attempt = next(attempt for attempt in attempts if attempt not in self._page(days[0]).keys)
        self.write(key, days, visit)
        for day in days:
            self._pages[day] = self._page(day).rekeyed(lambda other: attempt if other == key else other)

    def write(self, key: VisitKey, days: list[date], visit: Visit) -> None:
        """A day ahead remembers a visit only while it has an outcome."""
        for day in days:
            page = self._page(day)
            visits, sites = {**page.visits, key: visit}, page.sites
            if visit.status is Status.OPEN and not page.has_passed:
                del visits[key]
            if (
                page.has_passed
                and visit.site in self._project.problem.site
                and all(site.name != visit.site for site in sites)
            ):
                sites += (remembered_site(self._project.problem.site[visit.site]),)
            self._pages[day] = replace(page, visits=visits, sites=sites)

    def _page(self, day: date) -> Page:
        return self._pages.get(day) or self._project.diary.page(day)

    def _say(self, visit: Visit, what: str) -> None:
        self._said.setdefault(what, []).append(visit)

    def _follow_on(self, days: list[date], edit: Edit) -> None:
        (key, old, new), page = edit, self._page(days[0])
        was, present = page.visits.get(key), page.planned.attendance.get(key)
        if was and was.status is Status.OPEN and len(days) > 1 and not self._page(days[-1]).has_passed:
            was = replace(was, notes=new.notes, extras=new.extras)  # those who are still to go there must read them
            self.write(key, days, was)
        fits = new.may_start_at(present[0][1].start) if present else new.allows(days[0])
        stood = was.status if was else Status.OPEN
        is_redated = not fits and (old is None or old.dates != new.dates)
        if was and old:  # a visit that has not been made is also booked again by a later deadline, or by being opened
            was_not_made = stood is Status.MISSED or (stood is Status.OPEN and not present)
            is_redated |= was_not_made and _has_more_time(old, new, max(days[-1] + timedelta(1), self._today))
            is_redated |= not fits and old.has_happened and new.status is Status.OPEN and key not in page.pinned
        if was and old is None:  # an id that was deleted has come back
            if fits and (new.date or isinstance(key, Occurrence)):
                self._visits[key] = replace(new, **was.outcome)
            else:
                self._book_again(days, edit, was)
        elif is_redated and new.status is Status.DONE and stood is Status.OPEN and not page.is_closed:
            self._visits[key] = new = replace(new, actual_date=new.actual_date or new.date)
            self.write(key, days, replace(was or old or new, **new.outcome))
        elif was and is_redated and stood is Status.CANCELLED and not page.has_passed:
            self.write(key, days, replace(was, **NO_OUTCOME))
            self._follow_without_a_day(key, replace(new, **NO_OUTCOME), new)
        elif was and is_redated and new.status is not Status.CANCELLED and (stood, new.status) != (Status.DONE,) * 2:
            self._book_again(days, edit, was)
        elif new.outcome != (was or old or new).outcome and (old is None or old.outcome != new.outcome):
            self._change_outcome(days, key, was, new)
        elif was and old and stood is not Status.CANCELLED and _is_beyond_reach(was, old, new):
            self._say(new, _DONE if stood is Status.DONE else _PASSED)

    def _change_outcome(self, days: list[date], key: VisitKey, was: Visit | None, new: Visit) -> None:
        if was and any(self._page(day).is_closed for day in days):
            self._visits[key] = replace(new, **was.outcome)
            self._say(new, _CLOSED)
        else:
            self.write(key, days, replace(was or new, **new.outcome))
            if new.status is Status.DONE and days[0] > self._today and self._page(days[0]).published:
                self._say(new, _EARLY)

    def _book_again(self, days: list[date], edit: Edit, was: Visit) -> None:
        if was.status is Status.OPEN:
            self._say(edit.new, _MISSED)
        self.set_aside(edit.key, days, replace(was, status=Status.MISSED) if was.status is Status.OPEN else was)
        self._start_afresh(edit)

    def _start_afresh(self, edit: Edit) -> None:
        """What the earlier attempt left in the visit's cells goes, and what the edit itself has put there stays."""
        key, old, new = edit
        left = {f: empty for f, empty in (NO_OUTCOME | NOT_TOLD).items() if old and getattr(old, f) == getattr(new, f)}
        self._visits[key] = new = replace(new, **left)
        self._follow_without_a_day(key, replace(new, **NO_OUTCOME), new)

    def _follow_without_a_day(self, key: VisitKey, old: Visit, new: Visit) -> None:
        """A visit that was never planned belongs to a day once it has an outcome. Its dates place a cancelled one."""
        if (
            old.status is Status.MISSED
            and (day := old.actual_date or old.date)
            and (_has_more_time(old, new, day + timedelta(1)) or (old.dates != new.dates and not new.allows(day)))
        ):
            is_noted = any(isinstance(other, Attempt) and other.visit == key for other in self._page(day).keys)
            if not (is_noted or self._page(day).is_closed):
                self.set_aside(key, [day], old)
            self._start_afresh(Edit(key, old, new))
        elif old.status is not new.status and (new.has_happened or new.dates[1] == date.max):
            shown, (first, last) = self._project.problem.days, new.dates
            day = new.actual_date or max(first, min(last, max(shown[0], min(self._today, shown[-1]))))
            if new.status is not Status.OPEN and not self._page(day).is_closed:
                self.write(key, [day], new)


def _has_more_time(old: Visit, new: Visit, since: date) -> bool:
    return old.dates[1] < new.dates[1] >= since


def _is_beyond_reach(was: Visit, old: Visit, new: Visit) -> bool:
    """Whether the edit asks for something that the visit on its day does not have. A new name reaches it."""
    fields = (name for name in Visit.__slots__ if name not in ("id", "series", *NO_OUTCOME, *NOT_TOLD))
    return any(getattr(new, name) not in (getattr(old, name), getattr(was, name)) for name in fields)
