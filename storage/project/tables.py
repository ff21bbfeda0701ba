"""The project file's tables. A change here needs a migration."""

from dataclasses import fields
from datetime import date, datetime
from enum import StrEnum
from types import NoneType, UnionType
from typing import Any, get_args

from pydantic import create_model
from sqlalchemy import JSON, DateTime
from sqlmodel import Field, SQLModel

from core.model.wanted.employee import Employee, TimeOff
from core.model.wanted.extras import DERIVED
from core.model.wanted.roads import RoadTimes, StreetMap
from core.model.wanted.rota import DatedShift
from core.model.wanted.site import Site
from core.model.wanted.transport import Booking, Departure, Fare, Hub, TravelTable
from core.model.wanted.visit import Link, Visit
from core.model.wanted.visit_type import VisitType

_PLAIN = str, int, float, bool, bytes, date


def _column(annotation: Any) -> tuple[Any, Any]:
    """Numbers, dates and text are columns of their own type, choices are text, and lists are JSON."""
    options = get_args(annotation) if isinstance(annotation, UnionType) else (annotation,)
    (kind,) = (option for option in options if option is not NoneType)
    if kind in _PLAIN:
        return annotation, Field()
    if kind is datetime:
        return annotation, Field(sa_type=DateTime)
    if isinstance(kind, type) and issubclass(kind, StrEnum):
        return str, Field()
    return (Any, Field(sa_type=JSON)) if NoneType in options else (list[Any], Field(sa_type=JSON))


def _table_of(record: type) -> type[SQLModel]:
    """A table with a column for each field of a record of the model, so that the two cannot differ."""
    columns: dict[str, Any] = {field.name: _column(field.type) for field in fields(record) if field.metadata != DERIVED}
    key = str, Field(primary_key=True)
    return create_model(record.__name__, __base__=SQLModel, __cls_kwargs__={"table": True}, key=key, **columns)


RECORDS: dict[str, type] = {
    "employees": Employee,
    "sites": Site,
    "visits": Visit,
    "links": Link,
    "time_off": TimeOff,
    "hubs": Hub,
    "fares": Fare,
    "travel_tables": TravelTable,
    "street_maps": StreetMap,
    "road_times": RoadTimes,
    "departures": Departure,
    "bookings": Booking,
    "shifts": DatedShift,
    "visit_types": VisitType,
}
TABLES = {collection: _table_of(record) for collection, record in RECORDS.items()}


class Setting(SQLModel, table=True):
    key: str = Field(primary_key=True)
    value: Any = Field(sa_type=JSON)


class PageRow(SQLModel, table=True):
    __tablename__ = "page"
    key: str = Field(primary_key=True)  # its day
    tab: str  # JSON
    content: bytes  # compressed JSON, as below


class CalendarDay(SQLModel, table=True):
    key: str = Field(primary_key=True)  # its day
    content: bytes


class DiaryIndex(SQLModel, table=True):
    key: str = Field(primary_key=True)  # a field of the Diary
    content: bytes


class PlanRow(SQLModel, table=True):
    """This, `ItineraryRow` and `HandedOut` are how formats up to 0007 kept plans. They are empty after an upgrade."""

    __tablename__ = "plan"
    key: str = Field(primary_key=True)
    first_day: date
    is_published: bool
    summary: dict[str, Any] = Field(sa_type=JSON)  # all but the steps


class ItineraryRow(SQLModel, table=True):
    __tablename__ = "itinerary"
    key: str = Field(primary_key=True)
    plan: str = Field(index=True)
    employee: str
    steps: list[Any] = Field(sa_type=JSON)


class ScenarioRow(SQLModel, table=True):
    __tablename__ = "scenario"
    key: str = Field(primary_key=True)  # its place in the list
    name: str
    changes: list[Any] = Field(sa_type=JSON)


class LayoutRow(SQLModel, table=True):
    """How the user once corrected the reading of a sheet with certain headings."""

    __tablename__ = "layout"
    key: str = Field(primary_key=True)
    role: str
    columns: list[Any] = Field(sa_type=JSON)


class SourceRow(SQLModel, table=True):
    __tablename__ = "source"
    key: str = Field(primary_key=True)  # its place in the list
    content: dict[str, Any] = Field(sa_type=JSON)


class SetAside(SQLModel, table=True):
    key: str = Field(primary_key=True)  # its place in the list
    content: dict[str, Any] = Field(sa_type=JSON)


class HandedOut(SQLModel, table=True):
    key: str = Field(primary_key=True)  # the plan's first day
    events: list[Any] = Field(sa_type=JSON)
