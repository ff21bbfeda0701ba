"""The columns of the Visits table that come from the diary, and so cannot be typed into."""

import re
from collections.abc import Callable
from datetime import date, datetime
from functools import lru_cache
from typing import Any, NamedTuple

from core.model.diary.outlook import Outlook
from core.model.diary.standing import State
from core.model.words import listed, natural_key, search_words
from storage.formats.style import Style

_ENDED = "ended"
STATE_WORDS = (*State, _ENDED)
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_TERM = re.compile(rf"(\d\d? {_MONTH}|{_MONTH} \d\d?|{'|'.join(STATE_WORDS)})(?!\S)|(\S+)")


class OutlookColumn(NamedTuple):
    heading: str
    help: str
    text: Callable[[Outlook, Style, date], str]  # as of that day
    order: Callable[[Outlook], Any]


def search_terms(search: str) -> list[str]:
    """A state or a day stands between spaces, or "planned" would find "unplanned", and "5 Jan" the 15th."""
    return [f" {whole} " if whole else part for whole, part in _TERM.findall(" ".join(search_words(search)))]


def _state(outlook: Outlook) -> str:
    return outlook.state.value if outlook.state else _ENDED


def _who(outlook: Outlook) -> str:
    later = f"; later {listed(outlook.later_team, most=99)}" if outlook.later_team else ""
    return listed(outlook.team, most=99) + later


@lru_cache(1024)
def _day_text(day: date, style: Style, today: date) -> str:
    return style.day(day) + f" {day.year}" * (day.year != today.year)


def _when(outlook: Outlook, style: Style, today: date) -> str:
    day = _day_text(outlook.day, style, today) if outlook.day else ""
    return f"{day} {style.time(outlook.start)}" if outlook.start else day


OUTLOOK_COLUMNS = (
    OutlookColumn(
        "State",
        "Where the visit stands, in whatever week. A series is planned while any of its visits ahead is.",
        lambda outlook, *_: _state(outlook) + f" \u00b7 {outlook.left_out} unplanned" * bool(outlook.left_out),
        lambda outlook: (STATE_WORDS.index(_state(outlook)), outlook.left_out, outlook.start or datetime.max),
    ),
    OutlookColumn(
        "When",
        "When it is planned to start, or started. For a series, its next visit.",
        _when,
        lambda outlook: (outlook.day or date.max, outlook.start or datetime.max),
    ),
    OutlookColumn(
        "Who",
        "Who is planned, or came. For a series, who makes its next visit, and who makes later ones.",
        lambda outlook, *_: _who(outlook),
        lambda outlook: (not outlook.team, natural_key(listed(outlook.team)), outlook.start or datetime.max),
    ),
)
