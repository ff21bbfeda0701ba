"""Find a person, a site or a visit in any week, and what is coming and what has been there. Nothing is changed."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import islice

from core.actions.outcomes import standing_of
from core.model.diary.page import Page
from core.model.diary.project import Project
from core.model.diary.standing import Standing
from core.model.planning.series import first_occurrences
from core.model.wanted.employee import Employee
from core.model.wanted.keys import Occurrence, VisitKey, row_key
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit
from core.model.words import search_words, searchable

_OWN_DIGITS = 8  # at the end of a phone number, which are the same with and without its country's code
_MOST_PAGES = 35  # that are read in each direction, since each is unpacked for it

Found = Employee | Site | Visit


@dataclass(frozen=True)
class Agenda:
    coming: list[Standing]  # the soonest first
    been: list[Standing]  # the latest first


class Index:
    """The words by which each record is found. It is made once for a search, since every keystroke asks it."""

    def __init__(self, project: Project, today: date) -> None:
        problem, diary = project.problem, project.diary
        filed = (name for name in diary.ids_in_use if name and name not in problem.visit)
        self._project, self._filed = project, [(searchable(name), name) for name in filed]

        def is_current(row: Visit) -> bool:
            """A series that has ended is left out if a later part of it goes on."""
            return (row.repeat_until or date.max) >= _diary_begins(project, today) or not project.catalogue.later_parts(
                diary.key_of(row.id)
            )

        records: tuple[Found, ...] = (*problem.employees, *problem.sites, *filter(is_current, problem.visits))
        self._records = [
            (searchable(" ".join((*_words_of(record), *(text for _, text in record.extras)))), record)
            for record in records
        ]

    def find(self, text: str, most: int) -> list[Found]:
        """Those that have every word of the text: people, sites, visits, and then visits that have been filed away."""
        digits = "".join(filter(str.isdigit, text))
        is_a_phone_number = len(digits) >= _OWN_DIGITS and not any(map(str.isalpha, text))
        words = [digits[-_OWN_DIGITS:]] if is_a_phone_number and text.lstrip().startswith("+") else search_words(text)
        if not words:
            return []
        found = (record for own, record in self._records if all(word in own for word in words))
        names = (name for own, name in reversed(self._filed) if all(word in own for word in words))
        filed = filter(None, (self._project.diary.filed(self._project.diary.key_of(name)) for name in names))
        first = sorted(islice(found, most), key=lambda record: not _is_named(record, words))
        return [*first, *islice(filed, most - len(first))]


def _is_named(record: Found, words: list[str]) -> bool:
    """Such people and sites come before those that have the words elsewhere."""
    return not isinstance(record, Visit) and all(word in searchable(record.name) for word in words)


def _words_of(record: Found) -> tuple[str, ...]:
    match record:
        case Employee():
            return record.name, record.team, record.email, record.code
        case Site():
            digits = "".join(filter(str.isdigit, record.phone))
            return record.name, record.full_address, record.contact, record.phone, digits, record.email, record.code
        case Visit():
            return record.id, record.type, record.site, record.notes


def standing_for(project: Project, today: date, row: Visit) -> Standing | None:
    """Of a row of Visits. For a series it is that of its next visit, if it has one."""
    key = project.diary.key_of(row.id)
    if not row.repeat:
        return standing_of(project, key)
    since = _diary_begins(project, today)
    following = (Occurrence(key, v.slot) for v in first_occurrences(project.problem, row, since, 1) if v.slot)
    return next((standing_of(project, each) for each in following if project.catalogue.visit(each)), None)


def _diary_begins(project: Project, today: date) -> date:
    """Today, unless the first plan is for later days. Nobody looks for a series' visits before those."""
    return max(today, next(iter(project.diary.planned_days), today))


def showing(project: Project, today: date, standing: Standing) -> Project:
    """With the week in view to which the visit belongs, or in which it can first be."""
    if standing.key in project.shown.standings:
        return project
    first, last = standing.visit.dates
    return project.around(standing.day or max(first, min(last, today)))


def agenda_of_employee(project: Project, now: datetime, name: str, most: int) -> Agenda:
    def theirs(page: Page) -> Iterator[VisitKey]:
        return (page.planned.keys[step.visit] for step in page.planned.steps.get(name, ()) if step.visit)

    return _agenda(project, now, theirs, [], now.date(), most)


def agenda_of_site(project: Project, now: datetime, name: str, most: int) -> Agenda:
    diary, today = project.diary, now.date()
    rows = {diary.key_of(row.id): row for row in project.problem.visits if row.site == name}

    def there(page: Page) -> Iterator[VisitKey]:
        return (k for k in page.keys if (page.visits[k].site == name if k in page.visits else row_key(k) in rows))

    wanted, since = list[VisitKey](), _diary_begins(project, today)
    for key, row in rows.items():
        following = first_occurrences(project.problem, row, since, most) if row.repeat else ()
        wanted += [Occurrence(key, visit.slot) for visit in following if visit.slot] if row.repeat else [key]
    last_visit = diary.last_visitors.get(name, (today,))[0]
    is_long_ago = last_visit < today - timedelta(_MOST_PAGES // 2)
    return _agenda(project, now, there, wanted, last_visit if is_long_ago else today, most)


def _agenda(
    project: Project,
    now: datetime,
    keys_on: Callable[[Page], Iterable[VisitKey]],
    wanted: list[VisitKey],
    last_day: date,
    most: int,
) -> Agenda:
    """The visits on the pages from today on and from `last_day` back, and those `wanted`, wherever they are."""
    keys = {key for key in wanted if project.catalogue.visit(key)}
    ahead = [day for day in project.diary.tabs if day > now.date()]
    behind = [day for day in reversed(project.diary.tabs) if day <= last_day and day != now.date()]
    for days in ([now.date()], ahead, behind):
        found = list[VisitKey]()
        for _, page in project.diary.pages(days[:_MOST_PAGES]):
            found += (key for key in keys_on(page) if key in page.visits or project.catalogue.visit(key))
            if len(found) >= most:
                break
        keys.update(found)
    standings = sorted((standing_of(project, key) for key in keys), key=lambda each: (_when(each), each.visit.id))
    been = [each for each in standings if _is_over(each, now)]
    return Agenda([each for each in standings if not _is_over(each, now)][:most], been[::-1][:most])


def _when(standing: Standing) -> datetime:
    """One that has no day yet comes last."""
    if times := standing.times:
        return times[0].replace(tzinfo=None)
    day = standing.day or standing.visit.earliest_date
    return (
        datetime.combine(day, datetime.min.time()) + timedelta(seconds=standing.visit.start_window[0])
        if day
        else datetime.max
    )


def _is_over(standing: Standing, now: datetime) -> bool:
    if standing.visit.has_happened:
        return True
    if times := standing.times:
        return times[1].replace(tzinfo=None) <= now
    last = standing.day or standing.visit.dates[1]
    return last < now.date() or (standing.visit.status is Status.CANCELLED and last == date.max)
