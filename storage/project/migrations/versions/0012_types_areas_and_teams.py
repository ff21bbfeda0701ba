"""Visit types, areas, teams, the time between a site's visits, and its wishes."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    for table, name in (("visit", "type"), ("site", "area"), ("employee", "team")):
        op.add_column(table, sa.Column(name, sa.String, nullable=False, server_default=""))
    for table, name in (("site", "wishes"), ("employee", "areas")):
        op.add_column(table, sa.Column(name, sa.JSON, nullable=False, server_default="[]"))
    op.add_column("site", sa.Column("min_time_between_visits", sa.Integer))
    op.add_column("visit", sa.Column("given", sa.JSON, nullable=False, server_default="null"))
    op.create_table(
        "visittype",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("needs", sa.JSON, nullable=False),
        *(sa.Column(name, sa.Integer) for name in ("duration", "people", "priority", "earliest_start", "latest_start")),
    )
