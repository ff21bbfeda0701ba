"""What a row's status means for its time off or its booking. In doubt the row counts, and the user is asked."""

from collections.abc import Callable

from storage.errors import Question
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.standings import Standing
from storage.spreadsheets.values.statuses import status_words

_CHOICES = (("keep", "Yes, they count"), ("leave-out", "No, leave them out"))


def standing_of(row: Row, noun: str, meaning: Callable[[str], Standing | None], findings: Findings) -> Standing:
    if not (text := row.values.get("status")):
        return Standing.HOLDS
    if standing := meaning(text):
        return standing
    topic = f"{noun} {status_words(text) or text}".replace(" ", "-")
    question = Question(topic, f'Do the rows whose status is "{text}" still count?', _CHOICES)
    message = f'"{text}" does not clearly say whether the {noun} stands. Such rows count.'
    is_left_out = findings.ask(row.at("status"), question, message, "keep") == "leave-out"
    return Standing.GIVEN_UP if is_left_out else Standing.HOLDS
