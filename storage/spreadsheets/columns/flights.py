"""The columns of Hubs, Fares, Departures and Bookings."""

from core.model.wanted.transport import Booking, BookingKind, Departure, Fare, Hub, Vehicle
from storage.spreadsheets.columns.shared import AN_EMPLOYEE, LATITUDE, LONGITUDE, PERSON_WORDS
from storage.spreadsheets.sheet import Column, Sheet
from storage.spreadsheets.values.dates import DATE, FROM_MOMENT
from storage.spreadsheets.values.lists import DAYS_OF_WEEK
from storage.spreadsheets.values.numbers import AMOUNT, POSITIVE
from storage.spreadsheets.values.times import CLOCK, HOURS
from storage.spreadsheets.values.words import CODE, NAME, TEXT, YES_NO, choice_of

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

_LEAVES = "departs,departure,departure time,dep,depart,dep time"
_ARRIVES = "arrival,arrival time,arr,arrive,arr time"
_NUMBER = "flight,flight number,flight no,train,train number,no"

DEPARTURES = Sheet(
    "Departures",
    "departures",
    Departure,
    "departure",
    "timetable,flight schedule,flight times,trains",
    required=("origin", "destination", "leaves", "arrives"),
    columns=(
        Column("From", "origin", CODE, "A hub. A route that has rows here is travelled only by them.", "origin", True),
        Column("To", "destination", CODE, "A hub. The way back needs rows of its own.", "destination", True),
        Column("Leaves", "leaves", CLOCK, "On the clock of From.", _LEAVES, True),
        Column(
            "Arrives", "arrives", CLOCK, "On the clock of To. A night flight arrives the next morning.", _ARRIVES, True
        ),
        Column("Fare", "price", AMOUNT, "If it is empty, the route's fare holds.", "price,cost,airfare", True),
        Column("Number", "number", NAME, "Printed on itineraries.", _NUMBER, True),
        Column("Days", "weekdays", DAYS_OF_WEEK, "The weekdays on which it runs.", "runs on,operates,weekdays"),
        Column("Date", "day", DATE, "The only day on which it runs, in place of Days."),
        Column(
            "Mode",
            "vehicle",
            choice_of(Vehicle, fly=Vehicle.FLIGHT, rail=Vehicle.TRAIN),
            "A train counts as a flight does.",
        ),
    ),
)

BOOKINGS = Sheet(
    "Bookings",
    "bookings",
    Booking,
    "booking",
    "tickets,reservations",
    required=("employee",),
    columns=(
        Column(
            "Employee",
            "employee",
            AN_EMPLOYEE,
            "Whose it is.",
            f"name,who,traveller,traveler,passenger,{PERSON_WORDS}",
            True,
        ),
        Column(
            "Kind",
            "kind",
            choice_of(BookingKind, rail=BookingKind.TRAIN, rental_car=BookingKind.CAR),
            "What was bought.",
            "type,what",
            True,
        ),
        Column("From", "origin", CODE, "The hub where a flight or train leaves.", "origin", True),
        Column(
            "To",
            "destination",
            CODE,
            "The hub where it arrives. For a hotel, the site, its town or its hub.",
            "destination",
            True,
        ),
        Column(
            "Leaves",
            "leaves",
            FROM_MOMENT,
            "The date and the local time. For a hotel or a car, its first day.",
            f"{_LEAVES},check in",
            True,
        ),
        Column(
            "Arrives",
            "arrives",
            FROM_MOMENT,
            "The date and the local time. For a hotel or a car, the day it is given back.",
            f"{_ARRIVES},check out",
            True,
        ),
        Column("Number", "number", NAME, "Of the flight or train. It need not be in Departures.", _NUMBER, True),
        Column(
            "Fare",
            "price",
            AMOUNT,
            "The whole price. It counts even if the booking is not used.",
            "price,cost,total",
            True,
        ),
        Column(
            "Reference",
            "reference",
            TEXT,
            "Printed on the itinerary.",
            "booking reference,confirmation,pnr,ref,record locator",
            True,
        ),
        Column(
            "Address",
            "address",
            TEXT,
            "The name and address of a hotel or a rental desk. Printed on the itinerary.",
            "",
            True,
        ),
        Column("Cancelled", "is_cancelled", YES_NO, "Yes: this flight or train does not run, for anyone.", "canceled"),
        Column("Connection missed", "is_missed", YES_NO, "Yes: it runs, but this traveller needs another."),
    ),
)
