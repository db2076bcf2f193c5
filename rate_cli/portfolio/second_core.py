"""Sharing work with a second process. The work is the same in either, so no result depends on where it ran.

The process is started afresh, as on Windows, and not by `multiprocessing`, which would run a caller's script again.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Self, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")
_JOBS_AHEAD = 3


def has_second_core() -> bool:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return (cores or 1) > 1 and bool(sys.executable) and not getattr(sys, "frozen", False)


class SecondCore:
    """Started early, to load `module` while this process does something else. Unless `wanted`, there is none."""

    def __init__(self, module: str, *, wanted: bool) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._sender, self._receiver = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        if wanted:
            command = [sys.executable, "-P", "-c", f"import {module}, {__name__} as own; own.serve()"]
            settings = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
            with suppress(OSError):
                self._process = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=settings
                )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.kill()
        for threads in (self._sender, self._receiver):
            threads.shutdown(cancel_futures=True)
        if self._process:
            with suppress(OSError):  # A job may be half written to it.
                self._process.__exit__(None, None, None)

    def map(self, work: Callable[[Job], Result], jobs: Iterable[Job]) -> Iterator[Result]:
        """In order. A job that fails over there is done again here, so errors come as they would with one process."""
        waiting: deque[tuple[Future[Any], list[Job]]] = deque()
        if self._process:
            self._send(work)

        def first() -> Result:
            future, sent = waiting.popleft()
            result: Result = future.result()
            return work(*sent) if result is None else result

        for job in jobs:
            if self._process and sum(not future.done() for future, _ in waiting) < _JOBS_AHEAD:
                self._send(job)
                waiting.append((self._receiver.submit(self._receive), [job]))
            else:
                waiting.append((_done_here(work, job), []))
            while waiting and waiting[0][0].done():
                yield first()
        while waiting:
            yield first()

    def _send(self, item: object) -> None:
        assert self._process
        pipe, message = self._process.stdin, pickle.dumps(item, pickle.HIGHEST_PROTOCOL)
        assert pipe
        self._sender.submit(lambda: (pipe.write(message), pipe.flush()))

    def _receive(self) -> Any:
        """None if the job failed, or the process has gone."""
        assert self._process
        assert self._process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            return pickle.load(self._process.stdout)
        self._process.kill()
        return None


def _done_here(work: Callable[[Job], Result], job: Job) -> Future[Result]:
    """An error waits its turn too."""
    future: Future[Result] = Future()
    try:
        future.set_result(work(job))
    except Exception as error:
        future.set_exception(error)
    return future


def serve() -> None:
    """The second process: it is sent the work, and then one job after another."""
    gc.set_threshold(200_000)
    work = pickle.load(sys.stdin.buffer)
    while True:  # Until it is killed, or its input ends.
        job, result = pickle.load(sys.stdin.buffer), None
        with suppress(Exception):
            result = work(job)
        sys.stdout.buffer.write(pickle.dumps(result, pickle.HIGHEST_PROTOCOL))
        sys.stdout.buffer.flush()
