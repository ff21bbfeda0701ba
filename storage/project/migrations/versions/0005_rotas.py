"""Dated shifts, each employee's own costs, and visits that repeat."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for name in ("cost_per_hour", "cost_per_day"):
        op.add_column("employee", sa.Column(name, sa.Float, nullable=False, server_default="0"))
    op.add_column("employee", sa.Column("cost_per_distance", sa.Float))
    op.add_column("employee", sa.Column("min_time_per_week", sa.Integer, nullable=False, server_default="0"))
    op.add_column("visit", sa.Column("windows", sa.JSON, nullable=False, server_default="[]"))
    op.add_column("visit", sa.Column("repeat", sa.JSON, nullable=False, server_default="null"))
    op.add_column("visit", sa.Column("series", sa.String, nullable=False, server_default=""))
    op.add_column("visit", sa.Column("min_days_apart", sa.Integer))
    for name in ("repeat_from", "repeat_until"):
        op.add_column("visit", sa.Column(name, sa.Date))
    op.create_table(
        "datedshift",
        sa.Column("key", sa.String, primary_key=True),
        *(sa.Column(name, sa.String, nullable=False) for name in ("employee", "start", "end")),
        sa.Column("day", sa.Date, nullable=False),
        *(sa.Column(name, sa.Integer) for name in ("opens", "closes")),
    )
