from pypdf import PdfReader
from PySide6.QtCore import QMimeData, QPoint, QSettings, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtPrintSupport import QPrintPreviewWidget
from PySide6.QtWidgets import QApplication, QMenu

from core.model.planning.problem import Problem
from core.model.wanted.visit import Visit
from gui.shell.app import ErrorHook
from gui.shell.pages import PAGES
from gui.view import Tabs
from storage.errors import FileError
from storage.formats.report import write_report
from storage.project.backups import backups_of
from storage.project.file import ProjectFile, load_project
from storage.reports.office.data import DataReport
from tests.problems import on_a_road, person, sample


def test_import_plan_stop_print_close_and_reopen(user, qtbot, tmp_path):
    write_report(DataReport(sample("technicians")), demand := tmp_path / "demand.xlsx", None)
    user.expect(tmp_path / "office.fieldweek")
    user.shortcut(Qt.Key.Key_N)
    user.expect(demand, "Import")
    user.click(user.window.top_bar.import_)
    user.wait()
    assert len(user.document.problem.visits) == 1000

    QSettings().setValue("seconds", 3000)
    user.click(user.window.top_bar.plan)
    qtbot.waitUntil(lambda: user.document.sketch is not None, timeout=300_000)
    assert user.window.top_bar.plan.text() == "Stop"
    user.plan()
    plan, week = user.document.project.plan, user.window.navigation.current
    assert (user.document.checked.violations, week.figures.figures[0].value) == (
        (),
        f"{len(plan.attendance):,} of 1,000",
    )

    pages = []
    user.expect(lambda preview: pages.append(preview.findChild(QPrintPreviewWidget).pageCount()))
    user.click(user.window.top_bar.print)
    user.expect(printed := tmp_path / "week.pdf")
    user.press(Qt.Key.Key_E, modifier=Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
    user.wait()
    text = "".join(page.extract_text() for page in PdfReader(printed).pages)
    assert pages[0] >= 40 and all(visit in text for visit in plan.attendance)

    user.window.close()
    user.launch()
    user.commands.projects.open_first(None)
    assert user.document.project.plan == plan


def test_the_first_launch_opens_the_consultants_and_every_view_shows_in_light_and_dark(user):
    user.commands.projects.open_first(None)
    assert "Consultants" in user.window.windowTitle()
    user.document.change_plan("Plan", user.document.checked.plan)
    appearance = next(menu for menu in user.window.findChildren(QMenu) if menu.title() == "&Appearance")
    for choice in appearance.actions()[1:3]:
        choice.trigger()
        for page in PAGES:
            view = user.go_to(page.title)
            for tab in view.views if isinstance(view, Tabs) else [None]:
                user.go_to(page.title, tab)
                is_dark = user.window.grab().toImage().pixelColor(4, 400).lightness() < 100
                assert (is_dark, user.window.width(), user.window.height()) == (choice.text() == "Dark", 1366, 740), (
                    page.title
                )


def test_every_view_of_an_empty_project_says_what_to_do_next(user):
    user.open(Problem())
    for page in ("Week", "Crews", "Sites", "Month", "Territories"):
        assert user.go_to(page).content.advice.isVisible(), page
    for page in PAGES:
        user.go_to(page.title).grab()


def test_a_dropped_file_is_corrected_in_the_preview_and_remembered(user, tmp_path):
    user.open(on_a_road([person()], [Visit("V", "5")]))
    (path := tmp_path / "jobs.csv").write_text("Job,Site,Takes,Date\nJ1,5,45,03/04/2027\n")

    def drop():
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        for event in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(
                user.window,
                event(
                    QPoint(400, 300),
                    Qt.DropAction.CopyAction,
                    data,
                    Qt.MouseButton.LeftButton,
                    Qt.KeyboardModifier.NoModifier,
                ),
            )
        user.wait()

    def correct(dialog):
        cells = dialog.cells.cells
        assert not dialog.yes.isEnabled() and "3 April" in cells.index(1, 3).data(Qt.ItemDataRole.ToolTipRole)
        user.qtbot.keyClick(dialog.questions.boxes["dates"], Qt.Key.Key_Down)
        user.qtbot.wait(20)
        user.wait()
        user.qtbot.keyClicks(dialog.cells.indexWidget(cells.index(0, 2)), "D")
        user.qtbot.wait(20)
        user.wait()
        assert ("Visits", 1, 0, 1) in dialog.changes.table.rows
        user.click(dialog.yes)

    user.expect(correct)
    drop()
    path.write_text("Job,Site,Takes,Date\nJ2,5,20,2027-01-04\n")
    user.expect("Import")
    drop()
    assert [(v.id, v.duration // 60, v.date and v.date.month) for v in user.document.problem.visits] == [
        ("J1", 45, 4),
        ("J2", 20, 1),
        ("V", 60, None),
    ]
    user.shortcut(Qt.Key.Key_Z)
    assert "J2" not in load_project(user.document.file.path).problem.visit


def test_an_import_is_steered_out_of_a_sample(user, tmp_path):
    user.commands.projects.open_sample("crews")
    (path := tmp_path / "Employees.csv").write_text("Name\nAnn\n")
    user.expect(path, "Start a new project", tmp_path / "ours.fieldweek", "Import")
    user.click(user.window.top_bar.import_)
    user.wait()
    assert list(load_project(tmp_path / "ours.fieldweek").problem.employee) == ["Ann"]


def test_closing_while_planning_keeps_the_plan(user, qtbot):
    user.open(sample("installers"))
    QSettings().setValue("seconds", 3000)
    user.click(user.window.top_bar.plan)
    qtbot.waitUntil(lambda: user.document.sketch is not None, timeout=300_000)
    user.window.close()
    assert len(load_project(user.folder / "office.fieldweek").plan.attendance) > 250


def test_a_project_that_is_open_elsewhere_is_told_of_and_a_backup_is_restored(user):
    user.open(problem := on_a_road([person()], [Visit("V", "5")]))
    path = user.document.file.path
    user.document.change_data("Lose the visit", problem.without({"V"}))
    user.expect(backups_of(path)[0])
    user.commands.projects.restore.trigger()
    assert user.document.problem == problem
    user.document.close()
    with ProjectFile(path):
        user.expect("OK")
        user.commands.projects.open(path)
    assert "open in another Fieldweek window" in user.answered[-1]


def test_a_change_that_cannot_be_saved_says_so_and_goes_in_with_the_next(user, monkeypatch):
    def full(*_):
        raise FileError.about("office", "The disk is full.")

    user.open(problem := on_a_road([person()], [Visit("V", "5")]))
    with monkeypatch.context() as patch:
        patch.setattr(ProjectFile, "save", full)
        user.document.change_data("Add", problem := problem.with_records([person("Bo")]))
        assert "disk is full" in user.window.unsaved.label.text()
    user.document.change_data("Add", problem := problem.with_records([person("Cy")]))
    assert (user.window.unsaved.isVisible(), load_project(user.document.file.path).problem) == (False, problem)


def test_an_unexpected_error_is_shown_and_logged(user, tmp_path):
    user.expect("OK")
    ErrorHook(tmp_path / "log")(ValueError, ValueError("<b>odd</b>"), None)
    user.wait()
    assert "<b>odd</b>" in user.answered[0] and "ValueError" in (tmp_path / "log").read_text()
