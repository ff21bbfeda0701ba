"""One day's sheets can be had from the menu and from the preview, and hand out nothing else."""

import pytest
from PySide6.QtPrintSupport import QPrintPreviewDialog
from PySide6.QtWidgets import QComboBox

from core.model.planning.filter import Filter
from core.model.wanted.visit import Visit
from gui.printing import dialogs
from gui.selection import Selection
from tests.problems import MONDAY, at, on_a_road, person

TUESDAY = at(1, 0).date()


@pytest.fixture
def painted(user, monkeypatch):
    """What the preview last showed. Ann works on both days, Bo on Monday, and Cy not at all."""
    visits = [
        Visit(name, site, date=day, employees=(who,))
        for name, site, day, who in (("A", "5", MONDAY, "Ann"), ("B", "6", TUESDAY, "Ann"), ("C", "7", MONDAY, "Bo"))
    ]
    user.open(on_a_road([person(team="Red"), person("Bo"), person("Cy", team="Red")], visits, days=2))
    user.plan()
    found, paint = [], dialogs._print

    def note_and_paint(printer, handouts):
        found[:] = handouts
        paint(printer, handouts)

    monkeypatch.setattr(dialogs, "_print", note_and_paint)
    return found


def day_box(dialog):
    return next(box for box in dialog.findChildren(QComboBox) if box.accessibleName() == "Days to print")


def test_the_preview_begins_with_all_days_and_can_be_narrowed_to_one(user, painted):
    seen = []

    def look(dialog):
        for choice in ("All days", "Only Tue 5 Jan"):
            day_box(dialog).setCurrentText(choice)
            seen.append([(page.title, "Monday" in "".join(page.blocks)) for page in painted])

    user.expect(look)
    user.commands.outputs.preview.trigger()
    assert seen == [[("Ann", True), ("Bo", True)], [("Ann", False)]]
    assert painted[0].subtitle == "Tue 5 Jan 2027 · 1 visit"
    assert "Nothing is planned for Bo and Cy. They have no page." in painted[0].blocks[-1]


def test_print_one_day_begins_with_the_selected_day_and_tells_nobody_of_their_changes(user, painted):
    user.commands.planning.publish.trigger()
    user.document.change_data("Delete", user.document.problem.without({"C"}))
    user.wait()
    user.document.select(Selection(employee="Ann", day=TUESDAY))
    before = user.document.project
    user.expect(QPrintPreviewDialog.accept)
    user.commands.outputs.print_day.trigger()
    assert [(page.title, page.subtitle) for page in painted] == [("Ann", "Tue 5 Jan 2027 · 1 visit")]
    assert user.document.project is before and before.has_changed_since_publishing


def test_a_teams_printout_names_whoever_has_no_page(user, painted):
    user.document.filter = Filter(team="Red")
    user.expect("Only this part", QPrintPreviewDialog.reject)
    user.commands.outputs.preview.trigger()
    assert "2 of 3 employees" in user.answered[-2] and user.answered[-2].endswith("Nothing is planned for Cy.")
    assert [page.title for page in painted] == ["Ann"] and "Nothing is planned for Cy." in painted[0].blocks[-1]
