"""Serves the host's requests with the package `clapper`."""
from __future__ import annotations

import atexit
import fcntl
import os
import signal
import sys
import threading

from . import frames
from .connection import Connection, Token
from .lanes import AsyncLane, Lane

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

_MODULE = 0
_IS_COROUTINE = 0x80
_STACK_BYTES = 16 << 20


class Server:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._lanes: dict[int, Lane] = {_MODULE: Lane()}
        self._instances: dict[int, Any] = {}
        self._tokens: dict[int, Token] = {}
        self._loading: Any = None

    def run(self) -> None:
        """The module has the main thread, which some libraries insist on being imported from."""
        threading.Thread(target=self._listen, daemon=True).start()

        # Importing the package asks the host for its API, so the pipes have to be read first.
        from clapper import _loading
        self._loading = _loading
        self._lanes[_MODULE].run()

    def _listen(self) -> None:
        self._connection.listen(self._serve)

        # Ending in the usual way would wait for the script's threads.
        atexit._run_exitfuncs()
        os._exit(0)

    def _serve(self, number: int, method: str, arguments: list[Any]) -> None:
        if method == "cancel":
            self._tokens.get(arguments[0], Token()).cancel()
        elif method == "forget":
            self._connection.functions.pop(arguments[0], None)
        elif method == "warm":
            pass
        elif method in ("prepare", "load"):
            self._post(number, _MODULE, lambda _: self._enter(method, *map(self._connection.adopt, arguments)))
        else:
            if method == "create":
                self._start_lane(arguments[0])
            self._post(number, arguments[0], lambda token: getattr(self, "_" + method)(token, *arguments), last=method == "release")

    def _start_lane(self, instance: int) -> None:
        members = [member for base in self._loading.enhancer_class().__mro__ for member in vars(base).values()]
        is_async = any(getattr(getattr(member, "__code__", None), "co_flags", 0) & _IS_COROUTINE for member in members)
        lane = self._lanes[instance] = AsyncLane(lambda error: self._connection.send("request", 0, "uncaught", [instance, error])) if is_async else Lane()
        threading.Thread(target=lane.run, daemon=True).start()

    def _post(self, number: int, instance: int, work: Callable[[Token], tuple[Any, Any]], last: bool = False) -> None:
        lane = self._lanes.pop(instance, None) if last else self._lanes.get(instance)
        if lane is None:
            # A timer can come due just as its instance is released.
            self._connection.send("result", number, None)
            return
        token = self._tokens[number] = Token()

        def finish(error: Any, result: Any) -> None:
            del self._tokens[number]
            try:
                self._connection.send("error" if error else "result", number, error or result)
            except frames.Unsendable as problem:
                self._connection.send("error", number, {"kind": "script", "message": "its result cannot be used: " + problem.args[1]})
            if last and lane:
                lane.stop()

        lane.post(lambda: work(token), token, finish)

    def _enter(self, entry: str, *arguments: Any) -> Any:
        return self._loading.guarded(getattr(self._loading, entry), *arguments)

    def _create(self, token: Token, instance: int, context: Any) -> Any:
        error, self._instances[instance] = self._enter("create", context)
        return error, None

    def _configure(self, token: Token, instance: int, name: str, value: Any) -> Any:
        return self._enter("configure", self._instances[instance], name, value)

    def _call(self, token: Token, instance: int, method: str, arguments: list[Any]) -> Any:
        error, result = self._enter("call", self._instances[instance], method, arguments, token)
        return error, result if method == "save_state" else _without_value(result)

    def _run(self, token: Token, instance: int, function: int) -> Any:
        error, result = self._connection.functions.get(function, lambda: (None, None))()
        return error, _without_value(result)

    def _release(self, token: Token, instance: int) -> Any:
        error, result = self._enter("release", self._instances.pop(instance))
        return error, _without_value(result)


def _without_value(result: Any) -> Any:
    """What a callback returns is of no interest, unless it has yet to be awaited."""
    async def wait() -> None:
        await result

    return wait() if type(result).__name__ == "coroutine" else None


def _hold_lifeline() -> None:
    """Has the kernel kill this process and its children when the player's end of the standard input closes."""
    if os.getpgrp() != os.getpid():
        os.setsid()
    if hasattr(fcntl, "F_SETSIG"):
        lifeline = os.dup(0)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)


def main(incoming: int, outgoing: int) -> None:
    _hold_lifeline()
    os.set_inheritable(incoming, False)
    os.set_inheritable(outgoing, False)
    os.environ.pop("DOTNET_GCHeapHardLimit", None)
    del sys.argv[1:]
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[attr-defined]
    threading.stack_size(_STACK_BYTES)

    connection = Connection(incoming, outgoing)
    host: Any = type(sys)("_clapper_host")
    host.ask = connection.ask
    sys.modules[host.__name__] = host
    Server(connection).run()
