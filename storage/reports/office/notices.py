"""Tell each customer who comes and when: as letters, as drafts, or as a sheet for mail merge."""

from collections.abc import Iterable
from typing import Any

from core.actions.telling import Announcement
from core.model.clock import day_text
from core.model.planning.filter import NO_FILTER, Filter
from core.model.planning.problem import Problem
from core.model.wanted.visit import Visit
from core.model.words import listed
from storage.formats.mail import draft
from storage.formats.pages import Handout, text
from storage.formats.report import Report, TablesReport
from storage.formats.style import Style
from storage.formats.table import Table, VisitCell
from storage.reports.wording.customer_news import is_a_change, sentences_for

_HEADINGS = [
    *("Site", "Contact", "Email", "Phone", "Address", "Visit", "Date", "From", "Until", "Who", "Goes on"),
    *("Change", "Was date", "Was from", "Was until", "Was who", "Message"),
]


def is_taken(only: Filter, problem: Problem, each: Announcement) -> bool:
    """Where nobody comes, it goes with the team of those who were expected."""
    expected = each.notice.expected if each.notice else ()
    return only.matches(problem, each.visit, each.visit.told_employees or expected)


class NoticesReport(Report):
    title = "Customers' notices"

    def __init__(
        self,
        problem: Problem,
        announcements: Iterable[Announcement],
        style: Style | None = None,
        only: Filter = NO_FILTER,
    ) -> None:
        """`style` is that of the sheet's messages. What the filter leaves out is neither written nor in `visits`."""
        self._problem, self._style = problem, style or Style()
        self.told: dict[str, list[Announcement]] = {}  # by site
        self.caption, self._told_in_part = only.sentence, set[str]()
        for each in announcements:
            if is_taken(only, problem, each):
                self.told.setdefault(each.visit.site, []).append(each)
            else:
                self._told_in_part.add(each.visit.site)

    @property
    def visits(self) -> list[Visit]:
        """Each with what its customer knows once the notices are out."""
        return [each.visit for own in self.told.values() for each in own]

    def as_json(self) -> dict[str, Any]:
        return TablesReport(self.title, self.tables()).as_json()

    def tables(self) -> list[Table]:
        rows = [self._row(each) for own in self.told.values() for each in own]
        return [Table("Notices", list(_HEADINGS), rows, caption=self.caption)]

    def _row(self, each: Announcement) -> list[Any]:
        visit, notice, site = each.visit, each.notice, self._problem.site[each.visit.site]
        return [
            *(site.name, site.contact, site.email, site.phone, site.full_address, VisitCell.of(visit)),
            *_window(visit),
            listed(visit.told_employees),
            listed(day_text(start.date()) for start in each.later_starts),
            notice.cause.value if notice else "",
            *_window(notice.visit if notice else None),
            listed(notice.expected) if notice else "",
            " ".join(sentences_for(each, self._style)),
        ]

    def handouts(self, style: Style) -> list[Handout]:
        settings = self._problem.settings
        letters = (
            (site, f"<p>{text(self._problem.site[site].full_address)}</p><p>{text(self._letter(site, style))}</p>")
            for site in self.told
        )
        return [
            Handout(site, "", (letter,), office=settings.office_name, logo=settings.logo, caption=self.caption)
            for site, letter in letters
        ]

    def draft_for(self, site: str, style: Style) -> bytes:
        about = "A change to your" if any(map(is_a_change, self.told[site])) else "Your"
        subject = f"{about} visit from {self._problem.settings.office_name or 'us'}"
        return draft(self._problem.site[site].email, subject, self._letter(site, style), {})

    def _letter(self, site: str, style: Style) -> str:
        lines = [f"Dear {self._problem.site[site].contact or site},", ""]
        lines += [sentence for each in self.told[site] for sentence in sentences_for(each, style)]
        if site in self._told_in_part:
            lines += ["", "This is about some of your visits only."]
        if any(each.visit.told_from for each in self.told[site]):  # someone comes
            lines += ["", "Please let us know if that does not suit you."]
        return "\n".join([*lines, "", self._problem.settings.office_name])


def _window(visit: Visit | None) -> tuple[Any, ...]:
    if not (visit and visit.told_from):
        return None, None, None
    return visit.told_from.date(), visit.told_from.time(), visit.told_until and visit.told_until.time()
