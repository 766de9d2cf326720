"""Gio: cancellation, lists, and reading files and URLs."""
import clapper
from clapper._loading import current_context

from ._base import Provided, enum
from ._glib import Bytes, survive
from ._glib_uri import Error, Uri, filename_from_uri, filename_to_uri
from ._gobject import Object

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__all__ = ["Cancellable", "File", "IOErrorEnum", "ListModel", "ListStore", "io_error_quark"]

IOErrorEnum = enum("IOErrorEnum", {
    "FAILED": 0, "NOT_FOUND": 1, "IS_DIRECTORY": 3, "INVALID_ARGUMENT": 13, "PERMISSION_DENIED": 14, "NOT_SUPPORTED": 15, "CANCELLED": 19,
    "TIMED_OUT": 24, "INVALID_DATA": 35,
})


def io_error_quark() -> str:
    return "g-io-error-quark"


def _cancellation() -> Error:
    return Error("Operation was cancelled", io_error_quark(), IOErrorEnum.CANCELLED)


class Cancellable(Object):
    def __init__(self, native: "Any" = None) -> None:
        self._native = native
        self._cancelled = False
        self._listening = False

    @staticmethod
    def new() -> "Cancellable":
        return Cancellable()

    def is_cancelled(self) -> bool:
        return self._cancelled or (self._native is not None and self._native.is_cancelled())

    def cancel(self) -> None:
        if not self._cancelled:
            self._cancelled = True
            self.emit("cancelled")

    def set_error_if_cancelled(self) -> bool:
        if self.is_cancelled():
            raise _cancellation()
        return False

    def connect(self, first: "Any", *rest: "Any") -> int:  # type: ignore[override]
        """Gio's own form takes just a function, which it calls at once if it is too late."""
        if callable(first) and self.is_cancelled():
            survive(first, *rest)
            return 0
        number = Object.connect(self, "cancelled", lambda _: first(*rest)) if callable(first) else Object.connect(self, first, *rest)
        if self._native is not None and not self._listening:
            self._listening = True
            self._native.on_cancel(self.cancel)
        return number


class ListModel(Provided):
    """A class that has get_n_items and get_item gets the rest from here."""

    def __len__(self) -> int:
        return int(self.get_n_items())

    def __iter__(self) -> "Iterator[Any]":
        return iter([self.get_item(index) for index in range(len(self))])

    def __getitem__(self, index: "Any") -> "Any":
        places = range(len(self))[index]
        return [self.get_item(place) for place in places] if isinstance(index, slice) else self.get_item(places)


class ListStore(Object, ListModel):
    def __init__(self, item_type: "Any" = None) -> None:
        self._items: "list[Any]" = []

    @staticmethod
    def new(item_type: "Any") -> "ListStore":
        return ListStore()

    def get_n_items(self) -> int:
        return len(self._items)

    def get_item(self, index: int) -> "Any":
        return self._items[index] if 0 <= index < len(self._items) else None

    def append(self, item: "Any") -> None:
        self._items.append(item)

    def insert(self, index: int, item: "Any") -> None:
        self._items.insert(index, item)

    def remove(self, index: int) -> None:
        del self._items[index]

    def remove_all(self) -> None:
        del self._items[:]


class File(Provided):
    def __init__(self, uri: str) -> None:
        self._uri = clapper.Uri(uri)

    @staticmethod
    def new_for_uri(uri: str) -> "File":
        return File(uri)

    @staticmethod
    def new_for_path(path: str) -> "File":
        import os
        return File(filename_to_uri(os.path.abspath(path)))

    def get_uri(self) -> str:
        return "" + self._uri

    def get_path(self) -> "str | None":
        return filename_from_uri(self._uri)[0] if self._uri.scheme == "file" else None

    def get_basename(self) -> str:
        return Uri.unescape_string(self._uri.path.rstrip("/").rsplit("/", 1)[-1]) or "/"

    def get_parent(self) -> "File | None":
        return self.resolve_relative_path("..") if self._uri.path.strip("/") else None

    def resolve_relative_path(self, path: str) -> "File":
        folder = self._uri.split("?")[0].split("#")[0]
        found = Uri.resolve_relative(folder if folder.endswith("/") else folder + "/", Uri.escape_string(path, "/!$&'()*+,=@", False), 1)
        return File(found.rstrip("/") if clapper.Uri(found).path.strip("/") else found)

    get_child = resolve_relative_path

    def query_exists(self, cancellable: "Any" = None) -> bool:
        import os
        path = self.get_path()
        try:
            return os.path.exists(path) if path else bool(current_context().http.request("HEAD", self._uri).ok)
        except OSError:
            return False

    def load_bytes(self, cancellable: "Any" = None) -> "tuple[Bytes, str | None]":
        _, data, etag = self.load_contents(cancellable)
        return Bytes(data), etag

    def load_contents(self, cancellable: "Any" = None) -> "tuple[bool, bytes, str | None]":
        if cancellable is not None:
            cancellable.set_error_if_cancelled()
        path = self.get_path()
        try:
            if path is not None:
                with open(path, "rb") as file:
                    return True, file.read(), None
            reply = current_context().http.get(self._uri)
        except clapper.Cancelled:
            raise _cancellation()
        except OSError as error:
            raise Error(str(error), io_error_quark(), IOErrorEnum.NOT_FOUND if isinstance(error, FileNotFoundError) else IOErrorEnum.FAILED)
        if not reply.ok:
            code = IOErrorEnum.NOT_FOUND if reply.status in (404, 410) else IOErrorEnum.FAILED
            raise Error("HTTP {0} {1} from {2}".format(reply.status, reply.reason, reply.url), io_error_quark(), code)
        return True, reply.body, reply.headers.get("etag")
