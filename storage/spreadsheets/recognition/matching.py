"""Give each column of a sheet its field: by a known heading, else by the heading's words, else by its cells alone."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial

from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.columns import BOOKINGS, EMPLOYEES, SITES, VISITS
from storage.spreadsheets.recognition import cell_shapes as shapes
from storage.spreadsheets.recognition.cell_shapes import Cells
from storage.spreadsheets.recognition.column_rules import RULES
from storage.spreadsheets.recognition.heading_words import ideas_in
from storage.spreadsheets.recognition.vocabulary import FOREIGN
from storage.spreadsheets.roles import GROUPINGS, HOME_AIRPORT, OF_SITE, Role
from storage.spreadsheets.sheet import plain
from storage.spreadsheets.values.kind import cell_text

OWN_COLUMN = " (own column)"  # ends a heading that must not be taken for one of Fieldweek's
PLACING = ("address", "city", "postcode", "latitude", "place", "coordinates")
_TRAILER = re.compile(r"[(\[].*[)\]]\s*$|[\s_]+(in[\s_]+)?(h|hrs|hours|min|mins|minutes|seconds)\W*$", re.I)
# Where the cells of these do not fit, each is an error. To plan without the column would be a misreading.
_BINDING = ("date", "duration", "latitude", "longitude", "_start", "work_", "openings", "works_on", "needs", "priority")
_OF_OTHER_LETTERS = re.compile(r"initial|kürzel|monogram|user|login|alias|dept|department|team|grade", re.I)
_KNOWN_HEADING, _BY_WORDS, _AGAINST_ITS_CELLS = range(3)

Claim = tuple[int, int, int, int, str]  # how sure, two ranks within that, the column and the field
Sampler = Callable[[int], Cells]


def headings(grid: Grid, row: int) -> list[str]:
    return [cell_text(cell) for cell in grid.rows[row]] if 0 <= row < len(grid.rows) else []


def labels(grid: Grid, row: int) -> list[str]:
    """The headings, with those that are merged over several columns or stand under such a one told apart."""
    names = headings(grid, row)
    twice = {name for name in names if names.count(name) > 1} if grid.merged_across else ()
    for merged_row, left, right in grid.merged_across:
        for n in range(left, min(right + 1, len(names))):
            if merged_row == row and n > left and names[left]:
                names[n] = f"{names[left]} {n - left + 1}"
            elif merged_row == row - 1 and names[n] in twice:
                names[n] = f"{cell_text(grid.rows[merged_row][left])} {names[n]}"
    return names


def is_understood(role: Role, heading: str) -> bool:
    """Whether some cells under this heading would be read as one of Fieldweek's columns."""
    ideas = ideas_in(heading, role.title)
    by_words = bool(ideas.known or not ideas.unknown) and any(r.names(ideas) for r in RULES.get(role.title, ()))
    return by_words or any(plain(form) in role.meanings for form in (heading, _TRAILER.sub("", heading)))


def matched(role: Role, grid: Grid, heading_row: int) -> tuple[str, ...]:
    """For each column its field, or nothing."""
    names = _without_common_prefix(labels(grid, heading_row))
    cells = cache(partial(shapes.sample, grid, heading_row))
    fields = [""] * len(names)
    claims = [claim for column, name in enumerate(names) for claim in _claims(role, column, name, cells)]
    for *_, n, field in sorted(claims):
        if not fields[n] and field not in fields:
            fields[n] = field
    if any(fields) or len(names) < 4:
        _names_before_ids(role, names, fields)
        _merged_pairs(grid, heading_row, role, fields, cells)
        _by_cells_alone(role, names, fields, cells)
        _airports_by_cells(role, names, fields, cells)
        _range_beside_date(role, fields, cells)
        _codes_before_towns(role, names, fields, cells)
        _total_before_fare(role, names, fields, cells)
        _groupings(role, names, fields, cells)
    return tuple(fields)


def grouping_column(role: Role, field: str, names: Mapping[int, str], cells: Sampler) -> int | None:
    """The likeliest of these columns. Under another heading than Fieldweek's, its cells must be short words."""
    known = role.column[field].names
    ranked = sorted((known.index(plain(name)), n) for n, name in names.items() if plain(name) in known)
    return next((n for rank, n in ranked if not rank or shapes.are_labels(cells(n))), None)


