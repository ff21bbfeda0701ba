import threading

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt

from core.model.planning.problem import Problem
from core.model.wanted.visit import Status, Visit
from gui.printing.pages import write_pdf
from storage.project.file import load_project
from storage.reports.office.week import WeekReport
from tests.problems import on_a_road, person, planned

EXPORT = """Job #,Customer Name,Service Address,Scheduled Start,Scheduled End,Job Status,Gate code
1,Elm Dental,"10 Mill St, Dayton, OH 45402",2027-01-05 09:00,2027-01-05 10:00,Scheduled,<b>4711
2,Yew Bakery,"22 Pond Rd, Xenia, OH 45385",2027-01-05 15:30,2027-01-05 16:00,Scheduled,
3,Fir Garage,"3 Elm St, Troy, OH 45373",2027-01-06 09:00,2027-01-06 10:00,Cancelled,
4,Box Office,"4 Oak St, Dayton, OH 45402",some day,,Scheduled,
"""


def drop(user, path):
    def set_aside(dialog):
        assert not dialog.yes.isEnabled()
        dialog.set_aside.click()
        user.qtbot.waitUntil(dialog.yes.isEnabled, timeout=60_000)
        user.click(dialog.yes)

    def staff(dialog):
        user.qtbot.keyClicks(dialog.start, "Nowhereville")
        user.click(dialog.yes)
        assert "is not found" in dialog.problem.text()
        dialog.start.setText("Dayton, OH")
        user.click(dialog.yes)

    user.open(Problem())
    path.write_text(EXPORT)
    user.expect(set_aside, staff)
    user.commands.imports.from_files([path])
    user.wait()


def test_a_job_export_becomes_printed_itineraries_without_being_edited(user, tmp_path):
    drop(user, tmp_path / "export.csv")
    visits = user.go_to("Visits", "Visits")
    visits.search.setText("4711")
    assert [visit.id for visit in visits.model.records] == ["1"]
    visits.printed.list_columns()
    visits.printed.ticks.actions()[0].trigger()
    user.plan()
    user.expect(printed := tmp_path / "week.pdf")
    user.commands.outputs.pdf.trigger()
    user.wait()
    text = " ".join("".join(page.extract_text() for page in PdfReader(printed).pages).split())
    assert all(words in text for words in ("Elm Dental", "22 Pond Rd", "15:30", "Gate code: <b>4711"))
    assert "Fir Garage" not in text


def test_a_row_that_is_set_aside_shows_in_the_week_until_it_is_mended(user, tmp_path):
    def mend(dialog):
        user.click(dialog.yes)
        assert "some day" in dialog.reason.text()
        dialog.editors[3].setText("2027-01-07 11:00")
        user.click(dialog.yes)

    drop(user, tmp_path / "export.csv")
    week = user.go_to("Week")
    assert week.set_aside.isVisible() and "1 imported row" in week.set_aside.label.text()
    user.expect(mend)
    user.commands.imports.set_aside.trigger()
    assert (week.set_aside.isVisible(), user.document.problem.visit["4"].earliest_start) == (False, 11 * 3600)


def test_a_refresh_shows_its_changes_and_is_one_step_to_undo(user, tmp_path):
    def apply(dialog):
        assert [tuple(row[:3]) for row in dialog.differences.table.rows] == [
            ("Gone", "Visits", "2"),
            ("Changed", "Visits", "1"),
        ]
        user.click(dialog.yes)

    drop(user, path := tmp_path / "export.csv")
    before = user.document.project
    path.write_text(
        "\n".join(line.replace("10:00,Sch", "10:30,Sch") for line in EXPORT.splitlines() if "Yew" not in line)
    )
    user.expect(apply)
    user.click(user.window.top_bar.refresh)
    user.wait()
    assert user.document.problem.visit["2"].status is Status.CANCELLED
    user.shortcut(Qt.Key.Key_Z)
    assert load_project(user.document.file.path) == before


def test_pages_cannot_be_laid_out_off_the_main_thread(qapp, tmp_path):
    report, raised = WeekReport(planned(on_a_road([person()], [Visit("V", "5")]))), []

    def work():
        with pytest.raises(RuntimeError, match="main thread") as error:
            write_pdf(report, tmp_path / "week.pdf")
        raised.append(error)

    (thread := threading.Thread(target=work)).start()
    thread.join()
    assert (len(raised), list(tmp_path.iterdir())) == (1, [])
