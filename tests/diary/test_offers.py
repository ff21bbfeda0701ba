"""Offers for a visit, a series and a new client. People work from 08:00 to 17:00, and site "10" is ten minutes away."""

from dataclasses import replace
from datetime import time, timedelta

import pytest

from core.actions import placing, telling
from core.actions.booking import book, enquire, find_slots
from core.actions.replanning import replan, sick_leave
from core.actions.result import RefusedError
from core.actions.telling import notices_in
from core.model.clock import HOUR
from core.model.wanted.repeat import Period, Repeat
from core.model.wanted.visit import Visit
from core.planners.progress import ProgressListener
from core.rules.advice import advice_on
from tests.diary.desk import QUICK, Office, daily
from tests.diary.offices import day
from tests.problems import at, person

FIVE = [person(name) for name in ("Ann", "Bo", "Cy", "Di", "Ed")]
OTHER = Visit("Other", "10", date=day(4))


def office_with(people, visits, *new, publishes=False):
    office = Office(people, visits)
    office.plan(publishes=publishes)
    office.change(with_visits(office, *new))
    return office


def with_visits(office, *visits):
    return replace(office.project, problem=office.project.problem.with_records(visits))


def ask(office, name):
    return find_slots(office.project, office.now, name)


def test_five_free_people_are_offered_on_five_days_and_at_four_times_of_day():
    offers = ask(office_with(FIVE, [OTHER], Visit("V", "10")), "V").offers
    assert {offer.first.start.date() for offer in offers} == {day(n) for n in range(5)}
    assert {offer.first.start.hour for offer in offers} >= {8, 10, 12, 14}
    assert [offer.extra for offer in offers] == sorted(offer.extra for offer in offers)


def test_a_visit_with_one_possible_time_is_offered_several_people():
    visit = Visit("V", "10", date=day(0), earliest_start=9 * HOUR, latest_start=9 * HOUR)
    offers = ask(office_with(FIVE, [OTHER], visit), "V").offers
    assert sorted(offer.people[0] for offer in offers) == [each.name for each in FIVE]


def test_a_later_time_in_an_empty_day_is_booked_as_offered_and_outlasts_planning():
    office = office_with([person()], [OTHER], Visit("V", "10", date=day(1)))
    answer = ask(office, "V")
    assert [offer.first.start for offer in answer.offers] == [at(1, 8, 10), at(1, 10), at(1, 12), at(1, 14)]
    office.do(book, answer, answer.offers[-1])
    assert office.project.problem.visit["V"].earliest_start is None
    office.plan()
    assert office.where("V") == (["Ann"], at(1, 14))


@pytest.mark.parametrize(("priority", "start"), [(1, at(0, 8, 10)), (2, at(4, 8, 10))])
def test_an_urgent_visit_is_offered_the_soonest_first_and_any_other_the_cheapest(priority, start):
    office = office_with([person()], [replace(OTHER, earliest_start=15 * HOUR)], Visit("V", "10", priority=priority))
    assert ask(office, "V").offers[0].first.start == start


def test_an_urgent_visit_goes_before_another_though_after_it_would_be_cheaper():
    visits = [Visit("First", "10", 1200, date=day(0)), Visit("Far", "20", date=day(4))]
    office = office_with([person(end="20")], visits, Visit("V", "20", 600, priority=1))
    assert ask(office, "V").offers[0].first.start == at(0, 8, 20)


@pytest.mark.parametrize("is_known", ["published", "told", ""])
def test_an_offer_says_beforehand_which_known_visits_it_pushes(is_known):
    call = Visit("Call", "10", 600, date=day(4), latest_start=8 * HOUR + 900)
    office = office_with([person()], [OTHER], call, publishes=is_known == "published")
    if is_known == "told":
        office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    answer = ask(office, "Call")
    pushed = [(push.visit, push.by) for push in answer.pushes(answer.offers[0])]
    assert pushed == [("Other", timedelta(minutes=10))] * bool(is_known)


