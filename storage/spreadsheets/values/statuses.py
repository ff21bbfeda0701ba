"""The words that job systems have for how far a visit has come."""

import re

from core.model.visit import Status
from core.travel.gazetteer import plain_name

_WORDS = {
    Status.OPEN: (
        "open,new,scheduled,unscheduled,rescheduled,pending,booked,confirmed,unconfirmed,assigned,unassigned,"
        "unallocated,dispatched,planned,unplanned,active,upcoming,late,overdue,due,to do,todo,not started,"
        "in progress,started,en route,on the way,on my way,traveling,travelling,accepted,approved,ready,released,"
        "work order,needs scheduling,to be scheduled,outstanding,incomplete,not completed,not complete,not done,"
        "requested,allocated,today,reopened,created,submitted,published,tentative,none,provisional,pencilled,penciled,"
        "pencilled in,proposed,firm,offen,neu,geplant,bestätigt,vorläufig,gebucht,genehmigt,beantragt,ouvert,"
        "à planifier,planifié,confirmé,provisoire,en cours,validé,approuvé"
    ),
    Status.DONE: (
        "done,completed,complete,closed,finished,invoiced,paid,delivered,resolved,fulfilled,attended,taken,erledigt,"
        "abgeschlossen,durchgeführt,terminé,réalisé,facturé"
    ),
    Status.MISSED: "missed,no show,noshow,failed,no access,not home,dna,cannot complete,"
    "could not complete,unsuccessful",
    Status.CANCELLED: (
        "cancelled,canceled,cancel,cancellation,void,voided,deleted,declined,rejected,aborted,abandoned,withdrawn,"
        "archived,duplicate,denied,refused,refunded,not approved,storniert,abgesagt,abgelehnt,annulé,refusé"
    ),
}
_MEANINGS = {
    form: status
    for status, words in _WORDS.items()
    for word in words.split(",")
    for form in (plain_name(word), plain_name(re.sub("é$", "ée", word)))  # French has a feminine form too
}
_WAITING = re.compile(
    r"\b(hold|postponed|suspended|paused|parked|deferred|draft|quote|quoted|estimate|waiting|awaiting|"
    r"zuruckgestellt|pausiert|attente|suspendue?|reportee)\b"
)


def status_words(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+", plain_name(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))))


def status_in(text: str) -> Status | None:
    """'Closed - Cancelled' and 'Cancelled by client' are cancelled. None where it is not clear."""
    words = status_words(text)
    if words in _MEANINGS:
        return _MEANINGS[words]
    if is_waiting(text) or re.search(
        r"\b(not|nicht|non|pas|partly|partially|part|to be)\b|pending (cancel|compl|clos|approv)", words
    ):
        return None
    found = {status for word, status in _MEANINGS.items() if f" {word} " in f" {words} "}
    if Status.CANCELLED in found or Status.MISSED in found:
        return Status.CANCELLED if Status.CANCELLED in found else Status.MISSED
    return found.pop() if len(found) == 1 else None


def is_waiting(text: str) -> bool:
    """Such a job is not over, but nobody should be sent to it yet."""
    return bool(_WAITING.search(status_words(text)))
