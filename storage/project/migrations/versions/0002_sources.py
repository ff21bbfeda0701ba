"""Ids and the office's own columns, the files that a project was fed, and rows that were set aside."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    for table in ("employee", "site"):
        op.add_column(table, sa.Column("code", sa.String, nullable=False, server_default=""))
    for table in ("employee", "site", "visit"):
        op.add_column(table, sa.Column("extras", sa.JSON, nullable=False, server_default="[]"))
    for table in ("source", "setaside"):
        op.create_table(
            table, sa.Column("key", sa.String, primary_key=True), sa.Column("content", sa.JSON, nullable=False)
        )
