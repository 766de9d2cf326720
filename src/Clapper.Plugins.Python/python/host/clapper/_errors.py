"""Errors on their way between the host and a script."""
import sys

from _clapper_host import ask as _ask

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

# Those of the enhancer and its dependencies, each ending in a slash. Only their frames are shown.
own_folders: "list[str]" = []

_HOST_FOLDER = __file__.rsplit("/", 2)[0] + "/"


class Cancelled(Exception):
    """The call was cancelled, or its instance has been released."""


_KINDS: "dict[str, type[Exception]]" = {"type": TypeError, "range": ValueError, "io": OSError, "cancelled": Cancelled}


def ask(call: str, *request: "Any") -> "Any":
    """Makes a request of the worker protocol. A refusal is raised under the name of the script's call."""
    kind, value = _ask(request)
    if kind is None:
        return value
    raise _KINDS.get(kind, RuntimeError)(call + ": " + value)


def is_own(path: "Any") -> bool:
    return isinstance(path, str) and path.startswith(tuple(own_folders)) and not path.startswith(_HOST_FOLDER)


def explain() -> "dict[str, Any]":
    """The exception that is being handled, as the worker protocol has it."""
    _, error, trace = sys.exc_info()
    frames = []
    while trace is not None:
        code = trace.tb_frame.f_code
        if is_own(code.co_filename):
            frames.append([code.co_filename, trace.tb_lineno, None if code.co_name == "<module>" else code.co_name])
        trace = trace.tb_next
    if isinstance(error, SyntaxError) and is_own(error.filename):
        frames.append([error.filename, error.lineno or 0, None])
    return {"kind": "script", "message": _message_of(error), "frames": frames[::-1][:50]}


def guarded(function: "Callable[..., Any]", *arguments: "Any") -> "tuple[dict[str, Any] | None, Any]":
    """Gives None and the result, or the error and None."""
    try:
        return None, function(*arguments)
    except BaseException:
        return explain(), None


def _message_of(error: "Any") -> str:
    if isinstance(error, SystemExit):
        return "SystemExit: it tried to exit" + ("" if error.code is None else " with " + repr(error.code))
    if isinstance(error, MemoryError):
        return "MemoryError: it used more memory than its limit"
    if hasattr(error, "__clapper_message__"):
        return str(error.__clapper_message__())
    try:
        text = str(error.msg if isinstance(error, SyntaxError) else error)
    except Exception:
        text = ""
    return type(error).__name__ + (": " + text if text else "")
