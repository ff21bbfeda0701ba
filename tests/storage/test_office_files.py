"""Files as offices have them. The exports are invented, in the layouts of common job, CRM and care systems."""

from pathlib import Path

import pytest

from storage.formats.report import write_report
from storage.reports.office.data import DataReport
from tests.problems import planned
from tests.storage.files import cells, imported, said

OFFICE, EXPORTS = Path(__file__).parent / "office_files", Path(__file__).parent / "exports"
WHEN = "date earliest_start latest_start duration"


@pytest.mark.parametrize(
    ("folder", "collection", "fields", "expected"),
    [
        ("customer-name-dropped", "sites", "name address", ["Elm Dental|1 Mill St"]),
        ("date-time-dropped", "visits", WHEN, ["2027-01-05|11:00|11:00|30", "2027-01-05|15:30|15:30|30"]),
        ("datetime-as-start", "visits", WHEN, ["2027-01-05|09:00|09:00|30", "2027-01-07|13:00|13:00|30"]),
        ("first-last-name", "employees", "name", ["Ada Reed", "Bo Stone"]),
        ("location-column", "sites", "name city located_by", ["Fern|Leeds|town", "Oak|York|town"]),
        (
            "one-line-address",
            "sites",
            "address postcode located_by",
            ["10 Mill St|45402|postcode", "22 Pond Rd|45385|postcode", "||town"],
        ),
        ("plain-address-list", "visits", "site", ["10 Mill St", "22 Pond Rd"]),
        (
            "prefixed-headings",
            "sites",
            "name latitude longitude",
            ["Ada's home|39.76|-84.19", "Bo's home|39.68|-83.93"],
        ),
        ("quantity-multiplies", "visits", "site extra.Qty", ["Fern|12"]),
        ("references-by-id", "visits", "site duration", ["Fern|30", "Oak|45"]),
        (
            "same-name-two-places",
            "sites",
            "name address",
            ["QuickMart (Dayton)|10 Mill St", "QuickMart (Xenia)|22 Pond Rd"],
        ),
        (
            "start-end-appointment",
            "visits",
            "earliest_start latest_start duration",
            ["10:00|10:00|20", "09:00|09:00|20", "09:30|09:30|20"],
        ),
        ("status-ignored", "visits", "site status", ["Ash|open", "Fern|cancelled", "Oak|done"]),
        (
            "stops-read-as-employees",
            "visits",
            f"site {WHEN}",
            ["Elm Dental||09:00|11:40|20", "Yew Bakery||13:00|14:40|20"],
        ),
        ("twelve-hour-clock", "employees", "work_from work_to", ["08:00|17:00"]),
    ],
)
def test_an_office_file_is_read_as_it_is_meant(folder, collection, fields, expected):
    assert cells(imported(OFFICE / folder).accepted(), collection, fields) == expected


def test_durations_that_could_be_hours_are_asked_about():
    assert [error.question.topic for error in imported(OFFICE / "duration-unit").errors] == ["duration-unit"]
    problem = imported(OFFICE / "duration-unit", duration_unit="hours").accepted()
    assert cells(problem, "visits", "duration") == ["120", "90", "30"]


def test_swapped_coordinates_are_blamed_on_their_own_rows_and_can_be_mended():
    outcome = imported(OFFICE / "swapped-blames-wrong-row")
    assert [(n.where.file, n.where.row) for n in outcome.notes if "look swapped" in n.message] == [
        ("Visits.csv", row) for row in (2, 3, 4, 5)
    ]
    assert "Ada" not in said(outcome)
    assert imported(OFFICE / "swapped-blames-wrong-row", coordinates="mend").accepted().site["Elm"].point == (
        39.76,
        -84.19,
    )


def test_travel_as_a_list_holds_both_ways():
    (table,) = imported(OFFICE / "travel-as-list").accepted().travel_tables
    assert [table.between(*pair) for pair in (("Elm", "Yew"), ("Yew", "Elm"), ("Fir", "Yew"))] == [720, 720, 540]


def test_a_day_from_eight_to_five_holds_two_half_days_of_work_and_says_so():
    outcome = imported(OFFICE / "twelve-hour-clock")
    assert (len(planned(outcome.accepted()).plan.attendance), "5:00 is read as 17:00" in said(outcome)) == (2, True)


