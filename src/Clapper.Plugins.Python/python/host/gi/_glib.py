"""GLib: errors, bytes, dates, timers and the user's folders."""
import time

from clapper._loading import current_context

from ._base import Provided
from ._glib_uri import Error, Uri, UriFlags, UriParamsFlags, filename_from_uri, filename_to_uri

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = [
    "Bytes", "DateTime", "Error", "GError", "MAXDOUBLE", "MAXINT", "MAXINT64", "MAXUINT", "MAXUINT64", "MININT", "MainContext",
    "PRIORITY_DEFAULT", "PRIORITY_DEFAULT_IDLE", "PRIORITY_HIGH", "PRIORITY_HIGH_IDLE", "PRIORITY_LOW", "SOURCE_CONTINUE",
    "SOURCE_REMOVE", "Source", "Uri", "UriFlags", "UriParamsFlags", "filename_from_uri", "filename_to_uri", "get_home_dir",
    "get_monotonic_time", "get_real_time", "get_user_cache_dir", "get_user_config_dir", "get_user_data_dir",
    "get_user_runtime_dir", "getenv", "idle_add", "idle_source_new", "quark_from_string", "quark_to_string", "source_remove",
    "timeout_add", "timeout_add_seconds", "timeout_source_new", "timeout_source_new_seconds",
]

GError = Error
MININT, MAXINT, MAXUINT, MAXINT64, MAXUINT64 = -2 ** 31, 2 ** 31 - 1, 2 ** 32 - 1, 2 ** 63 - 1, 2 ** 64 - 1
MAXDOUBLE = 1.7976931348623157e308
PRIORITY_HIGH, PRIORITY_DEFAULT, PRIORITY_HIGH_IDLE, PRIORITY_DEFAULT_IDLE, PRIORITY_LOW = -100, 0, 100, 200, 300
SOURCE_CONTINUE, SOURCE_REMOVE = True, False

# A quark is its own text here.
quark_from_string = quark_to_string = str


class Bytes(Provided):
    def __init__(self, data: "Any" = b"") -> None:
        self._data = bytes(data or b"")

    @staticmethod
    def new(data: "Any") -> "Bytes":
        return Bytes(data)

    def get_data(self) -> bytes:
        return self._data

    def get_size(self) -> int:
        return len(self._data)


class DateTime(Provided):
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds

    @staticmethod
    def new_now_utc() -> "DateTime":
        return DateTime(time.time())

    @staticmethod
    def new_from_unix_utc(seconds: int) -> "DateTime":
        return DateTime(seconds)

    def add_seconds(self, seconds: float) -> "DateTime":
        return DateTime(self._seconds + seconds)

    def to_unix(self) -> int:
        return int(self._seconds // 1)


class MainContext(Provided):
    """Stands for the thread of one instance. Timers run there, so a script never needs a lock."""

    def __init__(self) -> None:
        self._context = current_context()

    @staticmethod
    def get_thread_default() -> "MainContext":
        return MainContext()

    default = ref_thread_default = get_thread_default


class Source(Provided):
    _attached: "dict[int, Source]" = {}
    _ids = iter(range(1, MAXINT))

    def __init__(self, milliseconds: float) -> None:
        self._seconds = milliseconds / 1000
        self._callback: "Callable[[], Any]" = lambda: False
        self._handle: "Any" = None
        self._id = 0

    def set_callback(self, function: "Callable[..., Any]", *arguments: "Any") -> None:
        # PyGObject passes the user data here even when there is none, and scripts are written both ways.
        code = getattr(function, "__code__", None)
        wants_data = code is not None and code.co_argcount > hasattr(function, "__self__") + len(getattr(function, "__defaults__", None) or ())
        self._callback = lambda: function(*(arguments or ((None,) if wants_data else ())))

    def attach(self, context: "MainContext | None" = None) -> int:
        self._id = next(Source._ids)
        Source._attached[self._id] = self
        self._handle = (context or MainContext())._context.set_interval(self._seconds, self._fire)
        return self._id

    def get_id(self) -> int:
        return self._id

    def is_destroyed(self) -> bool:
        return self._id != 0 and self._id not in Source._attached

    def destroy(self) -> None:
        if Source._attached.pop(self._id, None) and self._handle:
            self._handle.cancel()

    def _fire(self) -> None:
        if not survive(self._callback):
            self.destroy()


def survive(function: "Callable[..., Any]", *arguments: "Any") -> "Any":
    """As under PyGObject, an exception in a callback is shown, and the enhancer goes on."""
    from clapper._errors import explain
    try:
        return function(*arguments)
    except Exception:
        error = explain()
        places = ["{0}:{1}{2}".format(file, line, " in " + name if name else "") for file, line, name in error["frames"][:6]]
        current_context().report_error(error["message"] + (" (at " + ", from ".join(places) + ")" if places else ""))
        return None


timeout_source_new = Source


def timeout_source_new_seconds(seconds: float) -> Source:
    return Source(seconds * 1000)


def idle_source_new() -> Source:
    return Source(0)


def timeout_add(milliseconds: float, function: "Callable[..., Any]", *arguments: "Any", priority: int = 0) -> int:
    source = Source(milliseconds)
    source.set_callback(lambda: function(*arguments))
    return source.attach()


def timeout_add_seconds(seconds: float, function: "Callable[..., Any]", *arguments: "Any", priority: int = 0) -> int:
    return timeout_add(seconds * 1000, function, *arguments)


def idle_add(function: "Callable[..., Any]", *arguments: "Any", priority: int = 0) -> int:
    return timeout_add(0, function, *arguments)


def source_remove(number: int) -> bool:
    source = Source._attached.get(number)
    if source:
        source.destroy()
    return source is not None


def getenv(name: str) -> "str | None":
    import os
    return os.environ.get(name)


def get_home_dir() -> str:
    import os
    return os.path.expanduser("~")


def get_user_cache_dir() -> str:
    return getenv("XDG_CACHE_HOME") or get_home_dir() + "/.cache"


def get_user_config_dir() -> str:
    return getenv("XDG_CONFIG_HOME") or get_home_dir() + "/.config"


def get_user_data_dir() -> str:
    return getenv("XDG_DATA_HOME") or get_home_dir() + "/.local/share"


def get_user_runtime_dir() -> str:
    return getenv("XDG_RUNTIME_DIR") or get_user_cache_dir()


def get_monotonic_time() -> int:
    return int(time.monotonic() * 1000000)


def get_real_time() -> int:
    return int(time.time() * 1000000)
