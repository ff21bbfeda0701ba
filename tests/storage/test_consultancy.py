"""A consultancy's roster, appointments, leave list and bookings, in several wordings. All the files are invented."""

import shutil
from collections import Counter
from pathlib import Path

import pytest

from core.model.diary.project import Project
from storage.formats.report import write_report
from storage.reports.office.data import DataReport
from storage.sources.recording import with_import
from storage.sources.refresh import refreshed
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from tests.storage.files import cells, imported, said, written

FOLDER = Path(__file__).parent / "consultancy"
ROSTER, LEAVE, *EXPORTS = FILES = sorted(FOLDER.iterdir())
WHEN = "date earliest_date latest_date earliest_start latest_start duration"
STAFF = "Name,Home city,Home state,Skills / Maria Alvarez,Dallas,TX,Math / Kevin O'Neal,Naperville,IL,Data"


@pytest.fixture(scope="module")
def office():
    return import_files(FILES)


def row_of(problem, collection, key, fields):
    keys = [record.key for record in getattr(problem, collection)]
    return cells(problem, collection, fields)[keys.index(key)]


def airports_of(problem):
    return {employee.name: problem.site[employee.start].hub for employee in problem.employees}


def test_the_roster_gives_skills_homes_fees_and_airports(office):
    problem = office.accepted()
    assert len(problem.employees) == 12
    assert row_of(problem, "employees", "Nina Patel", "skills weekly_fee") == "Data; ELL; Math|3000"
    assert row_of(problem, "sites", "Kevin O'Neal's home", "city region hub located_by") == "Naperville|IL|ORD|town"
    assert all(airports_of(problem).values())


@pytest.mark.parametrize(
    ("visit", "expected"),
    [
        ("SA-4101", "ELL||2027-01-04|2027-01-08|||180|open"),
        ("SA-4102", "Data|2027-01-07|2027-01-04|2027-01-08|18:00|18:00|120|open"),
        ("SA-4106", "Leadership|2027-01-05|2027-01-04|2027-01-08|18:00|18:00|120|cancelled"),
        ("SA-4118", "Math||2027-01-11|2027-01-15|||390|open"),  # on hold in the first export
        ("SA-4140", "SPED||2027-01-11|2027-01-15|||180|open"),  # shortened in the second
        ("SA-4146", "Math|2027-01-13|2027-01-11|2027-01-15|||390|open"),  # rescheduled there
    ],
)
def test_an_appointment_is_as_its_latest_export_has_it(office, visit, expected):
    assert row_of(office.accepted(), "visits", visit, f"needs {WHEN} status") == expected


def test_totals_are_no_visits_and_every_status_is_known(office):
    # The exports have 70, 72 and 63 rows, of which 6 and 3 come again. Of the three on hold, one is released.
    assert Counter(visit.status for visit in office.accepted().visits) == {"open": 191, "cancelled": 5}
    assert "not known" not in said(office)
    assert "looks like" not in said(office)


def test_the_leave_list_is_time_off(office):
    assert cells(office.accepted(), "time_off", "employee start end")[0] == "Angela Brooks|2027-01-08|2027-01-11"
    assert len(office.accepted().time_off) == 4


@pytest.mark.parametrize("paths", [FILES[::-1], [FILES[n] for n in (3, 1, 4, 0, 2)], [FOLDER]])
def test_the_order_in_which_files_are_dropped_does_not_matter(office, paths):
    assert import_files(paths).accepted() == office.accepted()


def test_files_imported_one_by_one_give_the_same_as_all_at_once(office):
    problem = None
    for path in (ROSTER, *EXPORTS, LEAVE, ROSTER):
        problem = import_files([path], problem).accepted()
    assert problem == office.accepted()


def test_exports_without_dates_in_their_names_are_ordered_by_their_rows(office, tmp_path):
    copies = [Path(shutil.copy(path, tmp_path / f"{name}.xlsx")) for path, name in zip(EXPORTS, "cab", strict=True)]
    assert import_files([ROSTER, *sorted(copies)]).accepted().visits == office.accepted().visits


