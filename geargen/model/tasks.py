"""Slow work whose result depends on its arguments alone, so that it can be done on another core, or be remembered."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

# It takes a function and its arguments, and gives what fetches the result. Another process may work that out meanwhile,
# so all of them must be plain data. `functools.partial` is the simplest one.
Later = Callable[..., Callable[[], Any]]


class Memory:
    """Results by all that they depend on. This one remembers nothing."""

    def recall(self, key: Any) -> Any:
        """None if nothing is kept for `key`."""
        return None

    def keep(self, key: Any, result: Any) -> None:
        """For the next build."""

    def forget(self) -> None:
        """Keep nothing of this build."""


@dataclass(frozen=True)
class Tasks:
    """By default each task is done in this process, when its result is asked for."""

    helpers: Later = partial
    memory: Memory = field(default_factory=Memory)

    def _remembered(self, start: Later, function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        key = function, *arguments
        known = self.memory.recall(key)
        if known is not None:
            return lambda: known
        fetch = start(function, *arguments)

        def fetch_and_keep() -> Any:
            result = fetch()
            self.memory.keep(key, result)
            return result

        return fetch_and_keep

    def later(self, function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        """Start a task on another core, unless its result is known."""
        return self._remembered(self.helpers, function, *arguments)

    def now[Result](self, function: Callable[..., Result], *arguments: Any) -> Result:
        """For a task that is too short to be worth sending away."""
        result: Result = self._remembered(partial, function, *arguments)()
        return result


UNAIDED = Tasks()


def from_the_last[Key](started: Mapping[Key, Callable[[], Any]]) -> Iterator[tuple[Key, Callable[[], Any]]]:
    """The order in which to fetch tasks. Helpers work from the first, so they and this process meet in the middle."""
    return reversed(list(started.items()))
