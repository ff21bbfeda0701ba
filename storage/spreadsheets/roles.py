"""The parts that a sheet can play in an import, and the headings that each understands."""

from dataclasses import dataclass, replace
from functools import cached_property

from storage.spreadsheets.columns import ADDRESS_COLUMNS, EMPLOYEES, SHEETS, SITES, VISITS
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.sheet import Column, Sheet, plain
from storage.spreadsheets.values.numbers import number
from storage.spreadsheets.values.words import NAME, TEXT

OF_SITE = "site."  # begins the field of a site's column that another sheet carries
SKILL = "skill."  # begins the field of a skills matrix's column
COUNT = "count"
_MOST_VISITS_IN_A_ROW = 1000
_CARRIED = ("openings", "closed_on", "preferred", "not_allowed", "hub", "contact", "phone")


@dataclass(frozen=True)
class Role:
    title: str
    names: tuple[str, ...]
    columns: tuple[Column, ...]
    required: tuple[str, ...]
    sheet: Sheet | None = None

    @cached_property
    def column(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns}

    @cached_property
    def meanings(self) -> dict[str, list[tuple[int, str]]]:
        """For each plain heading, the fields that it may mean, with how far down their synonyms."""
        found: dict[str, list[tuple[int, str]]] = {}
        for column in self.columns:
            for rank, name in enumerate(column.names):
                found.setdefault(name, []).append((rank, column.field))
        return found


def _of_site(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, field=OF_SITE + column.field) for column in columns)


def _count(synonyms: str) -> Column:
    kind = number(0, _MOST_VISITS_IN_A_ROW, is_whole=True)
    return Column(
        "Number of visits",
        COUNT,
        kind,
        "So many visits alike.",
        f"visits,visits this week,visit count,visits needed,no of visits{synonyms}",
    )


_EXTRA = {
    EMPLOYEES.title: _of_site(*ADDRESS_COLUMNS),
    SITES.title: (_count(""),),
    VISITS.title: (
        _count(",count,quantity,qty"),
        *_of_site(*ADDRESS_COLUMNS, *(SITES.column[field] for field in _CARRIED)),
        *_of_site(replace(SITES.column["notes"], heading="Site notes", synonyms="access notes")),
    ),
}
SETTINGS_ROLE = Role(
    SETTINGS.title,
    tuple(SETTINGS.names),
    (Column("Setting", "setting", NAME, "", "key,option,parameter,name"), Column("Value", "value", TEXT, "")),
    ("setting", "value"),
)
SKILLS_ROLE = Role(
    "Skills",
    tuple(map(plain, ("Skills", "Skills matrix", "Skill matrix", "Qualifications", "Competencies"))),
    (
        EMPLOYEES.column["name"],
        Column("Skill", "skill", NAME, "One skill a row."),
        Column("Level", "level", number(0, is_whole=True), "The skill's level."),
    ),
    ("name",),
)
TRAVEL_ROLE = Role("Travel table", (), (), ())
ROLES = {
    role.title: role
    for role in (
        *(Role(s.title, tuple(s.names), s.columns + _EXTRA.get(s.title, ()), s.required, s) for s in SHEETS),
        SETTINGS_ROLE,
        SKILLS_ROLE,
        TRAVEL_ROLE,
    )
}
