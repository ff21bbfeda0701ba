"""Areas, wishes and the minutes between visits, as an office writes them."""

import pytest

from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.wanted.areas import area_of
from core.model.wanted.wish import Wish
from storage.project.file import create_project, load_project
from storage.spreadsheets.importer import import_files
from storage.spreadsheets.values.areas import POSTCODE_AREAS
from storage.spreadsheets.values.kind import BadValueError, Conventions
from storage.spreadsheets.values.wishes import WISHES
from tests.problems import planned

FILES = {
    "Employees": 'Name,Start,Areas,Gender,Languages\nAnn,Fern,North,female,"English, Polish"\nBo,Fern,,male,English\n',
    "Sites": "Site,Postcode,Latitude,Longitude,Wishes,Min minutes between visits\n"
    "Fern,LS6 1AA,53.81,-1.56,Gender: female; Languages: Polish or Czech (one is enough),90\n"
    "Oak,LS10 1AA,53.78,-1.53,Gender: other,\n",
    "Visits": "Visit,Site\nA,Fern\nB,Oak\n",
    "Settings": 'Setting,Value\nFirst day,2027-01-04\nAreas by postcode,"North: LS6, LS7; South: LS10"\n'
    "Min minutes between visits,120\nCost per visit outside area,12.5\n",
}


def test_they_are_imported_planned_by_and_saved(tmp_path):
    for name, text in FILES.items():
        (tmp_path / f"{name}.csv").write_text(text)
    problem = import_files([tmp_path]).accepted()
    assert problem.site["Fern"].wishes == (Wish("Gender", ("female",)), Wish("Languages", ("Polish", "Czech"), True))
    assert [site.min_time_between_visits for site in problem.sites] == [1.5 * HOUR, None]
    assert [area_of(site, problem.settings) for site in problem.sites] == ["North", "South"]
    assert (problem.settings.min_time_between_visits, problem.settings.cost_per_visit_outside_area) == (2 * HOUR, 12.5)
    plan = planned(problem).plan
    assert (plan.team("A"), [left.visit for left in plan.unplanned]) == (["Ann"], ["B"])
    create_project(path := tmp_path / "office.fieldweek", project := Project(problem).with_plan(plan))
    assert load_project(path) == project


@pytest.mark.parametrize(
    ("kind", "typed", "written"),
    [
        (
            WISHES,
            "gender=female\nLanguages:Polish, Czech OR Urdu",
            "gender: female; Languages: Polish or Czech or Urdu",
        ),
        (WISHES, "Languages: Polish (One is enough)", "Languages: Polish (one is enough)"),
        (POSTCODE_AREAS, "North: ls6, ls71ab,; north: LS8*\nSouth:752", "North: LS6, LS7 1AB, LS8; South: 752"),
    ],
)
def test_a_cell_is_written_as_it_was_understood(kind, typed, written):
    value = kind.parse(typed, Conventions())
    assert (kind.text(value), kind.parse(written, Conventions())) == (written, value)


@pytest.mark.parametrize(
    ("kind", "typed", "words"),
    [
        (WISHES, "a woman", "Name a column of Employees"),
        (WISHES, "Gender:", "Name a column of Employees"),
        (WISHES, "Gender: female, Languages: Polish", "Put a semicolon between"),
        (WISHES, "Languages: Polish, Czech", "could mean any of these or all"),
        (POSTCODE_AREAS, "LS6, LS7", "is not an area with its postcodes"),
        (POSTCODE_AREAS, "North: LS6, South: LS7", "Put a semicolon between"),
        (POSTCODE_AREAS, "North: LS6 LS7", "with commas between"),
        (POSTCODE_AREAS, "North: LS6-8", "with commas between"),
        (POSTCODE_AREAS, "North: 75201-75210", "with commas between"),
        (POSTCODE_AREAS, "North: LS6; South: ls6", "LS6 is in both North and South."),
    ],
)
def test_what_could_be_misread_is_refused(kind, typed, words):
    with pytest.raises(BadValueError, match=words):
        kind.parse(typed, Conventions())
