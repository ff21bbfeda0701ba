"""The site that a row describes: its name from its parts, and its place from however many cells hold it."""

import re
from collections.abc import Callable
from typing import Any

from core.travel.gazetteer import towns_named
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.recognition.heading_words import ideas_in
from storage.spreadsheets.recognition.matching import PLACING
from storage.spreadsheets.roles import OF_SITE
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.addresses import STREET_SHAPE, place_in
from storage.spreadsheets.values.kind import NOTHING, BadValueError

PLACE_FIELDS = ("address", "city", "region", "postcode", "country", "latitude", "longitude")


def join_name(row: Row, field: str, prefix: str = "") -> str | None:
    """A first and a last name become one. Returns that if the row has a name already."""
    parts = [prefix + part for part in ("first_name", "last_name") if prefix + part in row.values]
    if not parts:
        return None
    name, given = " ".join(filter(None, map(row.values.pop, parts))) or None, row.values.get(field)
    row.headings.setdefault(field, row.headings[parts[0]])
    if given and name and parts == [prefix + "last_name"] and name not in given:  # "Name" beside "Surname"
        row.values[field] = f"{given} {name}"
    elif given and name and parts == [prefix + "first_name"] and _is_surname(row, field, name):
        row.values[field] = f"{name} {given}"
    elif given:
        return name if name != given else None
    else:
        row.values[field] = name
    return None


def _is_surname(row: Row, field: str, first_name: str) -> bool:
    """As is "Name" beside "Vorname", or "Nom" beside "Prénom"."""
    return ideas_in(row.headings[field]).known == {"name"} and first_name not in row.values[field].split()


def home_of(employee: str) -> str:
    return f"{employee}'s home"


def gather_place(site: Row, findings: Findings) -> str:
    """Leaves only a site's own fields. Returns the address on one line, as the row gave it."""
    values = site.values
    for field in (*PLACE_FIELDS, "address_2", "address_3", "place"):
        if isinstance(values.get(field), str) and values[field].casefold() in NOTHING and len(values[field]) != 2:
            values[field] = None
    if "coordinates" in values and ((point := values.pop("coordinates")) or "latitude" not in values):
        values["latitude"], values["longitude"] = point or (None, None)
    street = " ".join(
        filter(None, (values[part] for part in values if part in ("house", "address")))
    )  # in the file's order
    values.pop("house", None)
    if lines := [line for line in (street, values.pop("address_2", None), values.pop("address_3", None)) if line]:
        values["address"] = ", ".join(lines)
    place = values.pop("place", None)
    line = ", ".join(filter(None, (values.get("address"), place, values.get("city"), values.get("postcode"))))
    try:
        if place:
            _add_place(site, place, findings)
        split_address(values)
    except BadValueError as error:
        findings.error(site.at("place" if place else "address"), str(error))
    return line


def split_address(values: dict[str, Any]) -> None:
    """A town, a postcode or coordinates that stand in another cell go to their own fields."""
    city, postcode = values.get("city") or "", values.get("postcode") or ""
    if (
        re.search(r"\d{4}|\d[A-Z]{2}$", city)
        and not postcode
        and (found := place_in(city))
        and not found.get("address")
    ):
        values["city"] = None
        values |= {field: value for field, value in found.items() if value and not values.get(field)}
    elif values.get("address") and not city and values.get("latitude") is None:
        found = place_in(values["address"])
        if found and (not postcode or (found.get("city") and not postcode[:3].isdigit())):
            values["address"] = None
            values |= {field: value for field, value in found.items() if value != "" and not values.get(field)}


def _add_place(site: Row, place: str, findings: Findings) -> None:
    values, found = site.values, place_in(place)
    if not found:
        found = {"address" if re.search(r"\d", place) or values.get("city") else "city": place}
    for field, value in found.items():
        if value != "" and values.get(field) is None:
            values[field] = value
        elif value not in ("", values.get(field)):
            findings.note(site.at("place"), f'"{value}" is not used: another column gives the {field}.', "place")


def own_site(row: Row, findings: Findings) -> None:
    """For a row of the Sites sheet."""
    if (contact := join_name(row, "name")) and not row.values.get("contact"):
        row.values["contact"] = contact
    line = gather_place(row, findings)
    if not row.values.get("name"):
        has_no_names = "name" not in row.headings
        row.values["name"] = row.values.get("code") or (has_no_names and (line or _coordinates(row.values))) or None


def carried_site(row: Row, name_field: str, findings: Findings, made_up_name: str = "") -> Row | None:
    """Take the site's columns out of another sheet's row. Empty cells there say nothing."""
    if contact := join_name(row, name_field, OF_SITE):
        row.values[OF_SITE + "contact"] = row.values.get(OF_SITE + "contact") or contact
    carried = [field for field in row.values if field.startswith(OF_SITE)]
    values = {field.removeprefix(OF_SITE): value for field in carried if (value := row.values.pop(field)) is not None}
    if not values:
        return None
    headings = {field.removeprefix(OF_SITE): heading for field, heading in row.headings.items() if field in carried}
    site = Row(row.where, values, headings | {"name": row.headings.get(name_field, "")}, row.is_sound)
    line = gather_place(site, findings)
    name = row.values.get(name_field) or made_up_name or line or _coordinates(values) or values.get("code")
    if not name:
        return None
    row.values[name_field] = name
    site.values = {field: value for field, value in values.items() if value is not None} | {"name": name}
    return site


def _coordinates(values: dict[str, Any]) -> str:
    return "" if values.get("latitude") is None else f"{values['latitude']}, {values.get('longitude')}"


def site_in_name(row: Row, field: str, is_known: Callable[[str], bool], findings: Findings) -> Row | None:
    """A site that is not known, and whose name is itself an address, coordinates or a town.

    Where the row's cells for its place are merely empty, it is a site without one, and is told so.
    """
    name = row.values.get(field)
    if not name or is_known(name):
        return None
    try:
        found = place_in(name)
    except BadValueError:
        return None
    # One word may as well be a slip in a customer's name, so the heading must speak of a place.
    is_bare = not ("postcode" in found or "latitude" in found or "region" in found or STREET_SHAPE.search(name))
    if not found or (is_bare and ("site" in ideas_in(row.headings.get(field, "")).known or not towns_named(name))):
        could_be_placed = field == "site" and any(OF_SITE + part in row.headings for part in PLACING)
        return (
            Row(row.where, {"name": name}, {"name": row.headings.get(field, "")})
            if could_be_placed and row.is_sound
            else None
        )
    findings.note(row.at(field), f'There is no site "{name}" yet, so it is read as a place.', "named place")
    values = {part: value for part, value in found.items() if value != ""}
    return Row(row.where, values | {"name": name}, dict.fromkeys((*values, "name"), row.headings.get(field, "")))