@pytest.mark.parametrize(
    ("old", "new", "titles"),
    [
        ("jobs 28.12.2026", "jobs 08.01.2027", ("", "")),
        ("report_2026_12_28", "report_2027_01_08", ("", "")),
        ("jobs Dec 28 2026", "jobs Jan 8 2027", ("", "")),
        ("jobs", "jobs (2)", ("", "")),
        ("b", "a", ("As of 28 December 2026\n\n", "As of 8 January 2027\n\n")),
    ],
)
def test_the_later_export_has_the_last_word(tmp_path, old, new, titles):
    for name, title, minutes in zip((old, new), titles, (30, 45), strict=True):
        (tmp_path / f"{name}.csv").write_text(f"{title}Job no,Customer,City,Duration\nJ1,Fern,Leeds,{minutes}\n")
    outcome = import_files([tmp_path / f"{new}.csv", tmp_path / f"{old}.csv"])
    assert cells(outcome.accepted(), "visits", "duration") == ["45"]
    assert f'"{old}.csv", which is taken to be older' in said(outcome)


def test_a_refresh_of_the_unchanged_files_changes_nothing(office):
    assert refreshed(with_import(Project(), office, None), None, Answers()).differences == ()


def test_an_export_beside_the_files_of_a_folder_is_not_read(tmp_path):
    problem = imported(written(tmp_path, roster=STAFF)).accepted()
    write_report(DataReport(problem), tmp_path / "copy.xlsx")
    outcome = imported(written(tmp_path, roster=STAFF.replace("Math", "Art")))
    assert {where.file for where in outcome.row_counts} == {"roster.csv"}
    assert "taken for an export" in said(outcome)


WORDINGS = {
    "British": {
        "Associates": "Forename,Surname,Home town,Country,Nearest airport,Specialisms,Fee per week (£) / "
        'Ada,Reed,Leeds,UK,Leeds Bradford (LBA),"Tax, Audit",2500 / Bo,Stone,Bristol,UK,BRS,Audit,',
        "Engagements": "Engagement ref,Client,Town,Country,Practice area,Agreed date,Start time,Not before,"
        "No later than,Billable hours,Status / E1,Fern,York,UK,Tax,13/01/2027,18:00,11/01/2027,15/01/2027,2,Booked / "
        "E2,Oak,Bath,UK,Audit,,,11/01/2027,15/01/2027,6.5,Pencilled in",
        "Whereabouts": "Who,Away from,Back on / Ada Reed,14/01/2027,18/01/2027",
    },
    "German": {
        "Berater": "Vorname;Name;Wohnort;Land;Heimatflughafen;Fachgebiete;Wochensatz / "
        "Ada;Reed;Leeds;GB;LBA;Tax, Audit;2.500,00 € / Bo;Stone;Bristol;GB;BRS;Audit;",
        "Termine": "Auftragsnummer;Kundenname;Ort;Land;Thema;Bestätigter Termin;Beginn;Frühestens;Spätestens;Stunden;"
        "Status / E1;Fern;York;GB;Tax;13.01.2027;18:00;11.01.2027;15.01.2027;2;Bestätigt / "
        "E2;Oak;Bath;GB;Audit;;;11.01.2027;15.01.2027;6,5;Offen",
        "Liste": "Mitarbeiter;Erster Urlaubstag;Letzter Urlaubstag / Ada Reed;14.01.2027;17.01.2027",
    },
    "French": {
        "Équipe": "Prénom;Nom;Ville de résidence;Pays;Aéroport d'attache;Spécialités;Tarif hebdomadaire / "
        "Ada;Reed;Leeds;GB;LBA;Tax, Audit;2 500 / Bo;Stone;Bristol;GB;BRS;Audit;",
        "Missions": "N° de mission;Client;Ville;Pays;Offre;Date confirmée;Heure de début;Au plus tôt;Au plus tard;"
        "Durée (heures);Statut / E1;Fern;York;GB;Tax;13/01/2027;18h00;11/01/2027;15/01/2027;2;Confirmée / "
        "E2;Oak;Bath;GB;Audit;;;11/01/2027;15/01/2027;6,5;À planifier",
        "Congés": "Collaborateur;Du;Au / Ada Reed;14/01/2027;17/01/2027",
    },
    "PSA": {
        "report1": "Resource: Full Name,Mailing City,Mailing Country,Home_Airport__c,Certified In,Weekly Cost Rate / "
        "Ada Reed,Leeds,GB,LBA or MAN,Tax;Audit,2500 / Bo Stone,Bristol,GB,brs,Audit,",
        "report2": "Assignment Number,Account Name,Shipping City,Shipping Country,Offering,Scheduled Date,Start Time,"
        "Window Start,Window End,Planned Hours,Stage / E1,Fern,York,GB,Tax,1/13/2027,6:00 PM,1/11/2027,1/15/2027,2,"
        "Scheduled / E2,Oak,Bath,GB,Audit,,,1/11/2027,1/15/2027,6.5,Tentative / "
        "Grand Totals (2 records),,,,,,,,,8.5, / "
        "Confidential Information - Do Not Distribute",
        "report3": "Owner,PTO Start,Return to Work,Approval Status / Ada Reed,1/14/2027,1/18/2027,Approved / "
        "Bo Stone,1/14/2027,1/15/2027,Denied",
    },
}


