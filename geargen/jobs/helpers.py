"""Helper processes that take slow, self-contained work off a build."""

import os
import pickle
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from queue import SimpleQueue
from typing import Any

from geargen.jobs.worker import Worker
from geargen.model.tasks import Later
from geargen.reading.errors import GeargenError, quoted


class _Helpers:
    """They take tasks in the order in which they come. Each first does `warm_up`."""

    def __init__(self, workers: list[Worker], warm_up: Callable[[], object]) -> None:
        self._workers = workers
        self._idle: SimpleQueue[Worker] = SimpleQueue()
        self._queue = ThreadPoolExecutor(len(workers))
        for worker in workers:
            self._queue.submit(self._run_on, worker, pickle.dumps(warm_up))

    def _run_on(self, worker: Worker, task: bytes) -> Any:
        try:
            return worker.run(task)
        finally:
            self._idle.put(worker)

    def _run(self, task: bytes) -> Any:
        return self._run_on(self._idle.get(), task)

    def later(self, function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        task = partial(function, *arguments)
        return partial(self._result, task, self._queue.submit(self._run, pickle.dumps(task)))

    @staticmethod
    def _result(task: Callable[[], Any], future: Future[Any]) -> Any:
        """A task that no helper has begun, or that one has failed at, is done here. So its errors are raised as usual."""
        if future.cancel() or future.exception():
            return task()
        return future.result()

    def close(self) -> None:
        self._queue.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.stop()
        self._queue.shutdown()
        for worker in self._workers:
            worker.close()


def cores() -> int:
    """How many this process may use. `GEARGEN_CORES` sets another number."""
    given = os.environ.get("GEARGEN_CORES", "").strip()
    if given and not (given.isdecimal() and int(given)):
        raise GeargenError(f"GEARGEN_CORES = {quoted(given)} is no number of cores. Set it to 1 or more, or remove it.")
    return int(given or os.process_cpu_count() or 1)


@contextmanager
def helpers(most: int, warm_up: Callable[[], object]) -> Iterator[Later]:
    """One for each further core, up to `most`. Without any, each task is done when its result is asked for."""
    workers: list[Worker] = []
    if sys.executable and not getattr(sys, "frozen", False):
        with suppress(OSError):
            for _ in range(min(most, cores() - 1)):
                workers.append(Worker())
    if not workers:
        yield partial
        return
    started = _Helpers(workers, warm_up)
    try:
        yield started.later
    finally:
        started.close()
