"""Time off from a leave list, which may give the day of return, single days, and requests that were refused."""

from datetime import datetime, time, timedelta

from core.model.visit import Status
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.statuses import status_in


def read_leave(rows: list[Row], findings: Findings) -> list[Row]:
    """The rows that count, each with a start and an end."""
    taken = []
    for row in rows:
        status = row.values.pop("status", None)
        _settle_days(row, findings)
        if status and status_in(status) is Status.CANCELLED:
            findings.note(row.at("status"), f'This time off is "{status}", and is left out.', status)
            continue
        if status and status_in(status) is None:
            findings.note(row.at("status"), f'The status "{status}" is not known. Such time off counts.', status)
        taken.append(row)
    return taken


def _settle_days(row: Row, findings: Findings) -> None:
    values = row.values
    day, back = values.pop("day", None), values.pop("back", None)
    if day and not values.get("start"):
        values["start"] = datetime.combine(day, time())
        if not values.get("end") and not back:
            values["end"] = values["start"] + timedelta(1)
    if back and not values.get("end"):
        values["end"] = back  # the time off ends as that day begins
    elif back and back.date() < (values["end"] - timedelta(seconds=1)).date():
        findings.note(row.at("back"), f"{back.date()} is before the last day off, and is not used.")
    for field, other in (("start", "day"), ("end", "back")):
        if field not in row.headings and other in row.headings:
            row.headings[field] = row.headings[other]