@pytest.mark.parametrize("wording", WORDINGS)
def test_other_offices_words_for_the_same_things_give_the_same_data(tmp_path, wording):
    given = {"start_time": "exact"} if wording == "PSA" else {}  # "Scheduled" does not say that it is confirmed
    outcome = imported(written(tmp_path, **WORDINGS[wording]), **given)
    problem = outcome.accepted()
    assert cells(problem, "employees", "name skills weekly_fee") == ["Ada Reed|Audit; Tax|2500", "Bo Stone|Audit|0"]
    assert airports_of(problem) == {"Ada Reed": "LBA", "Bo Stone": "BRS"}
    assert cells(problem, "sites", "city") == ["Leeds", "Bristol", "York", "Bath"]
    assert cells(problem, "visits", f"id site needs {WHEN} status") == [
        "E1|Fern|Tax|2027-01-13|2027-01-11|2027-01-15|18:00|18:00|120|open",
        "E2|Oak|Audit||2027-01-11|2027-01-15|||390|open",
    ]
    assert cells(problem, "time_off", "employee start end") == ["Ada Reed|2027-01-14|2027-01-17"]
    assert "not known" not in said(outcome)


def test_a_service_line_that_is_nobodys_skill_is_no_need(tmp_path):
    outcome = imported(written(tmp_path, roster=STAFF, jobs="Customer,City,Hours,Service Line / Fern,Dallas,2,K-12"))
    assert cells(outcome.accepted(), "visits", "needs extra.Service+Line") == ["|K-12"]
    assert 'not read as Needs, because no employee has "K-12"' in said(outcome)


def test_naming_one_column_leaves_the_proof_of_the_others(tmp_path):
    written(tmp_path, roster=STAFF, jobs="Customer,City,Takes,Offering,Hours / Fern,Dallas,45,Math,")
    for columns, expected in (({"Takes": "Duration"}, "Math|45"), ({"Offering": "own"}, "|60")):
        problem = import_files([tmp_path], answers=Answers(columns=columns)).accepted()
        assert cells(problem, "visits", "needs duration") == [expected]


def test_a_roster_that_comes_second_points_to_the_column_that_it_proves(tmp_path):
    written(tmp_path, roster=STAFF, jobs="Customer,City,Hours,Offering / Fern,Dallas,2,Math")
    outcome = imported(tmp_path / "roster.csv", imported(tmp_path / "jobs.csv").accepted())
    assert 'your own column "Offering"' in said(outcome)


JOBS = "Job no,Customer,City,Confirmed date,Start time,Deliver after,Deliver by / J1,Fern,Leeds,"


def test_a_confirmed_date_wins_over_the_range(tmp_path):
    outcome = imported(written(tmp_path, jobs=JOBS + "2027-01-12,,2027-01-04,2027-01-08"))
    assert cells(outcome.accepted(), "visits", WHEN) == ["2027-01-12|||||60"]
    assert "The confirmed date holds" in said(outcome)


def test_dates_that_have_become_serial_numbers_are_still_dates(tmp_path):
    problem = imported(written(tmp_path, jobs=JOBS + "46392,,46391,46395")).accepted()  # 46388 is 1 January 2027
    assert cells(problem, "visits", WHEN) == ["2027-01-05|2027-01-04|2027-01-08|||60"]


