"""Who the customer was told would come."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("visit", sa.Column("told_employees", sa.JSON, nullable=False, server_default="[]"))
