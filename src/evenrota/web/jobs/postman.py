"""The thread that empties the outbox, one letter at a time, and posts reminders."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from sqlite3 import Connection

from evenrota.web.errors import Locked, NoSuchLink
from evenrota.web.jobs import smtp
from evenrota.web.jobs.smtp import MailFailure
from evenrota.web.planning import feeds, letters, past
from evenrota.web.storage import outbox
from evenrota.web.storage.database import Database
from evenrota.web.storage.outbox import MailServer, Posted
from evenrota.web.storage.records import parsed, read_plan

PAUSE, REMINDING_PAUSE = 0.5, 600
"""The seconds between looks at the outbox, and at the chores that are coming up."""


class Postman:
    """Each letter is marked before the next is sent, so a crash loses none and repeats at most one."""

    def __init__(self, database: Database, origin: Callable[[str], str]) -> None:
        self._database, self._origin = database, origin
        self._stopping, self._thread = threading.Event(), threading.Thread(target=self._run, daemon=True)
        self._over: set[tuple[int, int]] = set()
        """The publications that have nothing left to remind anyone of, by rota and version."""

    def start(self) -> None:
        """Begin with whatever the last run left."""
        self._thread.start()

    def close(self) -> None:
        """Stop after the letter in hand."""
        self._stopping.set()
        self._thread.join(5)

    def _run(self) -> None:
        reminded = -float("inf")
        while not self._stopping.wait(PAUSE):
            try:
                with self._database.reading() as sql:
                    server = outbox.mail_server(sql)
                if server and time.monotonic() - reminded > REMINDING_PAUSE:
                    reminded = time.monotonic()
                    self.remind(server)
                if server:
                    self.deliver(server)
            except Locked:
                continue
            except Exception:  # A full disk, say, must not end all mail until the next start.
                logging.getLogger(__name__).exception("Mail is held up, and will be tried again in a minute.")
                self._stopping.wait(60)

    def remind(self, server: MailServer) -> None:
        """Post a reminder for each day that is coming up on anyone's list."""
        with self._database.reading() as sql:
            published = set(sql.execute("SELECT rota, version FROM publications")) if server.remind else set()
        for rota, version in sorted(published - self._over):
            with suppress(NoSuchLink):
                with self._database.reading() as sql:
                    plan = read_plan(sql, rota)
                due = list(letters.reminders(plan, server.remind, self._origin(server.origin)))
                with self._database.transaction() as sql:
                    outbox.post(sql, due)
                if plan.published and past.is_over(parsed(plan.published.problem)):
                    self._over.add((rota, version))

    def deliver(self, server: MailServer) -> None:
        """Send all that is due, over one connection."""
        with self._database.reading() as sql:
            if not outbox.next_due(sql, _now()):
                return
        self._record(lambda sql: outbox.expire(sql, _now()))
        try:
            with smtp.connected(server) as connection:
                while letter := self._next(server):
                    try:
                        smtp.send(connection, server, letter)
                    except MailFailure as failure:
                        if failure.of_server:
                            raise
                        self._failed(failure, letter)
                    else:
                        self._record(partial(outbox.note_sent, letter=letter))
        except MailFailure as failure:  # Trying a wrong password once for each letter could lock the account.
            self._failed(failure)

    def _next(self, server: MailServer) -> Posted | None:
        with self._database.reading() as sql:
            goes_on = not self._stopping.is_set() and outbox.mail_server(sql) == server
            return outbox.next_due(sql, _now()) if goes_on else None

    def _failed(self, failure: MailFailure, only: Posted | None = None) -> None:
        def note(sql: Connection) -> None:
            for letter in [only] if only else outbox.all_due(sql, _now()):
                outbox.note_failure(sql, letter, str(failure), _now(), temporary=failure.temporary)

        self._record(note)

    def _record(self, change: Callable[[Connection], None]) -> None:
        """Wait for the database, however long: a letter that is not marked would be sent again."""
        while True:
            with suppress(Locked), self._database.transaction() as sql:
                return change(sql)


def _now() -> float:
    return feeds.now().timestamp()
