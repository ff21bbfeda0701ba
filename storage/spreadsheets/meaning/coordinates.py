"""Coordinates that contradict the town or the postcode in their own row."""

from core.travel.doubts import contradiction
from storage.errors import Question
from storage.spreadsheets.columns import SITES
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.places import PLACE_FIELDS
from storage.spreadsheets.rows import Row

_FAR_OFF = Question(
    "coordinates",
    "Some coordinates are far from their town or postcode. Which is right?",
    (
        ("keep", "The coordinates as they are"),
        ("mend", "Mend those that are swapped or have the wrong sign"),
        ("town", "The town or postcode"),
    ),
)


def check_coordinates(rows: list[Row], findings: Findings) -> None:
    for row in rows:
        values = row.values
        if None in (values.get("latitude"), values.get("longitude")) or values.get("located_by") not in (
            None,
            "coordinates",
        ):
            continue
        found = contradiction(
            SITES.record(values.get("name") or "", **{f: values[f] for f in PLACE_FIELDS if values.get(f) is not None})
        )
        if found is None:
            continue
        answer = findings.ask(
            row.at("latitude"),
            _FAR_OFF,
            "These coordinates are far from the town or postcode in their row. They are kept as they are.",
            "keep",
        )
        if answer == "town":
            values["latitude"] = values["longitude"] = None
        elif answer == "mend" and found.mended:
            values["latitude"], values["longitude"] = found.mended
