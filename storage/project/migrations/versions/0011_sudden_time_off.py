"""Time off that began without warning, within which its employee goes home."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column("timeoff", sa.Column("is_sudden", sa.Boolean, nullable=False, server_default="0"))
