"""Renew the manual's pictures of the window: python -m tests.benchmarks.pictures. It needs pdftoppm."""

import os
import subprocess
import tempfile
import time
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.actions import rounds
from core.actions.placing import Target
from core.model.diary.project import Project
from gui import theme
from gui.document import Selection
from gui.editing.choosers import PersonChooser
from gui.editing.rearrange_dialog import RearrangeDialog
from gui.printing.pages import write_pdf
from gui.shell.window import Window
from gui.week.drawing import Zoom
from storage.project.file import create_project
from storage.reports.office.week import WeekReport
from tests.problems import sample

PICTURES = Path(__file__).parents[2] / "docs" / "pictures"


class Studio:
    def __init__(self, folder):
        self.folder, self.window = folder, Window(lambda: datetime(2027, 1, 1, 9))
        self.document, self.commands = self.window.document, self.window.commands
        self.window.resize(1366, 740)
        self.window.show()

    def open(self, name, page="Week"):
        create_project(path := self.folder / f"{name}.fieldweek", Project(sample(name)))
        self.commands.projects.open(path)
        if page == "Week":
            self.run(self.commands.planning.plan.trigger)
        return self.show(page)

    def show(self, page):
        self.commands.show(page)
        return self.window.navigation.current

    def run(self, start):
        start()
        while self.window.jobs.is_busy:
            QApplication.processEvents()
            time.sleep(0.02)  # unlike a wait of Qt's, this lets the planner's thread run

    def save(self, name, widget=None):
        QTest.qWait(600)
        save((widget or self.window).grab().toImage(), name)


def save(image, name):
    image.convertToFormat(QImage.Format.Format_RGB888).save(str(PICTURES / f"{name}.png"), quality=0)


def of_the_consultants(studio):
    studio.open("consultants").calendar.zoom_to(Zoom.CARDS)
    studio.save("week")
    write_pdf(WeekReport(studio.document.checked), pdf := studio.folder / "week.pdf")
    subprocess.run(
        ["pdftoppm", "-png", "-r", "90", "-singlefile", "-H", "620", pdf, studio.folder / "page"], check=True
    )
    save(QImage(str(studio.folder / "page.png")), "itinerary")
    scenarios = studio.show("What if").views["Scenarios"]
    studio.run(next(item for item in scenarios.ask.menu().actions() if item.text() == "All seven").trigger)
    studio.save("what-if")


def of_the_care_agency(studio):
    document, board = studio.document, studio.open("care-agency").calendar
    name, day = board.week.names[4], board.week.days[0]
    shift = rounds.shift_with(document.checked, rounds.day_of(document.checked, name, day)[0])
    document.select(Selection("", name, "", day, tuple(shift)))
    studio.save("board")
    dialog = RearrangeDialog(studio.window, document, "Swap", chooser := PersonChooser(document, shift, swaps=True))
    dialog.show()
    chooser.people.setCurrentItem(chooser.people.topLevelItem(1))
    studio.save("swap", dialog)
    dialog.reject()
    document.select(Selection(*shift[1], day=day))
    QSettings().setValue("theme", "Dark")
    theme.apply()
    studio.show("Timeline")
    studio.save("timeline")
    QSettings().setValue("theme", "Light")
    theme.apply()


def of_the_technicians(studio):
    board, mover = studio.open("technicians").calendar, studio.window.mover
    board.zoom_to(Zoom.LINES)
    shares = (share for name in board.week.names[:3] for share in rounds.week_of(studio.document.checked, name))
    for share in shares:
        mover.put_back()
        mover.pick_up(*share)
        if len(near := [slot for slot in mover.slots if slot[0] in board.week.names[:3]]) > 2:
            studio.document.select(Selection(*share))
            mover.aim(Target(*near[-1]))
            break
    studio.save("drag")
    mover.put_back()


def main(folder):
    os.environ["FIELDWEEK_HOME"] = os.environ["XDG_CONFIG_HOME"] = str(folder)
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    app = QApplication([])
    QSettings().setValue("seconds", 5)
    theme.apply()
    studio = Studio(folder)
    for pictures in (of_the_consultants, of_the_care_agency, of_the_technicians):
        pictures(studio)
    studio.run(studio.open("sales-month", "Month").calls.click)
    studio.save("month")
    studio.run(studio.open("territories", "Territories").draw.click)
    studio.save("territories")
    studio.window.close()
    app.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