@pytest.mark.parametrize("publishes", [False, True])
def test_no_time_is_offered_that_is_over_and_what_has_begun_does_not_stay_held(publishes):
    office = office_with(
        [person()], [Visit("Early", "10", date=day(0))], Visit("V", "10", priority=1), publishes=publishes
    )
    office.now = at(0, 14)
    answer = ask(office, "V")
    assert answer.offers[0].first.start == at(0, 14, 10)
    office.do(book, answer, answer.offers[0])
    assert (office.project.plan.held, office.where("Early")[1]) == ({"V"}, at(0, 8, 10))


def test_an_offer_is_refused_once_its_time_is_over_or_the_plan_has_changed():
    office = office_with([person()], [OTHER], Visit("V", "10", priority=1), publishes=True)
    office.now = at(0, 10)
    answer = ask(office, "V")
    with pytest.raises(RefusedError, match="Time has gone on"):
        book(office.project, at(0, 11), answer, answer.offers[0])
    office.do(placing.move, ["Other"], "Ann", day(4), time(12))
    with pytest.raises(RefusedError, match="has changed"):
        office.do(book, answer, answer.offers[0])


def test_a_series_is_offered_one_person_at_one_time_and_booked_whole():
    office = office_with(FIVE, [OTHER], daily(site="10"))
    answer = ask(office, "Round")
    assert {(len(offer.places), len(offer.people)) for offer in answer.offers} == {(5, 1)}
    assert len({offer.first.start.hour for offer in answer.offers}) >= 4
    office.do(book, answer, offer := max(answer.offers, key=lambda offer: offer.first.start))
    assert {office.where(name)[1].time() for name in offer.places} == {offer.first.start.time()}
    assert (office.project.plan.held, office.checked.violations) == (set(offer.places), ())


def test_a_series_goes_to_the_fewest_people_though_more_would_be_cheaper():
    people = [person("Ann", works_on=(0, 1, 2)), person("Bo", works_on=(3, 4))]
    people += [person(f"Near {n}", "10", works_on=(n,)) for n in range(5)]
    assert ask(office_with(people, [OTHER], daily(site="10")), "Round").offers[0].people == ["Ann", "Bo"]


def test_a_series_says_how_many_of_its_visits_fit_and_why_another_does_not():
    answer = ask(office_with([person(works_on=(0, 1, 2, 4))], [OTHER], daily(site="10")), "Round")
    assert (len(answer.visits), {len(offer.places) for offer in answer.offers}) == (5, {4})
    assert "Thursday" in str(answer.reason)


def test_three_a_week_keep_their_days_apart():
    series = Visit("Thrice", "10", repeat=Repeat(Period.WEEK, times=3), repeat_from=day(0), min_days_apart=2)
    offer = ask(office_with([person()], [replace(OTHER, date=day(1))], series), "Thrice").offers[0]
    assert [place.start.date() for place in offer.places.values()] == [day(0), day(2), day(4)]


def test_a_planned_series_keeps_the_visits_that_have_begun():
    office = office_with(FIVE, [daily(site="10")], publishes=True)
    office.now, was = at(2, 8, 30), office.where("Round 2027-01-06")
    answer = ask(office, "Round")
    assert [visit.date for visit in answer.visits] == [day(3), day(4)]
    office.do(book, answer, answer.offers[-1])
    assert office.where("Round 2027-01-06") == was


def test_a_series_that_begins_later_is_offered_its_first_week():
    office = office_with([person()], [OTHER], daily(site="10", repeat_from=day(16)))
    assert [visit.date for visit in ask(office, "Round").visits] == [day(16), day(17), day(18)]


def test_an_enquiry_is_saved_only_with_its_booking():
    office = office_with(FIVE, [OTHER], publishes=True)
    answer = enquire(office.project, office.now, with_visits(office, daily("Mrs Lee", "10")), "Mrs Lee")
    result = book(office.project, office.now, answer, answer.offers[0])
    assert (result.label, len(result.project.plan.held)) == ("Book Mrs Lee", 5)
    assert ("Mrs Lee" in office.project.problem.visit, "Mrs Lee" in result.project.problem.visit) == (False, True)


