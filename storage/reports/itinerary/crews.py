"""Each day's crews: who is in them, what they cover, and a day sheet for each."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from core.model.wanted.skill import Skill, headcounts
from core.model.words import counted, listed
from core.rules.crews import Crew, crews_of
from core.rules.workday import workdays
from storage.formats.pages import Handout, text
from storage.formats.style import Style
from storage.formats.table import Table, VisitCell
from storage.reports.itinerary.itineraries import day_block, footnote, whole_days_caption
from storage.reports.wording.schedule import Schedule


class NamedCrew(NamedTuple):
    name: str
    crew: Crew
    covers: str  # the most that any of its visits needs
    spare: str


def skills_text(skills: list[Skill]) -> str:
    return ", ".join(
        f"{f'{n}x ' if n > 1 else ''}{s.name}{f':{s.level}' if s.level > 1 else ''}"
        for s, n in Counter(sorted(skills)).items()
    )


def named_crews(schedule: Schedule) -> list[NamedCrew]:
    problem, numbers, found = schedule.problem, Counter[date](), []
    days = (day for each in schedule.plan.itineraries for day in workdays(problem.employee[each.employee], each))
    for crew in (crew for crew in crews_of(days) if crew.visits):
        numbers[crew.date] += 1
        most = Counter[Skill]()
        for step in crew.visits:
            most |= headcounts(problem.visit[step.visit].needs)
        needed: list[Skill] = []
        for need in sorted(most, reverse=True):
            needed += [need] * (most[need] - sum(skill.name == need.name for skill in needed))
        spare = sorted(skill for member in crew.members for skill in member.skills)
        for need in needed:
            if held := next((skill for skill in spare if skill.name == need.name and skill.level >= need.level), None):
                spare.remove(held)
        found.append(NamedCrew(f"Crew {numbers[crew.date]}", crew, skills_text(needed), skills_text(spare)))
    return found


def _chosen_crews(schedule: Schedule) -> list[NamedCrew]:
    """Those with someone whom the filter takes. Each keeps its number."""
    chosen = set(schedule.employees)
    return [named for named in named_crews(schedule) if not chosen.isdisjoint(named.crew.names)]


def crew_tables(schedule: Schedule) -> Iterator[Table]:
    crews, caption = _chosen_crews(schedule), whole_days_caption(schedule)
    rows = [
        [named.crew.date, named.name, ", ".join(named.crew.names), len(named.crew.visits), named.covers, named.spare]
        for named in crews
    ]
    yield Table("Crews", ["Date", "Crew", "Members", "Visits", "Skills needed", "To spare"], rows, caption=caption)
    sheets = [
        [
            named.crew.date,
            named.name,
            ", ".join(named.crew.names),
            *(t.time().replace(second=0) for t in (step.start, step.end)),
            VisitCell.of(v),
            v.site,
            schedule.problem.site_on(named.crew.date, v.site).full_address,
            skills_text([*v.needs]),
            v.notes,
        ]
        for named in crews
        for step in named.crew.visits
        for v in [schedule.problem.visit[step.visit]]
    ]
    yield Table(
        "Crew days",
        ["Date", "Crew", "Members", "Start", "End", "Visit", "Site", "Address", "Needs", "Notes"],
        sheets,
        page_by=2,
        caption=caption,
    )


def crew_sheets(schedule: Schedule, style: Style, only_day: date | None = None) -> Iterator[Handout]:
    for name, crew, covers, _ in (each for each in _chosen_crews(schedule) if only_day in (None, each.crew.date)):
        entries = schedule.days(crew.names[0])[crew.date]
        members = f"<p><b>{text(listed(crew.names, most=99))}</b><br>{text(covers and f'Skills needed: {covers}')}</p>"
        blocks = members, day_block(schedule, crew.date, entries, style)
        yield Handout(
            name,
            f"{style.period(crew.date, crew.date)}, {counted(len(crew.names), 'person', 'people')}",
            blocks,
            footnote(schedule, entries),
            caption=whole_days_caption(schedule),
        )
