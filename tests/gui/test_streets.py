from pypdf import PdfReader

from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.settings import Settings
from core.model.wanted.site import Precision, Site
from core.model.wanted.visit import Visit
from gui.document import Selection
from gui.printing.pages import write_pdf
from storage.project.file import load_project
from storage.reports.office.week import WeekReport
from tests.problems import MONDAY
from tests.town import needs_routing, point

OFFICE = Problem(
    (Employee("Ann", "Depot"),),
    (
        Site("Depot", "10 Mill St", "Aldermoor"),
        Site("Mill", "2 Mill Street"),
        Site("Quay", "1 St Annes Ave", "Aldermoor"),
    ),
    (Visit("A", "Mill", 600), Visit("B", "Quay", 600)),
    settings=Settings(MONDAY, 1, prints_maps=True),
)


def add_map(user, path):
    user.open(OFFICE)
    card = user.go_to("Settings").map_card
    user.expect(path)
    user.click(card.add)
    user.wait()
    return card


@needs_routing
def test_add_a_map_settle_a_doubt_plan_and_print(user, town_map, tmp_path):
    assert "2 at their address, 1 guessed" in add_map(user, town_map).about.text()
    doubts = user.go_to("Map").doubt_list
    user.document.select(Selection(site="Mill"))
    (item,) = (doubts.choices.item(n) for n in range(2) if "Brackenby" in doubts.choices.item(n).text())
    user.click(doubts.choices.viewport(), doubts.choices.visualItemRect(item).center())
    user.qtbot.wait(20)
    user.wait()
    mill = user.document.problem.site["Mill"]
    assert (mill.point, mill.located_by, doubts.isVisible()) == (point(6015, 100), Precision.GIVEN, False)
    user.plan()
    figures = user.document.checked.figures
    assert (figures.planned, figures.estimated_legs, figures.distance > 17) == (2, 0, True)
    assert load_project(user.document.path) == user.document.project
    write_pdf(WeekReport(user.document.checked), tmp_path / "week.pdf")
    (page,) = (page for page in PdfReader(tmp_path / "week.pdf").pages if page.images)
    assert "OpenStreetMap contributors" in " ".join(page.extract_text().split())


def test_a_new_site_is_looked_up_and_undo_takes_it_and_then_the_map_away(user, town_map):
    add_map(user, town_map)
    user.document.change_data("Add", user.document.problem.with_records([Site("New", "9 Weavers Lane", "Aldermoor")]))
    user.qtbot.waitUntil(lambda: user.document.problem.site["New"].point == point(-15, 500), timeout=60_000)
    for _ in range(2):
        user.wait()
        user.commands.undo.trigger()
    assert user.document.problem == OFFICE


def test_a_file_that_is_no_map_changes_nothing(user, town_map):
    town_map.write_text("<html>Not found</html>")
    user.open(OFFICE)
    user.expect("OK")
    user.commands.streets.add(town_map)
    user.wait()
    assert ("Aldermoor.osm: It is not a whole" in user.answered[-1], user.document.problem) == (True, OFFICE)
