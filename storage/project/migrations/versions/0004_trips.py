"""Timetables and bookings, each employee's rest and days of travel, and each site's hotel rate."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("site", sa.Column("cost_per_night", sa.Float))
    op.add_column("employee", sa.Column("min_rest", sa.Integer, nullable=False, server_default="0"))
    op.add_column("employee", sa.Column("max_driving_per_day", sa.Integer))
    op.add_column("employee", sa.Column("travels_on", sa.JSON, nullable=False, server_default="[]"))
    op.create_table(
        "departure",
        sa.Column("key", sa.String, primary_key=True),
        *(sa.Column(name, sa.String, nullable=False) for name in ("origin", "destination", "number", "vehicle")),
        *(sa.Column(name, sa.Integer, nullable=False) for name in ("leaves", "arrives")),
        sa.Column("price", sa.Float),
        sa.Column("weekdays", sa.JSON, nullable=False),
        sa.Column("day", sa.Date),
    )
    texts = "employee", "kind", "origin", "destination", "number", "reference", "address"
    op.create_table(
        "booking",
        sa.Column("key", sa.String, primary_key=True),
        *(sa.Column(name, sa.String, nullable=False) for name in texts),
        *(sa.Column(name, sa.DateTime) for name in ("leaves", "arrives")),
        sa.Column("price", sa.Float),
        sa.Column("is_cancelled", sa.Boolean, nullable=False),
    )
