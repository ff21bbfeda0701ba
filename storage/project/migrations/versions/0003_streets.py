"""The street map, its road times, and each site's time for parking."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("site", sa.Column("parking", sa.Integer))
    op.create_table(
        "streetmap",
        sa.Column("key", sa.String, primary_key=True),
        *(sa.Column(name, sa.String, nullable=False) for name in ("path", "digest")),
    )
    op.create_table(
        "roadtimes",
        sa.Column("key", sa.String, primary_key=True),
        sa.Column("transport", sa.String, nullable=False),
        *(sa.Column(name, sa.LargeBinary, nullable=False) for name in ("points", "access", "pairs", "seconds", "km")),
        *(sa.Column(name, sa.Float, nullable=False) for name in ("curve_scale", "curve_power")),
    )
