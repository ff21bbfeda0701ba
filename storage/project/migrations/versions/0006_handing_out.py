"""Addresses for e-mail, actual times, what customers were told, and what calendars were given."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    for table in ("employee", "site"):
        op.add_column(table, sa.Column("email", sa.String, nullable=False, server_default=""))
    for name in ("actual_start", "actual_end"):
        op.add_column("visit", sa.Column(name, sa.Integer))
    for name in ("told_from", "told_until"):
        op.add_column("visit", sa.Column(name, sa.DateTime))
    op.create_table(
        "handedout", sa.Column("key", sa.String, primary_key=True), sa.Column("events", sa.JSON, nullable=False)
    )
