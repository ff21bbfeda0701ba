"""Tables that may be no visit types, and Wishes that may be the office's own."""

from dataclasses import replace

import pytest

from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from tests.storage.files import cells, imported, said, written

STAFF = "Name,Start,Gender / Ann,Fern,F / Bo,Fern,M"
SITES = "Site,Latitude,Longitude / Fern,53.8,-1.55 / Oak,53.82,-1.5"


def with_wishes(folder, wish):
    return written(folder, Employees=STAFF, Sites=f"Site,Latitude,Longitude,Wishes / Fern,53.8,-1.55,{wish}")


@pytest.mark.parametrize("title", ["Services", "Activities", "Types"])
def test_a_table_whose_names_are_sites_holds_visits(tmp_path, title):
    written(tmp_path, Employees=STAFF, Sites=SITES, **{title: "Name,Duration / Fern,120 / Oak,30"})
    problem = imported(tmp_path).accepted()
    assert cells(problem, "visits", "site duration") == ["Fern|120", "Oak|30"] and not problem.visit_types


def test_types_without_any_visits_are_pointed_out(tmp_path):
    written(tmp_path, Employees=STAFF, Sites=SITES, Services="Name,Duration / Elm,120 / Ash,30")
    assert 'No sheet is read as visits. If this one holds them, choose Visits, or --sheet "Services=Visits".' in said(
        imported(tmp_path)
    )


def test_a_price_list_that_gives_durations_says_how_to_turn_it_off(tmp_path):
    visits, prices = "Visit,Site,Service / A,Fern,Install", "Service,Minutes,Price / Install,120,90 / Check,15,20"
    outcome = imported(written(tmp_path, Sites=SITES, Visits=visits, Prices=prices))
    assert cells(outcome.accepted(), "visits", "duration") == ["120"]
    assert '"Prices" is read as Visit types' in said(outcome) and '--sheet "Prices=none"' in said(outcome)
    without = import_files([tmp_path], answers=Answers(sheets={"Prices": "none"}))
    assert cells(without.accepted(), "visits", "duration") == ["60"]


@pytest.mark.parametrize("wish", ["Tea with milk", "Tea: no sugar", "Door: use the back"])
def test_wishes_that_name_no_column_are_the_offices_own(tmp_path, wish):
    outcome = imported(with_wishes(tmp_path, wish))
    site = outcome.accepted().site["Fern"]
    assert (site.wishes, site.extras) == ((), (("Wishes", wish),)) and "No cell names a column" in said(outcome)


def test_wishes_that_the_project_keeps_as_its_own_stay_so(tmp_path):
    base = imported(with_wishes(tmp_path, "Tea with milk")).accepted()
    site = imported(with_wishes(tmp_path, "Gender: female"), base).accepted().site["Fern"]
    assert (site.wishes, site.extras) == ((), (("Wishes", "Gender: female"),))


@pytest.mark.parametrize(
    ("wish", "remark"),
    [
        ("Gendr: female", "no employee has anything under Gendr"),
        ("Gender: femal", "which nobody meets"),
        ("Gender female", "is not a wish"),
        ("Gender: female; Tongue: Polish", "no employee has anything under Tongue"),
    ],
)
def test_a_slip_in_a_real_wish_is_reported_at_its_cell(tmp_path, wish, remark):
    outcome = imported(with_wishes(tmp_path, f'"{wish}"'))
    (found,) = (each for each in (*outcome.errors, *outcome.notes) if remark in each.message)
    assert (found.where.row, found.where.column) == (2, "Wishes")


def test_a_staff_list_that_leaves_a_wish_unmet_says_so(tmp_path):
    outcome = imported(with_wishes(tmp_path, "Gender: female"))
    assert "nobody meets" not in said(outcome)
    base = replace(outcome.accepted(), employees=())
    written(tmp_path, Employees="Name,Start,Gender / Bo,Fern,M")
    assert "which nobody meets" in said(imported(tmp_path / "Employees.csv", base))
