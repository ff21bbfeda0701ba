"""How late each employee stays for a visit that is booked for the evening, and which connections are missed."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("employee", sa.Column("evenings_until", sa.Integer))
    op.add_column("booking", sa.Column("is_missed", sa.Boolean, nullable=False, server_default=sa.false()))
