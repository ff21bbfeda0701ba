"""The diary, the days on which someone is employed, and when and by whom a visit was really made.

The rows of plan, itinerary and handedout stay, until `storage.project.earlier_plans` has written them into the diary.
"""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    for name in ("employed_from", "employed_until"):
        op.add_column("employee", sa.Column(name, sa.Date))
    op.add_column("visit", sa.Column("actual_date", sa.Date))
    op.add_column("visit", sa.Column("actual_employees", sa.JSON, nullable=False, server_default="[]"))

    def key() -> sa.Column[str]:
        return sa.Column("key", sa.String, primary_key=True)

    def content() -> sa.Column[bytes]:
        return sa.Column("content", sa.LargeBinary, nullable=False)

    op.create_table("page", key(), sa.Column("tab", sa.String, nullable=False), content())
    op.create_table("calendarday", key(), content())
    op.create_table("diaryindex", key(), content())
