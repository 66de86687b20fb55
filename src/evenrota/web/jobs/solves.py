"""Solves that are running, and what became of each rota's last one."""

import threading
import time
from dataclasses import dataclass, replace
from typing import Any

from evenrota.model.errors import EvenrotaError
from evenrota.web.errors import Busy, Conflict, Locked
from evenrota.web.jobs.worker import SOLVING_SECONDS
from evenrota.web.jobs.workers import Worker
from evenrota.web.planning import drafts
from evenrota.web.storage.database import Database
from evenrota.web.storage.records import Draft, Plan, as_seats, read_plan

MOST_SOLVES = 2
POLISH: float = 1
"""As `solve` takes it."""


@dataclass
class Solve:
    """One solve, as the page shows it."""

    worker: Worker
    running: bool = True
    stage: str = "start"
    fraction: float = 0
    message: str = ""
    held: Draft | None = None
    """A result that was not made the draft, because the rota had been edited meanwhile."""


class Solves:
    """At most one solve for each rota, and `MOST_SOLVES` in all."""

    def __init__(self, database: Database) -> None:
        self._database, self._lock = database, threading.RLock()
        self._latest: dict[int, Solve] = {}

    def of(self, rota: int) -> Solve | None:
        """Return a rota's solve, if it is running or has something to tell."""
        return self._latest.get(rota)

    def start(self, plan: Plan, request: dict[str, Any], blank: Draft) -> None:
        """Start a worker. Its seats go into `blank`, which then becomes the draft."""
        with self._lock:
            running = [rota for rota, solve in self._latest.items() if solve.running]
            if plan.id in running:
                raise Conflict("This rota is being solved already.")
            if len(running) >= MOST_SOLVES:
                raise Busy(f"{MOST_SOLVES} other rotas are being solved. Try again when one is done.")
            solve = self._latest[plan.id] = Solve(Worker(2 * SOLVING_SECONDS))
        threading.Thread(target=self._follow, args=(solve, plan, request, blank), daemon=True).start()

    def drop(self, rota: int) -> None:
        """Cancel a rota's solve, or forget its outcome."""
        with self._lock:
            if solve := self._latest.pop(rota, None):
                solve.worker.kill()

    def close(self) -> None:
        """Cancel them all."""
        for rota in list(self._latest):
            self.drop(rota)

    def _follow(self, solve: Solve, plan: Plan, request: dict[str, Any], blank: Draft) -> None:
        def progress(stage: str, fraction: float) -> None:
            solve.stage, solve.fraction = stage, fraction

        message = "The result could not be saved. Check that the server's disk has room, and solve again."
        try:
            answer = solve.worker.ask({"solve": request | {"polish": POLISH}}, progress)
            self._deliver(solve, plan, replace(blank, seats=as_seats(answer["seats"])))
            message = "The search reached its time limit. This is the best it found." if answer["stopped"] else ""
        except EvenrotaError as error:
            message = str(error)
        finally:
            solve.message, solve.running = message, False

    def _deliver(self, solve: Solve, plan: Plan, draft: Draft) -> None:
        """Save the result, however long another program holds the database, unless the solve is cancelled."""
        while True:
            try:
                with self._lock:
                    if self._latest.get(plan.id) is solve:
                        solve.held = self._save(plan, draft)
                return
            except Locked:
                solve.stage = "save"
                time.sleep(0.2)

    def _save(self, plan: Plan, draft: Draft) -> Draft | None:
        """Return the draft instead if saving it would replace an edit that the solve knew nothing of."""
        with self._database.transaction() as sql:
            if read_plan(sql, plan.id).draft_version != plan.draft_version:
                return draft
            drafts.push(sql, plan.id, plan.draft_version, draft)
        return None
