"""Notes, refusals and the labels of undo call a visit by its name."""

import pytest

from core.actions import carrying, closing, outcomes, placing, series, telling
from core.actions.naming import called
from core.actions.result import RefusedError
from core.model.clock import HOUR
from core.model.wanted.names import names_listed
from core.model.wanted.visit import Status, Visit
from storage.spreadsheets.columns import SITES, VISITS
from storage.spreadsheets.edits import EditError, deleted
from tests.diary.desk import Office, daily
from tests.diary.offices import day
from tests.problems import at, person

MONDAYS, THURSDAYS = "5 #1 2027-01-04", "5 #1 2027-01-07"


@pytest.fixture
def office():
    """The import has made up the id of the call."""
    call = daily("5 #1", type="Morning call", earliest_start=9 * HOUR, latest_start=9 * HOUR)
    office = Office([person(), person("Bo", "40")], [call])
    office.plan(publishes=True)
    office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    return office


def test_a_long_list_has_as_many_names_as_fit_a_line_and_counts_the_rest():
    homes = (f"The Old Vicarage, flat {n}" for n in range(10, 25))
    calls = [Visit(f"{home} #1", home, type="Morning call", date=day(2)) for home in homes]
    first_two = ", ".join(f"Morning call at The Old Vicarage, flat {n} on Wednesday 6 January" for n in (10, 11))
    assert names_listed(calls) == f"{first_two} and 13 more"
    assert names_listed(Visit(f"J{n}", "Mill") for n in range(1, 9)) == "J1, J2, J3, J4, J5 and 3 more"
    assert names_listed([]) == ""


def test_the_visits_of_one_series_share_their_name_in_a_list(office):
    result = series.end_series(office.project, office.now, *office.keys(THURSDAYS))
    assert result.label == "End Morning call at 5"
    assert "The customer had been told of Morning call at 5 on Thursday 7 January and Friday 8 January." in result.notes


def test_a_move_is_named_in_its_label_and_in_its_notes(office):
    result = placing.move(office.project, office.now, office.keys(MONDAYS), "Bo", breaks_rules=True)
    assert result.label == "Move Morning call at 5 on Monday 4 January"
    assert "Other people come than the customer was told: Morning call at 5 on Monday 4 January." in result.notes[-1]


def test_a_sentence_that_gives_the_day_does_not_give_it_twice(office):
    office.now = at(1, 6)
    office.do(closing.close, day(0))
    with pytest.raises(RefusedError, match=r"^Morning call at 5 is on Monday 4 January, which is closed\."):
        office.mark(MONDAYS, Status.DONE)


def test_a_visit_that_is_carried_forward_keeps_its_name(office):
    office.now, keys = at(1, 6), office.keys(MONDAYS)
    office.do(carrying.carry_forward, keys)
    assert office.notes == "Waiting among the unplanned visits of the days ahead: Morning call again at 5."
    result = outcomes.mark(office.project, office.now, keys, Status.DONE)
    assert result.label == "Mark Morning call at 5 on Monday 4 January as done"
    assert result.notes[0].startswith("Morning call at 5 on Monday 4 January was made after all")


def test_a_published_visit_is_still_known_by_its_name_once_its_series_is_deleted(office):
    office.change(deleted(office.project, VISITS, ["5 #1"]))
    assert called(office.project, THURSDAYS) == "Morning call at 5 on Thursday 7 January"
    assert called(office.project, "No such visit") == "No such visit"


def test_a_site_that_cannot_be_deleted_names_its_visits(office):
    with pytest.raises(EditError, match=r"while it has 1 visit: Morning call at 5\.$"):
        deleted(office.project, SITES, ["5"])


def test_a_refresh_names_a_visit_that_its_file_gives_no_id(tmp_path):
    jobs = "Site,Type,Date,Duration\n5,Survey,2027-01-05,30\n"
    office = Office([person()], [Visit("Other", "5", date=day(0))], tmp_path, jobs)
    (changed,) = office.refresh(jobs.replace(",30", ",45")).differences
    assert changed.key == "Survey at 5 on Tuesday 5 January"
