"""Times, dates and names as people type them, and what the forms show for them."""

from dataclasses import replace
from datetime import date, datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.actions.looking_up import Index
from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.settings import Settings
from core.model.wanted.site import Precision, Site
from core.model.wanted.visit import Visit
from core.rules.advice import USUAL_MARGIN
from gui.tables.editors import editor_for
from gui.tables.settings_in_use import settings_in_use
from gui.widgets.clock import ClockEdit
from storage.spreadsheets.as_typed import readings
from storage.spreadsheets.columns import BOOKINGS, EMPLOYEES, SITES, TIME_OFF, VISITS
from storage.spreadsheets.edits import as_it_went, edited
from storage.spreadsheets.hours import hours_of, with_hours
from storage.spreadsheets.values.dates import parse_date
from storage.spreadsheets.values.kind import BadValueError, Conventions
from storage.spreadsheets.values.lists import OPENINGS
from tests.diary.desk import daily
from tests.gui.test_finding_slots import YORK, finding
from tests.problems import MONDAY

TYPED = Conventions("dmy", ".", today=MONDAY, is_typed=True)
NAMES = "Zielińska", "O\u2019Neill", "Łukasz Groß", "Søren Smith-Jones", "St. Mary", "Zielinska"
CLIENTS = YORK.with_records([Site(name, latitude=53.9, longitude=-1.0) for name in NAMES])


@pytest.mark.parametrize(
    ("start", "end", "hours"),
    [
        ("9", "3", "09:00-15:00"),
        ("8:30", "4.30", "08:30-16:30"),
        ("2", "10", "14:00-22:00"),
        ("2", "10:30", "14:00-22:30"),
        ("1", "5", "13:00-17:00"),
        ("5", "9", "17:00-21:00"),
        ("4", "12", "16:00-24:00"),
        ("8", "8", "08:00-20:00"),
        ("6", "2", "06:00-14:00"),
        ("5", "1", "05:00-13:00"),
        ("22", "6", "22:00-06:00"),
        ("9", "03:00", "09:00-03:00"),
        ("9", "3am", "09:00-03:00"),
        ("2", "6am", "02:00-06:00"),
        ("20:00", "10:00", "20:00-10:00"),
        ("2pm", "10:30am", "14:00-10:30"),
        ("17:00", "10:00", "17:00-10:00"),
        ("10:00", "10:00", "10:00-10:00"),
        ("5", "18:00", "05:00-18:00"),
        ("5:30", "20", "05:30-20:00"),
        ("5:00", "11:00", "05:00-11:00"),
        ("5", "6pm", "17:00-18:00"),
    ],
)
def test_hours_mean_the_same_in_a_cell_in_a_form_and_in_the_rota(start, end, hours):
    texts, ann = {"work_from": start, "work_to": end}, YORK.employee["Ann"]
    for typed in (texts, readings(EMPLOYEES, ann, texts, TYPED)):
        assert hours_of(edited(Project(YORK), EMPLOYEES, [(ann, typed)], TYPED).problem, "Ann", MONDAY) == hours
    rota = with_hours(Project(YORK), datetime(2027, 1, 1), "Ann", MONDAY, f"{start}-{end}", TYPED)
    assert hours_of(rota, "Ann", MONDAY) == hours


@pytest.mark.parametrize(
    ("sheet", "record", "texts", "shown"),
    [
        (EMPLOYEES, Employee("A"), {"work_to": "3", "break_from": "1", "travel_from": "5"}, "15:00|13:00|05:00"),
        (EMPLOYEES, Employee("A"), {"evenings_until": "9"}, "21:00"),
        (EMPLOYEES, Employee("A", work_from=22 * HOUR), {"work_to": "6", "break_from": "2"}, "06:00|02:00"),
        (VISITS, None, {"earliest_start": "2", "latest_start": "2"}, "14:00|14:00"),
        (VISITS, None, {"earliest_start": "02:00", "latest_start": "4"}, "02:00|04:00"),
        (VISITS, None, {"latest_start": "3", "date": "31 Feb"}, "15:00|31 Feb"),
        (SITES, None, {"openings": "Mon 9-12, 6-9; Tue 2-5"}, "Mon 09:00-12:00, 18:00-21:00; Tue 14:00-17:00"),
        (SITES, None, {"last_visit": "20 Dec", "closed_on": "20 Dec"}, "2026-12-20|2027-12-20"),
        (TIME_OFF, None, {"start": "12 Jan 10", "end": "12/1 3"}, "2027-01-12 10:00|2027-01-12 15:00"),
        (TIME_OFF, None, {"start": "tomorrow 2:30", "end": "Jan 12"}, "2027-01-05 14:30|2027-01-12"),
        (TIME_OFF, None, {"start": "12 Jan 3am", "end": "13 Jan 27"}, "2027-01-12 03:00|2027-01-13"),
        (TIME_OFF, None, {"start": "12 Jan 22:00", "end": "13 Jan 5"}, "2027-01-12 22:00|2027-01-13 05:00"),
        (VISITS, None, {"earliest_start": "6:30", "latest_start": "7:30"}, "06:30|07:30"),
        (VISITS, None, {"earliest_start": "14:00", "latest_start": "11:00"}, "14:00|11:00"),
        (VISITS, None, {"actual_start": "1 Dec 9:00", "actual_date": "Fri"}, "2026-12-01 09:00|2027-01-01"),
        (BOOKINGS, None, {"leaves": "5 Jan 5:45", "arrives": "5 Jan 7:10"}, "2027-01-05 05:45|2027-01-05 07:10"),
        (SITES, None, {"openings": "Mon 14:00-18:00, 8-13"}, "Mon 08:00-13:00, 14:00-18:00"),
        (SITES, None, {"openings": "Mon 10:30-11:30pm"}, "Mon 22:30-23:30"),
    ],
)
def test_each_time_is_read_in_the_light_of_its_record(sheet, record, texts, shown):
    assert "|".join(readings(sheet, record, texts, TYPED).values()) == shown


