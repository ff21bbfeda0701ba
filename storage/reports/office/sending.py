"""A file for each employee: their page, their calendar, or a draft that holds both and the PDF."""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import timedelta
from pathlib import Path

from core.model.planning.plan import Plan
from core.model.words import listed
from core.planners.edits import Place, differences
from storage.files import file_name
from storage.formats.mail import draft, recipients_in
from storage.formats.report import Report
from storage.formats.style import Style
from storage.reports.office.week import WeekReport
from storage.reports.wording.flight_news import flight_news
from storage.reports.wording.schedule import Schedule
from storage.reports.wording.visit_news import visit_news

_LONGEST_DAY = timedelta(hours=16)


def file_stems(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each name with a stem that no other has, also where upper and lower case are the same."""
    taken = Counter[str]()
    for name in names:
        taken[(stem := file_name(name)).casefold()] += 1
        yield name, f"{stem} ({taken[stem.casefold()]})" if taken[stem.casefold()] > 1 else stem


def unusable_addresses(email_of: Mapping[str, str]) -> list[str]:
    """A sentence for each Email cell, of an employee or a site, that a draft cannot be sent to."""
    return [
        f'{name}: "{line}" is not an e-mail address.'
        for name, cell in email_of.items()
        for line in recipients_in(cell).unusable
    ]


def employee_draft(
    report: WeekReport, published: Plan | None, style: Style, write_pdf: Callable[[Report, Path], None]
) -> bytes:
    """`report` is of one employee."""
    (name,), problem = report.names or (), report.checked.problem
    period, stem = style.period(problem.first_day, problem.days[-1]), file_name(name)

    changes = [f"- {change}" for change in _changes(report.schedule, name, published, style)]
    lines = [
        f"Hello {name},",
        "",
        f"Your itinerary for {period} is attached: to print, for your phone, and for your calendar.",
    ]
    lines += ["", "What has changed:", *changes] if changes else []
    with tempfile.TemporaryDirectory() as folder:
        write_pdf(report, pdf := Path(folder) / "itinerary.pdf")
        files = {
            f"{stem}.pdf": pdf.read_bytes(),
            f"{stem}.html": report.web_page(style).encode(),
            f"{stem}.ics": report.calendar(),
        }
    subject = f"{'Changes to your' if changes else 'Your'} itinerary, {period}"
    return draft(problem.employee[name].email, subject, "\n".join([*lines, "", problem.settings.office_name]), files)


def _changes(schedule: Schedule, name: str, published: Plan | None, style: Style) -> Iterator[str]:
    yield from flight_news(schedule, name, published, style)
    if published is None:
        return
    sites = {visit: each.site for visit, each in published.particulars}
    sites |= {visit.id: visit.site for visit in schedule.problem.visits}
    for change in differences(published, schedule.plan):
        was, now = _told(name, change.before, change.after, style), _told(name, change.after, change.before, style)
        if was != now:
            what = ", ".join(filter(None, (sites.get(change.visit), change.visit)))
            yield f"{what}: was {was}, is now {now}"
    yield from (f"{news.title}: {news.text}" for news in visit_news(schedule, published, style, name))


def _told(name: str, place: Place | None, other: Place | None, style: Style) -> str:
    """When the employee is there. The end and the company are named where they differ from the other place's."""
    if not (place and name in place.team):
        return "not yours"
    when = f"{style.day(place.start.date())} {style.time(place.start)}"
    if place.end - place.start > _LONGEST_DAY:
        when += f" to {style.day(place.end.date())} {style.time(place.end)}"
    elif other and other.end - other.start != place.end - place.start:
        when = f"{style.day(place.start.date())} {style.times(place.start, place.end)}"
    if other and name in other.team and other.team != place.team:
        company = [each for each in place.team if each != name]
        when += f" with {listed(company)}" if company else " alone"
    return when