def _groupings(role: Role, names: list[str], fields: list[str], cells: Sampler) -> None:
    """They take only the columns that are left. Areas under other headings wait until all sheets are known."""
    for field in (field for field in GROUPINGS if field in role.column):
        free = {n: name for n, name in enumerate(names) if not fields[n]}
        if field in ("area", "areas"):
            free = {n: name for n, name in free.items() if plain(name) == field}
        if (n := grouping_column(role, field, free, cells)) is not None:
            fields[n] = field


def _without_common_prefix(names: list[str]) -> list[str]:
    """A database puts its own mark, such as "tbl_", before most headings."""
    prefixes = Counter(found[0] for name in names if (found := re.match(r"[^\W_]+[_.]+(?=.)", name)))
    prefix, count = prefixes.most_common(1)[0] if prefixes else ("", 0)
    is_a_mark = count >= max(3, len(names) / 2) and not ideas_in(prefix).known
    return [name.removeprefix(prefix) for name in names] if is_a_mark else names


def _claims(role: Role, n: int, name: str, cells: Sampler) -> Iterator[Claim]:
    if not name or len(name) > 80 or name.endswith(OWN_COLUMN):
        return
    ideas = ideas_in(name, role.title)
    for detour, form in enumerate(dict.fromkeys((name, _TRAILER.sub("", name)))):
        for rank, field in role.meanings.get(plain(form), ()):
            if field in GROUPINGS:
                continue
            if detour and FOREIGN in ideas_in(name[len(form) :]).known:  # "Date (created)"
                continue
            if not _is_belied(role, field, rank, name, cells(n)):
                is_wordy_id = field == "id" and rank > 0 and not shapes.are_codes(cells(n))
                yield _KNOWN_HEADING + is_wordy_id, detour + is_wordy_id, rank, n, field
            elif rank == 0 or (any(part in field for part in _BINDING) and len(form) > 1):
                yield _AGAINST_ITS_CELLS, detour, rank, n, field
    for rank, rule in enumerate(RULES.get(role.title, ())):
        if rule.names(ideas) and (ideas.known or cells(n)) and rule.holds(ideas, cells(n)):
            is_fitting = shapes.fit(role.column[rule.field].kind, cells(n))
            if is_fitting or (rule.field in ("date", "duration", "kind") and rule.needs == rule.field):
                yield _BY_WORDS if is_fitting else _AGAINST_ITS_CELLS, ideas.unknown, rank, n, rule.field


def _is_belied(role: Role, field: str, rank: int, name: str, cells: Cells) -> bool:
    """Whether the cells say that a known heading means something else here."""
    if not shapes.fit(role.column[field].kind, cells):
        return True
    if role.sheet is EMPLOYEES and field in ("start", "end"):
        return shapes.are_times(cells)
    if role.sheet is VISITS and field == "id" and rank > 0 and "id" not in ideas_in(name).known:
        return not shapes.are_distinct(cells) and not shapes.are_codes(cells)  # "Job: boiler service"
    if role.sheet is BOOKINGS and field in ("leaves", "arrives") and rank > 0:
        return shapes.are_days(cells)  # "Departure" beside "Departure time"
    if field.endswith("address") and cells:
        return shapes.mostly(cells, lambda cell: "@" in cell_text(cell))
    return field.endswith("region") and shapes.are_statuses(cells)


def _names_before_ids(role: Role, names: list[str], fields: list[str]) -> None:
    """An id or a location names a record only where no column has its name."""
    key, prefix = ("site", OF_SITE) if role.sheet is VISITS else ("name", "")
    if prefix + "place" not in role.column and OF_SITE + "place" not in role.column:
        return
    if key not in fields:
        if prefix + "code" in fields and prefix + "last_name" not in fields:
            fields[fields.index(prefix + "code")] = key
        return
    n = fields.index(key)
    ideas = ideas_in(names[n]).known
    instead = prefix + ("code" if "id" in ideas else "place" if ideas == {"place"} else "")
    rules = [rule for rule in RULES[role.title] if rule.field == key]
    better = next(
        (
            m
            for rule in rules
            for m, name in enumerate(names)
            if not fields[m] and rule.names(ideas_in(name, role.title))
        ),
        None,
    )
    has_parts = prefix + "last_name" in fields or prefix + "first_name" in fields
    if instead in role.column and instead not in fields and (better is not None or has_parts):
        fields[n] = instead
        if better is not None:
            fields[better] = key


