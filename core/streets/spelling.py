"""Street names, house numbers and towns as people type them, brought to one form."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple


def _forms(groups: str) -> dict[str, str]:
    """Each word of a group stands for the group's first."""
    return {word: group.split()[0] for group in groups.split(",") for word in group.split()}


_DIRECTIONS = _forms("n north,s south,e east,w west,ne northeast,nw northwest,se southeast,sw southwest")
_KINDS = _forms(
    "st street str strasse straat strada,av ave avenu avenida avda avinguda aven,rd road,dr drive drv doktor doctor,"
    "ln lane,ct court crt,cir circle,pl place platz plaza placa piazza pza plein,bd blvd boulevard boul bvd,"
    "hwy highway,pkwy parkway pky,ter terrace terr tce,sq square,cl close,cres crescent,gdns gardens,gr grove,"
    "trl trail,aly alley,wy way,expy expressway,tpke turnpike,r rue rua,ch chemin chem,imp impasse,all allee,"
    "rte route rt,c calle carrer cl,ctra carretera,pso paseo passeig,v via,vle viale,cso corso,ul ulica ulice,"
    "trav travessa travesia,qu quai,fbg faubourg"
)
_OTHERS = _forms(
    "st saint sankt sint,ste sainte,mt mount,ft fort,gen general,prof professor,jr junior,pt point,hts heights,"
    "1 first,2 second,3 third,4 fourth,5 fifth,6 sixth,7 seventh,8 eighth,9 ninth,10 tenth"
)
_SHORT = _OTHERS | _KINDS | _DIRECTIONS
_PARTICLES = {
    "de",
    "del",
    "della",
    "des",
    "du",
    "da",
    "do",
    "dos",
    "di",
    "la",
    "le",
    "les",
    "el",
    "l",
    "d",
    "the",
    "im",
}
_ENDINGS = re.compile(r"(?<=[a-z]{2})(?:(strasse|straat|str)|(platz|plein)|(gasse)|(gatan|gata|gaten|gade))$")
_LETTERS = str.maketrans({"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d", "\u0131": "i"})
_UNIT = re.compile(
    r"(?:\b(?:apt|apartment|appt|app|flat|unit|suite|ste|room|rm|floor|fl|top|whg|wohnung|stiege|etage|piso|bus|bte|"
    r"bldg|building|bat)\b\.?\s*#?\s*(?:\d[\w-]*|[a-z]\d*)\b|(?<=\w)[\s,]*#\s*\w+|"
    r"\b(?:\d+(?:st|nd|rd|th|e|er|eme|\.)?|ground|first|second|top)\s*(?:floor|fl|og|stock|etage)\b)"
)
_NUMBER_SIGN = re.compile(r"\b(?:nr|no|num|n\u00b0)\.?\s*(?=\d)")
_TOKEN = re.compile(r"\d+[a-z]?(?:\s*[-/]\s*\d+[a-z]?)+(?![a-z\d])|\d+(?:st|nd|rd|th|[a-z])?(?![a-z\d])|[^\W\d_]+|\d+")
_NUMBER = re.compile(r"\d{1,5}[a-z]?(?:\s*[-/].*)?")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)$")


def plain(text: str) -> str:
    """Without case, accents or apostrophes. An umlaut and its spelling with e are the same."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter) and letter not in "'\u2019")


@lru_cache(200_000)
def _short(word: str) -> str:
    word = _ORDINAL.sub("", re.sub(r"(?<=[aou])e", "", word) if word not in _SHORT else word)
    word = _ENDINGS.sub(lambda found: ("st", "pl", "gass", "g")[(found.lastindex or 1) - 1], word)
    return _SHORT.get(word, "av" if word == "avenu" else word)


class Name(NamedTuple):
    """A street's name in several forms, from the strictest to the loosest."""

    letters: str  # with no word shortened, for a typo in a word such as Street
    whole: str
    without_direction: str
    bare: str  # also without Street, Avenue and the like
    directions: frozenset[str]
    kinds: frozenset[str]


def name_of(words: Sequence[str]) -> Name:
    short = [_short(word) for word in words]
    ends = {0, len(short) - 1} if len(short) > 1 else set()
    directions = frozenset(short[n] for n in ends if short[n] in _DIRECTIONS)
    rest = [word for n, word in enumerate(short) if not (n in ends and word in directions)]
    kinds = frozenset(word for word in (rest[:1] + rest[-1:]) if word in _KINDS and len(rest) > 1)
    bare = "".join(word for word in rest if word not in kinds and word not in _PARTICLES)
    return Name("".join(words), "".join(short), "".join(rest), bare, directions, kinds)


def words_of(text: str) -> list[str]:
    return _TOKEN.findall(plain(text))


def town_key(text: str) -> str:
    """ "Balzers (FL)" is Balzers, and "St. Gallen" is Sankt Gallen."""
    return "".join(map(_short, words_of(re.sub(r"\(.*?\)|,.*|^(?i:city|town|borough) of ", "", text))))


def postcode_key(text: str) -> str:
    """Without a country's prefix, or the last four digits of a ZIP code."""
    text = re.sub(r"^[a-z]{1,2}-(?=\d{4})|(?<=^\d{5})-\d{4}$", "", text.strip().lower())
    return re.sub(r"\W", "", text).lstrip("0")


def number_keys(text: str) -> list[str]:
    """The numbers that a house answers to: "12-14" is also 12 and 14."""
    whole = re.sub(r"\s", "", plain(text))
    return list(dict.fromkeys([whole, *filter(None, re.split(r"[-/;,]", whole))]))


class Reading(NamedTuple):
    street: tuple[str, ...]
    number: str
    rest: tuple[tuple[str, ...], ...]  # the other parts of the line, which may hold the town and the postcode
    is_cut: bool = False  # the street's words ran on into the first of the rest


def readings(address: str) -> Iterator[Reading]:
    """Every way of taking a line as a street and a number. The map decides between them."""
    line = _NUMBER_SIGN.sub("", _UNIT.sub(",", plain(address)))
    parts = [tuple(found) for part in re.split(r"[,\n;()]", line) if (found := _TOKEN.findall(part))]
    for p, words in enumerate(parts):
        others = tuple(parts[p + 1 :] + parts[:p])
        for n, word in enumerate(words):
            if not _NUMBER.fullmatch(word):
                continue
            before, after = words[:n], words[n + 1 :]
            numbers = [(word, after)]
            if after and (len(after[0]) == 1 or after[0] in ("bis", "ter")):
                numbers.insert(0, (word + after[0], after[1:]))
            for number, tail in numbers:
                if before:
                    yield Reading(before, number, (tail, *others))
                elif not tail and p:
                    yield Reading(parts[p - 1], number, tuple(parts[p + 1 :]))
                yield from _running_on(tail or (others[0] if others and not before else ()), number, others)
    for p, words in enumerate(parts):
        yield from _running_on(words, "", tuple(parts[p + 1 :]))


def _running_on(words: tuple[str, ...], number: str, others: tuple[tuple[str, ...], ...]) -> Iterator[Reading]:
    for end in range(len(words), 0, -1):
        yield Reading(words[:end], number, (words[end:], *others), end < len(words))
