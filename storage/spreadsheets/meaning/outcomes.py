"""A visit's outcome, from another system's status or from columns such as Cancelled."""

from core.model.wanted.visit import Status
from storage.errors import Question
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.kind import NOTHING
from storage.spreadsheets.values.statuses import is_waiting, status_in, status_words
from storage.spreadsheets.values.when import split_actual_times
from storage.spreadsheets.values.words import NO_WORDS

_CHOICES = (("open", "Plan them"), ("done", "They are done"), ("cancelled", "Do not plan them"))
_FLAGS = {"is_done": Status.DONE, "is_cancelled": Status.CANCELLED}


def read_outcomes(rows: list[Row], findings: Findings) -> None:
    meanings: dict[tuple[str, str, str], Status | None] = {}  # by file, sheet and text
    for row in rows:
        values = row.values
        split_actual_times(values)
        if text := values.get("status"):
            if (key := (row.where.file, row.where.sheet, text)) not in meanings:
                meanings[key] = _meaning(row, text, findings)
            values["status"] = meanings[key] or _asked(row, text, findings)
        for field, status in _FLAGS.items():
            if field in values:
                is_set = (values.pop(field) or "no").casefold() not in (*NO_WORDS, *NOTHING)
                values["status"] = status if is_set else values.get("status")
                row.headings.setdefault("status", row.headings[field])
        if (outcome := values.get("status")) and outcome is not Status.OPEN:
            findings.note(row.at("status"), f"This visit is {outcome}, and is not planned.", outcome)


def _topic(text: str) -> str:
    return "status-" + (status_words(text) or text).replace(" ", "-")


def _meaning(row: Row, text: str, findings: Findings) -> Status | None:
    """None where the user is to say, or has said."""
    if findings.answers.about(_topic(text), row.where):
        return None
    return Status.OPEN if text.casefold() in NOTHING else status_in(text)


def _asked(row: Row, text: str, findings: Findings) -> Status:
    question = Question(_topic(text), f'What about the visits whose status is "{text}"?', _CHOICES)
    if is_waiting(text):
        message, assumed = f'Visits with the status "{text}" are not planned: they are marked cancelled.', "cancelled"
    else:
        message, assumed = f'The status "{text}" is not known. Such visits are planned.', "open"
    return Status(findings.ask(row.at("status"), question, message, assumed) or Status.OPEN)
