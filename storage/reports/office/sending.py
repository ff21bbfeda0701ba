"""A file for each employee: their page, their calendar, or a draft that holds both and the PDF."""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from core.model.planning.plan import Plan
from storage.files import file_name
from storage.formats.mail import draft, recipients_in
from storage.formats.report import Report
from storage.formats.style import Style
from storage.reports.office.week import WeekReport
from storage.reports.wording.own_news import own_news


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


def without_an_address(email_of: Mapping[str, str]) -> list[str]:
    """Those whose drafts have no recipient."""
    return [name for name, cell in email_of.items() if not recipients_in(cell).addresses]


def employee_draft(
    report: WeekReport, published: Plan | None, style: Style, write_pdf: Callable[[Report, Path], None]
) -> bytes:
    """`report` is of one employee."""
    (name,), problem = report.names or (), report.checked.problem
    period, stem = style.period(problem.first_day, problem.days[-1]), file_name(name)

    changes = [f"- {change}" for change in own_news(report.schedule, name, published, style)]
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
