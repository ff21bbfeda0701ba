"""What people call a visit. Its id is for files."""

import re
from collections.abc import Iterable
from datetime import date
from itertools import accumulate

from core.model.clock import HOUR, day_text
from core.model.wanted.own_ids import is_later_part, is_second_try, office_id
from core.model.wanted.visit import Visit
from core.model.words import listed

# Each with the first and the last hour at which a visit of that name may start. The first that fits is taken.
_PARTS_OF_THE_DAY = (("Morning", 4, 12), ("Midday", 11, 14), ("Evening", 17, 24), ("Afternoon", 12, 19))
_WORD = re.compile(r"\w+")
_MOST_LISTED = 6
_ROOM_FOR_A_LIST = 180  # letters, which is about a line of the window


def name_of(visit: Visit) -> str:
    """Where its site and its day are shown beside it: its type, or else the office's id, or else 'Morning visit'."""
    name = visit.type or office_id(visit) or _by_its_time(visit)
    if visit.is_a_rest:
        return f"{name}, continued"
    return f"{name} again" if is_second_try(visit) else name


def name_and_number_of(visit: Visit) -> str:
    """As `name_of`, where there is room for the office's id beside the type: 'Boiler service (J0031)'."""
    return name_of(visit) + _number(visit)


def full_name_of(visit: Visit, *, with_its_site: bool = False) -> str:
    """Where it stands alone, as in a sentence: 'Morning call at Mrs Hale on Wednesday 6 January'."""
    return undated_name_of(visit, with_its_site=with_its_site) + _which(visit)


def undated_name_of(visit: Visit, *, with_its_site: bool = False) -> str:
    """For a sentence that gives the day itself: 'Morning call at Mrs Hale'.

    A visit that is known by the office's id alone gets its site only `with_its_site`.
    """
    is_known_by_its_id = not (with_its_site or visit.type) and office_id(visit)
    return name_of(visit) + ("" if is_known_by_its_id else f" at {visit.site}") + _number(visit)


def names_listed(visits: Iterable[Visit]) -> str:
    """As many full names as fit a line, and then 'and 12 more'. Visits that differ only in their day share one."""
    own = list(visits)
    days = [day for day in map(_day_in_the_name, own) if day]
    if len(set(days)) == len(own) and len(shared := set(map(undated_name_of, own))) == 1:
        return f"{shared.pop()} on {listed(map(day_text, sorted(days)), most=_MOST_LISTED)}"
    names = list(map(full_name_of, own))
    fitting = sum(length <= _ROOM_FOR_A_LIST for length in accumulate(map(len, names[:_MOST_LISTED])))
    return listed(names, most=min(_MOST_LISTED, max(2, fitting) + 1))


def site_and_type(site: str, visit_type: str) -> str:
    """For a list of someone's calls, where whom it is for matters most: 'Mrs Hale (Morning call)'."""
    return f"{site} ({visit_type})" if visit_type else site


def _by_its_time(visit: Visit) -> str:
    first, last = visit.start_window
    parts = (part for part, begins, ends in _PARTS_OF_THE_DAY if begins * HOUR <= first and last <= ends * HOUR)
    return next((f"{part} visit" for part in parts), "Visit")


def _number(visit: Visit) -> str:
    """An id that only repeats the site and the type, such as 'Hale morning', is left out."""
    number = office_id(visit) if visit.type else ""
    is_news = number and not _words(number) <= _words(f"{visit.site} {visit.type}")
    return f" ({number})" if is_news else ""


def _words(text: str) -> set[str]:
    return set(_WORD.findall(text.casefold()))


def _which(visit: Visit) -> str:
    """What tells it from the others of its series, or from those of other days that have no id of their own."""
    if visit.repeat:
        return f" from {day_text(visit.repeat_from)}" if visit.repeat_from and is_later_part(visit) else ""
    if visit.slot and visit.slot.number and not visit.date:
        day, number = visit.slot
        is_monthly = day.day == 1 and (visit.dates[1] - day).days >= 7
        return f" (no. {number} in {day:%B})" if is_monthly else f" (no. {number} in the week of {day_text(day)})"
    return f" on {day_text(when)}" if (when := _day_in_the_name(visit)) else ""


def _day_in_the_name(visit: Visit) -> date | None:
    if visit.repeat:
        return None
    if visit.slot:
        return visit.date or (None if visit.slot.number else visit.slot.day)
    has_a_number = _number(visit) if visit.type else office_id(visit)
    return visit.date if is_second_try(visit) or not has_a_number else None
