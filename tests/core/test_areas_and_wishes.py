"""Who may go to a site. Ann lives at "0" and Bo at "100", and a minute of travel costs 1."""

import random
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from core.actions.booking import book, find_slots
from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.quick.search import QuickSearch
from core.engine.search import Search, placements
from core.model.clock import HOUR, MINUTE
from core.model.planning.wishes import meets
from core.model.wanted.areas import area_of
from core.model.wanted.employee import Transport
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Link, LinkKind, Visit
from core.model.wanted.wish import Wish
from core.planners.checked_plan import checked
from core.planners.edits.concessions import AnotherArea
from core.planners.edits.editor import PlanEditor
from core.planners.month.regular_sites import sites_by_employee
from core.planners.preparing import prepare_travel
from core.rules.advice import advice_on
from core.rules.areas_and_wishes import doubts
from core.rules.territories import Territories
from core.travel.legs import Travel
from storage.spreadsheets.columns import SITES
from storage.spreadsheets.values.areas import POSTCODE_AREAS
from storage.spreadsheets.values.kind import Conventions
from storage.spreadsheets.values.wishes import WISHES
from tests.core.exact import survey_optimum
from tests.core.test_quick_search import plain_week
from tests.diary.desk import Office
from tests.problems import MONDAY, on_a_road, person, planned, skills, with_minutes
from tests.recipes import on_a_plane

ANN = person(areas=("North",), extras=(("Gender", "Female"), ("Languages", "English")), team="Red")
BO = person("Bo", "100", areas=("south",), extras=(("Gender", "male"), ("Languages", "English, Polish")))
V = Visit("V", "10")


def wishing(text, **more):
    return [Site("10", wishes=WISHES.parse(text, Conventions()), **more)]


def reason(problem):
    (left,) = planned(problem, 50).plan.unplanned
    return str(left.reason)


@pytest.mark.parametrize(
    ("postcode", "area"),
    [
        ("LS1 4AB", "Centre"),
        ("ls14ab", "Centre"),
        ("LS14 1AB", "Leeds"),
        ("LS10 2XY", "South"),
        ("LS10 3XY", "Hunslet"),
        ("LS10", "South"),
        ("L1 8JQ", "Liverpool"),
        ("LA1 1AA", ""),
        ("W1A 1AA", "West End"),
        ("W12 7RJ", ""),
        ("75201-1234", "Downtown"),
        ("75080", "Dallas"),
        ("M5V 2T6", "Toronto"),
        ("", ""),
    ],
)
def test_a_site_gets_the_area_of_the_longest_match(postcode, area):
    text = "Leeds: LS; Centre: ls1; South: LS10; Hunslet: LS10 3; Liverpool: L; West End: W1; "
    areas = POSTCODE_AREAS.parse(text + "Dallas: 75; Downtown: 75201, 75202; Toronto: M5V", Conventions())
    settings = Settings(areas_by_postcode=areas)
    assert area_of(Site("", postcode=postcode), settings) == area
    assert area_of(Site("", postcode=postcode, area="Own"), settings) == "Own"


@pytest.mark.parametrize(("price", "who", "cost"), [(None, "Bo", 180), (200.0, "Bo", 180), (50.0, "Ann", 70)])
def test_someone_goes_outside_their_areas_only_at_a_price_that_is_worth_it(price, who, cost):
    sites = [Site("10", area="SOUTH")]
    plan = planned(on_a_road([ANN, BO], [V], sites=sites, cost_per_visit_outside_area=price)).plan
    assert (plan.team("V"), plan.cost.total, plan.cost.outside_areas) == ([who], cost, 50 * (who == "Ann"))


def test_a_team_from_outside_pays_once_also_when_one_of_it_is_replaced_by_hand():
    staff = [ANN, replace(ANN, name="Cy"), BO]
    problem = on_a_road(staff, [V.but(people=2)], sites=[Site("10", area="South")], cost_per_visit_outside_area=50.0)
    plan = planned(problem).plan
    assert (plan.team("V"), plan.cost.total) == (["Ann", "Cy"], 90)
    for holder in ("Ann", "Cy"):
        slots = PlanEditor(problem, plan).slots(plan, "V", holder)
        assert [round(slot.extra) for slot in slots if slot.employees == ("Bo",)] == [160]


def test_the_quick_search_knows_the_price_of_another_area():
    week = plain_week(3)
    records = [replace(site, area="NS"[n % 2]) for n, site in enumerate(week.sites)]
    week = week.with_records([*records, *(replace(each, areas=("N",)) for each in week.employees)])
    week = replace(week, settings=replace(week.settings, cost_per_visit_outside_area=7.0))
    search = Search(ProblemArrays(prepare_travel(week)), 0)
    search.insert(search.unplanned_in_order())
    quick = QuickSearch(search.state, placements(search.routes), np.arange(len(search.state.shifts)), 0)
    assert search.state.stops["pays_outside"].any()
    assert quick.best_cost == pytest.approx(search.score.objective, abs=0.01)


