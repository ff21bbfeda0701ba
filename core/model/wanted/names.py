"""What people call a visit. Its id is for files."""

import re

from core.model.clock import HOUR, day_text
from core.model.wanted.own_ids import is_later_part, is_second_try, office_id
from core.model.wanted.visit import Visit

# Each with the first and the last hour at which a visit of that name may start. The first that fits is taken.
_PARTS_OF_THE_DAY = (("Morning", 4, 12), ("Midday", 11, 14), ("Evening", 17, 24), ("Afternoon", 12, 19))
_WORD = re.compile(r"\w+")


def name_of(visit: Visit) -> str:
    """Where its site and its day are shown beside it: its type, or else the office's id, or else 'Morning visit'."""
    name = visit.type or office_id(visit) or _by_its_time(visit)
    if visit.is_a_rest:
        return f"{name}, continued"
    return f"{name} again" if is_second_try(visit) else name


def name_and_number_of(visit: Visit) -> str:
    """As `name_of`, where there is room for the office's id beside the type: 'Boiler service (J0031)'."""
    return name_of(visit) + _number(visit)


def full_name_of(visit: Visit) -> str:
    """Where it stands alone, as in a sentence: 'Morning call at Mrs Hale on Wednesday 6 January'."""
    is_known_by_its_id = not visit.type and office_id(visit)
    return name_of(visit) + ("" if is_known_by_its_id else f" at {visit.site}") + _number(visit) + _which(visit)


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
    if visit.slot:
        return f" on {day_text(visit.date or visit.slot.day)}"
    has_a_number = _number(visit) if visit.type else office_id(visit)
    return f" on {day_text(visit.date)}" if visit.date and (is_second_try(visit) or not has_a_number) else ""
