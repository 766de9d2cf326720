"""Files, folders and the environment, on POSIX systems."""

import posix
from posix import F_OK, R_OK, W_OK, X_OK, _exit, getcwd, getpid, getuid, stat_result, urandom

from . import path
from ._files import (access, chdir, chmod, fsdecode, fsencode, fspath, listdir, mkdir, readlink, remove, rename, rmdir,
                     stat, strerror, symlink)
from .path import curdir, devnull, extsep, pardir, pathsep, sep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__all__ = [
    "F_OK", "R_OK", "W_OK", "X_OK", "_exit", "access", "chdir", "chmod", "curdir", "devnull", "environ", "error", "extsep",
    "fsdecode", "fsencode", "fspath", "getcwd", "getenv", "getpid", "getuid", "linesep", "listdir", "makedirs",
    "mkdir", "name", "pardir", "path", "pathsep", "readlink", "remove", "rename", "replace", "rmdir", "sep", "stat",
    "stat_result", "strerror", "symlink", "unlink", "urandom", "walk",
]

name = "posix"
linesep = "\n"
error = OSError
replace = rename
unlink = remove


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError("str expected, not " + type(value).__name__)
    return value


class _Environ:
    """A mapping that writes through to the process. Deriving from MutableMapping would double the import time."""

    def __init__(self, values: "Any") -> None:
        self._values: "dict[str, str]" = dict(values)
        self.keys = self._values.keys
        self.values = self._values.values
        self.items = self._values.items
        self.copy = self._values.copy

    def __getitem__(self, key: str) -> str:
        return self._values[_text(key)]

    def __setitem__(self, key: str, value: str) -> None:
        if "=" in _text(key) or "\0" in key + _text(value):
            raise ValueError("illegal environment variable name or value")
        posix.putenv(key, value)
        self._values[key] = value

    def __delitem__(self, key: str) -> None:
        del self._values[_text(key)]
        posix.unsetenv(key)

    def __contains__(self, key: str) -> bool:
        return _text(key) in self._values

    def __iter__(self) -> "Iterator[str]":
        return iter(list(self._values))

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return self is other or self._values == other

    def __repr__(self) -> str:
        return "environ(%r)" % self._values

    def get(self, key: str, default: "Any" = None) -> "Any":
        return self._values.get(_text(key), default)

    def setdefault(self, key: str, value: str) -> str:
        if key not in self:
            self[key] = value
        return self[key]

    def pop(self, key: str, *default: "Any") -> "Any":
        if default and key not in self:
            return default[0]
        value = self[key]
        del self[key]
        return value

    def update(self, *args: "Any", **kwargs: str) -> None:
        for key, value in dict(*args, **kwargs).items():
            self[key] = value

    def clear(self) -> None:
        for key in self:
            del self[key]


environ = _Environ(posix.environ)


def getenv(key: str, default: "Any" = None) -> "Any":
    return environ.get(key, default)


def makedirs(name: "Any", mode: int = 0o777, exist_ok: bool = False) -> None:
    folder = fsdecode(name)
    parent, leaf = path.split(folder.rstrip(sep))
    if parent and not path.exists(parent):
        makedirs(parent, exist_ok=True)
        if leaf == curdir:
            return
    try:
        mkdir(folder, mode)
    except OSError:
        if not (exist_ok and path.isdir(folder)):
            raise


def walk(top: "Any", topdown: bool = True, onerror: "Callable[[OSError], object] | None" = None,
         followlinks: bool = False) -> "Iterator[tuple[Any, list[Any], list[Any]]]":
    top = fspath(top)
    try:
        names = listdir(top)
    except OSError as failure:
        if onerror is not None:
            onerror(failure)
        return
    folders: "list[Any]" = []
    files: "list[Any]" = []
    for entry in names:
        (folders if path.isdir(path.join(top, entry)) else files).append(entry)
    if topdown:
        yield top, folders, files
    for entry in folders:
        child = path.join(top, entry)
        if followlinks or not path.islink(child):
            yield from walk(child, topdown, onerror, followlinks)
    if not topdown:
        yield top, folders, files