def _merged_pairs(grid: Grid, heading_row: int, role: Role, fields: list[str], cells: Sampler) -> None:
    """One heading over two columns: a first and a last name, or the two ends of a time."""
    pairs = {
        "name": ("first_name", "last_name"),
        "window": ("earliest_start", "latest_start"),
        "start": ("start", "end"),
        "hours": ("work_from", "work_to"),
    }
    for row, left, right in grid.merged_across:
        if row == heading_row and right == left + 1 < len(fields) and not fields[right] and cells(right):
            pair = pairs.get(fields[left], ())
            if pair and pair[1] in role.column and pair[1] not in fields:
                fields[left], fields[right] = pair


def _by_cells_alone(role: Role, names: list[str], fields: list[str], cells: Sampler) -> None:
    """Only for what a sheet cannot do without, and where one column alone could be it."""
    prefix = "" if role.sheet is SITES else OF_SITE
    if prefix + "place" not in role.column:
        return
    placing = [prefix + field for field in PLACING]
    if prefix + "place" in fields and sum(field in placing for field in fields) > 1:
        is_street = prefix + "address" not in fields and shapes.are_streets(cells(fields.index(prefix + "place")))
        if is_street:
            fields[fields.index(prefix + "place")] = prefix + "address"
    for field, test in (("coordinates", shapes.are_coordinates), ("address", shapes.are_streets)):
        if not set(placing) & set(fields) and not (role.sheet is EMPLOYEES and "start" in fields):
            free = (n for n, name in enumerate(names) if not fields[n] and not name.endswith(OWN_COLUMN))
            found = [n for n in free if FOREIGN not in ideas_in(names[n]).known and test(cells(n))]
            if len(found) == 1:
                fields[found[0]] = prefix + field


def _airports_by_cells(role: Role, names: list[str], fields: list[str], cells: Sampler) -> None:
    """Initials and departments also have three letters, so every cell must be an airport, and several differ."""
    if HOME_AIRPORT in role.column and HOME_AIRPORT not in fields:
        free = (n for n, name in enumerate(names) if not fields[n] and not name.endswith(OWN_COLUMN))
        free = (n for n in free if not _OF_OTHER_LETTERS.search(names[n]))
        found = [n for n in free if len(set(cells(n))) > 2 and all(shapes.are_airports([cell]) for cell in cells(n))]
        if len(found) == 1:
            fields[found[0]] = HOME_AIRPORT


def _range_beside_date(role: Role, fields: list[str], cells: Sampler) -> None:
    """Beside the visit's own date, a window that holds bare days is the range from which that date is chosen."""
    if role.sheet is VISITS and "date" in fields:
        for of_times, of_days in (("earliest_start", "earliest_date"), ("latest_start", "latest_date")):
            if of_times in fields and of_days not in fields and shapes.are_days(cells(fields.index(of_times))):
                fields[fields.index(of_times)] = of_days


def _codes_before_towns(role: Role, names: list[str], fields: list[str], cells: Sampler) -> None:
    """An agent's "Origin" may be a town, with the airport under "Origin code"."""
    for field in ("origin", "destination") if role.sheet is BOOKINGS else ():
        if field in fields and not shapes.are_airports(cells(n := fields.index(field))):
            free = (m for m in range(len(names)) if not fields[m] and shapes.are_airports(cells(m)))
            for m in free:
                if any(claim[-1] == field for claim in _claims(role, m, names[m], cells)):
                    fields[n], fields[m] = "", field
                    break


def _total_before_fare(role: Role, names: list[str], fields: list[str], cells: Sampler) -> None:
    """Beside a total, an agent's "Fare" is the price before taxes."""
    if role.sheet is not BOOKINGS or "price" not in fields:
        return
    ideas, n = [ideas_in(name, role.title).known for name in names], fields.index("price")
    totals = (m for m in range(len(names)) if not fields[m] and "total" in ideas[m])
    for m in totals if not ideas[n] & {"total", "leg"} else ():
        if any(claim[-1] == "price" for claim in _claims(role, m, names[m], cells)):
            fields[n], fields[m] = "", "price"
            return
