"""An e-mail draft as a file. Fieldweek sends nothing."""

import mimetypes
import re
from collections.abc import Mapping
from email.message import EmailMessage
from email.policy import SMTP

_ADDRESS = re.compile(r"[A-Za-z0-9._%+'-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}")


def draft(to: str, subject: str, body: str, attachments: Mapping[str, bytes]) -> bytes:
    """Only well-formed addresses reach the header, and no line break of a user's text does."""
    message = EmailMessage(SMTP)
    if addresses := _ADDRESS.findall(to.partition("\n")[0]):
        message["To"] = ", ".join(addresses)
    message["Subject"] = " ".join(subject.split()).replace("=?", "= ?")
    message["X-Unsent"] = "1"  # Outlook then opens it ready to send
    message.set_content(body)
    for name, content in attachments.items():
        main, _, sub = (mimetypes.guess_type(name)[0] or "application/octet-stream").partition("/")
        message.add_attachment(
            content, main, sub, filename=name, params={"charset": "utf-8"} if main == "text" else None
        )
    return message.as_bytes()
