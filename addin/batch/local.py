"""Workers on this machine: a process each, with one job at a time.

The standard library's pools will not do: when a process dies, one hangs and the other fails every job.
"""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from typing import Any

import psutil

from addin.batch.jobs import Job, Result, make_workbook
from riskfuncs.i18n import Message

_ATTEMPTS = 2
_MAX_WORKERS = 60  # Windows waits on at most 63 handles.
_BYTES_PER_WORKER = 600 * 2**20
_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
    "RAYON_NUM_THREADS",
)


def default_count() -> int:
    """A worker for each core that this process may use, as far as free memory allows."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min(cores, psutil.virtual_memory().available // _BYTES_PER_WORKER))


@dataclass(frozen=True)
class _Task:
    ticket: int
    job: Job
    attempt: int = 1


class _Worker:
    def __init__(self) -> None:
        # Spawned on every system: Windows has nothing else, and forking a process with threads can hang.
        context = multiprocessing.get_context("spawn")
        self.pipe, child_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(child_end,), daemon=True)
        with _one_thread_each(), _ignoring_ctrl_c():
            self.process.start()
        child_end.close()

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class LocalWorkers:
    """Processes start when there is work for them, so a run with nothing to do starts none."""

    def __init__(self, count: int | None = None) -> None:
        self._count = min(count or default_count(), _MAX_WORKERS)
        self._idle: list[_Worker] = []
        self._busy: dict[_Worker, _Task] = {}

    def has_capacity(self) -> bool:
        return len(self._busy) < self._count

    def submit(self, ticket: int, job: Job) -> None:
        self._hand_over(self._idle.pop() if self._idle else _Worker(), _Task(ticket, job))

    def collect(self, seconds: float) -> list[tuple[int, Result]]:
        ready = wait([worker.pipe for worker in self._busy], seconds)
        results = []
        for worker in [worker for worker in self._busy if worker.pipe in ready]:
            try:
                results.append((self._busy[worker].ticket, worker.pipe.recv()))
            except (EOFError, OSError):
                results += self._after_death(worker)
            else:
                del self._busy[worker]
                self._idle.append(worker)
        return results

    def close(self) -> None:
        for worker in [*self._idle, *self._busy]:
            worker.end()
        self._idle, self._busy = [], {}

    def _hand_over(self, worker: _Worker, task: _Task) -> None:
        self._busy[worker] = task
        with suppress(OSError):  # It has died, which `collect` will find.
            worker.pipe.send(task.job)

    def _after_death(self, worker: _Worker) -> list[tuple[int, Result]]:
        task = self._busy.pop(worker)
        worker.end()
        if task.attempt < _ATTEMPTS:
            self._hand_over(_Worker(), _Task(task.ticket, task.job, task.attempt + 1))
            return []
        reason = Message(
            "The process that was making this workbook ended unexpectedly, {count} times "
            "(exit code {exit_code}). If memory is short, use fewer --jobs.",
            count=_ATTEMPTS,
            exit_code=worker.process.exitcode,
        )
        return [(task.ticket, reason)]


@contextmanager
def _one_thread_each() -> Iterator[None]:
    """Numerical libraries read these as they load, and would each start a thread for every core."""
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            del os.environ[name]


@contextmanager
def _ignoring_ctrl_c() -> Iterator[None]:
    """Ctrl+C is for the parent, which ends its workers. They inherit this from their first moment."""
    if sys.platform == "win32":
        ignore = ctypes.windll.kernel32.SetConsoleCtrlHandler
        ignore(None, True)
        try:
            yield
        finally:
            ignore(None, False)
    else:
        resource_tracker.ensure_running()  # Starting it would unblock the signal.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(make_workbook(pipe.recv()))


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
