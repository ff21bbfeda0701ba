"""Travel times and distances, as square tables or as lists of pairs."""

import re
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from core.model.wanted.employee import Transport
from core.model.wanted.settings import KM_PER_MILE
from core.model.wanted.transport import Measure, TravelTable
from core.model.words import folded
from storage.errors import Remark, Where
from storage.spreadsheets.cells.grid import Broken, Cell, Grid, size_complaint
from storage.spreadsheets.values.kind import BadValueError, Conventions, cell_text
from storage.spreadsheets.values.numbers import AMOUNT
from storage.spreadsheets.values.times import parse_length
from storage.spreadsheets.values.words import parse_name

_UNITS = {
    **dict.fromkeys(("seconds", "secs"), (Measure.SECONDS, 1.0)),
    **dict.fromkeys(("minutes", "mins", "min"), (Measure.SECONDS, 60.0)),
    **dict.fromkeys(("km", "kilometres", "kilometers"), (Measure.KM, 1.0)),
    "miles": (Measure.KM, KM_PER_MILE),
}
_TITLE = re.compile(
    rf"(?:travel|driving|drive|distances?)(?:times?|distances?)?(?:in)?({'|'.join(_UNITS)})(?:by)?({'|'.join(Transport)})?"
)
_LARGEST = 10_000_000


class TableTitle(NamedTuple):
    measure: Measure
    unit: float
    transport: Transport


def table_title(title: str) -> TableTitle | None:
    match = _TITLE.search(re.sub("[^a-z]", "", title.lower()))
    return TableTitle(*_UNITS[match[1]], Transport(match[2] or "car")) if match else None


def title_of(table: TravelTable) -> str:
    return f"Travel {table.measure}" + ("" if table.transport is Transport.CAR else f" {table.transport}")


def read_table(grid: Grid, heading_row: int, conventions: Conventions, errors: list[Remark]) -> TravelTable | None:
    title, where = table_title(grid.title), Where(grid.file, grid.sheet)
    if title is None:
        errors.append(Remark(where, "Call it Travel minutes, Travel seconds, Travel km or Travel miles."))
        return None
    body = [(n, row) for n, row in enumerate(grid.rows[heading_row + 1 :], heading_row + 2) if any(row) or 0 in row]
    if not body:
        return None
    left = min(next(n for n, cell in enumerate(row) if cell != "") for _, row in body)
    targets = [parse_name(cell) for cell in grid.rows[heading_row][left + 1 :]]
    origins = [parse_name(row[left]) for _, row in body]
    for names in (targets, origins):
        errors += [
            Remark(where, f'"{name}" is there {count} times.')
            for name, count in Counter(map(folded, names)).items()
            if name and count > 1
        ]
    sites = {folded(name): name for name in (*origins, *targets) if name}
    index = {key: n for n, key in enumerate(sorted(sites))}
    values = np.full((len(index) + 1, len(index) + 1), np.nan)  # the last takes cells without a name
    columns = np.array([index.get(folded(name), -1) for name in targets], int)
    for (number, row), origin in zip(body, origins, strict=True):
        cells = row[left + 1 : left + 1 + len(targets)]
        place = Where(grid.file, grid.sheet, number)
        if not origin:
            errors.append(Remark(place, "The row has no site in its first cell."))
        values[index.get(folded(origin), -1), columns[: len(cells)]] = _row(
            cells, targets, title, conventions, place, errors
        )
    return TravelTable.of(title.measure, title.transport, tuple(sites[key] for key in index), values[:-1, :-1])


def _row(
    cells: list[Cell],
    targets: list[str],
    title: TableTitle,
    conventions: Conventions,
    where: Where,
    errors: list[Remark],
) -> np.ndarray:
    try:
        values = np.array(cells, float) * title.unit  # a million plain numbers must be quick
        if (
            values.min(initial=0) >= 0
            and values.max(initial=0) <= _LARGEST
            and (conventions.decimal == "." or (values % title.unit == 0).all())
        ):
            return values
    except (TypeError, ValueError):
        pass
    values = np.full(len(cells), np.nan)
    for n, cell in enumerate(cells):
        try:
            if isinstance(cell, Broken):
                raise BadValueError(cell.cause)
            if cell_text(cell) in ("", "-"):
                continue
            is_time = title.measure is Measure.SECONDS
            values[n] = (
                parse_length(cell, conventions, int(title.unit))
                if is_time
                else AMOUNT.parse(cell, conventions) * title.unit
            )
        except BadValueError as error:
            errors.append(Remark(Where(where.file, where.sheet, where.row, targets[n]), str(error), error.question))
    return values


def tables_of_pairs(title: str, pairs: list[tuple[Where, dict[str, Any]]], errors: list[Remark]) -> list[TravelTable]:
    """From a list with one pair of sites a row. A row holds both ways, unless the reverse has its own."""
    named, tables = table_title(title), []
    errors += [
        Remark(where, "From or To is empty.") for where, row in pairs if not (row["origin"] and row["destination"])
    ]
    pairs = [(where, row) for where, row in pairs if row["origin"] and row["destination"]]
    sites = {folded(row[end]): row[end] for _, row in reversed(pairs) for end in ("origin", "destination")}
    index = {key: n for n, key in enumerate(sorted(sites))}
    if pairs and (complaint := size_complaint(len(index), len(index))):
        errors.append(Remark(pairs[0][0].whole_sheet, f"As a square table it is too large. {complaint}"))
        return []
    for measure, units in ((Measure.SECONDS, {"time": 1.0}), (Measure.KM, {"km": 1.0, "miles": KM_PER_MILE})):
        values = np.full((len(index), len(index)), np.nan)
        for where, row in pairs:
            value = next((row[field] * unit for field, unit in units.items() if row.get(field) is not None), None)
            cell = index[folded(row["origin"])], index[folded(row["destination"])]
            if value is not None and not np.isnan(values[cell]) and values[cell] != value:
                errors.append(
                    Remark(where, f"An earlier row has another value from {row['origin']} to {row['destination']}.")
                )
            elif value is not None:
                values[cell] = value
        if not np.isnan(values).all():
            values = np.where(np.isnan(values), values.T, values)
            np.fill_diagonal(values, np.nan_to_num(values.diagonal()))
            transport = named.transport if named else Transport.CAR
            tables.append(TravelTable.of(measure, transport, tuple(sites[key] for key in index), values))
    return tables
