"""An asyncio event loop that runs one callback at a time, when told to, on a clock that moves when told to."""

import asyncio
import heapq
import itertools
from collections import deque
from collections.abc import Callable, Coroutine, Iterator
from contextlib import contextmanager
from typing import Any


class VirtualLoop(asyncio.BaseEventLoop):
    def __init__(self, uncaught: Callable[[object], None]) -> None:
        super().__init__()
        self.set_debug(False)
        self.set_exception_handler(lambda _, context: uncaught(context.get("exception") or context["message"]))
        # Whole microseconds, so that a timer is due exactly when its delay has been advanced.
        self.micros = 0
        self._uncaught = uncaught
        self._queue: deque[asyncio.Handle] = deque()
        self._callbacks = 0
        self._timers: list[tuple[int, int, asyncio.TimerHandle]] = []
        self._order = itertools.count()
        # Held, so that no task is ended or reported at a moment of the garbage collector's choosing.
        self._tasks: list[asyncio.Task[Any]] = []

    def time(self) -> float:
        return self.micros / 1e6

    def call_soon(self, callback: Any, *args: Any, context: Any = None) -> asyncio.Handle:  # type: ignore[override]
        handle = asyncio.Handle(callback, args, self, context)
        self._queue.append(handle)
        return handle

    call_soon_threadsafe = call_soon  # type: ignore[assignment]

    def call_at(self, when: float, callback: Any, *args: Any, context: Any = None) -> asyncio.TimerHandle:  # type: ignore[override]
        handle = asyncio.TimerHandle(when, callback, args, self, context)
        heapq.heappush(self._timers, (round(when * 1e6), next(self._order), handle))
        return handle

    def create_task(self, coro: Any, **options: Any) -> "asyncio.Task[Any]":
        task: asyncio.Task[Any] = asyncio.Task(coro, loop=self, **options)
        self._tasks.append(task)
        return task

    def run_in_executor(self, executor: Any, func: Any, *args: Any) -> "asyncio.Future[Any]":  # type: ignore[override]
        """Runs it on a later turn. A real thread would not keep to the session's clock."""

        async def run() -> Any:
            return func(*args)

        return self.create_task(run())

    def start_now(self, coroutine: Coroutine[Any, Any, None]) -> None:
        """Runs a coroutine up to its first suspension, as `await` would, and leaves the rest to a task.

        A listener cannot await, so what it calls starts on a later turn, as a task of an application's would.
        """
        self.create_task(coroutine)
        if not self._callbacks:
            self._queue.pop()._run()

    @contextmanager
    def in_callback(self) -> Iterator[None]:
        """Marks the time for which the SDK is in the middle of a callback to the runner."""
        self._callbacks += 1
        try:
            yield
        finally:
            self._callbacks -= 1

    def idle(self) -> bool:
        due = self._next_due()
        return not self._queue and (due is None or due > self.micros)

    def run_next(self) -> None:
        while (due := self._next_due()) is not None and due <= self.micros:
            self._queue.append(heapq.heappop(self._timers)[2])
        handle = self._queue.popleft()
        if not handle.cancelled():
            handle._run()

    def advance(self, ms: float) -> float:
        due = self._next_due()
        step = round(ms * 1000)
        if due is not None and due - self.micros < step:
            step = max(0, due - self.micros)
            ms = step / 1000
        self.micros += step
        return ms

    def report_lost_exceptions(self) -> None:
        for task in self._tasks:
            if task.done() and task._log_traceback:
                self._uncaught(task.exception())
        self._tasks = [task for task in self._tasks if not task.done()]

    def shut_down(self) -> None:
        """Unwinds every task now. Left to the garbage collector, their clean-up would run in a later session."""
        for _ in range(100):
            self.report_lost_exceptions()
            if not self._tasks:
                break
            self._timers.clear()
            for task in self._tasks:
                task.cancel()
            for _ in range(len(self._queue)):
                self.run_next()
        self._closed = True

    def _next_due(self) -> int | None:
        while self._timers and self._timers[0][2].cancelled():
            heapq.heappop(self._timers)
        return self._timers[0][0] if self._timers else None