def test_an_actual_time_is_the_one_nearer_to_the_plan():
    for field in ("actual_start", "actual_end"):
        read = [as_it_went(YORK, field, "7", TYPED, datetime(2027, 1, 4, hour))[field] for hour in (8, 18)]
        assert read == [7 * HOUR, 19 * HOUR]
        assert as_it_went(YORK, field, "10:30", TYPED, datetime(2027, 1, 4, 18))[field] == 10.5 * HOUR


def test_a_date_without_a_year_is_the_next_such_day():
    for text in ("12 Jan", "12 January", "Jan 12", "12/1", "12.1.", "Tue 12th of Jan", "12 Jan 27", "tues 12th"):
        assert parse_date(text, TYPED) == date(2027, 1, 12)
    days = [parse_date(text, TYPED) for text in ("4 Jan", "3 Jan", "1 Dec", "Tue 1 Dec", "29 Feb")]
    assert days == [MONDAY, date(2027, 1, 3), date(2027, 12, 1), date(2026, 12, 1), date(2028, 2, 29)]
    with pytest.raises(BadValueError, match="2027-01-12 is a Tuesday, and not a Friday"):
        parse_date("Fri 12 Jan", TYPED)
    with pytest.raises(BadValueError, match="not a Monday"):  # as it was a year ago
        parse_date("Mon 12 Jan", TYPED)
    assert parse_date("12/1", replace(TYPED, date_order="mdy")) == date(2027, 12, 1)


def test_a_file_means_what_it_meant():
    assert OPENINGS.text(OPENINGS.parse("Mon 2-5", Conventions())) == "Mon 02:00-05:00"
    with pytest.raises(BadValueError):
        parse_date("12 Jan", Conventions("dmy"))


@pytest.mark.parametrize(
    ("search", "names"),
    [
        ("zielinska", {"Zielińska", "Zielinska"}),
        ("oneill", {"O\u2019Neill"}),
        ("o'neill", {"O\u2019Neill"}),
        ("lukasz gross", {"Łukasz Groß"}),
        ("soren smith jones", {"Søren Smith-Jones"}),
        ("st-mary", {"St. Mary"}),
    ],
)
def test_names_are_found_without_their_accents_and_marks(user, search, names):
    assert {site.name for site in Index(Project(CLIENTS), MONDAY).find(search, 9)} == names
    editor = editor_for(VISITS.column["site"], CLIENTS)
    completer, completed = editor.completer(), set()
    completer.setCompletionPrefix(search)
    while completer.setCurrentRow(len(completed)):
        completed.add(completer.currentCompletion())
    assert completed == names
    user.open(CLIENTS)
    view = user.go_to("Sites")
    view.search.setText(search)
    assert {site.name for site in view.model.records} == names


def test_the_employee_form_keeps_its_fields_in_place_and_shows_the_hours_as_read(user):
    user.open(YORK)
    view, seen = user.go_to("Employees", "Employees"), []

    def fill(form):
        user.qtbot.waitUntil(form.editors["name"].hasFocus)
        for text in ("Dave", "14 Mill Lane, York", "Gas", "Mon-Fri", "9", "3"):
            user.qtbot.keyClicks(form.focusWidget(), text)
            user.qtbot.keyClick(form.focusWidget(), Qt.Key.Key_Tab)
        seen.extend(form.editors[field].text() for field in ("work_from", "work_to"))
        form.editors["start"].setText("Yard")
        user.qtbot.wait(20)
        seen.extend(not e.visibleRegion().isEmpty() for e in (form.editors["work_to"], form.address["postcode"]))
        form.editors["start"].setText("14 Mill Lane, York")
        user.click(form.yes)

    user.expect(fill)
    user.click(view.add)
    user.wait()
    dave = user.document.problem.employee["Dave"]
    assert seen == ["09:00", "15:00", True, True]
    assert (dave.work_hours, user.document.problem.site[dave.start].city) == ((9 * HOUR, 15 * HOUR), "York")


