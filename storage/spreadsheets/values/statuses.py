"""The words that job systems have for how far a visit has come."""

import re
from unicodedata import normalize

from core.model.wanted.visit import Status
from core.travel.gazetteer import plain_name

_WORDS = {
    Status.OPEN: (
        "open,new,scheduled,unscheduled,rescheduled,pending,booked,confirmed,unconfirmed,assigned,unassigned,"
        "unallocated,dispatched,planned,unplanned,active,upcoming,late,overdue,due,to do,todo,not started,"
        "in progress,started,en route,on the way,on my way,traveling,travelling,accepted,approved,ready,released,"
        "work order,needs scheduling,to be scheduled,outstanding,incomplete,not completed,not complete,not done,"
        "requested,allocated,today,reopened,created,submitted,published,tentative,none,offen"
    ),
    Status.DONE: "done,completed,complete,closed,finished,invoiced,paid,delivered,resolved,fulfilled,attended,erledigt",
    Status.MISSED: "missed,no show,noshow,failed,no access,not home,dna,cannot complete,"
    "could not complete,unsuccessful",
    Status.CANCELLED: (
        "cancelled,canceled,cancel,cancellation,void,voided,deleted,declined,rejected,aborted,abandoned,withdrawn,"
        "archived,duplicate,storniert"
    ),
}
# These count only where none of the above is found, so that "Completed - provisional invoice" is done.
_RARER_WORDS = {
    Status.OPEN: (
        "provisional,pencilled,penciled,pencilled in,proposed,firm,neu,geplant,bestätigt,vorläufig,gebucht,genehmigt,"
        "beantragt,ouvert,à planifier,planifié,confirmé,provisoire,en cours,validé,approuvé"
    ),
    Status.DONE: "abgeschlossen,durchgeführt,terminé,réalisé",
    Status.CANCELLED: "abgesagt,annulé",
}
# Among other words these may speak of a deposit or of access, and not of the job.
_ONLY_ALONE = {Status.DONE: "facturé", Status.CANCELLED: "abgelehnt,refusé"}
_WAITING = re.compile(r"\b(hold|postponed|suspended|paused|deferred|draft|quote|quoted|estimate|waiting|awaiting)\b")
_RARER_WAITING = re.compile(r"\b(parked|zuruckgestellt|pausiert|attente|suspendue?|reportee)\b")
_IN_DOUBT = re.compile(r"\b(not|partly|partially|part|to be)\b|pending (cancel|compl|clos|approv)")


def _meanings(words_of: dict[Status, str]) -> dict[str, Status]:
    return {
        plain_name(form): status
        for status, words in words_of.items()
        for word in words.split(",")
        for form in (word, re.sub("é$", "ée", word))  # French has a feminine form too
    }


_USUAL, _RARER = _meanings(_WORDS), _meanings(_RARER_WORDS)
_MEANINGS = _USUAL | _RARER | _meanings(_ONLY_ALONE)
_NEGATED = re.compile(rf"\b(nicht|non|pas) ((encore|ete|mehr|ganz|vollstandig) )*({'|'.join(_MEANINGS)})\b")


def status_words(text: str) -> str:
    """Projects remember answers under these words, so their spelling must stay."""
    return " ".join(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()))


def plain_status(text: str) -> str:
    """The words without their accents."""
    return plain_name(status_words(normalize("NFC", text)))


def status_in(text: str) -> Status | None:
    """'Closed - Cancelled' and 'Cancelled by client' are cancelled. None where it is not clear."""
    words = plain_status(text)
    if words in _MEANINGS:
        return _MEANINGS[words]
    if is_waiting(text) or _IN_DOUBT.search(words):
        return None
    words = _NEGATED.sub("", words)
    found = _found(words, _USUAL) or _found(words, _RARER)
    if Status.CANCELLED in found or Status.MISSED in found:
        return Status.CANCELLED if Status.CANCELLED in found else Status.MISSED
    return found.pop() if len(found) == 1 else None


def _found(words: str, meanings: dict[str, Status]) -> set[Status]:
    return {status for word, status in meanings.items() if f" {word} " in f" {words} "}


def is_waiting(text: str) -> bool:
    """Such a job is not over, but nobody should be sent to it yet."""
    words = plain_status(text)
    return bool(_WAITING.search(words) or (_RARER_WAITING.search(words) and not _found(words, _USUAL)))
