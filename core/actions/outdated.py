"""Say which planned visits an edit has left as they were, though it bears on them."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date

from core.actions.following import Edit
from core.actions.lost_hours import LostHours
from core.actions.tidying import days_ahead
from core.model.clock import DAY, day_text
from core.model.diary.catalogue import Catalogue
from core.model.diary.project import Project
from core.model.planning.eligibility import uncovered
from core.model.planning.plan import Step
from core.model.planning.problem import Problem
from core.model.wanted.keys import VisitKey, row_key
from core.model.wanted.names import full_name_of, names_listed
from core.model.wanted.visit import Status, Visit
from core.model.words import counted


def on_outdated_visits(before: Catalogue, project: Project, rows: Collection[str] = ()) -> Iterator[str]:
    """`rows` are the keys of those that the edit has changed. The weeks that are out of view need the word most."""
    outdated, begun, since = dict[VisitKey, Visit](), dict[VisitKey, Visit](), date.max
    problem, diary, lost = project.problem, project.diary, LostHours(before.problem, project.problem)
    moved = _moved_sites(before.problem, problem) if lost.are_possible else set()
    for day, page in diary.pages(days_ahead(project) if rows or lost.are_possible else ()):
        for key, present in page.planned.attendance.items():
            is_edited = row_key(key) in rows
            if not (lost.are_possible or is_edited) or key in page.visits:
                continue
            if not (new := project.catalogue.visit(key)):
                continue
            old = before.visit(key) if is_edited else None
            has_lost_its_time = lost.are_possible and any(lost.include(new.site, *part) for part in present)
            has_outgrown = old and _has_outgrown(problem, old, new, present)
            if key not in diary.page(diary.days_of(key)[0]).visits:
                if (
                    has_lost_its_time
                    or has_outgrown
                    or (moved and not moved.isdisjoint(_places(problem, new, present)))
                ):
                    outdated[key], since = new, min(since, day)
            elif has_outgrown and new.slot:  # of a job, `Following` has said so
                begun[key] = new
    if begun:
        yield f"Under way since a day that has passed, and still as before the change: {names_listed(begun.values())}."
    if outdated:
        yield (
            f"Still planned as before the change, from {day_text(since)} on: "
            f"{counted(len(outdated), 'visit')} ({names_listed(outdated.values())}). "
            "Press Plan on those days to take it in, after unpinning any that is pinned."
        )


def _moved_sites(before: Problem, after: Problem) -> set[str]:
    return {site.name for site in after.sites if before.site.get(site.name, site).point != site.point}


def _places(problem: Problem, visit: Visit, present: list[tuple[str, Step]]) -> set[str]:
    """Its site, and the homes of those who go there."""
    team = filter(None, (problem.employee.get(name) for name, _ in present))
    return {visit.site, *(place for employee in team for place in (employee.start, employee.finish))}


def _has_outgrown(problem: Problem, old: Visit, new: Visit, present: list[tuple[str, Step]]) -> bool:
    team, start = [problem.employee[name] for name, _ in present], present[0][1].start
    first, last = new.start_window
    is_off_its_time = (problem.moment(start) - first) % DAY > last - first
    return (
        (old.duration, old.team_size) != (new.duration, new.team_size)
        or (old.site != new.site and old.site in problem.site)  # or else the site has only been renamed
        or (old.start_window != new.start_window and is_off_its_time)
        or (old.needs != new.needs and bool(uncovered(team, new.needs)))
        or (old.employees != new.employees and not {each.name for each in team}.issuperset(new.employees))
    )


def on_loosened_links(project: Project, edits: Iterable[Edit]) -> Iterator[str]:
    """A link to a visit that is missed or cancelled no longer holds, which may or may not be what the office wants."""
    for key, old, new in edits:
        if not old or old.status is new.status or new.status not in (Status.MISSED, Status.CANCELLED):
            continue
        links = project.problem.links_of.get(new.id, ()) if isinstance(key, str) else ()
        names = (
            link.second if link.first == new.id else link.first
            for link in links
            if link.is_mutual or link.first == new.id
        )
        others = (project.problem.visit[name] for name in names)
        if waiting := [other for other in others if other.status is Status.OPEN and not other.repeat]:
            remedy = (
                f"Carry {full_name_of(new)} forward if it is still needed."
                if new.has_happened
                else "Cancel that too if it is not wanted."
            )
            yield (
                f"{full_name_of(new)} is {new.status}, so {names_listed(waiting)} can now go ahead without it. {remedy}"
            )


def on_those_still_cancelled(project: Project, edits: Iterable[Edit]) -> Iterator[str]:
    """Whoever gives a cancelled visit new dates may well want it again."""
    redated = (key for key, old, new in edits if old and old.status is Status.CANCELLED and old.dates != new.dates)
    visits = filter(None, map(project.catalogue.visit, redated))
    if cancelled := [visit for visit in visits if visit.status is Status.CANCELLED]:
        yield (
            f"Still cancelled, in spite of new dates: {names_listed(cancelled)}. "
            "Set the Outcome to open to have it planned."
        )
