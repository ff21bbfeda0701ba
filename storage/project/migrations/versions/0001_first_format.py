"""The first format."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "employee",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("start", sa.String, nullable=False),
        sa.Column("end", sa.String, nullable=False),
        sa.Column("skills", sa.JSON, nullable=False),
        sa.Column("works_on", sa.JSON, nullable=False),
        sa.Column("work_from", sa.Integer, nullable=False),
        sa.Column("work_to", sa.Integer, nullable=False),
        sa.Column("travel_from", sa.Integer),
        sa.Column("travel_until", sa.Integer),
        sa.Column("overtime", sa.Integer, nullable=False),
        sa.Column("break_length", sa.Integer, nullable=False),
        sa.Column("break_from", sa.Integer),
        sa.Column("break_until", sa.Integer),
        sa.Column("max_time_per_day", sa.Integer),
        sa.Column("max_time_per_week", sa.Integer),
        sa.Column("max_visits_per_week", sa.Integer),
        sa.Column("max_visits_per_day", sa.Integer),
        sa.Column("min_visits_per_day", sa.Integer, nullable=False),
        sa.Column("max_flights", sa.Integer, nullable=False),
        sa.Column("max_nights", sa.Integer, nullable=False),
        sa.Column("weekly_fee", sa.Float, nullable=False),
        sa.Column("capacity", sa.Float),
        sa.Column("transport", sa.String, nullable=False),
        sa.Column("pace", sa.Float, nullable=False),
        sa.Column("licensed_in", sa.JSON, nullable=False),
        sa.Column("crew", sa.String, nullable=False),
        sa.Column("apart_from", sa.JSON, nullable=False),
    )
    op.create_table(
        "site",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("address", sa.String, nullable=False),
        sa.Column("city", sa.String, nullable=False),
        sa.Column("region", sa.String, nullable=False),
        sa.Column("postcode", sa.String, nullable=False),
        sa.Column("country", sa.String, nullable=False),
        sa.Column("latitude", sa.Float),
        sa.Column("longitude", sa.Float),
        sa.Column("located_by", sa.String, nullable=False),
        sa.Column("openings", sa.JSON, nullable=False),
        sa.Column("closed_on", sa.JSON, nullable=False),
        sa.Column("preferred", sa.JSON, nullable=False),
        sa.Column("not_allowed", sa.JSON, nullable=False),
        sa.Column("hub", sa.String, nullable=False),
        sa.Column("contact", sa.String, nullable=False),
        sa.Column("phone", sa.String, nullable=False),
        sa.Column("notes", sa.String, nullable=False),
        sa.Column("customer_class", sa.String, nullable=False),
        sa.Column("visits_per_month", sa.Integer),
        sa.Column("visits_per_year", sa.Float),
        sa.Column("last_visit", sa.Date),
        sa.Column("duration", sa.Integer),
        sa.Column("needs", sa.JSON, nullable=False),
        sa.Column("call_outs_per_year", sa.Float),
        sa.Column("call_out_duration", sa.Integer),
        sa.Column("employee", sa.String, nullable=False),
        sa.Column("keep", sa.Boolean, nullable=False),
        sa.Column("depot", sa.String, nullable=False),
        sa.Column("cluster", sa.String, nullable=False),
    )
    op.create_table(
        "visit",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("id", sa.String, nullable=False),
        sa.Column("site", sa.String, nullable=False),
        sa.Column("duration", sa.Integer, nullable=False),
        sa.Column("needs", sa.JSON, nullable=False),
        sa.Column("people", sa.Integer),
        sa.Column("priority", sa.Integer, nullable=False),
        sa.Column("date", sa.Date),
        sa.Column("earliest_date", sa.Date),
        sa.Column("latest_date", sa.Date),
        sa.Column("due_date", sa.Date),
        sa.Column("earliest_start", sa.Integer),
        sa.Column("latest_start", sa.Integer),
        sa.Column("may_be_late", sa.Boolean, nullable=False),
        sa.Column("employees", sa.JSON, nullable=False),
        sa.Column("load", sa.Float, nullable=False),
        sa.Column("notes", sa.String, nullable=False),
        sa.Column("status", sa.String, nullable=False),
    )
    op.create_table(
        "link",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("first", sa.String, nullable=False),
        sa.Column("second", sa.String, nullable=False),
        sa.Column("kind", sa.String, nullable=False),
        sa.Column("min_gap", sa.Integer, nullable=False),
        sa.Column("max_gap", sa.Integer),
        sa.Column("same_employee", sa.Boolean),
    )
    op.create_table(
        "timeoff",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("start", sa.DateTime, nullable=False),
        sa.Column("end", sa.DateTime, nullable=False),
        sa.Column("employee", sa.String, nullable=False),
    )
    op.create_table(
        "hub",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("code", sa.String, nullable=False),
        sa.Column("latitude", sa.Float),
        sa.Column("longitude", sa.Float),
        sa.Column("rating", sa.Float),
        sa.Column("fixed", sa.Boolean),
    )
    op.create_table(
        "fare",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("origin", sa.String, nullable=False),
        sa.Column("destination", sa.String, nullable=False),
        sa.Column("price", sa.Float),
        sa.Column("duration", sa.Integer),
    )
    op.create_table(
        "traveltable",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("measure", sa.String, nullable=False),
        sa.Column("transport", sa.String, nullable=False),
        sa.Column("sites", sa.JSON, nullable=False),
        sa.Column("cells", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "setting",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("value", sa.JSON, nullable=False),
    )
    op.create_table(
        "plan",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("first_day", sa.Date, nullable=False),
        sa.Column("is_published", sa.Boolean, nullable=False),
        sa.Column("summary", sa.JSON, nullable=False),
    )
    op.create_table(
        "itinerary",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("plan", sa.String, nullable=False),
        sa.Column("employee", sa.String, nullable=False),
        sa.Column("steps", sa.JSON, nullable=False),
    )
    op.create_index("ix_itinerary_plan", "itinerary", ["plan"])
    op.create_table(
        "scenario",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("changes", sa.JSON, nullable=False),
    )
    op.create_table(
        "layout",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("role", sa.String, nullable=False),
        sa.Column("columns", sa.JSON, nullable=False),
    )
