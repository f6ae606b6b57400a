"""A helper process that takes slow, self-contained work off a large build."""

import os
import pickle
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from geargen.jobs.worker import Worker
from geargen.model.sheet import Later


class _Helper:
    """It takes tasks in the order in which they come."""

    def __init__(self) -> None:
        self._worker = Worker()
        self._queue = ThreadPoolExecutor(1)

    def later(self, function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        task = partial(function, *arguments)
        return partial(self._result, task, self._queue.submit(self._worker.run, pickle.dumps(task)))

    @staticmethod
    def _result(task: Callable[[], Any], future: Future[Any]) -> Any:
        """A task that the helper has not begun, or has failed at, is done here. So its errors are raised as usual."""
        if future.cancel() or future.exception():
            return task()
        return future.result()

    def close(self) -> None:
        self._worker.stop()
        self._queue.shutdown(cancel_futures=True)
        self._worker.close()


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def second_core(is_worth_it: bool) -> Iterator[Later]:
    """Without a helper, each task is done when its result is asked for."""
    helper = None
    if is_worth_it and cores() > 1 and sys.executable and not getattr(sys, "frozen", False):
        with suppress(OSError):
            helper = _Helper()
    try:
        yield helper.later if helper else partial
    finally:
        if helper:
            helper.close()
