"""What a refresh changes, record by record."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from core.model.planning.problem import Problem
from core.model.wanted.extras import extra_headings
from core.model.wanted.names import full_name_of
from storage.spreadsheets.columns import BOOKINGS, LINKS, SHEETS, VISITS
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.sheet import EXTRA, Column

NEW, CHANGED, GONE, CLASH = "New", "Changed", "Gone", "Clash"


class Difference(NamedTuple):
    kind: str
    sheet: str
    key: str
    detail: str = ""


def shown_key(key: str) -> str:
    return key.replace("|", ", ").strip(", ")


def with_visits_named(differences: Iterable[Difference], before: Problem, after: Problem) -> Iterator[Difference]:
    """With what people call each visit in the place of its id, in links too."""
    visits = before.visit | after.visit
    links = {shown_key(link.key): link for link in (*before.links, *after.links)}
    for each in differences:
        if each.sheet == VISITS.title and each.key in visits:
            yield each._replace(key=full_name_of(visits[each.key]))
        elif each.sheet == LINKS.title and (link := links.get(shown_key(each.key))):
            first, second = (full_name_of(visits[end]) for end in (link.first, link.second))
            yield each._replace(key=f"{first}, {second}, {link.kind}")
        else:
            yield each


def _change(column: Column, old: Any, new: Any) -> str:
    was, now = (column.kind.text(column.value_in(record)) for record in (old, new))
    if was != now:
        return f'{column.heading} was "{was}", and is "{now}".'
    if column.follows_a_type(old) != column.follows_a_type(new) and old.type and new.type:
        return f"{column.heading} {'now follows' if column.follows_a_type(new) else 'no longer follows'} its type."
    return ""


def differences_between(before: Problem, after: Problem) -> Iterator[Difference]:
    for sheet in (*SHEETS, SETTINGS):
        old, new = (
            {"": problem.settings} if sheet is SETTINGS else {r.key: r for r in getattr(problem, sheet.collection)}
            for problem in (before, after)
        )
        for key, record in new.items():
            if key not in old:
                yield Difference(NEW, sheet.title, shown_key(key), getattr(record, "site", ""))
            elif record != old[key]:
                fields = (*sheet.column, *(EXTRA + heading for heading in extra_headings((old[key], record))))
                changes = (_change(sheet.column_of(field), old[key], record) for field in fields)
                yield Difference(CHANGED, sheet.title, shown_key(key), " ".join(filter(None, changes)))
        if sheet is BOOKINGS:  # one file may give up what another brought
            yield from (Difference(GONE, sheet.title, shown_key(k), "It is removed.") for k in old if k not in new)
    tables = {table.key: table for table in before.travel_tables}
    for table in after.travel_tables:
        if tables.get(table.key) != table:
            yield Difference(CHANGED if table.key in tables else NEW, "Travel tables", shown_key(table.key))
