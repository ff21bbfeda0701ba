from datetime import date, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.model.wanted.site import Opening
from core.model.wanted.skill import Skill
from storage.errors import DATE_ORDER, DECIMAL
from storage.spreadsheets.columns import SHEETS
from storage.spreadsheets.rows import parse_cell
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.values.dates import DATE, FROM_MOMENT
from storage.spreadsheets.values.kind import BadValueError, Conventions, cell_text
from storage.spreadsheets.values.lists import DATES, DAYS_OF_WEEK, NEEDS, OPENINGS
from storage.spreadsheets.values.numbers import AMOUNT, COUNT, degrees
from storage.spreadsheets.values.times import CLOCK, HOURS, MINUTES
from storage.spreadsheets.values.words import PRIORITY, WORDS, YES_NO

KINDS = list({id(column.kind): column.kind for sheet in (*SHEETS, SETTINGS) for column in sheet.columns}.values())
DAYS = st.dates(date(1990, 1, 1), date(2199, 1, 1))
NAMES = st.text("abcXYZ;'\"é中 ", min_size=1, max_size=8).map(lambda text: " ".join(text.split())).filter(bool)
OPEN = st.builds(
    lambda day, opens, length: Opening(day, opens * 900, (opens + length) * 900),
    st.integers(0, 6),
    st.integers(0, 90),
    st.integers(1, 90),
)
VALUES = {
    CLOCK: st.integers(0, 86400),
    MINUTES: st.integers(0, 10**6),
    HOURS: st.integers(0, 10**6),
    DATE: DAYS,
    FROM_MOMENT: st.datetimes().filter(lambda at: 1990 < at.year < 2199).map(lambda at: at.replace(microsecond=0)),
    DATES: st.sets(DAYS, min_size=1).map(lambda days: tuple(sorted(days))),
    AMOUNT: st.floats(0, 1e9),
    COUNT: st.integers(0, 10**9),
    PRIORITY: st.integers(1, 9),
    YES_NO: st.booleans(),
    DAYS_OF_WEEK: st.sets(st.integers(0, 6)).map(lambda days: tuple(sorted(days))),
    OPENINGS: st.sets(OPEN, min_size=1).map(lambda own: tuple(sorted(own))),
    NEEDS: st.lists(st.builds(Skill, NAMES, st.integers(1, 4)), min_size=1, max_size=6).map(
        lambda own: tuple(sorted(own))
    ),
    WORDS: st.lists(NAMES, min_size=1, unique=True).map(tuple),
}


@pytest.mark.parametrize("kind", VALUES)
@given(data=st.data())
def test_a_value_reads_back_from_its_cell_and_from_its_text(kind, data):
    value, conventions = data.draw(VALUES[kind]), Conventions("dmy", ".")
    assert kind.parse(kind.to_cell(value), conventions) == value
    assert kind.parse(kind.text(value), conventions) == value


@pytest.mark.parametrize("kind", KINDS)
@given(
    st.one_of(
        st.text(max_size=12),
        st.text("0123456789:./-, ;hxemap", max_size=14),
        st.floats(allow_nan=False, allow_infinity=False),
        st.booleans(),
        st.datetimes(),
        st.times(),
        st.timedeltas(timedelta(-9), timedelta(999)),
    )
)
def test_any_cell_gives_a_value_or_a_complaint(kind, cell):
    try:
        value = parse_cell(kind, cell, Conventions())
    except BadValueError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert value is None or isinstance(cell_text(kind.to_cell(value)), str)


@pytest.mark.parametrize(
    ("kind", "cells", "value"),
    [
        (MINUTES, ["90", 90.0, "1:30", "1.5 h", "1,5 h", "90 min", "1h30", time(1, 30), timedelta(minutes=90)], 5400),
        (CLOCK, ["9am", "09:00", "9.00", "900", "9:00 AM", 0.375, time(9)], 9 * 3600),
        (
            DATE,
            ["2027-01-31", "31/01/2027", "1/31/27", "31.1.2027", "Jan 31, 2027", "Sun 31 January 2027", 46418.0],
            date(2027, 1, 31),
        ),
        (AMOUNT, ["1234.5", "1,234.50", "1.234,5", "1 234,5", "$1,234.50"], 1234.5),
        (degrees(180), ["-6e-05", -6e-05, "0,00006 W", "0° 0' 0.216\" W"], -0.00006),
        (NEEDS, ["2x Gas", "Gas; Gas", "Gas:1, Gas"], (Skill("Gas"),) * 2),
        (DAYS_OF_WEEK, ["Mon-Wed, Fri", "monday to wednesday and friday", "Mo/Tu/We/Fr"], (0, 1, 2, 4)),
    ],
)
def test_the_ways_that_people_write_one_value(kind, cells, value):
    assert [kind.parse(cell, Conventions()) for cell in cells] == [value] * len(cells)


def test_a_serial_date_follows_the_workbooks_epoch():
    assert DATE.parse(46418.0 - 1462, Conventions(is_1904=True)) == date(2027, 1, 31)


@pytest.mark.parametrize(("kind", "cell", "question"), [(DATE, "03/04/2027", DATE_ORDER), (AMOUNT, "1,500", DECIMAL)])
def test_what_could_be_two_things_is_asked(kind, cell, question):
    with pytest.raises(BadValueError) as raised:
        kind.parse(cell, Conventions())
    assert raised.value.question is question
