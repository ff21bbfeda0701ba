"""Statuses, lengths and stray files that are easily misread. All the files are invented."""

import pytest
from openpyxl import Workbook

from core.model.diary.project import Project
from storage.sources.recording import with_import
from storage.sources.refresh import refreshed
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from tests.storage.files import cells, imported, said, written

STAFF = "Name,Home city,State,Works on / Ann Lee,Dallas,TX,Mon-Fri / Bo Ray,Dallas,TX,Mon-Wed"
JOBS = "Job no,Customer,City,Duration / J1,Fern,Leeds,60"


def workbook(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in text.split(" / "):
            sheet.append(row.split(","))
    book.save(path)


@pytest.mark.parametrize(
    ("status", "expected"),
    [
        ("Cancelled - non payment", "cancelled"),
        ("Cancelled - non paid", "cancelled"),
        ("Completed (non-billable)", "done"),
        ("Completed - provisional", "done"),
        ("Storniert - Kunde nicht da", "cancelled"),
        ("Terminé non facturé", "done"),
        ("Annulée par le client", "cancelled"),
        *((status, "open") for status in ("Deposit taken", "Booking taken", "Taken", "Access denied", "Refunded")),
        *((status, "open") for status in ("Not approved", "Accès refusé", "Nicht erledigt", "Pas encore terminé")),
    ],
)
def test_a_jobs_status_is_read_by_the_words_for_jobs(tmp_path, status, expected):
    outcome = imported(written(tmp_path, jobs=f"Customer,City,Duration,Status / Fern,Leeds,60,{status}"))
    assert cells(outcome.accepted(), "visits", "status") == [expected]


@pytest.mark.parametrize("status", ["Geprüft", "Provisional"])
def test_an_answer_about_a_status_holds_whether_or_not_the_word_is_known(tmp_path, status):
    written(tmp_path, jobs=f"Customer,City,Duration,Status / Fern,Leeds,60,{status}")
    outcome = imported(tmp_path, **{f"status_{status.lower()}": "cancelled"})
    assert cells(outcome.accepted(), "visits", "status") == ["cancelled"]


LEAVE = "Employee,From,To,Status / Ann Lee,2027-01-05,2027-01-06,"


@pytest.mark.parametrize(
    ("status", "count", "is_asked"),
    [
        *((status, 1, True) for status in ("Cancellation denied", "Cancellation rejected", "Cancellation requested")),
        *((status, 1, True) for status in ("Archived", "Partly cancelled", "Cancelled by mistake", "Cancelled?")),
        *((status, 1, False) for status in ("Approved", "Taken", "Pending approval")),
        *((status, 0, False) for status in ("Denied", "Request rejected by manager", "Cancellation approved")),
        ("Refusée", 0, False),
    ],
)
def test_leave_is_left_out_only_on_an_unmistakable_status(tmp_path, status, count, is_asked):
    outcome = imported(written(tmp_path, roster=STAFF, leave=LEAVE + status))
    assert (len(outcome.accepted().time_off), bool(outcome.asked)) == (count, is_asked)


def test_leave_with_an_unclear_status_is_left_out_when_the_user_says_so(tmp_path):
    outcome = imported(written(tmp_path, roster=STAFF, leave=LEAVE + "Archived"), leave_archived="leave-out")
    assert outcome.accepted().time_off == ()


@pytest.mark.parametrize(
    ("headings", "row", "last_day", "note"),
    [  # 6 January 2027 is a Wednesday
        ("Date,Days", "Ann Lee,2027-01-06,5", "2027-01-12", "working days"),
        ("Date,Days", "bo ray,2027-01-06,5", "2027-01-18", "working days"),
        ("Start date,No. of days", "Ann Lee,2027-01-06,3", "2027-01-08", "working days"),
        ("From,Duration (days)", "Ann Lee,2027-01-06,1.5", "2027-01-07", "part of a day"),
        ("Date,Calendar days", "Ann Lee,2027-01-06,5", "2027-01-10", "calendar days"),
        ("Date,Hours", "Ann Lee,2027-01-06,40", "2027-01-12", "A day is 8 hours"),
        ("Date,Days", "Ann Lee,2027-01-06,2.0E+00", "2027-01-07", "working days"),
        ("Date,Days", "Ann Lee,2027-01-06,n/a", "2027-01-06", ""),
        ("Date,Hours", "Ann Lee,2027-01-06,10", "2027-01-06", ""),
        ("From,To,Days", "Ann Lee,2027-01-06,2027-01-07,two", "2027-01-07", ""),
    ],
)
def test_the_length_of_leave_gives_its_last_day(tmp_path, headings, row, last_day, note):
    outcome = imported(written(tmp_path, roster=STAFF, PTO=f"Employee,{headings} / {row}"))
    assert cells(outcome.accepted(), "time_off", "start end") == [f"2027-01-06|{last_day}"]
    assert note in said(outcome)


def test_a_length_of_leave_that_is_no_number_is_an_error(tmp_path):
    (error,) = imported(written(tmp_path, roster=STAFF, PTO="Employee,Date,Days / Ann Lee,2027-01-06,some")).errors
    assert 'row 2, Days: "some" is not a number of days' in str(error)


@pytest.mark.parametrize(
    "export",
    [
        "Traveler,Type,Hotel name,City,Check-in,Nights / LEE/ANN,Hotel,Plains Inn,Dallas,2027-01-05,3",
        "Guest,Hotel,City,Check-in,No. of nights / Ann Lee,Plains Inn,Dallas,2027-01-05,3",
        "Driver,Rental company,Pick-up location,Pick-up date,Days / Ann Lee,Roadway,AMA,2027-01-05,3",
    ],
)
def test_nights_or_days_give_the_end_of_a_stay_or_a_rental(tmp_path, export):
    problem = imported(written(tmp_path, roster=STAFF, export=export)).accepted()
    assert cells(problem, "bookings", "leaves arrives") == ["2027-01-05|2027-01-08"]


HEADINGS = "Traveler,From,To,Departs,Arrives,Flight,PNR,Status / "
TICKET = "Ann Lee,DFW,ORD,2027-01-05 07:00,2027-01-05 09:30,AA 1,K1,"


@pytest.mark.parametrize(
    ("status", "count", "is_asked"),
    [
        *((status, 1, True) for status in ("Rebooked", "Reissued", "Exchanged", "Refund requested", "Not cancelled")),
        *((status, 1, False) for status in ("Ticketed", "Booked - non refundable")),
        *((status, 0, False) for status in ("Cancelled", "Cancelled and refunded", "Void", "Storniert")),
    ],
)
def test_a_booking_is_left_out_only_on_an_unmistakable_status(tmp_path, status, count, is_asked):
    outcome = imported(written(tmp_path, roster=STAFF, export=HEADINGS + TICKET + status))
    assert (len(outcome.accepted().bookings), bool(outcome.asked)) == (count, is_asked)


@pytest.mark.parametrize(
    ("later", "expected", "note"),
    [
        (TICKET + "Refunded", [], "is removed"),
        (TICKET + "Cancelled by airline", [("K1", True)], "marked Cancelled"),
        (TICKET.replace("K1", "K2") + "Refunded", [("K1", False)], "similar booking"),
        (f"{TICKET}Ticketed / {TICKET}Void", [("K1", False)], "left out"),
    ],
)
def test_a_later_file_has_the_last_word_on_a_booking(tmp_path, later, expected, note):
    written(tmp_path, roster=STAFF, export_1=HEADINGS + TICKET + "Ticketed")
    before = imported(tmp_path).accepted()
    written(tmp_path, export_2=HEADINGS + later)
    for outcome in (imported(tmp_path / "export 2.csv", before), imported(tmp_path)):
        assert [(booking.reference, booking.is_cancelled) for booking in outcome.accepted().bookings] == expected
        assert note in said(outcome)


def test_a_ticket_that_is_bought_again_after_its_refund_stands(tmp_path):
    written(tmp_path, roster=STAFF, export_1=HEADINGS + TICKET + "Refunded", export_2=HEADINGS + TICKET + "Ticketed")
    assert len(imported(tmp_path).accepted().bookings) == 1


def test_a_refresh_follows_a_bookings_status(tmp_path):
    outcome = imported(written(tmp_path, roster=STAFF, export=HEADINGS + TICKET + "Ticketed"))
    project = with_import(Project(), outcome, None)
    steps = (("Flight cancelled", "Changed", [True]), ("OK", "Changed", [False]), ("Void", "Gone", []))
    for status, kind, expected in (*steps, ("OK", "New", [False])):
        written(tmp_path, export=HEADINGS + TICKET + status)
        refresh = refreshed(project, None, Answers())
        project = refresh.accepted()
        assert [difference.kind for difference in refresh.differences] == [kind]
        assert [booking.is_cancelled for booking in project.problem.bookings] == expected


@pytest.mark.parametrize(
    ("headings", "back"),
    [
        ("Return date,Return time,Return arrival", "2027-01-08,17:00,19:30"),
        ("Return departure date,Return departure time,Return arrival time", "2027-01-08,17:00,19:30"),
        ("Inbound departure,Inbound arrival", "2027-01-08 17:00,2027-01-08 19:30"),
    ],
)
def test_a_flight_out_and_back_in_one_row_is_two_bookings(tmp_path, headings, back):
    export = (
        f"Traveler,From,To,Travel date,Departure time,Arrival time,Airline,Flight,Total,Return flight,{headings} / "
        f"Ann Lee,DFW,ORD,2027-01-05,07:00,09:30,AA,1,400,2,{back}"
    )
    problem = imported(written(tmp_path, roster=STAFF, export=export)).accepted()
    assert cells(problem, "bookings", "origin destination leaves arrives number price") == [
        "DFW|ORD|2027-01-05 07:00|2027-01-05 09:30|AA 1|400",
        "ORD|DFW|2027-01-08 17:00|2027-01-08 19:30|AA 2|0",
    ]


def test_workbooks_beside_text_files_with_visits_are_passed_over_and_named(tmp_path):
    workbook(tmp_path / "jobs last year.xlsx", Jobs=JOBS.replace("J1", "J0"), Staff=STAFF)
    (tmp_path / "locked.xlsx").write_text("damaged")
    outcome = imported(written(tmp_path, jobs=JOBS))
    assert (cells(outcome.accepted(), "visits", "id"), outcome.accepted().employees) == (["J1"], ())
    assert "jobs last year.xlsx: This workbook is passed over" in said(outcome)
    assert "locked.xlsx: This workbook is passed over. It is damaged" in said(outcome)
    assert len(with_import(Project(), outcome, None).sources) == 1
    assert len(import_files([tmp_path, tmp_path / "jobs last year.xlsx"]).accepted().visits) == 2


def test_workbooks_add_only_the_lists_that_the_text_files_lack(tmp_path):
    workbook(tmp_path / "office.xlsx", Jobs=JOBS, Staff=STAFF.replace("Ann Lee", "Cy Old"))
    outcome = imported(written(tmp_path, roster=STAFF))
    assert cells(outcome.accepted(), "visits", "id") == ["J1"]
    assert cells(outcome.accepted(), "employees", "name") == ["Ann Lee", "Bo Ray"]
    assert '"roster.csv" holds the same kind of list' in said(outcome)
    assert refreshed(with_import(Project(), outcome, None), None, Answers()).differences == ()


@pytest.mark.parametrize(
    ("heading", "given", "latest_starts"),
    [
        ("Visit date", {}, ["", ""]),
        ("Visit date", {"start_time": "exact"}, ["10:00", "09:00"]),
        ("Confirmed date", {}, ["", "09:00"]),
        ("Confirmed date", {"start_time": "earliest"}, ["", ""]),
    ],
)
def test_a_start_time_is_assumed_to_be_exact_only_beside_a_confirmed_date(tmp_path, heading, given, latest_starts):
    jobs = (
        f"Job no,Customer,City,{heading},Start time,Earliest date,Latest date / "
        "J1,Oak,York,,10:00,2027-01-04,2027-01-08 / J2,Fern,Leeds,2027-01-05,09:00,2027-01-04,2027-01-08"
    )
    outcome = imported(written(tmp_path, jobs=jobs), **given)
    assert cells(outcome.accepted(), "visits", "latest_start") == latest_starts
    topics = ["start-time", "confirmed-first"] if heading == "Confirmed date" else ["start-time"]
    assert [asked.question.topic for asked in outcome.asked] == topics


@pytest.mark.parametrize("line", ["-", "-----", "\u2014", "\u2500\u2500\u2500", "___", "- - -"])
def test_a_row_of_dashes_is_no_data(tmp_path, line):
    def ruled(text):
        return text.replace(" / ", f" / {','.join([line] * (text.split(' / ')[0].count(',') + 1))} / ")

    texts = {"roster": STAFF, "jobs": JOBS, "leave": LEAVE + "Approved", "export": HEADINGS + TICKET + "OK"}
    expected = imported(written(tmp_path, **texts)).accepted()
    assert imported(written(tmp_path, **{name: ruled(text) for name, text in texts.items()})).accepted() == expected


@pytest.mark.parametrize("heading", ["Day rate", "Daily Rate ($)", "Rate per day", "Tagessatz"])
def test_a_day_rate_is_the_cost_per_day(tmp_path, heading):
    problem = imported(written(tmp_path, roster=f"Consultant,Home city,{heading} / Ann Lee,Leeds,650")).accepted()
    assert problem.employees[0].cost_per_day == 650


def test_a_day_rate_is_not_paid_on_top_of_a_weekly_rate(tmp_path):
    roster = "Consultant,Home city,Day rate,Weekly rate / Ann Lee,Leeds,600,3000"
    (employee,) = imported(written(tmp_path, roster=roster)).accepted().employees
    assert (employee.cost_per_day, employee.weekly_fee) == (0, 3000)


def test_initials_are_no_airports(tmp_path):
    roster = "Employee,Home city,Initials / Ann,Leeds,ALB / Bo,Leeds,BOS / Cy,Leeds,CLT"
    assert not any(site.hub for site in imported(written(tmp_path, roster=roster)).accepted().sites)
