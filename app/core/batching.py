"""Group commit: requests that arrive while one is being written share the next transaction."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from threading import Condition, Lock
from typing import Generic, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_LULL_S = 0.005


class Batcher(Generic[Item, Result]):
    """`run` does a whole batch or none of it, and gives each item its result or its own refusal.

    It is called by one of the waiting threads, so a lone request waits for nothing.
    """

    def __init__(
        self, run: Callable[[Sequence[Item]], Sequence[Result | Exception]], common_faults: type[Exception]
    ) -> None:
        self._run, self._common_faults = run, common_faults
        self._waiting: deque[tuple[Item, Future[Result]]] = deque()
        lock = Lock()
        self._turn, self._arrival = Condition(lock), Condition(lock)
        self._is_running = False
        # How many senders were busy when the last batch ended.
        self._senders = 0

    def submit(self, item: Item) -> Result:
        outcome: Future[Result] = Future()
        with self._turn:
            self._waiting.append((item, outcome))
            self._arrival.notify()
            self._turn.wait_for(lambda: outcome.done() or not self._is_running)
            if outcome.done():
                return outcome.result()
            self._is_running = True
            # Those just answered are likely to send again, and one full batch costs less than two halves.
            while len(self._waiting) < self._senders and self._arrival.wait(_LULL_S):
                pass
            batch = list(self._waiting)
            self._waiting.clear()
        try:
            self._settle(batch)
        finally:
            with self._turn:
                for _, unsettled in batch:
                    unsettled.cancel()
                self._is_running, self._senders = False, len(batch) + len(self._waiting)
                self._turn.notify_all()
        return outcome.result()

    def _settle(self, batch: list[tuple[Item, Future[Result]]]) -> None:
        try:
            results = self._run([item for item, _ in batch])
        except Exception as error:
            if len(batch) > 1 and not isinstance(error, self._common_faults):
                # One item's fault must not fail its neighbours.
                for alone in batch:
                    self._settle([alone])
                return
            results = [error] * len(batch)
        for (_, outcome), result in zip(batch, results, strict=True):
            if isinstance(result, Exception):
                outcome.set_exception(result)
            else:
                outcome.set_result(result)
