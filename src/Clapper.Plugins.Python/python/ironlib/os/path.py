"""POSIX path names."""

import posix

from ._files import fsdecode, fsencode, fspath, readlink, stat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable

__all__ = [
    "abspath", "basename", "commonpath", "commonprefix", "curdir", "devnull", "dirname", "exists", "expanduser",
    "expandvars", "extsep", "getatime", "getctime", "getmtime", "getsize", "isabs", "isdir", "isfile", "islink", "join",
    "lexists", "normcase", "normpath", "pardir", "pathsep", "realpath", "relpath", "samefile", "sep", "split",
    "splitdrive", "splitext",
]

sep = "/"
curdir = "."
pardir = ".."
extsep = "."
pathsep = ":"
devnull = "/dev/null"

_KIND_MASK, _FOLDER, _FILE = 0o170000, 0o040000, 0o100000


def _like(given: "Any", result: str) -> "Any":
    """The work is done on text, but whoever passes bytes gets bytes back."""
    return fsencode(result) if isinstance(fspath(given), bytes) else result


def _names(path: "Any") -> "list[str]":
    return [name for name in fsdecode(path).split(sep) if name not in ("", curdir)]


def isabs(s: "Any") -> bool:
    return fsdecode(s)[:1] == sep


def join(a: "Any", *p: "Any") -> "Any":
    joined = fsdecode(a)
    for part in p:
        if isinstance(fspath(part), bytes) != isinstance(fspath(a), bytes):
            raise TypeError("Can't mix strings and bytes in path components")
        name = fsdecode(part)
        if name[:1] == sep:
            joined = name
        else:
            joined += name if joined[-1:] in ("", sep) else sep + name
    return _like(a, joined)


def split(p: "Any") -> "tuple[Any, Any]":
    folder, slash, leaf = fsdecode(p).rpartition(sep)
    return _like(p, folder.rstrip(sep) or folder + slash), _like(p, leaf)


def dirname(p: "Any") -> "Any":
    return split(p)[0]


def basename(p: "Any") -> "Any":
    return split(p)[1]


def splitext(p: "Any") -> "tuple[Any, Any]":
    path = fsdecode(p)
    has_extension = extsep in path.rpartition(sep)[2].lstrip(extsep)
    cut = path.rindex(extsep) if has_extension else len(path)
    return _like(p, path[:cut]), _like(p, path[cut:])


def splitdrive(p: "Any") -> "tuple[Any, Any]":
    return _like(p, ""), fspath(p)


def normcase(s: "Any") -> "Any":
    return fspath(s)


def normpath(path: "Any") -> "Any":
    text = fsdecode(path)
    slashes = len(text) - len(text.lstrip(sep))
    # POSIX leaves the meaning of exactly two leading slashes to the system.
    root = sep * slashes if slashes <= 2 else sep
    kept: "list[str]" = []
    for name in _names(text):
        if name == pardir and kept and kept[-1] != pardir:
            kept.pop()
        elif name != pardir or not root:
            kept.append(name)
    return _like(path, root + sep.join(kept) or curdir)


def abspath(path: "Any") -> "Any":
    return normpath(join(_like(path, posix.getcwd()), path))


def realpath(path: "Any", *, strict: bool = False) -> "Any":
    pending = _names(join(posix.getcwd(), fsdecode(path)))
    resolved = sep
    links_left = 40  # Linux takes more than this for a loop.
    while pending:
        candidate = normpath(join(resolved, pending.pop(0)))
        if links_left and islink(candidate):
            links_left -= 1
            pending[:0] = _names(join(resolved, readlink(candidate)))
            resolved = sep
        else:
            resolved = candidate
    if strict:
        stat(path)
    return _like(path, resolved)


def relpath(path: "Any", start: "Any" = None) -> "Any":
    if not fspath(path):
        raise ValueError("no path specified")
    target, origin = _names(abspath(path)), _names(abspath(curdir if start is None else start))
    shared = len(commonprefix([target, origin]))
    return _like(path, sep.join([pardir] * (len(origin) - shared) + target[shared:]) or curdir)


def commonprefix(m: "Any") -> "Any":
    if not m:
        return ""
    items = [item if isinstance(item, (list, tuple)) else fspath(item) for item in m]
    length = 0
    for column in zip(*items):
        if column.count(column[0]) < len(column):
            break
        length += 1
    return items[0][:length]


def commonpath(paths: "Iterable[Any]") -> "Any":
    given = list(paths)
    if len(set(map(isabs, given))) != 1:
        raise ValueError("Can't mix absolute and relative paths" if given else "commonpath() arg is an empty sequence")
    root = sep if isabs(given[0]) else ""
    return _like(given[0], root + sep.join(commonprefix(list(map(_names, given)))))


def expanduser(path: "Any") -> "Any":
    first, slash, rest = fsdecode(path).partition(sep)
    if first[:1] != "~":
        return fspath(path)
    from . import environ
    home = environ.get("HOME") if first == "~" else None
    if home is None:
        import pwd
        try:
            home = (pwd.getpwuid(posix.getuid()) if first == "~" else pwd.getpwnam(first[1:])).pw_dir
        except KeyError:
            return fspath(path)
    return _like(path, home.rstrip(sep) + slash + rest or sep)


def expandvars(path: "Any") -> "Any":
    import re
    from . import environ

    def value(found: "Any") -> str:
        return environ.get(found[1] or found[2] or "", found[0])

    return _like(path, re.sub(r"(?a)\$(?:(\w+)|\{([^}]*)\})", value, fsdecode(path)))


def _kind(path: "Any") -> int:
    try:
        return stat(path).st_mode & _KIND_MASK
    except (OSError, ValueError):
        return 0


def exists(path: "Any") -> bool:
    return _kind(path) != 0


def lexists(path: "Any") -> bool:
    return islink(path) or exists(path)


def isdir(s: "Any") -> bool:
    return _kind(s) == _FOLDER


def isfile(path: "Any") -> bool:
    return _kind(path) == _FILE


def islink(path: "Any") -> bool:
    try:
        return bool(readlink(path))
    except (OSError, ValueError):
        return False


def samefile(f1: "Any", f2: "Any") -> bool:
    first, second = stat(f1), stat(f2)
    return (first.st_dev, first.st_ino) == (second.st_dev, second.st_ino)


def getsize(filename: "Any") -> int:
    return stat(filename).st_size


def getatime(filename: "Any") -> float:
    return stat(filename).st_atime


def getctime(filename: "Any") -> float:
    return stat(filename).st_ctime


def getmtime(filename: "Any") -> float:
    return stat(filename).st_mtime
