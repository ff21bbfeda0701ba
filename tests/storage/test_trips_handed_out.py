from dataclasses import replace
from email import message_from_bytes, policy

from icalendar import Calendar

from core.model.clock import HOUR
from core.model.wanted.employee import TimeOff
from core.model.wanted.transport import Booking, BookingKind
from core.model.wanted.visit import Visit
from core.planners.checked_plan import checked
from core.planners.edits import replan
from storage.formats.plan_json import plan_json, read_plan_file
from storage.formats.report import json_text
from storage.formats.style import Style
from storage.reports.office.sending import employee_draft
from storage.reports.office.week import WeekReport
from storage.reports.wording.flight_news import flight_news
from storage.reports.wording.schedule import Schedule
from tests.core.test_tickets import three_days_away, ticket, untimetabled
from tests.core.test_trips import ONE_VISIT
from tests.problems import at, on_a_road, person, planned

CONNECTION = (
    ticket("AAA", "CCC", at(1, 6), at(1, 7), "A1", 330.0, reference="QX7"),
    ticket("CCC", "BBB", at(1, 8, 10), at(1, 10), "A2", reference="QX7"),
)


def page(result):
    return "".join(WeekReport(result).handouts(Style())[0].blocks)


def events(result):
    return Calendar.from_ical(WeekReport(result).calendar()).events


def test_a_connection_is_printed_with_its_layover_and_an_estimate_as_an_estimate():
    printed = page(planned(untimetabled().with_records(CONNECTION)))
    told = (
        "A1 leaves AAA 06:00, arrives CCC 07:00",
        "1 h 10 min to change at CCC",
        "A2 leaves CCC 08:10",
        "reference QX7",
    )
    assert all(words in printed for words in told)
    assert "estimate: leaves about 16:00, lands by 18:00" in printed


def test_the_json_has_gate_times_changes_and_segments_and_reads_back_the_same(tmp_path):
    problem = untimetabled().with_records(CONNECTION)
    result = planned(problem)
    out, _, back = plan_json(result)["itineraries"][0]["steps"]
    assert (out["leaves"], out["arrives"], out["changes"]) == ("2027-01-05T06:00:00", "2027-01-05T10:00:00", 1)
    assert out["segments"][1] == {
        "from_hub": "CCC",
        "to_hub": "BBB",
        "leaves": "2027-01-05T08:10:00",
        "arrives": "2027-01-05T10:00:00",
        "number": "A2",
    }
    assert (back["leaves"], back["arrives"], "segments" in back) == (
        "2027-01-05T16:00:00",
        "2027-01-05T18:00:00",
        False,
    )
    (path := tmp_path / "plan.json").write_text(json_text(plan_json(result)))
    assert read_plan_file(path, problem)[0].itineraries == result.plan.itineraries


def test_the_calendar_has_each_plane_at_its_gate_times_and_keeps_the_id_of_the_estimate():
    before = planned(untimetabled())
    first, second, *_ = events(checked(untimetabled().with_records(CONNECTION), before.plan))
    assert [(str(e["summary"]), e.start, e.end) for e in (first, second)] == [
        ("Fly AAA to CCC A1 (QX7)", at(1, 6), at(1, 7)),
        ("Fly CCC to BBB A2 (QX7)", at(1, 8, 10), at(1, 10)),
    ]
    assert first["uid"] == events(before)[0]["uid"] != second["uid"]


def test_the_calendar_has_a_hotel_at_its_own_address_and_never_at_the_customers():
    stay = Booking("Ann", BookingKind.HOTEL, "", "Far", at(1, 0), at(2, 0), address="The Elms, 4 Elm Road")
    problem = three_days_away()
    problem = problem.with_records([replace(problem.site["Far"], address="1 Works Lane", city="Farville")])
    places = [
        [
            str(event["location"])
            for event in events(planned(own, 200))
            if str(event["summary"]).endswith("Hotel in Farville")
        ]
        for own in (problem, problem.with_records([stay]))
    ]
    assert places == [["Farville"], ["The Elms, 4 Elm Road"]]


def test_a_hotel_is_printed_as_not_booked_and_is_tentative_in_the_calendar_until_it_is_booked():
    stay = Booking("Ann", BookingKind.HOTEL, "", "Far", at(1, 0), at(2, 0), reference="H55")
    unbooked, booked = (planned(own, 200) for own in (three_days_away(), three_days_away().with_records([stay])))
    statuses = [[str(e["status"]) for e in events(each) if "Hotel" in str(e["summary"])] for each in (unbooked, booked)]
    assert statuses == [["TENTATIVE"], ["CONFIRMED"]]
    assert page(unbooked).count("not booked yet") == page(booked).count("not booked yet") + 1


