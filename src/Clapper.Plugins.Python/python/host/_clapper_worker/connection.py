"""The worker's end of the pipes, and the host's objects that it holds. Any thread may send; one thread reads."""
from __future__ import annotations

import collections
import itertools
import os
import queue
import sys
import threading
import weakref

from . import frames

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable


class Token:
    """The cancellation of one call."""

    def __init__(self) -> None:
        self.event = threading.Event()
        self._callbacks: collections.deque[Callable[[], Any]] = collections.deque()

    def on_cancel(self, callback: Callable[[], Any]) -> None:
        self._callbacks.append(callback)
        if self.event.is_set():
            self._fire()

    def cancel(self) -> None:
        self.event.set()
        # Not on the reading thread: a callback may make a request, and wait for its answer.
        threading.Thread(target=self._fire, daemon=True).start()

    def _fire(self) -> None:
        while True:
            try:
                callback = self._callbacks.popleft()
            except IndexError:
                return
            callback()


class _Reference(frames.Tagged):
    """An object of the host's, with those of its properties that never change."""

    def __init__(self, tag: str, body: Any, known: dict[str, Any], dropped: collections.deque[list[int]]) -> None:
        super().__init__(tag, body)
        self.known = known
        self.received = 1
        self._dropped = dropped

    def __del__(self) -> None:
        # This can run inside any lock, so the notice goes with the next message.
        if self.tag == "ref":
            self._dropped.append([self.body, self.received])


class Connection:
    def __init__(self, incoming: int, outgoing: int) -> None:
        self.functions: dict[int, Callable[[], Any]] = {}
        self._input = os.fdopen(incoming, "rb")
        self._output = os.fdopen(outgoing, "wb")
        self._writing = threading.Lock()
        self._ids = itertools.count(1)
        self._asked: dict[int, queue.SimpleQueue[tuple[str | None, Any]]] = {}
        self._wrappers: weakref.WeakValueDictionary[int, Any] = weakref.WeakValueDictionary()
        self._dropped: collections.deque[list[int]] = collections.deque()

    def send(self, *message: Any) -> None:
        frame = frames.encode(message, self._simplify)
        with self._writing:
            self._output.write(frame)
            while self._dropped:
                self._output.write(frames.encode(["request", 0, "drop", self._dropped.popleft()], self._simplify))
            self._output.flush()

    def ask(self, request: tuple[Any, ...]) -> tuple[str | None, Any]:
        """What the package `clapper` knows as `_clapper_host.ask`."""
        method, *arguments = request
        if method == "cancelled":
            return None, arguments[0].event.wait(arguments[1]) if arguments[1:] else arguments[0].event.is_set()
        if method == "on_cancel":
            return None, arguments[0].on_cancel(arguments[1])
        if method == "get" and arguments[1] in arguments[0].known:
            return None, arguments[0].known[arguments[1]]
        if method != "new":
            return self._request(method, arguments)

        kind, made = self._request(method, arguments[:-1])
        if kind is None and made._ref.tag == "ref":
            arguments[-1].__dict__["_ref"] = made._ref
            self._wrappers[made._ref.body] = arguments[-1]
        return kind, made if kind else made._ref

    def listen(self, serve: Callable[[int, str, list[Any]], None]) -> None:
        """Returns when the player closes its end."""
        while self._receive(serve):
            pass

    def _receive(self, serve: Callable[[int, str, list[Any]], None]) -> bool:
        message = frames.read(self._input, self._localize)
        if message is None:
            return False
        if message[0] == "request":
            serve(*message[1:])
        else:
            kind, number, value = message
            self._asked.pop(number).put((None, value) if kind == "result" else (value["kind"], value["message"]))
        return True

    def _request(self, method: str, arguments: list[Any]) -> tuple[str | None, Any]:
        number = next(self._ids)
        answer = self._asked[number] = queue.SimpleQueue()
        try:
            self.send("request", number, method, arguments)
        except frames.Unsendable as error:
            del self._asked[number]
            return error.args[0], error.args[1]
        return answer.get()

    def _simplify(self, value: Any) -> Any:
        simpler = sys.modules["clapper._objects"].simplify(value)
        if not callable(simpler):
            return simpler
        number = next(self._ids)
        self.functions[number] = simpler
        return frames.Tagged("fn", number)

    def _localize(self, tag: str, body: Any) -> Any:
        objects = sys.modules.get("clapper._objects")
        if objects is None or not hasattr(objects, "EXPORTS"):
            return frames.Tagged(tag, body)
        if tag == "uri":
            return objects.Uri(body)
        if tag == "record":
            return objects.wrap(body[0], _Reference(tag, body, body[1], self._dropped))

        number, type_name, uri = body
        wrapper = self._wrappers.get(number)
        if wrapper is None:
            wrapper = self._wrappers[number] = objects.wrap(type_name, _Reference(tag, number, {} if uri is None else {"uri": uri}, self._dropped))
        else:
            wrapper._ref.received += 1
        return wrapper

    def adopt(self, value: Any) -> Any:
        """For a reference that came before the package was ready to wrap it."""
        return self._localize(value.tag, value.body) if isinstance(value, frames.Tagged) else value