@pytest.mark.parametrize(
    ("wishes", "who"),
    [
        ("gender: FEMALE", "Ann"),
        ("Gender: male", "Bo"),
        ("Languages: Polish", "Bo"),
        ("Languages: Urdu or Polish", "Bo"),
        ("Languages: English; Languages: Polish", "Bo"),
        ("Languages: Polish (one is enough)", "Bo"),
        ("Transport: bike", "Cy"),
        ("Team: blue", "Cy"),
        ("Skills: A", "Cy"),
    ],
)
def test_only_someone_who_meets_the_wishes_comes(wishes, who):
    cy = person("Cy", "120", transport=Transport.BIKE, team="Blue", skills=skills("A2"))
    sites = [
        replace(site, latitude=53.0, longitude=int(site.name) / 2000)
        for site in (*wishing(wishes), Site("0"), Site("100"), Site("120"))
    ]
    assert planned(on_a_road([ANN, BO, cy], [V], sites=sites)).plan.team("V") == [who]


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize(("wish", "others"), [("Gender: male", 0), ("Gender: male (one is enough)", 1)])
def test_a_wish_holds_for_both_of_two_unless_one_is_enough(wish, others, crews):
    staff = [replace(ANN, name="Ann"), replace(BO, start="0"), replace(BO, name="Cy", start="0", weekly_fee=99.0)]
    result = planned(on_a_road(staff, [V.but(people=2)], sites=wishing(wish), crews=crews))
    assert (result.plan.team("V"), result.violations) == (["Ann", "Bo"] if others else ["Bo", "Cy"], ())


def test_the_checker_names_the_area_and_the_wish():
    problem = on_a_road([ANN, BO], [V])
    stricter = problem.with_records(wishing("Languages: Polish", area="South"))
    assert [(fault.rule, fault.message) for fault in checked(stricter, planned(problem).plan).violations] == [
        ("area", "Visit V at 10 is in South, which is not one of Ann's areas."),
        ("wish", 'Visit V at 10 has the wish "Languages: Polish", which Ann does not meet.'),
    ]


@pytest.mark.parametrize(
    ("sites", "visit", "words"),
    [
        (wishing("", area="East"), V, "It is in East, which nobody serves."),
        (wishing("", area="South"), V.but(employees=("Ann",)), "It is fixed to Ann, who does not serve South."),
        (wishing("", area="South", not_allowed=("Bo",)), V, "It is in South, which nobody who could do it serves."),
        (wishing("Sex: f"), V, "no employee has anything under Sex. Fill that column of Employees, or wish by Gender,"),
        (
            wishing("Gender: femal"),
            V,
            '"Gender: femal", which nobody meets. Under Gender, Employees has "Female" and "male".',
        ),
        (wishing("Gender: female; Languages: Polish"), V, '"Languages: Polish", and nobody who could do it meets them'),
        (wishing("Gender: male", area="North"), V, '"Gender: male", and nobody who could do it meets that.'),
        (wishing("Gender: male"), V.but(employees=("Ann",)), 'It is fixed to Ann, but the site wishes "Gender: male".'),
        (wishing("Gender: male"), V.but(people=2), 'only 1 may attend. The site wishes "Gender: male", which rules'),
        (wishing("", area="South"), V.but(latest_start=9 * HOUR), "The site is in South, which rules others out."),
    ],
)
def test_the_reason_names_the_area_or_the_wish(sites, visit, words):
    assert words in reason(on_a_road([ANN, BO], [visit], sites=sites))


def test_a_full_day_is_put_down_to_the_wish_that_keeps_the_others_away():
    visits = [V.but(duration=3 * HOUR, priority=3), Visit("W", "10", 7 * HOUR)]
    assert reason(on_a_road([ANN, BO], visits, sites=wishing("Gender: female"))) == (
        'Only Ann could go, and is full on Monday. The site wishes "Gender: female", which rules others out.'
    )


def test_areas_and_wishes_that_lead_nowhere_are_said_though_every_visit_is_planned():
    sites = [Site("10", area="East"), Site("20", postcode="YO1 7HH"), Site("0", wishes=(Wish("Team", ("Green",)),))]
    areas = POSTCODE_AREAS.parse("North: LS6", Conventions())
    visits = [V, Visit("W", "20")]
    result = planned(
        on_a_road([ANN, BO], visits, sites=sites, areas_by_postcode=areas, cost_per_visit_outside_area=5.0)
    )
    assert [advice.message for advice in advice_on(result.travel, result.plan)] == [
        'No site is in the area "south", which is under Areas for Bo.',
        'Nobody serves the area "East" of 10. Add it to Areas under Employees.',
        "Areas by postcode gives no area to 20, so anyone may be sent there.",
        '0: The site wishes "Team: Green", which nobody meets. Under Team, Employees has "Red".',
    ]