def test_a_day_of_consulting_is_eight_hours(tmp_path):
    outcome = imported(written(tmp_path, jobs="Customer,City,Duration (days) / Fern,Leeds,0.5 / Oak,York,2"))
    assert cells(outcome.accepted(), "visits", "duration") == ["240", "960"]
    assert "Each day in this column is read as 8" in said(outcome)


def test_a_visit_without_its_hours_is_noted(tmp_path):
    outcome = imported(written(tmp_path, jobs="Customer,City,Hours / Fern,Leeds,3 / Oak,York,n/a"))
    assert "row 3, Hours: This visit has no duration" in said(outcome)


def test_a_confirmation_that_is_withdrawn_frees_the_day_and_the_time(tmp_path):
    first = imported(written(tmp_path, jobs=JOBS + "2027-01-05,09:00,2027-01-04,2027-01-08")).accepted()
    second = imported(written(tmp_path, jobs=JOBS + ",,2027-01-11,2027-01-15"), first).accepted()
    assert cells(second, "visits", WHEN) == ["|2027-01-11|2027-01-15|||60"]


def test_the_day_on_which_a_job_was_confirmed_is_not_its_date(tmp_path):
    outcome = imported(written(tmp_path, jobs="Customer,City,Hours,Confirmed on / Fern,Leeds,2,2026-12-01"))
    assert cells(outcome.accepted(), "visits", "date") == [""]
    assert "looks like a date" in said(outcome)


@pytest.mark.parametrize(
    ("cell", "hub", "note"),
    [
        ("DAL or DFW", "DAL", ""),
        ("Dallas Love Field (DAL)", "DAL", ""),
        ("Love Field", "DAL", "is read as the airport DAL"),
        ("ADS", "ADS", "is not known to have scheduled flights"),
        ("ZZQ", "", '"ZZQ" is not the code of an airport'),
        ("DEN", "DEN", "Is that the right airport?"),
    ],
)
def test_a_home_airport_is_used_or_noted(tmp_path, cell, hub, note):
    outcome = imported(written(tmp_path, roster=f"Consultant,Home city,State,Home airport / Ada,Dallas,TX,{cell}"))
    assert airports_of(outcome.accepted()) == {"Ada": hub}
    assert note in said(outcome)


def test_people_of_one_office_each_keep_their_airport(tmp_path):
    staff = "Name,Start,Home airport / Ada,Office,DFW / Bo,Office,DAL"
    outcome = imported(written(tmp_path, Employees=staff, Sites="Site,City,State / Office,Dallas,TX"))
    problem = outcome.accepted()
    assert airports_of(problem) == {"Ada": "DFW", "Bo": "DAL"}
    assert len({site.point for site in problem.sites}) == 1
    assert 'starts at a copy of it, "Office via DAL"' in said(outcome)
    assert imported(tmp_path / "Employees.csv", problem).accepted() == problem


def test_a_home_is_at_its_airport_until_it_has_a_town(tmp_path):
    problem = imported(written(tmp_path, roster="Consultant,Home airport / Ada,ORD")).accepted()
    assert problem.site["Ada's home"].point == pytest.approx((41.98, -87.9), abs=0.02)
    problem = imported(written(tmp_path, roster="Consultant,Home city,State / Ada,Naperville,IL"), problem).accepted()
    assert problem.site["Ada's home"].point == pytest.approx((41.78, -88.15), abs=0.05)
    assert airports_of(problem) == {"Ada": "ORD"}


def test_a_leave_list_may_have_a_row_for_each_day(tmp_path):
    problem = imported(written(tmp_path, roster=STAFF, days="Name,PTO date / Maria Alvarez,2027-01-14")).accepted()
    assert cells(problem, "time_off", "employee start end") == ["Maria Alvarez|2027-01-14|2027-01-14"]