@pytest.mark.parametrize("is_told", [False, True])
def test_a_customer_who_was_told_on_booking_is_to_be_rung_once_if_their_visits_are_lost(is_told):
    office = office_with([person()], [OTHER], publishes=True)
    answer = enquire(office.project, office.now, with_visits(office, daily("Mrs Lee", "10")), "Mrs Lee")
    office.do(book, answer, answer.offers[0], is_told)
    office.now = at(0, 6)
    office.do(replan, sick_leave(person(), office.now, 2), QUICK)
    advice = advice_on(office.checked.travel, office.checked.plan, notices_in(office.project))
    calls = [[notice.visit.id for notice in each.notices] for each in advice if each.notices]
    assert calls == [["Mrs Lee 2027-01-04", "Mrs Lee 2027-01-05"]] * is_told


def test_an_enquiry_that_fits_nowhere_is_booked_with_its_remedy():
    office, early = office_with([person()], [OTHER]), Visit("V", "10", date=day(0), latest_start=8 * HOUR)
    answer = enquire(office.project, office.now, with_visits(office, early), "V")
    office.do(book, answer, answer.remedies[0])
    assert (office.where("V")[1], office.project.problem.visit["V"].latest_start) == (at(0, 8, 10), 8 * HOUR + 600)


def test_a_search_that_is_stopped_says_so_and_keeps_what_it_has():
    office = office_with([person()], [OTHER], Visit("V", "10"))
    answer = find_slots(office.project, office.now, "V", "", ProgressListener(should_stop=lambda: True))
    assert (answer.is_cut_short, len(answer.offers)) == (True, 5)


def test_a_series_names_the_planned_days_out_of_view_that_its_offers_do_not_cover():
    office = office_with([person()], [OTHER, Visit("Next", "10", date=day(8))])
    office.show(7)
    office.plan()
    office.show(0)
    office.change(with_visits(office, daily(site="10", repeat_until=day(8))))
    assert ask(office, "Round").waiting_elsewhere(office.now.date()) == [day(7), day(8)]


@pytest.mark.parametrize("priority", [1, 2])
@pytest.mark.parametrize("is_series", [False, True])
def test_a_dearer_place_that_pushes_nothing_is_offered_too(is_series, priority):
    """It is cheapest between Near and Far, on the way. After Far it moves neither."""
    early = {"latest_start": 9 * HOUR + 1800, "duration": 600}
    rounds = [
        Visit(f"{name} {n}", site, date=day(n), earliest_start=opens, **early)
        for name, site, opens in (("Near", "5", 8 * HOUR), ("Far", "30", 8 * HOUR + 2400))
        for n in range(5)
    ]
    timing = {"earliest_start": 8 * HOUR, "latest_start": 9 * HOUR + 900, "duration": 900, "priority": priority}
    new = Visit("V", "20", date=day(0), repeat=Repeat(Period.DAY) if is_series else None, **timing)
    office = office_with(
        [person(end="30")], [*rounds, Visit("Later", "20", date=day(4), earliest_start=14 * HOUR)], new, publishes=True
    )
    answer = ask(office, "V")
    assert [offer.pushes for offer in answer.offers] == [bool(answer.pushes(offer)) for offer in answer.offers]
    assert not all(offer.pushes for offer in answer.offers)
    assert answer.offers[0].pushes == (priority == 1 and not is_series)


def test_booking_a_series_names_the_held_visit_that_it_moves():
    office = Office([person(), person("Bo", "20")], [daily()])
    office.plan()
    office.do(placing.move, office.keys("Round 2027-01-06"), "Bo", day(2), time(15))
    answer = ask(office, "Round")
    assert [visit.id for visit in answer.holds_given_up(answer.offers[0])] == ["Round 2027-01-06"]
    office.do(book, answer, answer.offers[0])
    assert "Moved, though held: Round on Wednesday 6 January." in office.notes


def test_the_visits_of_a_series_that_did_not_fit_are_no_news_to_a_replan():
    at_nine = {"earliest_start": 9 * HOUR, "latest_start": 9 * HOUR}
    office = office_with([person()], [Visit("Small", "5", date=day(1), priority=3, **at_nine)], publishes=True)
    answer = enquire(office.project, office.now, with_visits(office, daily("Mrs Lee", "5", **at_nine)), "Mrs Lee")
    office.do(book, answer, answer.offers[0])
    office.now = at(0, 6)
    office.do(replan, None, QUICK)
    assert [left.visit for left in office.project.plan.unplanned] == ["Mrs Lee 2027-01-05"]
