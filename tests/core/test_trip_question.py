"""The question before the first plan, and the limits that its answer sets."""

from dataclasses import replace
from datetime import timedelta

import pytest

from core.model.clock import HOUR, MINUTE
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.planning.trip_limits import with_answer, with_newcomers_limited
from core.model.wanted.employee import Employee, Transport
from core.model.wanted.settings import DistanceUnit, Settings
from core.model.wanted.site import Site
from core.model.wanted.trip_answer import TripAnswer, Trips
from core.model.wanted.visit import Visit
from core.model.words import in_order
from core.planners.preparing.local_settings import LocalSettings, local_settings
from core.planners.preparing.trip_question import TripQuestion
from storage.reports.wording import trip_words
from tests.core.test_evenings import booked
from tests.problems import MONDAY, SAMPLES, on_a_road, person, planned, random_problem, sample, skills

PLACES = {
    "Dallas": (32.78, -96.80),
    "Plano": (33.02, -96.70),
    "Denver": (39.74, -104.99),
    "Hamburg": (53.55, 9.99),
    "Munich": (48.14, 11.58),
    "Tokyo": (35.68, 139.69),
    "Fukuoka": (33.59, 130.40),
}
FLY = TripAnswer(Trips.FLY)


def office(*visits, home="Dallas", **settings):
    """Ann lives in Dallas, and has a visit next door and one in Denver."""
    visits = visits or (Visit("Near", "Plano"), Visit("Far", "Denver", 3 * HOUR))
    sites = (Site(n, latitude=PLACES[n][0], longitude=PLACES[n][1]) for n in {home, *(v.site for v in visits)})
    return Problem((Employee("Ann", home),), in_order(sites), in_order(visits), settings=Settings(MONDAY, **settings))


def as_suggested(problem, **options):
    question = TripQuestion(problem, **options)
    return question.answered(problem, question.suggested())


def test_the_suggested_answer_lets_a_far_visit_be_flown_and_is_not_asked_for_again():
    question, answered = TripQuestion(office()), as_suggested(office())
    assert (question.asks_about_trips, question.asks_about_evenings) == (True, False)
    assert trip_words.far_finding(question).startswith("1 of 2 visits is more than a day's drive")
    assert answered.employee["Ann"] == Employee(
        "Ann",
        "Dallas",
        max_flights=4,
        max_nights=4,
        travel_from=6 * HOUR,
        travel_until=22 * HOUR,
        max_time_per_day=12 * HOUR,
        min_rest=11 * HOUR,
        break_length=30 * MINUTE,
        max_driving_per_day=8 * HOUR,
    )
    assert (answered.settings.max_drive_time, answered.settings.booking_margin) == (5 * HOUR, 45 * MINUTE)
    assert (planned(answered).figures.planned, TripQuestion(answered).is_needed) == (2, False)


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.iterdir() if path.is_dir()))
def test_no_sample_is_asked(name):
    assert not TripQuestion(Project(sample(name)).week).is_needed


def test_a_visit_is_far_only_if_it_is_for_everyone_who_could_do_it():
    people, far = [person(skills=skills("A1")), person("Bo", "600")], Visit("V", "600")
    assert not TripQuestion(on_a_road(people, [far])).is_needed
    assert TripQuestion(on_a_road(people, [replace(far, needs=skills("A1"))])).is_needed
    assert not TripQuestion(on_a_road(people, [replace(far, needs=skills("B1"))])).is_needed


def test_an_office_that_has_set_nights_or_evenings_itself_is_not_asked():
    people = [person(), person("Bo", max_nights=1, evenings_until=19 * HOUR)]
    assert not TripQuestion(on_a_road(people, [Visit("V", "600"), booked()])).is_needed


def test_driving_is_suggested_for_short_ways_and_coming_home_for_one_stray_address():
    assert TripQuestion(on_a_road([person()], [Visit("V", "270")])).suggested().trips is Trips.DRIVE
    visits = [Visit("Stray", "900"), *(Visit(f"V{n}", "5") for n in range(50))]
    assert TripQuestion(on_a_road([person()], visits)).suggested().trips is Trips.NO


def test_coming_home_changes_nobody_and_is_remembered():
    answered = with_answer(office(), TripAnswer(Trips.NO))
    assert (answered.employees, TripQuestion(answered).is_needed) == (office().employees, False)


def test_evenings_alone_are_preset_to_leave_time_for_the_way_home():
    """The visit ends at 20:00, and home is 80 minutes away."""
    problem = on_a_road([person(), person("Mornings", work_to=12 * HOUR)], [booked(site="80")])
    question, answered = TripQuestion(problem), as_suggested(problem)
    assert (question.asks_about_trips, question.asks_about_evenings) == (False, True)
    assert answered.employees == (person(evenings_until=21 * HOUR + 30 * MINUTE), problem.employee["Mornings"])
    assert (planned(answered).figures.planned, TripQuestion(answered).is_needed) == (1, False)


def test_an_evening_that_overtime_covers_is_not_asked_about():
    assert not TripQuestion(on_a_road([person(overtime=4 * HOUR)], [booked()])).is_needed


