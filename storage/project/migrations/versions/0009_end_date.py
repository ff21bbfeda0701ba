"""The day on which a visit really ended."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("visit", sa.Column("actual_end_date", sa.Date))
