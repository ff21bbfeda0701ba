"""The airport that a cell names, as in "DFW", "DFW / DAL", "Chicago O'Hare (ORD)" or "Heathrow"."""

import re
from functools import cache

from core.travel.airports import airport, served_airports
from core.travel.gazetteer import plain_name

_CODE = r"\b[A-Z]{3}\b"


def code_in(text: str) -> str:
    """The first code that the cell gives, known or not."""
    if re.fullmatch(r"[a-z]{3}([\s,;/]+(or )?[a-z]{3})*", text, re.I):
        return text[:3].upper()
    # In "SAN JOSE (SJC)" and "LOS ANGELES LAX", the first three letters begin a name.
    found = re.search(rf"{_CODE}(?! [A-Z]{{4}})", text) or re.search(_CODE, text)
    return found[0] if found else ""


@cache
def _words_of_names() -> dict[str, set[str]]:
    return {each.code: set(plain_name(each.name).split()) for each in served_airports()}


def airport_named(text: str) -> str:
    """The code of the one airport with service that has all these words in its name."""
    words = set(plain_name(text).split())
    found = [code for code, name in _words_of_names().items() if words and words <= name]
    return found[0] if len(found) == 1 else ""


def has_airport_code(text: str) -> bool:
    found = re.search(_CODE, text) and airport(code_in(text))
    return bool(found and found.is_scheduled)
