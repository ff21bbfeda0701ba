"""A heading as a set of ideas: "Cust_PostalCode" and "Client ZIP" are both a site and a postcode."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.travel.gazetteer import plain_name
from storage.spreadsheets.recognition.vocabulary import FILLER, vocabulary
from storage.spreadsheets.values.times import UNITS

_IN_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]")
_FRENCH_ARTICLE = re.compile(r"\b[dl]['\u2019](?=\w)", re.I)
_LONGEST_PHRASE = 4  # words


class Ideas(NamedTuple):
    known: frozenset[str]
    unknown: int  # how many words are not understood


def words_of(heading: str, role: str = "") -> list[str]:
    heading = _FRENCH_ARTICLE.sub("", re.sub(r"\b[Nn][°º]", "#", heading))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\D)(?=\d)|(?<=\d)(?=\D)|_", " ", heading)
    words = plain_name(spaced.replace("#", " no ")).replace("saint", "st").split()
    return [part for word in words for part in _unglued(word, role) or (word,)]


@lru_cache(4096)
def _unglued(word: str, role: str) -> tuple[str, ...]:
    """'scheduledstart' as two words. Empty if it is not made of known ones."""
    if word in vocabulary(role):
        return (word,)
    for cut in range(min(len(word) - 2, 20), 2, -1) if len(word) < 40 else ():
        if word[:cut] in vocabulary(role) and (rest := _unglued(word[cut:], role)):
            return word[:cut], *rest
    return ()


@lru_cache(4096)
def ideas_in(heading: str, role: str = "") -> Ideas:
    """What stands in brackets is a unit or a format, unless it is understood, as in "Name (Customer)"."""
    ideas = _ideas(_IN_BRACKETS.sub(" ", heading), role)
    for remark in _IN_BRACKETS.findall(heading):
        inside = _ideas(remark, role)
        ideas += [] if "" in inside else inside
    return Ideas(frozenset(ideas) - {"", FILLER}, ideas.count(""))


def _ideas(text: str, role: str) -> list[str]:
    words, idea_of, found = words_of(text, role), vocabulary(role), []
    while words:
        length = next((n for n in range(_LONGEST_PHRASE, 1, -1) if "".join(words[:n]) in idea_of), 1)
        found.append(idea_of.get("".join(words[:length]), ""))
        words = words[length:]
    return found


def unit_in(heading: str) -> int:
    """The seconds in the unit that a heading such as 'Duration (hours)' or 'durationSec' names, or 0."""
    words = words_of(heading.replace("'s", ""))
    if heading.rstrip().lower().endswith("(s)") and "duration" not in words and "time" not in words:
        return 0
    named = [word for word in words if word in UNITS and (len(word) > 1 or word == words[-1]) and word != "second"]
    return UNITS[named[-1]] if named else 0
