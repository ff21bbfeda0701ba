"""Export and Print: of the plan, or of what the view in front has to show."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QWidget

from core.model.problem import Problem
from core.planners.checked_plan import checked
from core.planners.edits import changed_people
from core.planners.progress import Progress, ProgressListener
from gui.document import Document
from gui.jobs import Jobs
from gui.printing.pages import uses_letter_paper
from gui.printing.pdf_process import PdfProcess, StoppedError
from gui.widgets.basics import action, tell
from gui.widgets.files import file_to_save, folder_to_fill
from storage.files import file_name
from storage.formats.report import Report, write_report
from storage.reports.data import DataReport, ExportReport
from storage.reports.week import WeekReport

_KINDS = {".xlsx": "Excel workbook", ".pdf": "PDF", ".csv": "CSV", ".ics": "iCalendar", ".json": "JSON"}


class OutputActions:
    def __init__(self, window: QWidget, document: Document, jobs: Jobs, in_front: Callable[[], Report | None]) -> None:
        self._window, self._document, self._jobs, self._in_front = window, document, jobs, in_front
        self.excel = action(window, "&Excel…", lambda: self._export(self._report(), ".xlsx"), "Ctrl+E")
        self.pdf = action(window, "&PDF…", lambda: self._export(self._report(), ".pdf"), "Ctrl+Shift+E")
        self.calendars = action(window, "A &calendar file for each employee…", self._calendars)
        self.data = action(
            window, "All the &data…", lambda: self._export(ExportReport(self._document.problem, None), ".xlsx")
        )
        self.template = action(
            window, "An empty &template…", lambda: self._export(DataReport(Problem()), ".xlsx", "Template")
        )
        self.preview = action(
            window, "Print pre&view…", lambda: self._print(self._report()), "Ctrl+Shift+P", "printer-outline"
        )
        self.print = action(
            window, "&Print…", lambda: self._print(self._report(), at_once=True), QKeySequence.StandardKey.Print
        )
        self.print_one = action(
            window,
            "Print the selected e&mployee…",
            lambda: self._print(self._week([self._document.selection.employee])),
        )
        self.print_changed = action(window, "Print c&hanged itineraries…", self._print_changed)
        for signal in (document.changed, document.selected):
            signal.connect(self._update)
        self._update()

    def _update(self) -> None:
        project = self._document.project
        self.print_one.setEnabled(self._document.selection.employee in project.problem.employee)
        self.print_changed.setEnabled(project.published_plan not in (None, project.plan))

    def _week(self, names: list[str] | None = None) -> WeekReport | None:
        if self._document.project.plan is None:
            tell(self._window, "These days have no plan yet.", "Press Plan first.")
            return None
        return WeekReport(self._document.checked, names)

    def _report(self) -> Report | None:
        return self._in_front() or self._week()

    def _export(self, report: Report | None, suffix: str, name: str = "") -> None:
        if report is None:
            return
        suffixes = (suffix, *(other for other in report.suffixes if other in _KINDS and other != suffix))
        kinds = [f"{_KINDS[ending]} (*{ending})" for ending in suffixes]
        if path := file_to_save(self._window, "Export", file_name(name or report.title) + suffix, kinds):
            self.write(report, path)

    def write(self, report: Report, path: Path) -> None:
        pdf = self._pdf_process()

        def work(listener: ProgressListener) -> bool:
            try:
                write_report(report, path, partial(pdf.write, should_stop=listener.should_stop))
            except StoppedError:
                return False
            return True

        self._jobs.run("Export", work, lambda is_written: self._done(path) if is_written else None, plans=False)

    def _pdf_process(self) -> PdfProcess:
        return PdfProcess(self._document.style, uses_letter_paper(), QGuiApplication.font().family())

    def _calendars(self) -> None:
        week, project = self._week(), self._document.project
        folder = folder_to_fill(self._window, "Where to put the calendar files") if week else None
        if not (week and folder):
            return

        def work(listener: ProgressListener) -> None:
            published = checked(project.problem, project.published_plan) if project.published_plan else None
            taken = Counter[str]()
            for n, name in enumerate(project.problem.employee):
                listener.report(Progress("Writing", n / len(project.problem.employees)))
                taken[(stem := file_name(name)).casefold()] += 1
                path = folder / f"{stem}{f' ({taken[stem.casefold()]})' if taken[stem.casefold()] > 1 else ''}.ics"
                if not listener.should_stop():
                    write_report(WeekReport(week.checked, [name], published), path)

        self._jobs.run("Export", work, lambda _: self._done(folder), plans=False)

    def _done(self, path: Path) -> None:
        self._document.said.emit(f"Exported to {path}.")

    def _print_changed(self) -> None:
        if published := self._document.project.published_plan:
            self._print(self._week(changed_people(published, self._document.checked.plan)))

    def _print(self, report: Report | None, *, at_once: bool = False) -> None:
        from gui.printing import dialogs

        if report:
            (dialogs.print_now if at_once else dialogs.preview)(
                self._window, report.title, report.handouts(self._document.style)
            )
