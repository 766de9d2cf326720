"""The system calls that os and os.path share."""

import errno
import posix

import _iron_files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def fspath(path: "Any") -> "Any":
    if isinstance(path, (str, bytes)):
        return path
    if not hasattr(type(path), "__fspath__"):
        raise TypeError("expected str, bytes or os.PathLike object, not " + type(path).__name__)
    return path.__fspath__()


def fsdecode(filename: "Any") -> str:
    name = fspath(filename)
    return name.decode("utf-8", "surrogateescape") if isinstance(name, bytes) else name


def fsencode(filename: "Any") -> bytes:
    name = fspath(filename)
    return name if isinstance(name, bytes) else name.encode("utf-8", "surrogateescape")


def strerror(code: int) -> str:
    return _iron_files.Describe(code)


def _check(code: int, path: "Any", second: "Any" = None) -> None:
    if code:
        failure = OSError(code, strerror(code), fspath(path))
        if second is not None:
            failure.filename2 = fspath(second)
        raise failure


def access(path: "Any", mode: int) -> bool:
    return _iron_files.Access(fsencode(path), mode) == 0


def chdir(path: "Any") -> None:
    _check(_iron_files.ChangeFolder(fsencode(path)), path)


def chmod(path: "Any", mode: int) -> None:
    _check(_iron_files.ChangeMode(fsencode(path), mode), path)


def mkdir(path: "Any", mode: int = 0o777) -> None:
    _check(_iron_files.MakeFolder(fsencode(path), mode), path)


def rmdir(path: "Any") -> None:
    _check(_iron_files.RemoveFolder(fsencode(path)), path)


def remove(path: "Any") -> None:
    _check(_iron_files.Unlink(fsencode(path)), path)


def rename(src: "Any", dst: "Any") -> None:
    _check(_iron_files.Rename(fsencode(src), fsencode(dst)), src, dst)


def symlink(src: "Any", dst: "Any", target_is_directory: bool = False) -> None:
    _check(_iron_files.Link(fsencode(src), fsencode(dst)), src, dst)


def readlink(path: "Any") -> "Any":
    target = _iron_files.ReadLink(fsencode(path))
    if isinstance(target, int):
        _check(target, path)
    return target if isinstance(fspath(path), bytes) else fsdecode(target)


def stat(path: "Any") -> "posix.stat_result":
    if isinstance(path, int):
        return posix.fstat(path)
    _check(_iron_files.Access(fsencode(path), posix.F_OK), path)
    return posix.stat(fsdecode(path))


def listdir(path: "Any" = ".") -> "list[Any]":
    folder = fsdecode(path)
    # The slash makes the system refuse a file, with the right error.
    _check(_iron_files.Access(fsencode(folder + "/"), posix.R_OK) if folder else errno.ENOENT, path)
    names = posix.listdir(folder)
    return list(map(fsencode, names)) if isinstance(fspath(path), bytes) else names