def test_an_itinerary_names_the_whole_days_off():
    off = TimeOff(at(2, 0), at(3, 0), "Ann"), TimeOff(at(3, 9), at(3, 12), "Ann")
    result = planned(on_a_road([person()], [Visit("V", "80", HOUR)], days=5).with_records(off))
    assert WeekReport(result).handouts(Style())[0].subtitle.endswith("off on Wed 6 Jan")


def test_the_calendar_has_an_event_for_a_long_drive_and_none_for_a_short_one():
    titles = [
        [str(e["summary"]) for e in events(planned(on_a_road([person()], [Visit("V", site, HOUR)])))]
        for site in ("80", "100")
    ]
    assert titles == [["80"], ["Drive to 100", "100", "Drive to 0"]]


def test_the_travellers_mail_and_itinerary_tell_of_a_cancelled_flight():
    booked = ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1")
    before = planned(untimetabled([ONE_VISIT]).with_records([booked]))
    after = replan(untimetabled([ONE_VISIT]).with_records([replace(booked, is_cancelled=True)]), before.plan, at(0, 12))
    for published in (before.plan, None):
        mail = employee_draft(WeekReport(after, ["Ann"]), published, Style(), lambda _, path: path.write_bytes(b"%PDF"))
        body = message_from_bytes(mail, policy=policy.default).get_body().get_content()
        assert "The flight Z1 from AAA to BBB on Tue 5 Jan at 07:00 is cancelled. In its place: AAA to BBB" in body
        assert "leaving about 08:00 and landing about 10:00, still to be booked." in body
    assert "in place of a cancelled flight, and still to be booked" in page(after)


def test_a_flight_that_was_cancelled_and_rebooked_before_the_mail_went_out_is_still_told_of():
    booked = ticket("AAA", "BBB", at(1, 7), at(1, 9), "Z1")
    before = planned(untimetabled().with_records([booked]))
    news = replace(booked, is_cancelled=True), ticket("AAA", "BBB", at(1, 8), at(1, 10), "Z2")
    assert flight_news(
        Schedule(checked(untimetabled().with_records(news), before.plan)), "Ann", before.plan, Style()
    ) == [
        "The flight Z1 from AAA to BBB on Tue 5 Jan at 07:00 is cancelled. In its place: Z2 AAA to BBB on Tue 5 Jan, "
        "leaving 08:00 and landing 10:00, booked."
    ]


def test_an_itinerary_tells_of_the_rental_car_at_both_ends():
    printed = page(planned(untimetabled()))
    assert "Rental car at BBB: not booked yet" in printed
    assert "at BBB by 15:00, to give back the rental car and check in" in printed


def test_a_traveller_whose_second_plane_is_cancelled_is_told_to_keep_the_first():
    before = planned(untimetabled([ONE_VISIT]).with_records(CONNECTION))
    after = replan(before.problem.with_records([replace(CONNECTION[1], is_cancelled=True)]), before.plan, at(1, 7))
    assert flight_news(Schedule(after), "Ann", before.plan, Style())[0] == (
        "The flight A2 from CCC to BBB on Tue 5 Jan at 08:10 is cancelled. In its place: CCC to BBB on Tue 5 Jan, "
        "leaving about 09:10 and landing about 11:00, still to be booked."
    )
    told = "A1 leaves AAA 06:00", "estimate: leaves CCC about 09:10", "from CCC is cancelled", "reference QX7"
    assert all(words in page(after) for words in told)
    assert [str(event["status"]) for event in events(after)[:2]] == ["CONFIRMED", "TENTATIVE"]


def test_a_late_flight_is_told_of_as_late_though_it_now_leads_to_another_site():
    back = ticket("BBB", "AAA", at(1, 17), at(1, 19), "B1")
    before = planned(untimetabled().with_records([back]))
    site = replace(before.problem.site["Far"], name="Next door")
    news = site, replace(before.problem.visit["V"], site=site.name), replace(back, leaves=at(1, 18), arrives=at(1, 20))
    told = flight_news(Schedule(planned(before.problem.with_records(news))), "Ann", before.plan, Style())
    assert [line.split(":")[0] for line in told] == ["Other times", "1 h late"]


def test_a_traveller_is_told_when_the_flight_booked_after_a_missed_connection_is_cancelled():
    rebooked = ticket("CCC", "BBB", at(1, 9, 30), at(1, 11), "A3")
    problem = untimetabled([ONE_VISIT]).with_records([CONNECTION[0], replace(CONNECTION[1], is_missed=True), rebooked])
    before = planned(problem)
    after = replan(problem.with_records([replace(rebooked, is_cancelled=True)]), before.plan, at(1, 8))
    told = flight_news(Schedule(after), "Ann", before.plan, Style())
    assert any("A3 from CCC to BBB on Tue 5 Jan at 09:30 is cancelled. In its place: CCC" in line for line in told)
    assert not any("No other is planned" in line or "No longer flown" in line for line in told)
