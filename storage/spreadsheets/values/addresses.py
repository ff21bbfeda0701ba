"""Postcodes that a spreadsheet took for numbers, and whole addresses or coordinates in one cell."""

import re
from typing import Any

from core.travel.gazetteer import country_code, plain_name, region_codes, towns_named, zip_code
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted
from storage.spreadsheets.values.numbers import degrees
from storage.spreadsheets.values.words import parse_text

_AMERICAN = r"\d{5}(?:-\d{4})?"
_POSTCODES = {
    "GB": r"[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}",
    "CA": r"[A-Z]\d[A-Z] ?\d[A-Z]\d",
    "": rf"{_AMERICAN}|\d{{4}}(?: ?(?-i:[A-Z]{{2}}))?",
}
POSTCODE_SHAPE = re.compile("|".join(_POSTCODES.values()), re.I)
_PROVINCES = {
    **dict.fromkeys(("AB", "BC", "MB", "NB", "NL", "NS", "ON", "PE", "QC", "SK"), "CA"),
    **dict.fromkeys(("ACT", "NSW", "QLD", "TAS", "VIC"), "AU"),
}
_STREET_WORDS = (
    "st street rd road ave avenue dr drive ln lane way blvd boulevard ct court pl place close crescent terrace sq "
    "square hwy highway pkwy parkway cir circle trail pike row grove gardens mews"
)
STREET_SHAPE = re.compile(
    rf"\d+\w?,?\s.*\b({_STREET_WORDS.replace(' ', '|')})\b|\w(stra(ss|ß)e|str\.|weg|gasse|platz|straat|laan)\s+\d+"
    r"|\d+,?\s+(rue|avenue|via|calle)\s|^(via|calle|rua)\s.*\d",
    re.I,
)
_DEGREE = r"(?:[NSEW]\s*)?[+-]?\d{1,3}(?:\.\d+\s*°?|°[\d.\s'\"\u2032\u2033]*)\s*[NSEW]?"
_PAIR = re.compile(rf"(point\s*)?[(\[]?\s*({_DEGREE})\s*[,;/\s]\s*({_DEGREE})\s*[)\]]?", re.I)


def _parse_postcode(cell: Cell, _conventions: Conventions | None = None) -> str:
    text = parse_text(cell).lstrip("'")
    if number := re.fullmatch(r"(\d{3,9})[.,]00?|(\d{1,2}[,.]\d{3})(?:[.,]00?)?", text):
        return number[1] or re.sub(r"\D", "", number[2])
    return text


def coordinates_in(text: str) -> tuple[float, float] | None:
    """'39.76, -84.19', with the latitude first, or 'POINT (-84.19 39.76)', with the longitude first."""
    text = re.sub(r"(?<=\d),(?=\d)", ".", text) if text.count(",") > 1 else text
    if not (pair := _PAIR.fullmatch(text.strip())):
        return None
    is_reversed = pair[1] or re.search("[EW]", pair[2], re.I)
    latitude, longitude = (pair[3], pair[2]) if is_reversed else (pair[2], pair[3])
    return degrees(90).parse(latitude.strip(), Conventions()), degrees(180).parse(longitude.strip(), Conventions())


def _parse_coordinates(cell: Cell, _conventions: Conventions) -> tuple[float, float]:
    if (point := coordinates_in(cell_text(cell))) is None:
        raise BadValueError(f"{quoted(cell)} is not a latitude and a longitude, such as 39.76, -84.19.")
    return point


def place_in(text: str) -> dict[str, Any]:
    """The fields of a site that one line gives. A line with no town or postcode to be found gives none."""
    if point := coordinates_in(text):
        return {"latitude": point[0], "longitude": point[1]}
    parts, found = [part.strip() for part in re.split(r"[,\n]", text) if part.strip()], dict[str, Any]()
    if len(parts) > 1 and country_code(parts[-1]) and not _is_region(parts[-1]):
        found["country"] = parts.pop()
    elif parts and (country := re.search(r"(?<=\w)\s+(USA?|UK)$", parts[-1])):
        found["country"], parts[-1] = country[1], parts[-1][: country.start()]
    for take in (_take_postcode, _take_region, _take_town):
        if parts := [part for part in parts if part]:
            take(parts, found)
    if "city" not in found and "postcode" not in found:
        return {}
    return found | {"address": ", ".join(filter(None, parts))}


def _is_region(text: str) -> bool:
    return region_codes().get(plain_name(text), "").isalpha() and len(region_codes()[plain_name(text)]) == 2


def _take_postcode(parts: list[str], found: dict[str, Any]) -> None:
    last = parts[-1]
    for country, shape in _POSTCODES.items():
        at_end, at_start = re.search(rf"(?:^|\s)({shape})$", last, re.I), re.match(rf"({shape})\s+(?=\D+$)", last, re.I)
        if at_end and not country and len(parts) == 1 and at_end.start():
            before = last[: at_end.start()].split()  # "County Road 1234" has no postcode
            code = zip_code(at_end[1][:5])
            names_town = code and any(plain_name(" ".join(before)).endswith(plain_name(n)) for n in code.names)
            at_end = (
                at_end if names_town or (code and region_codes().get(plain_name(before[-1])) == code.state) else None
            )
        if match := at_end or (at_start if at_start and towns_named(last[at_start.end() :]) else None):
            found["postcode"], parts[-1] = match[1].upper(), (last[: match.start()] + last[match.end() :]).strip()
            if country:
                found.setdefault("country", country)
            return


def _take_region(parts: list[str], found: dict[str, Any]) -> None:
    words = parts[-1].split()
    for length in (3, 2, 1):
        name, before = " ".join(words[-length:]), " ".join(words[:-length])
        has_town_before = _ends_in_town(before or (parts[-2] if len(parts) > 1 else ""))
        is_code = len(name) <= 3 and (name.isupper() or not before or "postcode" in found)
        is_state = _is_region(name) and (has_town_before if len(name) > 2 else is_code)
        if (is_state or name in _PROVINCES) and (
            has_town_before or "postcode" in found or (len(parts) > 1 and not before)
        ):
            found["region"], parts[-1] = name, before
            if name in _PROVINCES:
                found.setdefault("country", _PROVINCES[name])
            return


def _ends_in_town(text: str) -> bool:
    return any(towns_named(" ".join(text.split()[-length:])) for length in (1, 2, 3)) if text else False


def _take_town(parts: list[str], found: dict[str, Any]) -> None:
    country, last = country_code(found.get("country", "")), parts[-1]
    code = zip_code(found.get("postcode", "")[:5])

    def is_town(name: str) -> bool:
        is_of_code = code is not None and plain_name(name) in map(plain_name, code.names)
        return is_of_code or any(country in ("", town.country) for town in towns_named(name))

    has_street = bool(re.search(r"\d", last))
    if not has_street and not is_town(last) and len(parts) > 1 and "region" not in found and is_town(parts[-2]):
        found["region"], found["city"] = parts.pop(), parts.pop()  # a county
    elif not has_street and (is_town(last) or (found and (len(parts) > 1 or "region" in found))):
        found["city"] = parts.pop()
    elif has_street:
        words = last.split()
        for length in range(min(4, len(words) - 2), 0, -1):
            town, street = " ".join(words[-length:]), words[:-length]
            ends_street = plain_name(street[-1]) in (*_STREET_WORDS.split(), "saint")
            if (found or ends_street) and not re.search(r"\d", town) and is_town(town):
                found["city"], parts[-1] = town, " ".join(street)
                return


POSTCODE = Kind(_parse_postcode, str)
COORDINATES = Kind(_parse_coordinates, str)
