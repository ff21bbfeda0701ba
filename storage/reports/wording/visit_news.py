"""New addresses, contacts and notes of published visits, in sentences."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.model.planning.plan import Plan
from core.model.planning.revisions import revisions
from core.model.wanted.names import site_and_type
from core.model.wanted.particulars import Particulars
from core.model.words import listed
from storage.formats.style import Style
from storage.reports.wording.schedule import Schedule

_WORDS = {
    "address": "address",
    "contact": "contact",
    "phone": "phone number",
    "notes": "note on the visit",
    "site_notes": "note on the site",
}


class VisitNews(NamedTuple):
    title: str  # the site, the type if they share one, and the days
    text: str
    visits: list[str]


def visit_news(schedule: Schedule, published: Plan | None, style: Style, name: str = "") -> list[VisitNews]:
    """Of one employee's visits, or of everyone's. The same news of a site is said once."""
    attendance, found = schedule.plan.attendance, defaultdict[tuple[str, str], list[str]](list)
    for visit, was, now in revisions(schedule.problem, schedule.plan, published) if published else ():
        if not name or any(who == name for who, _ in attendance[visit]):
            found[now.site, " ".join(_sentences(was, now))].append(visit)

    def days(visits: list[str]) -> str:
        return listed(map(style.day, sorted({attendance[visit][0][1].start.date() for visit in visits})), most=7)

    def title(site: str, visits: list[str]) -> str:
        types = {schedule.problem.visit[visit].type for visit in visits}
        return f"{site_and_type(site, types.pop() if len(types) == 1 else '')}, {days(visits)}"

    return [VisitNews(title(site, visits), text, visits) for (site, text), visits in found.items()]


def _sentences(was: Particulars, now: Particulars) -> Iterator[str]:
    for field, word in _WORDS.items():
        if (text := getattr(now, field)) != getattr(was, field):
            yield f'The {word} is now "{text}".' if text else f"The {word} is removed."
    if was.point != now.point and was.address == now.address:
        yield "Its place on the map has changed."
    yield from (
        f'{heading} is now "{text}".' for heading, text in now.own_columns if (heading, text) not in was.own_columns
    )
    yield from (f"{heading} is removed." for heading, _ in was.own_columns if heading not in dict(now.own_columns))