def test_a_time_that_is_typed_in_full_over_its_reading_stays(user):
    user.open(YORK)
    view, seen = user.go_to("Employees", "Employees"), []

    def fill(form):
        for field, text in (("work_from", "5"), ("work_from", "05:00"), ("work_to", "9")):
            form.editors[field].selectAll()
            user.qtbot.keyClicks(form.editors[field], text)
            form.editors[field].editingFinished.emit()
        seen.extend(form.editors[field].text() for field in ("work_from", "work_to"))
        form.reject()

    user.expect(fill)
    user.click(view.add)
    assert seen == ["05:00", "09:00"]


def test_what_is_pasted_is_read_as_a_spreadsheet_wrote_it(user):
    user.open(YORK)
    grid = user.go_to("Employees", "Employees").grid
    fields = [column.field for column in grid.records.columns]
    grid.setCurrentIndex(grid.model().index(0, fields.index("work_from")))
    QApplication.clipboard().setText("5:30\t9:00")
    grid.paste()
    assert grid.records.records[0].work_hours == (5.5 * HOUR, 9 * HOUR)


def test_book_shows_its_readings_and_says_where_no_driving_is_counted(user):
    project = edited(Project(YORK), SITES, [(None, {"name": "Lee", "city": "Selby", "country": "GB"})], TYPED)
    assert project.problem.site["Lee"].located_by is Precision.TOWN
    user.open(project.problem)
    seen = []

    def look(form):
        finding(user, form, site="Fox", city="Selby", date="5 Jan", earliest_start="2")
        seen.extend((form.editors["date"].text(), form.editors["earliest_start"].text(), form.travel_note.text()))
        finding(user, form, city="Tadcaster")
        seen.extend((bool(form.offers), form.travel_note.text()))

    user.expect(look)
    user.commands.visit.enquiry.trigger()
    user.wait()
    assert seen == ["2027-01-05", "14:00", "Without a street map, no driving time is counted within Selby.", True, ""]


def test_a_small_firm_is_shown_no_settings_for_flights_or_rounds():
    rare = {"booking_margin", "continuity", "cost_per_further_person", "cost_per_hour_of_drift"}
    series = replace(daily(), site="Depot")
    firm = replace(YORK, visits=(series, Visit("A", "Depot")), settings=Settings(MONDAY, booking_margin=USUAL_MARGIN))
    assert not rare & settings_in_use(firm)
    assert rare - settings_in_use(firm.with_records([replace(series, id="Other")])) == {"booking_margin"}
    assert "booking_margin" in settings_in_use(replace(firm, settings=Settings(MONDAY, booking_margin=HOUR)))


def test_the_empty_week_leads_to_import_and_then_to_book(user):
    user.open(Problem(settings=Settings(MONDAY)))
    week = user.go_to("Week")
    assert week.first_import.property("primary") and not week.first_booking.isVisible()
    user.document.change_data("Add", replace(YORK, visits=()))
    user.wait()
    assert week.first_booking.isVisible() and not week.first_import.property("primary")
    assert "Month" not in week.content.advice.text()


@pytest.mark.parametrize(
    ("start", "within", "text", "hour"),
    [
        (9, (0, 24), "3", 15),
        (16, (0, 24), "1700", 17),
        (19, (0, 24), "8", 20),
        (2, (0, 24), "3", 3),
        (6, (0, 12), "5", 5),
    ],
)
def test_a_field_for_one_time_reads_a_bare_hour_by_the_time_that_it_had(user, start, within, text, hour):
    field = ClockEdit(user.document.style, start * HOUR, "Start", (within[0] * HOUR, within[1] * HOUR))
    field.setText(text)
    assert field.seconds() == hour * HOUR


def test_a_weekday_is_in_the_week_shown_and_a_fraction_is_of_an_hour():
    days = [parse_date("thurs", replace(TYPED, shown_from=date(2027, 1, day))) for day in (4, 11)]
    assert days == [date(2027, 1, 7), date(2027, 1, 14)]
    visit = YORK.visit["Stock"]
    assert edited(Project(YORK), VISITS, [(visit, {"duration": "1.5"})], TYPED).problem.visit["Stock"].duration == 5400
