"""Who does the jobs: this process, local processes or a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from evenrota.model.errors import InputError
from evenrota.model.options import option
from evenrota.research.hunt.settings import Settings
from evenrota.research.hunt.state import Job, Outcome, do_job


class Crew(NamedTuple):
    """How to start a job, and how many to keep going."""

    submit: Callable[[Settings, Job], Future[Outcome]]
    capacity: Callable[[], int]


def hire(workers: int | None, scheduler: str | None) -> AbstractContextManager[Crew]:
    """Return the cluster at `scheduler`, or so many local workers: by default, one a core."""
    if scheduler is not None:
        if workers is not None:
            raise InputError(
                f"a cluster has its own workers. Leave out {option('workers')} or {option('scheduler')}.",
                option("workers"),
            )
        return _cluster(scheduler)
    if workers is None:
        workers = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if workers < 1:
        raise InputError("give 1 or more, or leave it out to use every core.", option("workers"))
    return nullcontext(Crew(_do_here, lambda: 1)) if workers == 1 else _processes(workers)


def _do_here(settings: Settings, job: Job) -> Future[Outcome]:
    future = Future[Outcome]()
    future.set_result(do_job(settings, job))
    return future


@contextmanager
def _processes(workers: int) -> Iterator[Crew]:
    context = multiprocessing.get_context("spawn")
    lifeline, our_end = context.Pipe(duplex=False)
    # Our end closes first, so that leaving does not wait for jobs whose results nobody will read.
    with lifeline, ProcessPoolExecutor(workers, context, _serve_while_open, (lifeline,)) as pool, our_end:
        yield Crew(lambda settings, job: pool.submit(do_job, settings, job), lambda: 2 * workers)


def _serve_while_open(lifeline: Connection) -> None:
    """Leave Ctrl-C to the hunt, and end when it does, even if it was killed."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Crew]:
    try:
        distributed: Any = import_module("distributed")  # It has no annotations.
    except ImportError:
        raise InputError(
            'this needs Dask. Install it with: pip install "evenrota[cluster]"', option("scheduler")
        ) from None
    remedy = "Start one with `dask scheduler`, and give the address that it prints."
    if not address.strip():
        raise InputError(f"the address is empty. {remedy}", option("scheduler"))
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise InputError(f'no Dask scheduler answers at "{address}". {remedy}', option("scheduler")) from None
    with client:
        pool = client.get_executor(pure=False)
        yield Crew(
            lambda settings, job: pool.submit(do_job, settings, job),
            lambda: 2 * max(1, sum(client.nthreads().values())),
        )
