"""Each employee's message says what has changed for them, and nobody else gets one."""

from dataclasses import replace
from datetime import time, timedelta

import pytest

from core.actions import placing, replanning
from core.model.clock import HOUR
from core.model.planning.plan import Itinerary
from core.model.wanted.rota import DatedShift
from core.model.wanted.visit import Status, Visit
from core.planners.edits import differences
from storage.formats.style import Style
from storage.reports.office.changes import ChangedItineraries, ReplanReport
from storage.reports.wording.own_news import own_news, to_be_told
from storage.reports.wording.schedule import Schedule
from storage.spreadsheets.columns import SITES, VISITS
from tests.diary.desk import QUICK, Office
from tests.diary.offices import day
from tests.problems import at, person


def fixed(name, site, hour, **more):
    return Visit(name, site, date=day(0), earliest_start=hour * HOUR, latest_start=hour * HOUR, **more)


@pytest.fixture
def office():
    """On Monday Ann is at the sites 5, 6 and 7 at nine, at eleven and at two. Bo and Cy live further off."""
    visits = [fixed("A", "5", 9), fixed("B", "6", 11), fixed("C", "7", 14)]
    office = Office([person(), person("Bo", "20"), person("Cy", "40")], visits)
    office.plan(publishes=True)
    assert {office.where(name)[0][0] for name in "ABC"} == {"Ann"}
    return office


def news(office, before=None):
    schedule, before = Schedule(office.checked), before or office.project.published_plan
    found = {name: own_news(schedule, name, before, Style()) for name in to_be_told(schedule, before, Style())}
    return {name: [line.replace("\N{EN DASH}", "-") for line in lines] for name, lines in found.items()}


def test_a_visit_that_changes_hands_names_the_other_to_each(office):
    office.do(placing.move, ["B"], "Bo")
    assert news(office) == {
        "Ann": ["Given to Bo: 6, Mon 4 Jan 11:00-12:00."],
        "Bo": ["Taken over from Ann: 6, Mon 4 Jan 11:00-12:00."],
    }


def test_someone_who_falls_sick_gets_one_line(office):
    office.now = at(0, 9, 30)
    office.do(replanning.replan, replanning.sick_leave(office.project.problem.employee["Ann"], office.now, 1), QUICK)
    assert "Press Plan" not in office.notes
    assert news(office) == {
        "Ann": [
            "You are off on Mon 4 Jan from 09:30, once you have ended the visit at 5. "
            "2 visits are no longer yours: 6 and 7."
        ],
        "Bo": ["Taken over from Ann: 6, Mon 4 Jan 11:00-12:00.", "Taken over from Ann: 7, Mon 4 Jan 14:00-15:00."],
    }


def test_a_cancelled_visit_is_named_by_its_site_between_any_two_plans(office):
    draft = office.project.plan
    office.mark("B", Status.CANCELLED)
    assert news(office) == news(office, draft) == {"Ann": ["Cancelled: 6, Mon 4 Jan 11:00-12:00."]}


def test_a_new_visit_comes_with_its_note(office):
    urgent = fixed("D", "7", 15, notes="Key under\nthe mat")
    office.change(replace(office.project, problem=office.project.problem.with_records([urgent])))
    office.do(placing.move, ["D"], "Ann", day(0))
    assert news(office) == {"Ann": ['New: 7, Mon 4 Jan 15:00-16:00. Its note is "Key under the mat".']}


def test_an_overrun_is_told_as_a_later_end_and_keeps_its_value_in_json(office):
    office.now = at(0, 9, 50)
    office.do(replanning.with_news, replanning.News("A", 1800))
    office.do(replanning.replan, None, QUICK)
    published = office.project.published_plan
    assert news(office) == {"Ann": ["Longer: 5, Mon 4 Jan 09:00, now lasts until 10:30, not 10:00."]}
    assert [change.kind for change in differences(published, office.project.plan)] == ["Ends later"]
    (change,) = ReplanReport(office.checked, published).as_json()["changes"]
    assert (change["change"], change["after"]["end"]) == ("other time", "2027-01-04T10:30:00")


def test_longer_hours_and_being_called_in_come_before_the_visits(office):
    shifts = [DatedShift("Ann", day(0), 8 * HOUR, 19 * HOUR), DatedShift("Bo", day(5), 8 * HOUR, 12 * HOUR)]
    office.change(replace(office.project, problem=replace(office.project.problem, shifts=tuple(shifts))))
    office.type(VISITS, "C", earliest_start="17:00", latest_start="17:00")
    office.type(VISITS, "A", date=str(day(5)))
    office.do(placing.move, ["C"], "Ann", day(0), time(17))
    office.do(placing.move, ["A"], "Bo", day(5))
    assert news(office) == {
        "Ann": [
            "Longer hours: Mon 4 Jan now ends at 18:07, not 15:07.",
            "Given to Bo: 5, Mon 4 Jan 09:00-10:00.",
            "Moved: 7 is now Mon 4 Jan 17:00-18:00, not at 14:00.",
        ],
        "Bo": ["Called in: you now work on Sat 9 Jan, 08:45-10:15.", "Taken over from Ann: 5, Sat 9 Jan 09:00-10:00."],
    }


def test_seconds_that_no_itinerary_shows_are_no_news(office):
    plan, little = office.project.plan, timedelta(seconds=20)
    steps = (replace(s, start=s.start + little, end=s.end + little) for s in plan.itinerary["Ann"].steps)
    assert news(office, plan.with_itineraries([Itinerary("Ann", tuple(steps))])) == {}


def test_a_changed_itinerary_is_printed_with_what_has_changed_in_plain_text(office):
    office.type(SITES, "6", name="<b>Oak</b>")
    office.do(placing.move, ["B"], "Bo")
    pages = ChangedItineraries(office.checked, ["Ann", "Bo"], office.project.published_plan).handouts(Style())
    assert "Given to Bo: &lt;b&gt;Oak" in pages[0].blocks[0] and "Taken over from Ann" in pages[1].blocks[0]


def test_someone_whose_visit_only_moves_for_their_sickness_is_told_that_they_are_off():
    office = Office([person()], [Visit("A", "5", earliest_date=day(0), latest_date=day(1))])
    office.plan()
    office.do(placing.move, ["A"], "Ann", day(0))
    office.do(placing.release)
    office.plan(publishes=True)
    office.now = at(0, 7)
    office.do(replanning.replan, replanning.sick_leave(person(), office.now, 1), QUICK)
    assert news(office)["Ann"][0] == "You are off on Mon 4 Jan from 07:00."


def test_work_beyond_the_usual_hours_is_told_also_to_someone_who_may_travel_later():
    office = Office([person(travel_until=20 * HOUR, overtime=HOUR)], [fixed("A", "5", 16)])
    office.plan(publishes=True)
    office.now = at(0, 16, 30)
    office.do(replanning.with_news, replanning.News("A", 1800))
    office.do(replanning.replan, None, QUICK)
    assert news(office)["Ann"][0] == "Longer hours: on Mon 4 Jan you now work until 17:30."
