"""A visit that an edit does away with is remembered on the day that its customer was told, until they know."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date

from core.actions.series_edits import slots_ahead
from core.model.diary.page import Change, Page
from core.model.diary.project import Project
from core.model.wanted.keys import Occurrence, VisitKey
from core.model.wanted.names import names_listed
from core.model.wanted.visit import NOT_TOLD, Visit


def with_told_visits_remembered(before: Project, after: Project, rows: Collection[str], today: date) -> Project:
    """`rows` are the keys of those that the edit has changed or deleted."""
    pages: dict[date, Page] = {}
    for key in _touched(before, after, rows, today):
        was = before.catalogue.visit(key)
        if not (was and was.told_from) or was.has_happened or after.catalogue.visit(key) or after.diary.attendance(key):
            continue
        page = pages.get(day := was.told_from.date()) or after.diary.page(day)
        if day >= today and not page.has_passed and not _is_taken_over(after, page, was):
            pages[day] = replace(page, withdrawn={**page.withdrawn, key: was})
    return replace(after, diary=after.diary.with_pages(pages)) if pages else after


def with_other_sites_untold(
    before: Project, after: Project, rows: Collection[str], today: date
) -> tuple[Project, list[str]]:
    """No notice reaches a site that has lost a told visit to another, or is deleted. So the scheduler is told."""
    moved: dict[VisitKey, Visit] = {}
    waiting = defaultdict(list)  # by site
    for key in _touched(before, after, rows, today):
        was, now = before.catalogue.visit(key), after.catalogue.visit(key)
        if not (was and was.told_from) or was.told_from.date() < today or was.has_happened:
            continue
        is_there = was.site in after.problem.site
        if now and now.site != was.site and is_there and now.promise == was.promise:
            moved[key] = now.but(**NOT_TOLD)
        if key in moved or not (now or is_there):
            waiting[was.site].append(was)
    if gone := before.problem.site.keys() - after.problem.site.keys():
        for _, page in before.diary.pages(day for day in before.diary.tabs if day >= today):
            for was in (visit for visit in page.withdrawn.values() if visit.site in gone):
                waiting[was.site].append(was)
    notes = [
        f"{site} still expects {names_listed(own)}, and gets no notice. Ring them." for site, own in waiting.items()
    ]
    return after.with_visits(moved) if moved else after, notes


def _touched(before: Project, after: Project, rows: Collection[str], today: date) -> Iterator[VisitKey]:
    """A site that closes takes occurrences away though their series is as it was."""
    yield from sorted(rows)
    has_other_sites = before.problem.sites != after.problem.sites
    for _, page in before.diary.pages(slots_ahead(before, today) if rows or has_other_sites else ()):
        yield from (
            key for key, c in page.changes.items() if c.values.told_from and (has_other_sites or key.series in rows)
        )


def _is_taken_over(project: Project, page: Page, was: Visit) -> bool:
    """A visit of a new rhythm may have kept the place and the window of the old one's."""
    planned = filter(None, map(project.catalogue.visit, page.planned.attendance if was.slot else ()))
    return any((visit.site, visit.series, visit.promise) == (was.site, was.series, was.promise) for visit in planned)


def without_the_withdrawn(project: Project, told: Mapping[VisitKey, Visit]) -> Project:
    """Once their customers know. An occurrence that its series gives again later then counts as not told."""
    diary, ids = project.diary, {visit.id for visit in told.values()}
    for day, page in project.shown.pages.items():
        for key in [key for key, visit in page.withdrawn.items() if key in told or visit.id in ids]:
            kept = {other: visit for other, visit in diary.page(day).withdrawn.items() if other != key}
            diary = diary.with_pages({day: replace(diary.page(day), withdrawn=kept)})
            if isinstance(key, Occurrence) and not project.catalogue.visit(key):
                diary = diary.with_pages({key.slot.day: _as_not_told(diary.page(key.slot.day), key)})
    return replace(project, diary=diary)


def _as_not_told(page: Page, key: Occurrence) -> Page:
    changes = dict(page.changes)
    if (change := changes.pop(key, None)) and (fields := tuple(f for f in change.fields if f not in NOT_TOLD)):
        changes[key] = Change(fields, change.values.but(**NOT_TOLD))
    return replace(page, changes=changes)
