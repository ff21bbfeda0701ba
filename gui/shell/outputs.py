"""Export and Print: of the plan, or of what the view in front has to show."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import takewhile
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QWidget

from core.actions.planning import can_be_published, planning_starts
from core.actions.telling import announcements
from core.actions.telling import tell as tell_the_customers
from core.model.planning.filter import NO_FILTER, Filter
from core.model.planning.problem import Problem
from core.model.words import counted, listed
from core.planners.progress import Progress, ProgressListener
from core.rules.notices import Cause
from gui.document import Document
from gui.jobs import Jobs
from gui.printing.pages import uses_letter_paper
from gui.printing.pdf_process import PdfProcess, StoppedError
from gui.shell.planning import PUBLISHING_UNDONE
from gui.shell.under_a_filter import UnderAFilter
from gui.widgets.basics import action, ask, choose, tell
from gui.widgets.files import file_to_save, folder_to_fill
from storage.files import file_name, written_whole
from storage.formats.report import Report, write_report
from storage.reports.itinerary.calendar import given_so_far, with_handed_out
from storage.reports.itinerary.calendar import published as publish_with_calendars
from storage.reports.office.changes import ChangedItineraries
from storage.reports.office.data import DataReport, ExportReport
from storage.reports.office.notices import NoticesReport, is_taken
from storage.reports.office.sending import employee_draft, file_stems, unusable_addresses, without_an_address
from storage.reports.office.week import WallSheet, WeekReport
from storage.reports.wording.own_news import to_be_told

_KINDS = {
    ".xlsx": "Excel workbook",
    ".pdf": "PDF",
    ".csv": "CSV",
    ".ics": "iCalendar",
    ".html": "Page for a phone",
    ".json": "JSON",
}
_AFFECTED = "Only those affected"
_EVERYONE = "Tell everyone again"
_LEAVE = "Leave them to tell"
_COUNT = "Count them as told"

_SENT_AND_UNDONE = (
    "You have handed out this change already, to {}. Changes does not list its undoing, since it counts from the "
    "published plan. Send or print their weeks again."
)


class OutputActions:
    def __init__(self, window: QWidget, document: Document, jobs: Jobs, in_front: Callable[[], Report | None]) -> None:
        self._window, self._document, self._jobs, self._in_front = window, document, jobs, in_front
        self._filtering = UnderAFilter(window, document)
        self.excel = action(window, "&Excel…", lambda: self._export(self._report(), ".xlsx"), "Ctrl+E")
        self.pdf = action(window, "&PDF…", lambda: self._export(self._report(), ".pdf"), "Ctrl+Shift+E")
        self.calendars = action(window, "A &calendar file for each employee…", lambda: self._one_each(".ics"))
        self.pages = action(window, "A page for each employee's p&hone…", lambda: self._one_each(".html"))
        self.send = action(window, "&Send: a draft for each employee…", lambda: self._one_each(".eml"))
        self.send_changed = action(
            window, "Send to those whose week has chan&ged…", lambda: self._one_each(".eml", only_changed=True)
        )
        self.notices = action(window, "Tell the c&ustomers…", self._notices)
        self.wall = action(window, "Print a &wall sheet…", self._print_wall_sheet)
        self.data = action(
            window,
            "All the &data…",
            lambda: self._export(ExportReport(self._document.project.as_in_files(), None), ".xlsx"),
        )
        self.template = action(
            window, "An empty &template…", lambda: self._export(DataReport(Problem()), ".xlsx", "Template")
        )
        self.preview = action(
            window, "Print pre&view…", lambda: self._preview(self._report()), "Ctrl+Shift+P", "printer-outline"
        )
        self.print = action(
            window, "&Print…", lambda: self._print(self._report(), at_once=True), QKeySequence.StandardKey.Print
        )
        self.print_one = action(
            window,
            "Print the selected e&mployee…",
            lambda: self._preview(self._week([self._document.selection.employee])),
        )
        self.print_day = action(window, "Print one da&y…", lambda: self._preview(self._week(), of_one_day=True))
        self.print_changed = action(window, "Print c&hanged itineraries…", self._print_changed)
        for signal in (document.changed, document.selected):
            signal.connect(self._update)
        self._update()

    def _update(self) -> None:
        project = self._document.project
        self.print_one.setEnabled(self._document.selection.employee in project.problem.employee)
        for item in (self.print_changed, self.send_changed):
            item.setEnabled(project.has_changed_since_publishing)

    def _week(self, names: list[str] | None = None) -> WeekReport | None:
        """Of these employees, or else of everyone or the filter's part, as the scheduler says."""
        if self._document.project.plan is None:
            tell(self._window, "These days have no plan yet.", "Press Plan first.")
            return None
        if (only := NO_FILTER if names else self._filtering.what_goes_out()) is None:
            return None
        return WeekReport(self._document.checked, names, given_so_far(self._document.project), only)

    def _report(self) -> Report | None:
        if (report := self._in_front()) is None:
            return self._week()
        return report if self._filtering.may_go_out(report) else None

    def _print_wall_sheet(self) -> None:
        if week := self._week():
            self._print(WallSheet(week.checked, week.schedule.filter))

    def _export(self, report: Report | None, suffix: str, name: str = "") -> None:
        if report is None:
            return
        suffixes = (suffix, *(other for other in report.suffixes if other in _KINDS and other != suffix))
        kinds = [f"{_KINDS[ending]} (*{ending})" for ending in suffixes]
        name = name or f"{report.title} {report.caption.removesuffix('.')}".strip()
        if path := file_to_save(self._window, "Export", file_name(name) + suffix, kinds):
            self.write(report, path)

    def write(self, report: Report, path: Path, then: Callable[[], object] = lambda: None) -> None:
        pdf = self._pdf_process()

        def work(listener: ProgressListener) -> bool:
            try:
                write_report(report, path, partial(pdf.write, should_stop=listener.should_stop))
            except StoppedError:
                return False
            return True

        def keep(is_written: bool) -> None:
            if is_written and isinstance(report, WeekReport) and path.suffix.lower() == ".ics":
                self._note_given(report, report.in_the_calendar)
            if is_written:
                then()
                self._done(path)

        self._jobs.run("Export", work, keep, plans=False)

    def _pdf_process(self) -> PdfProcess:
        return PdfProcess(self._document.style, uses_letter_paper(), QGuiApplication.font().family())

    def _one_each(self, suffix: str, *, only_changed: bool = False) -> None:
        """A calendar, a page or a draft for each employee."""
        week, project, pdf = self._week(), self._document.project, self._pdf_process()
        if week is None:
            return
        published, given, names = project.published_plan, given_so_far(project), [e.name for e in project.week.staff]
        names = list(dict.fromkeys([*names, *(e.employee for e in given if e.employee in project.week.employee)]))
        only = week.schedule.filter
        names = self._filtering.among(names, only)
        if only_changed and not (names := self._changed_people(only)):
            return
        if not names:
            tell(self._window, "There is nobody to write to.", f"No employee matches {only.words}." if only else "")
            return
        if not (folder := folder_to_fill(self._window, "Where to put the files")):
            return

        def content(report: WeekReport, listener: ProgressListener) -> bytes:
            if suffix == ".eml":
                return employee_draft(
                    report, published, pdf.style, partial(pdf.write, should_stop=listener.should_stop)
                )
            return report.calendar() if suffix == ".ics" else report.web_page(pdf.style).encode()

        def work(listener: ProgressListener) -> list[str]:
            written: list[str] = []
            with suppress(StoppedError):
                for name, stem in takewhile(lambda _: not listener.should_stop(), file_stems(names)):
                    listener.report(Progress("Writing", len(written) / len(names)))
                    with written_whole(folder / f"{stem}{suffix}") as file:
                        file.write_bytes(content(WeekReport(week.checked, [name], given), listener))
                    written.append(name)
            return written

        def keep(written: list[str]) -> None:
            if suffix != ".html":
                self._note_given(week, written)
            drafted = written if suffix == ".eml" else []
            self._done(folder, {name: project.week.employee[name].email for name in drafted})
            if drafted and drafted == names:
                self._offer_to_publish(names, only)

        self._jobs.run("Export", work, keep, plans=False)

    def _offer_to_publish(self, reached: Sequence[str], only: Filter) -> None:
        """Until then, planning goes back to the published plan, and changes are counted from it.

        Publishing counts everyone as told, so it waits for those whom the filter left out.
        """
        about = "Planning then keeps to it, and the next changes are counted from it."
        document = self._document
        is_due = document.project.has_changed_since_publishing and can_be_published(document.project)
        if is_due:
            document.warn_if_undone(_SENT_AND_UNDONE.format(listed(reached, most=8)))
        if is_due and only and (waiting := self._filtering.still_to_tell(reached)):
            title = f"Still to be told of changes: {listed(waiting, most=20)}."
            tell(self._window, title, "The filter left them out. You are asked to publish once they have theirs too.")
        elif is_due and ask(self._window, "Publish the plan as you have handed it out?", about, "Publish"):
            document.do(publish_with_calendars, if_undone=PUBLISHING_UNDONE)

    def _note_given(self, week: WeekReport, names: Sequence[str]) -> None:
        project = self._document.project
        self._document.look(with_handed_out(project, week.schedule, names))

    def _whom_to_tell(self, only: Filter) -> NoticesReport | None:
        """Once some customers have been told, those whom a change affects are offered first."""
        document, project = self._document, self._document.project
        unfiltered = announcements(project, planning_starts(project, document.now))
        found = [each for each in unfiltered if is_taken(only, project.week, each)]
        everyone = NoticesReport(project.week, unfiltered, document.style, only)
        if not found:
            which = f" for {only.words}" if only else ""
            why = f"These days have no planned visit{which} that is still to come."
            tell(self._window, "There is nobody to tell.", why)
            return None
        causes = Counter(each.notice.cause for each in found if each.notice)
        if causes[Cause.NEW] == len(found):
            return everyone
        if not causes:
            about = f"What they were told holds. {only.sentence}".strip()
            is_wanted = ask(self._window, "No customer needs a new notice.", about, _EVERYONE)
            return everyone if is_wanted else None
        affected = NoticesReport(project.week, (each for each in unfiltered if each.notice), document.style, only)
        title = f"A new notice is due to {counted(len(affected.told), 'customer')}: {listed(affected.told)}."
        why = "\n".join(f"{cause.capitalize()}: {counted(causes[cause], 'visit')}" for cause in Cause if causes[cause])
        choice = choose(self._window, title, why, _AFFECTED, _EVERYONE, default=_AFFECTED)
        return {_AFFECTED: affected, _EVERYONE: everyone}.get(choice)

    def _notices(self) -> None:
        """Once they are written or printed, their windows are promises."""
        document, week = self._document, self._week()
        if not (week and (notices := self._whom_to_tell(week.schedule.filter))):
            return
        ways = "Print letters", "E-mail drafts", "A sheet for mail merge"
        about = "Each site is told who comes, and a window for their arrival. Later planning keeps those windows."
        way = choose(self._window, "Tell the customers", about, *ways)

        def note_as_told() -> None:
            document.do(tell_the_customers, notices.visits)

        if way == ways[0]:
            if self._print(notices):
                note_as_told()
            else:
                document.said.emit("The letters were not all printed, so the customers do not count as told.")
        elif way == ways[2] and (
            path := file_to_save(self._window, "Export", "Notices.xlsx", ["Excel workbook (*.xlsx)"])
        ):
            self.write(notices, path, note_as_told)
        elif way == ways[1] and (folder := folder_to_fill(self._window, "Where to put the drafts")):

            def work(_: ProgressListener) -> None:
                for site, stem in file_stems(notices.told):
                    with written_whole(folder / f"{stem}.eml") as file:
                        file.write_bytes(notices.draft_for(site, document.style))

            email_of = {site: week.checked.problem.site[site].email for site in notices.told}

            def keep(_: None) -> None:
                untold = self._not_reached(without_an_address(email_of))
                if told := [visit for visit in notices.visits if visit.site not in untold]:
                    document.do(tell_the_customers, told)
                self._done(folder, email_of)

            self._jobs.run("Export", work, keep, plans=False)

    def _not_reached(self, sites: list[str]) -> list[str]:
        """Of those whose drafts have no recipient, unless the scheduler will see to them."""
        title = f"No e-mail address for {counted(len(sites), 'customer')}: {listed(sites, most=20)}."
        about = "Their drafts have no recipient. Those who are left to tell are offered again, such as for letters."
        return sites if sites and choose(self._window, title, about, _LEAVE, _COUNT, default=_LEAVE) != _COUNT else []

    def _done(self, path: Path, email_of: Mapping[str, str] | None = None) -> None:
        """`email_of` has the Email cell of each employee or site that a draft was written for."""
        lacking = without_an_address(email_of or {})
        self._document.said.emit(f"Exported to {path}." + f" No e-mail address: {listed(lacking)}." * bool(lacking))
        if faults := unusable_addresses(email_of or {}):
            tell(
                self._window, "These addresses were left out of their drafts. Mend them under Email.", "\n".join(faults)
            )

    def _changed_people(self, only: Filter) -> list[str]:
        """If there are none, that is said."""
        document, published = self._document, self._document.project.published_plan
        names = to_be_told(document.schedule, published, document.style) if published else []
        chosen = self._filtering.among(names, only)
        if not names:
            tell(self._window, "There is nobody to tell.", "No employee's visits, flights or nights have changed.")
        elif not chosen:
            tell(self._window, f"There is nobody to tell for {only.words}.", f"The changes are for {listed(names)}.")
        return chosen

    def _print_changed(self) -> None:
        if (only := self._filtering.what_goes_out()) is None:
            return
        published, names = self._document.project.published_plan, self._changed_people(only)
        if published and names and self._print(ChangedItineraries(self._document.checked, names, published, only)):
            self._offer_to_publish(names, only)

    def _preview(self, report: Report | None, *, of_one_day: bool = False) -> None:
        """Itineraries can be narrowed to a day there. `of_one_day` begins with the selected day, or else today."""
        from gui.printing import dialogs

        if not (isinstance(report, WeekReport) and (days := report.days_at_work)):
            self._print(report)
            return
        document, style = self._document, self._document.style
        wanted = document.selection.day or document.now.date()
        chosen = next((day for day in days if day >= wanted), days[-1]) if of_one_day else None
        names = {day: style.day(day) for day in days}
        choice = dialogs.DayChoice(names, partial(report.day_handouts, style=style), chosen)
        dialogs.preview(self._window, report.title, report.handouts(style), choice)

    def _print(self, report: Report | None, *, at_once: bool = False) -> bool:
        """Whether all of it went to a printer."""
        from gui.printing import dialogs

        show = dialogs.print_now if at_once else dialogs.preview
        return report is not None and show(self._window, report.title, report.handouts(self._document.style))
