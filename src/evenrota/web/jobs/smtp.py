"""Hands letters to the organiser's SMTP server, and says of each failure whether waiting may mend it."""

import re
import smtplib
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from email.charset import QP, Charset
from email.header import Header
from email.message import Message
from email.utils import formatdate

from evenrota.model.names import tidy
from evenrota.web.errors import Refusal
from evenrota.web.storage.outbox import MailServer, Posted

PATIENCE = 30
"""How many seconds to wait for each of the server's answers."""


class MailFailure(Refusal):
    """A letter was not taken."""

    status = 422

    def __init__(self, what: str, *, temporary: bool, of_server: bool = True) -> None:
        super().__init__(what)
        self.temporary = temporary
        self.of_server = of_server
        """Whether any other letter would fare the same."""


@contextmanager
def connected(server: MailServer) -> Iterator[smtplib.SMTP]:
    """Connect and sign in."""
    with _failures(server):
        # Without a name of its own, smtplib would look this computer's up, which can take seconds.
        ours, tls = server.sender.rpartition("@")[2], ssl.create_default_context()
        smtp = (
            smtplib.SMTP_SSL(server.host, server.port, ours, timeout=PATIENCE, context=tls)
            if server.security == "tls"
            else smtplib.SMTP(server.host, server.port, ours, timeout=PATIENCE)
        )
    try:
        with _failures(server):
            if server.security == "starttls":
                smtp.starttls(context=tls)
            smtp.ehlo_or_helo_if_needed()
            if server.user:
                smtp.login(server.user, server.password)
        yield smtp
        with suppress(OSError):
            smtp.quit()
    finally:
        smtp.close()


def send(smtp: smtplib.SMTP, server: MailServer, letter: Posted) -> None:
    """Send one letter. Who gets it is never read from its headers."""
    if not letter.email:
        raise MailFailure("There is no e-mail address. Give one under People.", temporary=False, of_server=False)
    message, charset = Message(), Charset("utf-8")
    charset.body_encoding = QP
    message["From"] = server.sender
    message["To"] = _as_text(letter.name, "To") + f" <{letter.email}>"
    message["Subject"] = _as_text(letter.subject, "Subject")
    message["Date"] = formatdate(localtime=True)
    # The same in a letter that is sent twice, so that mail programs can show it once.
    message["Message-ID"] = f"<{letter.message_id}@{server.sender.rpartition('@')[2]}>"
    message["Auto-Submitted"] = "auto-generated"
    message.set_payload(letter.body, charset)
    with _failures(server):
        smtp.send_message(message, server.sender, [letter.email])


def _as_text(text: str, header: str) -> str:
    """Encode all but the plainest words: even ASCII can pass for an address, or for an encoded line break."""
    text, plain = tidy(text), r"[A-Za-z0-9 ]+" if header == "To" else r"[A-Za-z0-9 :,.']+"
    return text if re.fullmatch(plain, text) else Header(text, "utf-8", header_name=header).encode()


@contextmanager
def _failures(server: MailServer) -> Iterator[None]:
    try:
        yield
    except smtplib.SMTPRecipientsRefused as error:
        code, words = next(iter(error.recipients.values()))
        raise _answered("The address was refused", code, words, of_server=False) from None
    except smtplib.SMTPDataError as error:
        raise _answered("The message was refused", error.smtp_code, error.smtp_error, of_server=False) from None
    except smtplib.SMTPAuthenticationError as error:
        raise _answered("The user name or the password was refused", error.smtp_code, error.smtp_error) from None
    except smtplib.SMTPResponseException as error:
        raise _answered(f"{server.host} would not take mail", error.smtp_code, error.smtp_error) from None
    except ssl.SSLCertVerificationError as error:
        what = f"The certificate of {server.host} is not trusted ({error.verify_message}). Check the server’s name."
        raise MailFailure(what, temporary=False) from None
    except (smtplib.SMTPNotSupportedError, UnicodeError) as error:
        what = f"{server.host} cannot be used in this way ({error}). Check the security, user name and password."
        raise MailFailure(what, temporary=False) from None
    except OSError as error:
        what = f"There is no connection to {server.host}, port {server.port} ({error}). Check these and the security."
        raise MailFailure(what, temporary=True) from None


def _answered(what: str, code: int, words: bytes | str, *, of_server: bool = True) -> MailFailure:
    """Only a code from 500 is final. With 421 the server is closing the connection."""
    text = tidy(words.decode(errors="replace") if isinstance(words, bytes) else words)[:300]
    return MailFailure(f"{what}: {code} {text}", temporary=code < 500, of_server=of_server or code == 421)
