"""The threads that run a script's code: one for the module, and one for each instance."""
from __future__ import annotations

import queue
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

    from .connection import Token

    Outcome = tuple[Any, Any]


class Lane:
    """Runs work in order, on whichever thread calls `run`."""

    def __init__(self) -> None:
        self._work: queue.SimpleQueue[Callable[[], Any] | None] = queue.SimpleQueue()

    def post(self, work: Callable[[], Outcome], token: Token, finish: Callable[[Any, Any], None]) -> None:
        """`work` is guarded, and `finish` gets its error or its result."""
        self._work.put(lambda: finish(*work()))

    def stop(self) -> None:
        self._work.put(None)

    def run(self) -> None:
        for work in iter(self._work.get, None):
            work()
            del work


class AsyncLane(Lane):
    """For a class with `async def` methods. Its tasks go on between calls."""

    def __init__(self, uncaught: Callable[[Any], None]) -> None:
        import asyncio
        self._loop = asyncio.new_event_loop()
        self._loop.set_exception_handler(lambda _, context: self._report(context, uncaught))
        self._tasks: set[Any] = set()

    def post(self, work: Callable[[], Outcome], token: Token, finish: Callable[[Any, Any], None]) -> None:
        async def complete() -> None:
            error, result = work()
            if hasattr(result, "__await__"):
                try:
                    result = await result
                except BaseException:
                    error, result = sys.modules["clapper._errors"].explain(), None
            finish(error, result)

        def start() -> None:
            task = self._loop.create_task(complete())
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)
            token.on_cancel(lambda: task.done() or self._loop.call_soon_threadsafe(task.cancel))

        self._loop.call_soon_threadsafe(start)

    def stop(self) -> None:
        self._loop.call_soon_threadsafe(self._loop.stop)

    def run(self) -> None:
        import asyncio
        asyncio.set_event_loop(self._loop)
        self._loop.run_forever()
        remaining = asyncio.all_tasks(self._loop)
        for task in remaining:
            task.cancel()
        self._loop.run_until_complete(asyncio.gather(*remaining, return_exceptions=True))
        self._loop.close()

    @staticmethod
    def _report(context: dict[str, Any], uncaught: Callable[[Any], None]) -> None:
        try:
            raise context.get("exception") or RuntimeError(context["message"])
        except BaseException:
            uncaught(sys.modules["clapper._errors"].explain())
