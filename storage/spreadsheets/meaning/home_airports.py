"""An employee's home airport, which becomes the Hub of the site where their days start."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from core.model.planning.problem import Problem
from core.model.wanted.site import Precision, Site
from core.travel.airports import airport
from core.travel.estimate import great_circle_km
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.places import PLACE_FIELDS, home_of
from storage.spreadsheets.roles import HOME_AIRPORT
from storage.spreadsheets.rows import Row
from storage.spreadsheets.spelling import Spelling
from storage.spreadsheets.values.airports import airport_named, code_in
from storage.spreadsheets.values.kind import NOTHING

_FAR_FROM_HOME_KM = 400
_WRITTEN_PLACE = ("address", "city", "postcode")


def homes_with_airports(
    employees: list[Row], sites: list[Row], base: Problem, spelling: Spelling, findings: Findings
) -> list[Row]:
    """Rows that give the homes their hubs. A Start that people leave from different airports is split."""
    flyers: dict[str, list[tuple[Row, str]]] = defaultdict(list)  # by Start, each with its airport
    latest = {row.values.get("name"): row for row in employees if HOME_AIRPORT in row.values}
    for row in employees:
        text, name = row.values.pop(HOME_AIRPORT, None), row.values.get("name")
        if text and name and latest[name] is row and (code := _code(row, text, spelling, findings)):
            start = _start_of(name, employees, base)
            if not start:
                start = row.values["start"] = home_of(name)
                spelling.learn("sites", [start])
            if spelling.knows("sites", start):  # an unknown Start is reported as such
                flyers[start].append((row, code))
    homes = []
    for start, people in flyers.items():
        stated = {f: v for row in sites if row.values.get("name") == start for f, v in row.values.items() if v}
        place, is_in_table = _place(base.site.get(start), stated), any(start in t.index for t in base.travel_tables)
        hub = stated.get("hub") or _shared_hub(start, people, base)
        for row, code in people:
            values: dict[str, Any] = {"name": start, "hub": code}
            if not place and not is_in_table and start == home_of(row.values["name"]):
                values |= _at_airport(row, code, findings)
            elif code != hub and not place:
                message = f"{code} is not used: {start} has another airport, and no address to make a second site from."
                findings.note(row.at(HOME_AIRPORT), message)
                continue
            elif code != hub:
                values |= place | {"name": f"{start} via {code}"}
                row.values["start"] = values["name"]
                message = (
                    f"Not everyone flies from {code} who starts at {start}, so {row.values['name']} starts at a copy "
                    f'of it, "{values["name"]}".'
                )
                findings.note(row.at(HOME_AIRPORT), message)
            homes.append(Row(row.where, values, dict.fromkeys(values, row.headings[HOME_AIRPORT]), row.is_sound))
    return homes


def _code(row: Row, text: str, spelling: Spelling, findings: Findings) -> str:
    if text.casefold() in NOTHING and not (text.isupper() and airport(text)):
        return ""
    if spelling.knows("hubs", text):
        return spelling.of("hubs", text)
    if (code := code_in(text)) and (airport(code) or spelling.knows("hubs", code)):
        return code
    if not code and (code := airport_named(text)):
        findings.note(row.at(HOME_AIRPORT), f'"{text}" is read as the airport {code}.')
        return code
    message = f'"{text}" is not the code of an airport that Fieldweek knows, so it chooses the airport itself.'
    findings.note(row.at(HOME_AIRPORT), message)
    return ""


def _start_of(name: str, employees: list[Row], base: Problem) -> str:
    stated = [row.values["start"] for row in employees if row.values.get("name") == name and "start" in row.values]
    return (stated[-1] or "") if stated else base.employee[name].start if name in base.employee else ""


def _place(site: Site | None, stated: Mapping[str, Any]) -> dict[str, Any]:
    """Where a site is, as the import says or else the project. Empty for one that is only at its airport."""
    if any(field in stated for field in (*_WRITTEN_PLACE, "latitude")):
        return {field: stated[field] for field in PLACE_FIELDS if field in stated}
    if site and (any(getattr(site, f) for f in _WRITTEN_PLACE) or (site.point and site.located_by is Precision.GIVEN)):
        return {field: value for field in (*PLACE_FIELDS, "located_by") if (value := getattr(site, field))}
    return {}


def _shared_hub(start: str, people: list[tuple[Row, str]], base: Problem) -> str:
    """The hub of the site itself: the one that it has while anyone relies on it, else the one that all agree on."""
    names, codes = {row.values["name"] for row, _ in people}, {code for _, code in people}
    hub = base.site[start].hub if start in base.site else ""
    has_others = any(employee.start == start and employee.name not in names for employee in base.employees)
    return hub if hub and (has_others or hub in codes) else codes.pop() if len(codes) == 1 else ""


def _at_airport(row: Row, code: str, findings: Findings) -> dict[str, Any]:
    if not (found := airport(code)):
        return {}
    findings.note(row.at(HOME_AIRPORT), "This employee has no other place, so their home is at the airport.", "home")
    # As with a town's centre, these coordinates give way to an address that comes later.
    return {"latitude": found.point[0], "longitude": found.point[1], "located_by": Precision.TOWN}


def note_doubtful_airports(homes: Iterable[Row], sites: Mapping[str, Site], findings: Findings) -> None:
    """A slip in a code is often the code of another airport."""
    for row in homes:
        site, found = sites.get(row.values["name"]), airport(row.values["hub"])
        if site and site.point and found and (km := great_circle_km(site.point, found.point)) > _FAR_FROM_HOME_KM:
            message = f"{found.code} is {found.name}, {km:,.0f} km from {site.name}. Is that the right airport?"
            findings.note(row.at("hub"), message)
        elif found and not found.is_scheduled:
            message = (
                f"{found.code} is {found.name}, which is not known to have scheduled flights. It is used as given."
            )
            findings.note(row.at("hub"), message)
