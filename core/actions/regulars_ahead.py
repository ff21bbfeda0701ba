"""Give new regulars their visits in the weeks that are planned already."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from core.actions.rearranging import Misfits
from core.actions.regulars import regulars_at_hand
from core.actions.weeks_ahead import Followed, followed
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.model.reasons.reason import TakenOut
from core.model.wanted.keys import row_key
from core.model.wanted.names import names_listed
from core.model.wanted.visit import Visit
from core.planners.edits import Placing, placing_in

_REACHES = timedelta(minutes=30), timedelta(hours=3)  # before or after a visit. The wider is tried where it must be


def with_regulars_ahead(project: Project, now: datetime, series: Collection[str]) -> Followed:
    """Where a regular has no room on a day that is not published, their other visits of that time go to others."""
    if not series:
        return Followed(project)
    found, others = followed(project, now, lambda week, plan: _due(week, plan, series), Misfits.STAY), list[Visit]()
    for reach in _REACHES:
        sought = {visit.id for visit in found.misfits}
        while sought:
            tried = _with_room_made(found.project, now, series, sought, reach)
            if failed := sought & {visit.id for visit in tried.misfits}:  # nothing is moved for those
                sought -= failed
                continue
            gained = [visit for visit in tried.moved if visit.id in sought]
            others += (visit for visit in tried.moved if visit.id not in sought)
            left = tuple(visit for visit in found.misfits if visit not in gained)
            found = Followed(tried.project, (*found.moved, *gained), left, (*found.notes, *tried.notes))
            break
    notes = [f"To make room for the regulars, these go to other people: {names_listed(others)}."] if others else []
    return found._replace(notes=(*notes, *found.notes))


def _with_room_made(
    project: Project, now: datetime, series: Collection[str], sought: Collection[str], reach: timedelta
) -> Followed:
    def placings(week: Project, plan: Plan) -> Iterator[Placing]:
        due = [each for each in _due(week, plan, series) if each.visit in sought]
        with_regulars = regulars_at_hand(week).keys()
        clashes = {each.visit: _in_the_way(week, plan, each, with_regulars, reach) for each in due}
        yield from (each for each in due if clashes[each.visit])
        giving_up: dict[str, set[str]] = {}
        for visit, name in (pair for own in clashes.values() for pair in own):
            giving_up.setdefault(visit, set()).add(name)
        for visit, names in giving_up.items():
            was = placing_in(week.week, plan, visit)
            staying = tuple(name for name in was.team if name not in names)
            yield replace(was, team=staying, not_with=tuple(sorted(names)))

    return followed(project, now, placings, Misfits.STAY)


def _due(week: Project, plan: Plan, series: Collection[str]) -> Iterator[Placing]:
    by_hand = plan.held.union(left.visit for left in plan.unplanned if isinstance(left.reason, TakenOut))
    keys = ((week.shown.keys[visit], visit, names) for visit, names in regulars_at_hand(week).items())
    due = {visit: names for key, visit, names in keys if row_key(key) in series and visit not in by_hand}
    # Of a pair, the one makes way whose round is being taken over.
    losses = Counter(name for visit, names in due.items() for name in plan.team(visit) if name not in names)
    for visit, names in due.items():
        was = placing_in(week.week, plan, visit)
        team = tuple(dict.fromkeys((*names, *sorted(was.team, key=losses.__getitem__))))
        yield replace(was, team=team[: max(len(names), len(was.team))], day=was.day or week.week.visit[visit].date)


def _in_the_way(
    week: Project, plan: Plan, wanted: Placing, with_regulars: Collection[str], reach: timedelta
) -> list[tuple[str, str]]:
    """Visits that nobody was promised, each with the newcomer to the wanted visit who has it at about that time."""
    if not (wanted.day and wanted.start) or week.diary.tab(wanted.day).is_published or week.week.settings.crews:
        return []
    first = wanted.start - reach
    last = wanted.start + timedelta(seconds=week.week.visit[wanted.visit].duration) + reach
    found = []
    for name in (name for name in wanted.team if name in plan.itinerary and name not in plan.team(wanted.visit)):
        for step in (step for step in plan.itinerary[name].steps if step.visit):
            visit = week.week.visit[step.visit]
            is_then = first < step.end.replace(tzinfo=None) and step.start.replace(tzinfo=None) < last
            is_theirs = visit.id in with_regulars or name in visit.employees
            if is_then and not (is_theirs or visit.told_from or visit.id in plan.held or plan.is_pinned(visit.id)):
                found.append((visit.id, name))
    return found
