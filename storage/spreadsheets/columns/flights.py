"""The columns of Hubs and Fares."""

from core.model.transport import Fare, Hub
from storage.spreadsheets.columns.shared import LATITUDE, LONGITUDE
from storage.spreadsheets.sheet import Column, Sheet
from storage.spreadsheets.values.numbers import AMOUNT, POSITIVE
from storage.spreadsheets.values.times import HOURS
from storage.spreadsheets.values.words import CODE, YES_NO

HUBS = Sheet(
    "Hubs",
    "hubs",
    Hub,
    "hub",
    "airports",
    required=("code",),
    columns=(
        Column("Hub", "code", CODE, "An IATA code, or any name with coordinates.", "airport,code,iata,iata code", True),
        LATITUDE,
        LONGITUDE,
        Column(
            "Rating",
            "rating",
            POSITIVE,
            "Airports with a higher rating are preferred as hubs: two rated 4 are as good a choice as one "
            "rated 2. If it is empty, 1.",
            "score",
            True,
        ),
        Column("Fixed", "fixed", YES_NO, "Yes: always a hub. No: never. If it is empty, Fieldweek chooses.", "", True),
    ),
)

FARES = Sheet(
    "Fares",
    "fares",
    Fare,
    "fare",
    "flights,airfares",
    required=("origin", "destination"),
    columns=(
        Column("From", "origin", CODE, "A hub.", "origin", True),
        Column(
            "To",
            "destination",
            CODE,
            "A hub. The row holds both ways, unless the reverse has its own.",
            "destination",
            True,
        ),
        Column("Fare", "price", AMOUNT, "One way. If it is empty, it is estimated.", "price,cost,airfare", True),
        Column(
            "Hours",
            "duration",
            HOURS,
            "Gate to gate, with the waiting. If it is empty, it is estimated.",
            "duration,flight time,time",
            True,
        ),
    ),
)