@pytest.mark.parametrize(
    ("name", "fields", "visits", "sites"),
    [
        (
            "job-list.csv",
            f"id {WHEN} status employees",
            ["1041|2027-01-05|09:00|09:00|90|open|Ada Reed", "1042|2027-01-05|13:15|13:15|45|done|"],
            ["Ana Vale|10 Mill St|Dayton|45402", "Ben Ash|22 Pond Rd|Xenia|45385"],
        ),
        (
            "service-appointments.csv",
            f"id {WHEN} status",
            ["SA-0001|2027-01-05|09:00|09:00|60|open", "SA-0002|2027-01-06|14:30|14:30|90|cancelled"],
            ["Elm Dental|10 Mill St|Dayton|45402", "Yew Bakery|22 Pond Rd|Xenia|45385"],
        ),
        (
            "work-orders.csv",
            "id earliest_date latest_date duration status priority",
            ["00017|2027-01-04|2027-01-06|90|open|1", "00018|2027-01-05|2027-01-08|45|cancelled|3"],
            ["Elm Dental|10 Mill St|Dayton|45402", "Yew Bakery|22 Pond Rd|Xenia|45385"],
        ),
        (
            "care-rota.csv",
            f"{WHEN} status employees extra.Key+Safe",
            [
                "2027-01-14|18:00|18:00|30|cancelled|Ada Reed|4711",
                "2027-01-14|07:30|07:30|45|open|Ada Reed; Bo Stone|4711",
            ],
            ["Edna Marsh|Flat 2, 4 Kirk Lane|Leeds|LS6 2AB"],
        ),
        (
            "calendar.csv",
            f"{WHEN} notes",
            ["2027-01-14|09:00|09:00|60|Ring twice", "2027-01-15|14:30|14:30|90|"],
            [
                "10 Mill St, Dayton, OH 45402|10 Mill St|Dayton|45402",
                "22 Pond Rd, Xenia, OH 45385|22 Pond Rd|Xenia|45385",
            ],
        ),
        (
            "route-stops.csv",
            f"id {WHEN} extra.gate_code",
            ["s1||09:00|11:00|10|0042", "s2||13:00|15:00|15|"],
            ["Elm Dental|||", "Yew Bakery|||"],
        ),
        (
            "tickets.csv",
            f"id {WHEN} status priority",
            ["WOT0010001|2027-01-05|08:00|12:00|60|open|2", "WOT0010002|2027-01-06|12:00|17:00|150|done|4"],
            ["Elm Dental|10 Mill St|Dayton|45402", "Yew Bakery|22 Pond Rd|Xenia|45385"],
        ),
        (
            "auftraege.csv",
            f"id {WHEN} status",
            ["A-1|2027-01-14|08:00|08:00|90|open", "A-2|2027-01-15|13:00|13:00|45|cancelled"],
            ["Bäckerei Kern|Hauptstraße 12|Dresden|01067", "Praxis Lind|Ringweg 3a|Leipzig|04109"],
        ),
        (
            "dispatch-board.csv",
            f"id {WHEN} status employees",
            [
                "501|2027-01-14|08:00|10:00|90|open|Ada Reed",
                "502|2027-01-14|12:00|16:00|120|cancelled|Ada Reed; Bo Stone",
            ],
            ["Vale, Ana (Dayton)|10 Mill St|Dayton|45402", "Vale, Ana (Xenia)|22 Pond Rd|Xenia|45385"],
        ),
        (
            "order-lines.csv",
            "id date extra.Item",
            ["SO-1|2027-01-05|Filter; Hose", "SO-2|2027-01-06|Filter"],
            ["Bay Books|5 Elm St|Boston|02134", "Elm Dental|10 Mill St|Dayton|45402"],
        ),
        (
            "patient-visits.csv",
            f"{WHEN} status employees",
            ["2027-01-05|10:00|10:00|45|open|Reed, Ada", "2027-01-05|14:30|14:30|30|missed|Reed, Ada"],
            ["John Smith (Dayton)|10 Mill St|Dayton|45402", "John Smith (Xenia)|22 Pond Rd|Xenia|45385"],
        ),
        (
            "pasted.txt",
            WHEN,
            ["2027-01-05|09:00|09:00|60", "2027-01-06|14:00|14:00|30"],
            ["Fern|4 Kirk Lane|Leeds|LS6 2AB", "Oak||York|"],
        ),
        (
            "inspections.csv",
            "id latest_date earliest_start latest_start duration status",
            ["I1|2027-01-08||12:00|90|open", "I2|2027-01-07|14:00||120|open"],
            ["Fern Cafe|4 Kirk Lane|Leeds|LS6 2AB", "Oak Inn|1 Main Street|York|YO1 7HH"],
        ),
    ],
)
def test_an_export_of_jobs_is_read_whole_and_survives_an_export(tmp_path, name, fields, visits, sites):
    problem = imported(EXPORTS / name).accepted()
    assert (cells(problem, "visits", fields), cells(problem, "sites", "name address city postcode")) == (visits, sites)
    assert all(site.point for site in problem.sites)
    write_report(DataReport(problem), tmp_path / "data.xlsx")
    assert imported(tmp_path / "data.xlsx").accepted() == problem


def test_a_roster_has_namesakes_shifts_and_vans():
    assert cells(
        imported(EXPORTS / "roster.csv").accepted(),
        "employees",
        "name code work_from work_to works_on skills extra.Vehicle",
    ) == [
        "Ada Reed (E1)|E1|08:00|16:00|Mon-Thu|Gas|Van 3",
        "Ada Reed (E2)|E2|09:00|17:00|Mon-Fri|Wiring|Van 7",
    ]
