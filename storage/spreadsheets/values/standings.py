"""Whether time off or a booking still stands. The whole status must say so: "Cancellation denied" cancels nothing."""

import re
from enum import Enum, auto

from storage.spreadsheets.values.kind import NOTHING
from storage.spreadsheets.values.statuses import plain_status


class Standing(Enum):
    HOLDS = auto()
    GIVEN_UP = auto()
    DOES_NOT_RUN = auto()  # a flight or a train, for anyone


def _phrase(nouns: str, words: str) -> re.Pattern[str]:
    """One or more of the words, perhaps with what they speak of and by whom: "Request denied by line manager"."""
    by_whom = r"( (by|par|vom|von|durch)( (?!mistake|error|accident|erreur|then|but|and|now|re)\w+){1,3})?"
    return re.compile(rf"(({nouns}) )*({words})( (and |et |und )?({words}))*( ({nouns}))*{by_whom}")


_CANCELLED = "cancell?ed|cancellation (approved|confirmed|accepted)|deleted|storniert|annulee?"
_LEAVE = "leave|time off|pto|vacation|holiday|absence|request|urlaub|antrag|conge|demande"
_LEAVE_STATUSES = {
    Standing.GIVEN_UP: _phrase(
        _LEAVE,
        f"{_CANCELLED}|denied|declined|rejected|refused|not approved|disapproved|withdrawn|revoked|void|voided|"
        "abgelehnt|zuruckgezogen|refusee?|rejetee?",
    ),
    Standing.HOLDS: _phrase(
        _LEAVE,
        "approved|accepted|authori[sz]ed|granted|confirmed|booked|taken|planned|scheduled|requested|submitted|open|"
        "pending|(pending|awaiting) approval|tentative|provisional|active|completed?|in progress|genehmigt|beantragt|"
        "bestatigt|geplant|genommen|offen|validee?|approuvee?|acceptee?|en attente|pris",
    ),
}
_BOOKING = "booking|reservation|ticket|trip|hotel|car|buchung|billet"
_BOOKING_STATUSES = {
    Standing.DOES_NOT_RUN: re.compile(
        r"(flight|train|airline|carrier) cancell?ed|cancell?ed (flight|train)|(flug|zug) (annulliert|ausgefallen)|"
        r"((flight|train) )?cancell?ed by (the )?(airline|carrier|operator)|(vol|train) (annule|supprime)"
    ),
    Standing.GIVEN_UP: _phrase(_BOOKING, f"{_CANCELLED}|(fully )?refunded|void|voided|erstattet|remboursee?"),
    Standing.HOLDS: _phrase(
        _BOOKING,
        "ticketed|issued|reserved|booked|confirmed|approved|active|open|paid|invoiced|flown|used|completed?|ok|hk|"
        "(non ?)?refundable|ausgestellt|gebucht|bestatigt|emis|confirmee?|reservee?",
    ),
}


def leave_standing(text: str) -> Standing | None:
    """None where it is not clear."""
    return _standing(text, _LEAVE_STATUSES)


def booking_standing(text: str) -> Standing | None:
    """None where it is not clear. "Rebooked" may mark the old ticket or the new one."""
    return _standing(text, _BOOKING_STATUSES)


def _standing(text: str, statuses: dict[Standing, re.Pattern[str]]) -> Standing | None:
    if text.casefold() in NOTHING:
        return Standing.HOLDS
    if "?" in text or len(text) > 80:
        return None
    return next((standing for standing, words in statuses.items() if words.fullmatch(plain_status(text))), None)