def test_a_part_that_was_not_needed_at_first_is_asked_when_it_is():
    later = as_suggested(office()).with_records([booked(site="Plano")])
    question = TripQuestion(later)
    assert (question.asks_about_trips, question.asks_about_evenings) == (False, True)
    assert as_suggested(later).employee["Ann"] == replace(later.employee["Ann"], evenings_until=21 * HOUR)


def test_what_the_office_has_filled_in_stays():
    own = Employee("Ann", "Dallas", travel_from=7 * HOUR, min_rest=9 * HOUR, break_length=HOUR)
    answered = with_answer(office(max_drive_time=3 * HOUR, booking_margin=MINUTE).with_records([own]), FLY)
    ann, settings = answered.employee["Ann"], answered.settings
    assert (ann.travel_from, ann.min_rest, ann.break_length, ann.max_nights) == (7 * HOUR, 9 * HOUR, HOUR, 4)
    assert (settings.max_drive_time, settings.booking_margin) == (3 * HOUR, MINUTE)


def test_night_shifts_cyclists_and_those_without_a_home_get_no_trips():
    others = person(work_from=22 * HOUR, work_to=6 * HOUR), person("Bo", transport=Transport.BIKE), person("Cy", "")
    assert with_answer(on_a_road(others, []), FLY).employees == others


def test_no_break_is_given_that_would_cut_a_visit_of_a_whole_day():
    assert as_suggested(office(Visit("Far", "Denver", 9 * HOUR))).employee["Ann"].break_length == 0


def test_a_new_answer_moves_what_the_old_one_set_and_nothing_that_was_changed_by_hand():
    problem = with_answer(office().with_records([Employee("Bo", "Dallas")]), FLY)
    problem = problem.with_records([replace(problem.employee["Bo"], max_flights=0, max_nights=1)])
    fewer = with_answer(problem, replace(FLY, flights=2, nights=3))
    assert [(e.max_flights, e.max_nights) for e in fewer.employees] == [(2, 3), (0, 1)]
    home = with_answer(fewer, TripAnswer(Trips.NO))
    assert (home.employee["Ann"], home.settings.max_drive_time) == (Employee("Ann", "Dallas"), None)


def test_a_newcomer_gets_the_limits_and_someone_renamed_keeps_their_own():
    problem = with_answer(office(), FLY)
    grounded = replace(problem.employee["Ann"], max_flights=0)
    before = problem.with_records([grounded])
    people = replace(grounded, name="Anne"), Employee("Bo", "Dallas", max_nights=2), Employee("Cy")
    after = with_newcomers_limited(replace(problem, employees=people), before)
    assert [(e.max_flights, e.max_nights) for e in after.employees] == [(0, 4), (4, 2), (0, 0)]
    housed = after.with_records([Employee("Cy", "Dallas")])
    assert with_newcomers_limited(housed, after).employee["Cy"].max_flights == 4


def test_people_set_out_on_sunday_for_a_far_visit_on_monday_morning():
    problem = office(booked("Early", "Denver", 9, date=MONDAY))
    result = planned(as_suggested(problem))
    assert (result.figures.planned, result.violations) == (1, ())
    assert result.plan.itinerary["Ann"].steps[0].start.date() == MONDAY - timedelta(1)
    assert as_suggested(office(booked("Late", "Denver", 14, date=MONDAY))).first_day == MONDAY


def test_where_the_first_day_cannot_move_the_question_says_what_to_do_about_monday():
    problem = office(booked("Early", "Denver", 9, date=MONDAY))
    question = TripQuestion(problem, are_days_fixed=True)
    assert "fill in Travels on" in trip_words.monday_finding(question, question.suggested())
    assert as_suggested(problem, are_days_fixed=True).first_day == MONDAY


def test_units_currency_and_clocks_follow_the_sites():
    assert local_settings(office()) == LocalSettings(is_in_miles=True, currency="USD", has_time_zones=True)
    assert local_settings(office(Visit("V", "Munich"), home="Hamburg")) == LocalSettings(currency="EUR")
    assert local_settings(office(Visit("V", "Fukuoka"), home="Tokyo")) == LocalSettings()
    settings = as_suggested(office()).settings
    assert (settings.distance_unit, settings.cost_per_distance) == (DistanceUnit.MILES, 0.48)  # 0.30 a km


@pytest.mark.parametrize("given", [{"speed": 80.0}, {"hub_radius": 200.0}, {"cost_per_distance": 0.4}])
def test_a_number_that_the_office_gave_keeps_its_meaning(given):
    settings = as_suggested(office(currency="CAD", **given)).settings
    assert (settings.distance_unit, settings.currency) == (DistanceUnit.KM, "CAD")
    assert {name: getattr(settings, name) for name in given} == given


@pytest.mark.parametrize("seed", range(40))
def test_any_answer_leaves_a_problem_whose_plan_the_checker_accepts(seed):
    problem = random_problem(seed)
    question = TripQuestion(problem, is_reopened=True)
    answer = replace(question.suggested(list(Trips)[seed % 3]), works_evenings=True, sets_out_on_sunday=seed % 2 == 0)
    assert planned(question.answered(problem, answer), 100, seed).violations == ()