BOOKING = "kind origin destination leaves arrives number price reference address"
AGENT = (
    "Passenger Name,Record Locator,Segment Type,Vendor,Flight #,Origin,Destination,Depart Date,Depart Time,Arrive Time,"
    "Check-In Date,Check-Out Date,City,Total Fare,Booked Date,Status / "
    "ONEAL/KEVIN J MR,QX7P2L,Air,AA,2210,DFW,AMA,1/13/2027,11:10 AM,12:25 PM,,,,612.40,12/20/2026,Ticketed / "
    "ONEAL/KEVIN J MR,QX7P2L,Air,AA,1187,ORD,DFW,1/13/2027,7:05 AM,9:40 AM,,,,612.40,12/20/2026,Ticketed / "
    "ONEAL/KEVIN J MR,QX7P2L,Hotel,Plains Inn,,,,,,,1/13/2027,1/15/2027,Amarillo,258.00,12/20/2026,Confirmed / "
    "ONEAL/KEVIN J MR,QX7P2L,Car Rental,Roadway,,AMA,AMA,,,,1/13/2027,1/15/2027,,140.00,12/20/2026,Confirmed / "
    "ONEAL/KEVIN J MR,ZZ91KD,Air,UA,88,ORD,DEN,1/14/2027,7:05 AM,8:40 AM,,,,300.00,12/20/2026,Refunded"
)


def bookings_of(outcome):
    return sorted(cells(outcome.accepted(), "bookings", BOOKING))


def test_an_agents_export_gives_a_booking_for_each_leg_and_counts_the_fare_once(tmp_path):
    outcome = imported(written(tmp_path, roster=STAFF, export=AGENT))
    assert bookings_of(outcome) == [
        "car|AMA|AMA|2027-01-13|2027-01-15||140|QX7P2L|Roadway",
        "flight|DFW|AMA|2027-01-13 11:10|2027-01-13 12:25|AA 2210|0|QX7P2L|",
        "flight|ORD|DFW|2027-01-13 07:05|2027-01-13 09:40|AA 1187|612.4|QX7P2L|",
        "hotel||Amarillo|2027-01-13|2027-01-15||258|QX7P2L|Plains Inn",
    ]
    assert {booking.employee for booking in outcome.accepted().bookings} == {"Kevin O'Neal"}
    assert "counts once" in said(outcome)
    assert 'This booking is "Refunded", and is left out' in said(outcome)


def test_equal_fares_count_each_when_the_user_says_so_and_in_fieldweeks_own_workbook(tmp_path):
    problem = imported(written(tmp_path, roster=STAFF, export=AGENT), repeated_fare="each").accepted()
    assert [booking.price for booking in problem.bookings if booking.is_ticket] == [612.4, 612.4]
    write_report(DataReport(problem), tmp_path / "copy.xlsx")
    assert imported(tmp_path / "copy.xlsx").accepted().bookings == problem.bookings


@pytest.mark.parametrize(
    ("export", "expected"),
    [
        (
            "Reisender;Buchungscode;Flugnummer;Von;Nach;Abflugdatum;Abflugzeit;Ankunftsdatum;Ankunftszeit;"
            "Gesamtpreis / "
            "Alvarez, Maria;K1;LH 100;FRA;MUC;13.01.2027;07:15;13.01.2027;08:10;189,50",
            "flight|FRA|MUC|2027-01-13 07:15|2027-01-13 08:10|LH 100|189.5|K1|",
        ),
        (
            "First name,Last name,Origin,Origin code,Destination,Destination code,Date,Departs,Arrives / "
            "Maria,Alvarez,Dallas,DFW,Denver,DEN,13JAN27,0715,0820",
            "flight|DFW|DEN|2027-01-13 07:15|2027-01-13 08:20||||",
        ),
        (
            "Traveller,Carrier,Flight,From,To,Departs,Arrives,Fare,Total / "
            "Maria Alvarez,UA,2210.0,DFW,DEN,2027-01-13 07:15,2027-01-13 08:20,100,130",
            "flight|DFW|DEN|2027-01-13 07:15|2027-01-13 08:20|UA 2210|130||",
        ),
        (
            "Guest,Hotel,Hotel address,Hotel city,Check in,Check out,Confirmation no,Total cost / "
            "Ms Maria Alvarez,Plains Inn,1 Elm St,Amarillo,2027-01-13,2027-01-15,77,258",
            "hotel||Amarillo|2027-01-13|2027-01-15||258|77|Plains Inn, 1 Elm St",
        ),
        (
            "Driver,Rental company,Pick-up location,Pick-up date,Pick-up time,Drop-off date,Drop-off time,Amount / "
            "Maria Alvarez,Roadway,Amarillo (AMA),2027-01-13,13:00,2027-01-15,16:30,140",
            "car|AMA||2027-01-13 13:00|2027-01-15 16:30||140||Roadway",
        ),
    ],
)
def test_other_agents_word_their_exports_differently(tmp_path, export, expected):
    assert bookings_of(imported(written(tmp_path, roster=STAFF, export=export))) == [expected]


