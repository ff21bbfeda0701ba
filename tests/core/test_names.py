from datetime import date

import pytest

from core.model.clock import HOUR
from core.model.planning.month import regular_visit
from core.model.planning.series import occurrences_but_on
from core.model.wanted.names import full_name_of, name_and_number_of, name_of
from core.model.wanted.own_ids import again_id, attempt_id, later_part_id, numbered_id
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from storage.spreadsheets.importer import import_files

WEDNESDAY, SUNDAY, NEXT_MONDAY = date(2027, 1, 6), date(2027, 1, 10), date(2027, 1, 11)


def names(visit):
    return name_of(visit), name_and_number_of(visit), full_name_of(visit)


def imported(tmp_path, row, headings="Visit,Type,Repeat"):
    (path := tmp_path / "Visits.csv").write_text(f"Site,Latitude,Longitude,{headings}\nMrs Hale,53.9,-1.1,{row}\n")
    (visit,) = import_files([path]).accepted().visits
    return visit


def on(series, day):
    return occurrences_but_on(series, (), day, day)[-1]


def test_a_job_number_stays_beside_its_type_where_there_is_room():
    assert names(Visit("J31", "Mill", type="Boiler service", date=WEDNESDAY)) == (
        "Boiler service",
        "Boiler service (J31)",
        "Boiler service at Mill (J31)",
    )


@pytest.mark.parametrize(
    "number",
    [
        "J31",
        "Order #12",
        "#4411",
        "Audit 2027-01-06",
        "Call again",
        "Lift (north)",
        "PO 2027-03 #4",
        "WO 2027-01-06 #2",
        "Job 2027-01-05 #2",
    ],
)
def test_without_a_type_a_visit_is_known_by_the_id_that_the_office_gave(number):
    assert set(names(Visit(number, "Mill", date=WEDNESDAY))) == {number}


def test_an_id_that_the_import_made_up_is_never_shown(tmp_path):
    assert names(imported(tmp_path, ",,")) == ("Visit", "Visit", "Visit at Mrs Hale")
    dated = imported(tmp_path, "2027-01-06,07:00,10:00", "Date,Earliest start,Latest start")
    assert full_name_of(dated) == "Morning visit at Mrs Hale on Wednesday 6 January"
    assert name_of(dated.but(site="Renamed", earliest_start=19 * HOUR, latest_start=None)) == "Evening visit"
    assert name_of(regular_visit(Site("Mill"), WEDNESDAY, 2, "Ann")) == "Visit"


@pytest.mark.parametrize(
    ("row", "name", "alone"),
    [
        (",Morning call,daily", "Morning call", "Morning call at Mrs Hale"),
        ("Hale morning,Morning call,daily", "Morning call", "Morning call at Mrs Hale"),
        ("C-17,Morning call,daily", "Morning call", "Morning call at Mrs Hale (C-17)"),
        ("Hale am,,daily", "Hale am", "Hale am"),
        (",,daily", "Visit", "Visit at Mrs Hale"),
    ],
)
def test_a_series_keeps_its_name_in_its_occurrences_its_later_parts_and_its_second_tries(tmp_path, row, name, alone):
    series = imported(tmp_path, row)
    assert (name_of(series), full_name_of(series)) == (name, alone)
    visit = on(series, WEDNESDAY)
    assert (name_of(visit), full_name_of(visit)) == (name, f"{alone} on Wednesday 6 January")
    for number in (1, 2):
        later = series.but(id=later_part_id(series, NEXT_MONDAY, number), repeat_from=NEXT_MONDAY)
        assert (name_of(later), full_name_of(later)) == (name, f"{alone} from Monday 11 January")
        assert full_name_of(on(later, NEXT_MONDAY)) == f"{alone} on Monday 11 January"
    again = visit.but(id=again_id(visit.id), slot=None, series="", date=SUNDAY)
    assert name_of(again) == f"{name} again"
    assert full_name_of(again).endswith(" on Sunday 10 January") and "2027" not in full_name_of(again)


def test_occurrences_without_a_day_are_told_apart_by_their_number(tmp_path):
    weekly, monthly = (on(imported(tmp_path, f",Bath,2 per {period}"), WEDNESDAY) for period in ("week", "month"))
    assert full_name_of(weekly) == "Bath at Mrs Hale (no. 2 in the week of Monday 4 January)"
    assert full_name_of(monthly) == "Bath at Mrs Hale (no. 2 in January)"


def test_an_earlier_attempt_and_the_rest_of_a_long_visit_keep_its_name():
    for visit_id, name in (("J31", "J31"), (numbered_id("Mill", 1), "Visit")):
        assert name_of(Visit(attempt_id(visit_id, "missed", WEDNESDAY), "Mill")) == name
        assert name_of(Visit(visit_id, "Mill", is_a_rest=True)) == f"{name}, continued"