def test_a_mistyped_wish_is_said_when_it_is_typed_and_not_again():
    office = Office([ANN, BO], [V])
    office.type(SITES, "10", wishes="Gendre: female")
    assert "no employee has anything under Gendre" in office.notes
    office.type(SITES, "10", phone="123")
    assert office.notes == ""


def test_the_remedy_for_an_area_that_nobody_serves_is_to_give_it_to_the_nearest():
    office = Office([ANN, BO], [V], sites=[Site("10", area="East")])
    office.plan()
    answer = find_slots(office.project, office.now, "V")
    assert [remedy.concession for remedy in answer.remedies] == [AnotherArea(("Ann",), "East")]
    office.do(book, answer, answer.remedies[0])
    assert (office.project.problem.employee["Ann"].areas, office.checked.violations) == (("North", "East"), ())
    assert "Ann now serves East too" in office.notes


def test_messages_and_reasons_call_a_visit_by_its_type():
    visits = [V.but(id="Wash", type="Wash"), Visit("Meal", "20", type="Meal")]
    problem = on_a_road([ANN], visits, links=[Link("Wash", "Meal", LinkKind.AFTER_END)])
    stricter = problem.with_records(wishing("", area="South"))
    (fault,) = checked(stricter, planned(problem).plan).violations
    assert (fault.visit, fault.message) == ("Wash", "Wash at 10 is in South, which is not one of Ann's areas.")
    reasons = {left.visit: str(left.reason) for left in planned(stricter).plan.unplanned}
    assert reasons["Meal"] == "It must follow Wash at 10, which is not planned."


def test_areas_of_sites_alone_bind_nobody():
    problem = on_a_road([person()], [V], sites=[Site("10", area="East")])
    assert (doubts(problem), planned(problem).plan.team("V")) == ([], ["Ann"])


@pytest.mark.parametrize("sites", [wishing("", area="South"), wishing("Gender: male")])
def test_regular_work_and_territories_go_to_someone_who_may_come(sites):
    site = replace(sites[0], visits_per_year=4, latitude=53.0, longitude=0.0)
    homes = [Site(name, latitude=53.0, longitude=int(name) / 100) for name in ("0", "100")]
    problem = on_a_road([ANN, BO], [V], sites=[site, *homes])
    assert sites_by_employee(Travel(problem), [site], lambda _: 1.0) == ({"Bo": [site]}, [])
    assert [bool(Territories(problem).objection(each, site)) for each in problem.employees] == [True, False]


@pytest.mark.parametrize("seed", range(12))
def test_the_engine_finds_the_optimum_with_areas_and_wishes(seed):
    rng = random.Random(seed)
    staff = [
        person(name, areas=areas, extras=(("Speaks", speaks),))
        for name, areas, speaks in (("Ann", ("N",), "pl"), ("Bo", ("S",), "pl"), ("Cy", ("N", "S"), "ur"))
    ]
    wishes = (), (), (Wish("Speaks", ("pl",)),), (Wish("Speaks", ("ur",), True),)
    sites = [Site(str(n), area=rng.choice("NS"), wishes=wishes[n % 4]) for n in range(1, 6)]
    visits = [Visit(f"V{n}", str(n), 90 * MINUTE, people=1 + (n in (3, 4)), date=MONDAY) for n in range(1, 6)]
    price = rng.choice((None, 5.0, 25.0))
    problem = with_minutes(on_a_plane(rng, 5, 40), staff, visits, sites=sites, cost_per_visit_outside_area=price)
    result = planned(problem, 1500)
    assert (result.violations, result.plan.unplanned) == ((), ())
    assert result.plan.cost.total == pytest.approx(survey_optimum(problem), abs=0.01)


@pytest.mark.parametrize(
    ("wish", "cell", "is_met"),
    [("female", "F", True), ("F", "Woman", True), ("man", "M", True), ("m", "Male", True), ("female", "M", False)],
)
def test_the_usual_words_for_a_gender_mean_the_same(wish, cell, is_met):
    assert meets(person(extras=(("Gender", cell),)), Wish("Gender", (wish,))) is is_met


@pytest.mark.parametrize("crews", [False, True])
def test_a_skill_meets_a_wish_only_until_it_expires(crews):
    def week(until):
        staff = [person(skills=(Skill("Gas", 1, until),))]
        return on_a_road(
            staff, [replace(V, date=MONDAY + timedelta(1))], sites=wishing("Skills: Gas"), days=2, crews=crews
        )

    plan = planned(week(MONDAY + timedelta(1)), 50).plan
    assert not plan.unplanned and "expired" in reason(week(MONDAY))
    assert [each.rule for each in checked(week(MONDAY), plan).violations] == ["wish"]