LEG = "Traveler,From,To,Travel date,Departure time,Arrival time / Maria Alvarez,"


@pytest.mark.parametrize(
    ("leg", "arrives"),
    [
        ("LAX,ATL,2027-01-13,22:30,05:45", "2027-01-14 05:45"),
        ("ATL,BHM,2027-01-13,10:00,09:55", "2027-01-13 09:55"),  # 55 minutes, into the next time zone
        ("LAX,SYD,2027-01-13,22:30,08:45+2", "2027-01-15 08:45"),
    ],
)
def test_an_arrival_without_a_date_is_the_first_that_the_clocks_allow(tmp_path, leg, arrives):
    problem = imported(written(tmp_path, roster=STAFF, export=LEG + leg)).accepted()
    assert cells(problem, "bookings", "arrives") == [arrives]


def test_a_return_flight_in_the_row_of_the_way_out_is_noted(tmp_path):
    export = LEG.replace(" / ", ",Return date / ") + "DFW,DEN,2027-01-13,07:00,08:00,2027-01-15"
    assert "Return date: This cell is not used" in said(imported(written(tmp_path, roster=STAFF, export=export)))


def test_a_kind_of_booking_that_is_not_known_is_an_error_that_names_it(tmp_path):
    outcome = imported(written(tmp_path, roster=STAFF, export=AGENT.replace(",Air,", ",Ferry,")))
    assert str(outcome.errors[0]) == 'export.csv, row 2, Segment Type: "Ferry" is not flight, train, hotel or car.'


def test_a_leg_without_its_date_is_an_error_that_names_the_place(tmp_path):
    legs = LEG + "DFW,DEN,2027-01-13,07:00,08:00 / Maria Alvarez,DEN,BOI,,10:00,12:00"
    (error,) = imported(written(tmp_path, roster=STAFF, export=legs)).errors
    assert str(error) == "export.csv, row 3, Departure time: This flight booking has a time but no date for Leaves."


def test_a_visit_with_a_confirmed_date_goes_before_those_without(tmp_path):
    jobs = JOBS + "2027-01-05,,2027-01-04,2027-01-08 / J2,Oak,York,,,2027-01-04,2027-01-08"
    outcome = imported(written(tmp_path, jobs=jobs))
    assert [visit.priority for visit in outcome.accepted().visits] == [1, 2]
    assert "gets Priority 1" in said(outcome)


def test_a_ticket_in_the_name_of_the_passport_finds_its_traveller_and_says_so(tmp_path):
    outcome = imported(written(tmp_path, roster=STAFF, export=AGENT.replace("KEVIN J", "KEVAUGHN")))
    assert {booking.employee for booking in outcome.accepted().bookings} == {"Kevin O'Neal"}
    assert "is taken to be Kevin O'Neal" in said(outcome)


def test_a_connection_after_midnight_under_one_date_is_on_the_next_day(tmp_path):
    export = (
        "Passenger Name,Record Locator,Flight #,Origin,Destination,Travel Date,Depart Time,Arrive Time / "
        "ONEAL/KEVIN,R1,1,ORD,DFW,1/13/2027,9:05 PM,11:40 PM / ONEAL/KEVIN,R1,2,DFW,AMA,1/13/2027,12:40 AM,1:55 AM"
    )
    outcome = imported(written(tmp_path, roster=STAFF, export=export))
    assert sorted(cells(outcome.accepted(), "bookings", "leaves")) == ["2027-01-13 21:05", "2027-01-14 00:40"]
