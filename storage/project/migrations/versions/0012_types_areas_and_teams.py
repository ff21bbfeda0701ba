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
