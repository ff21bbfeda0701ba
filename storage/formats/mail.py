"""An e-mail draft as a file. Fieldweek sends nothing."""

import mimetypes
import re
from collections.abc import Mapping
from email.message import EmailMessage
from email.policy import SMTP, SMTPUTF8
from typing import NamedTuple

_ATOM = r"[\w!#$%&'*+/=?^`{|}~\u0300-\u036f-]+"  # RFC 5322, with the letters that RFC 6532 adds
_ADDRESS = rf"{_ATOM}(?:\.{_ATOM})*@(?:[^\W_][\w-]*\.)+[^\W_][\w-]+"
_RECIPIENT = re.compile(
    rf"(?:[^<>@;]*<(?P<named>{_ADDRESS})>|(?:mailto:)?(?P<bare>{_ADDRESS}))(?: *\([^()@]*\))?(?: +/ +|[ ,;]+|$)"
)


class Recipients(NamedTuple):
    addresses: list[str]
    unusable: list[str]  # the lines that are not wholly made of addresses


def recipients_in(cell: str) -> Recipients:
    """A line is used whole or not at all, since a part of an address is someone else's."""
    found = Recipients([], [])
    for line in filter(None, map(str.strip, cell.splitlines())):
        addresses, position = [], 0
        while match := _RECIPIENT.match(line, position):
            addresses.append(match["named"] or match["bare"])
            position = match.end()
        # A mail program would decode "=?...?=" into another address.
        if position == len(line) and not any("=?" in address for address in addresses):
            found.addresses.extend(addresses)
        else:
            found.unusable.append(line)
    return found


def draft(to: str, subject: str, body: str, attachments: Mapping[str, bytes]) -> bytes:
    """Only well-formed addresses reach the header, and no line break of a user's text does."""
    addresses = ", ".join(recipients_in(to).addresses)
    message = EmailMessage(SMTP if addresses.isascii() else SMTPUTF8)
    if addresses:
        message["To"] = addresses
    message["Subject"] = " ".join(subject.split()).replace("=?", "= ?")
    message["X-Unsent"] = "1"  # Outlook then opens it ready to send
    message.set_content(body)
    for name, content in attachments.items():
        main, _, sub = (mimetypes.guess_type(name)[0] or "application/octet-stream").partition("/")
        message.add_attachment(
            content, main, sub, filename=name, params={"charset": "utf-8"} if main == "text" else None
        )
    return message.as_bytes()
