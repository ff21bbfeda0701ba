"""A visit's outcome, from another system's status or from columns such as Cancelled."""

from core.model.visit import Status
from storage.errors import Question
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.kind import NOTHING
from storage.spreadsheets.values.statuses import is_waiting, status_in, status_words
from storage.spreadsheets.values.words import NO_WORDS

_CHOICES = (("open", "Plan them"), ("done", "They are done"), ("cancelled", "Do not plan them"))
_FLAGS = {"is_done": Status.DONE, "is_cancelled": Status.CANCELLED}


def read_outcomes(rows: list[Row], findings: Findings) -> None:
    meanings: dict[str, Status | None] = {}
    for row in rows:
        values = row.values
        if text := values.get("status"):
            if text not in meanings:
                meanings[text] = Status.OPEN if text.casefold() in NOTHING else status_in(text)
            values["status"] = meanings[text] or _asked(row, text, findings)
        for field, status in _FLAGS.items():
            if field in values:
                is_set = (values.pop(field) or "no").casefold() not in (*NO_WORDS, *NOTHING)
                values["status"] = status if is_set else values.get("status")
                row.headings.setdefault("status", row.headings[field])
        if (outcome := values.get("status")) and outcome is not Status.OPEN:
            findings.note(row.at("status"), f"This visit is {outcome}, and is not planned.", outcome)


def _asked(row: Row, text: str, findings: Findings) -> Status:
    topic = "status-" + (status_words(text) or text).replace(" ", "-")
    question = Question(topic, f'What about the visits whose status is "{text}"?', _CHOICES)
    if is_waiting(text):
        message, assumed = f'Visits with the status "{text}" are not planned: they are marked cancelled.', "cancelled"
    else:
        message, assumed = f'The status "{text}" is not known. Such visits are planned.', "open"
    return Status(findings.ask(row.at("status"), question, message, assumed) or Status.OPEN)
