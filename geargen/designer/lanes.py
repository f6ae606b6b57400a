"""The designer's worker processes. Whatever happens in one of them, the page's server goes on."""

import asyncio
import pickle
from collections.abc import Callable
from functools import partial
from typing import Any

from geargen.designer.tasks import Answer, Draft, answered, built, refusal
from geargen.jobs.worker import GivenUp, TaskError, Worker, WorkerDiedError
from geargen.reading.errors import GeargenError

# In seconds: how long an overtaken task may go on before its process is ended. A new one is slow to start.
_GRACE = 1.5
_CRASHED = "The calculation crashed. Your keys are safe. Change a size a little, and it is tried again."
_LAST_STAGE = "saving"

OVERTAKEN: Answer = {"overtaken": True}


def _outcome(worker: Worker, task: Callable[[], Any], goes_on: Callable[[Any], bool]) -> Any:
    """It waits, and so belongs in a thread."""
    try:
        return worker.run(pickle.dumps(task), goes_on)
    except GivenUp:
        return OVERTAKEN
    except WorkerDiedError:
        return refusal(GeargenError(_CRASHED))
    except TaskError as error:
        return refusal(GeargenError(f"geargen has a fault here ({error}). Your keys are safe."))


class Lane:
    """One process that answers only the newest question. Each new process first runs `warm_up`."""

    def __init__(self, task: Callable[[Draft], Answer], warm_up: Callable[[], None]) -> None:
        self._task = task
        self._warm_up = warm_up
        self._newest = 0
        self._start()

    def _start(self) -> None:
        self._worker = Worker()
        self._is_warming = True
        self._work = asyncio.ensure_future(asyncio.to_thread(_outcome, self._worker, self._warm_up, lambda _: True))

    async def ask(self, draft: Draft) -> Answer:
        """`OVERTAKEN` if another question came before its answer did."""
        self._newest += 1
        number = self._newest
        while not (self._work.done() and self._worker.is_alive):
            if self._work.done():
                self._worker.close()
                self._start()
            work = self._work
            await asyncio.wait([work], timeout=None if self._is_warming else _GRACE)
            if number != self._newest:
                return OVERTAKEN
            if self._is_warming:
                break
            if not work.done():
                self._worker.stop()
        self._is_warming = False
        task = partial(answered, self._task, draft)
        self._work = asyncio.ensure_future(
            asyncio.to_thread(_outcome, self._worker, task, lambda _: number == self._newest)
        )
        answer: Answer = await asyncio.shield(self._work)
        return answer if number == self._newest else OVERTAKEN

    async def close(self) -> None:
        self._newest += 1
        self._worker.stop()
        await self._work
        self._worker.close()


class Build:
    """One build, in a process of its own. `state` is what the page is told."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.state: Answer = {"running": True, "stage": "sizing", "share": 0.0}
        self._is_cancelled = False
        self._worker = Worker()
        self._work = asyncio.ensure_future(self._run(draft))

    def _hear(self, told: tuple[str, float]) -> bool:
        self.state = {"running": True, "stage": told[0], "share": told[1]}
        return not self._is_cancelled

    async def _run(self, draft: Draft) -> None:
        outcome = await asyncio.to_thread(_outcome, self._worker, partial(answered, built, draft), self._hear)
        self._worker.close()
        self.state = {"cancelled": True} if self._is_cancelled and "files" not in outcome else outcome

    async def cancel(self) -> None:
        """The files of an earlier build stay. One that is already putting its own in place may finish."""
        self._is_cancelled = True
        if self.state.get("stage") != _LAST_STAGE:
            self._worker.stop()
        await asyncio.shield(self._work)
