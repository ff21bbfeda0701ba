"""The ids that Fieldweek makes, and how they are told from those of the office.

An id goes out in an export and comes back as the file's own, so nothing but its form can say who made it.
That form is therefore written and read here alone.
"""

import re
from datetime import date
from functools import lru_cache

from core.model.clock import day_text
from core.model.wanted.visit import Visit

_DAY = r"\d{4}-\d\d-\d\d"
_LATER_PART = rf"(?:(?: \(\d+\))? from {_DAY})?"
_ADDITIONS = re.compile(
    rf"(?P<stem>.*?){_LATER_PART}"
    rf"(?: {_DAY}(?: #\d+)?(?P<again> again)+)?"  # a second try
    r"(?: \([a-z ]+, \w+day \d+ \w+\))*",  # an earlier attempt
    re.DOTALL,
)
_NUMBERED = re.compile(
    r"(?P<stem>.+?)(?P<when> \d{4}-\d\d(?:-\d\d)?)? #\d+"
    rf"(?:{_LATER_PART} {_DAY})?",  # a row that stands in for an occurrence
    re.DOTALL,
)


def numbered_id(stem: str, number: int) -> str:
    """For a visit that came without one. `stem` is its site, with its day or its month if it has one."""
    return f"{stem} #{number}"


def is_numbered(visit_id: str, stem: str) -> bool:
    return visit_id.startswith(f"{stem} #")


def ends_in_a_number(visit_id: str) -> bool:
    """As a numbered id does, whatever its site is called by now."""
    return bool(re.search(r" #\d+$", visit_id))


def later_part_id(series: Visit, day: date, number: int) -> str:
    """For the part of a series that goes on from this day. `number` is 1 unless that id is taken."""
    stem = series.id.removesuffix(f" from {series.repeat_from}")
    return f"{stem} ({number}) from {day}" if number > 1 else f"{stem} from {day}"


def again_id(visit_id: str) -> str:
    """An occurrence's second try is a visit of its own, since its series has others for the later days."""
    return f"{visit_id} again"


def attempt_id(visit_id: str, state: str, day: date) -> str:
    """For a visit as it went on one day, where another visit has its id now."""
    return f"{visit_id} ({state}, {day_text(day)})"


def is_second_try(visit: Visit) -> bool:
    return bool(_parts(visit.id)["again"])


def is_later_part(visit: Visit) -> bool:
    """Of a series that was split."""
    return bool(visit.repeat) and _parts(visit.id)["stem"] != visit.id


def office_id(visit: Visit) -> str:
    """The id that the office gave to the visit or its series, without what was added to it. Empty if it gave none.

    'Order #12' and 'PO 2027-03 #4' are the office's, unless the site is called Order or PO.
    """
    own = visit.series if visit.slot and visit.series else visit.id
    stem = _parts(own)["stem"]
    numbered = _NUMBERED.fullmatch(stem)
    return "" if numbered and _names_its_site(numbered["stem"], (numbered["when"] or "").strip(), visit) else stem


def _names_its_site(stem: str, when: str, visit: Visit) -> bool:
    """An id outlasts a new name for its site. It then has a word of that name, or a name and the visit's own day."""
    if stem == visit.site or not when:
        return stem == visit.site
    has_a_word = not set(stem.casefold().split()).isdisjoint(visit.site.casefold().split())
    return has_a_word or (when in map(str, visit.dates) and not stem.isupper())


@lru_cache(50_000)
def _parts(visit_id: str) -> re.Match[str]:
    parts = _ADDITIONS.fullmatch(visit_id)
    assert parts, "Any text is a stem."
    return parts
