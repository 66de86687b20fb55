"""Mail that is still to be sent, or has been. A letter is posted in the transaction whose news it bears."""

import json
import uuid
from collections.abc import Iterable
from sqlite3 import Connection
from typing import NamedTuple

RETRIES = (60, 300, 900, 3600, 3 * 3600, 6 * 3600, 12 * 3600)
"""The seconds to wait after each temporary failure. After the last, the letter has failed."""


class MailServer(NamedTuple):
    """The organiser's own SMTP server."""

    host: str = ""
    port: int = 587
    security: str = "starttls"
    """starttls, tls or none."""
    user: str = ""
    password: str = ""
    sender: str = ""
    remind: int = 2
    """How many days before a chore to send a reminder, or 0 for none."""
    origin: str = ""
    """The address at which this was set up, for links in letters that no request asks for."""


class Letter(NamedTuple):
    """A message to one person."""

    person: int
    kind: str
    subject: str
    body: str
    once: str | None = None
    """A second letter with the same mark is not posted."""
    expires: float | None = None
    """The time after which it is no use."""


class Posted(NamedTuple):
    """A letter in the outbox, addressed to wherever its person's mail goes now."""

    id: int
    name: str
    email: str
    kind: str
    subject: str
    body: str
    message_id: str
    state: str
    """waiting, sent, failed or dropped."""
    attempts: int
    error: str


_UNSENT = "state IN ('waiting', 'failed') AND person IN (SELECT id FROM people WHERE rota = ?)"
_POSTED = (
    "SELECT outbox.id, name, email, kind, subject, body, message_id, state, attempts, error "
    "FROM outbox JOIN people ON people.id = person"
)


def mail_server(sql: Connection) -> MailServer | None:
    """Return the server, once there is one."""
    (stored,) = sql.execute("SELECT mail FROM home").fetchone()
    return MailServer(**json.loads(stored)) if stored else None


def set_mail_server(sql: Connection, server: MailServer | None) -> None:
    """Turn mail on or off. What was waiting is tried at once."""
    sql.execute("UPDATE home SET mail = ?", (json.dumps(server._asdict()) if server else "",))
    sql.execute("UPDATE outbox SET due = 0 WHERE state = 'waiting'")


def post(sql: Connection, letters: Iterable[Letter]) -> int:
    """Queue letters, if mail is on, for those who have an address and no such letter waiting. Return how many."""
    if not mail_server(sql):
        return 0
    query = (
        "INSERT OR IGNORE INTO outbox (person, kind, subject, body, once, expires, message_id) "
        "SELECT id, :kind, :subject, :body, :once, :expires, :id FROM people WHERE id = :person AND email != '' "
        "AND key NOT NULL AND NOT EXISTS (SELECT 1 FROM outbox WHERE state = 'waiting' AND person = :person "
        "AND body = :body AND kind IN ('invitation', 'nudge'))"
    )
    return sum(sql.execute(query, letter._asdict() | {"id": uuid.uuid4().hex}).rowcount for letter in letters)


def expire(sql: Connection, now: float) -> None:
    """Give up on letters that would come too late."""
    query = "UPDATE outbox SET state = 'failed', error = ? WHERE state = 'waiting' AND expires < ?"
    sql.execute(query, ("It could not be sent in time.", now))


def next_due(sql: Connection, now: float) -> Posted | None:
    """Return the oldest letter whose time has come."""
    row = sql.execute(f"{_POSTED} WHERE state = 'waiting' AND due <= ? ORDER BY outbox.id LIMIT 1", (now,)).fetchone()
    return Posted(*row) if row else None


def all_due(sql: Connection, now: float) -> list[Posted]:
    """Return every letter whose time has come."""
    return [Posted(*row) for row in sql.execute(f"{_POSTED} WHERE state = 'waiting' AND due <= ?", (now,))]


def note_sent(sql: Connection, letter: Posted) -> None:
    """Its text, which holds a link, is not kept."""
    sql.execute("UPDATE outbox SET state = 'sent', body = '', error = '' WHERE id = ?", (letter.id,))


def note_failure(sql: Connection, letter: Posted, error: str, now: float, *, temporary: bool) -> None:
    """Try again later, or not at all."""
    again = temporary and letter.attempts < len(RETRIES)
    sql.execute(
        "UPDATE outbox SET state = ?, attempts = attempts + 1, due = ?, error = ? WHERE id = ?",
        ("waiting" if again else "failed", now + RETRIES[letter.attempts] if again else 0, error, letter.id),
    )


def of_rota(sql: Connection, rota: int) -> list[Posted]:
    """Return a rota's letters, the latest first."""
    return [Posted(*row) for row in sql.execute(f"{_POSTED} WHERE rota = ? ORDER BY outbox.id DESC", (rota,))]


def retry(sql: Connection, rota: int) -> int:
    """Try all of a rota's unsent letters afresh, and return how many."""
    return sql.execute(
        f"UPDATE outbox SET state = 'waiting', attempts = 0, due = 0, error = '' WHERE {_UNSENT}",
        (rota,),
    ).rowcount


def discard(sql: Connection, rota: int) -> None:
    """Drop a rota's unsent letters. A reminder leaves its mark, or it would be posted again."""
    sql.execute(f"UPDATE outbox SET state = 'dropped', body = '' WHERE {_UNSENT}", (rota,))
