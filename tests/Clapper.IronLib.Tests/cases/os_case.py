import os
import os.path
from typing import Any

from harness import attempt, check, each, texts


class Location:
    def __fspath__(self) -> str:
        return "/music/a.ogg"


def use_environment() -> Any:
    os.environ["IRON_A"] = "é"
    os.environ.update(IRON_B="b")
    seen = [os.getenv("IRON_A"), os.environ.setdefault("IRON_B", "c"), dict(os.environ)["IRON_B"],
            os.path.expandvars("$IRON_A/${IRON_B}/$IRON_C/${/$"), os.environ.pop("IRON_A"), os.environ.pop("IRON_A", 0)]
    del os.environ["IRON_B"]
    return seen, "IRON_B" in os.environ, os.environ.get("IRON_B"), attempt(lambda: os.environ["IRON_B"])


def check_names() -> None:
    paths = texts(["/", "/", ".", "..", "a", "b.c", "é"], 6, 120)
    path = os.path
    each(lambda p: (path.split(p), path.splitext(p), path.normpath(p), path.abspath(p), path.isabs(p),
                    path.basename(p), path.dirname(p), path.splitdrive(p)), paths + [b"/a/b.c"])
    each(lambda pair: (path.join(*pair), attempt(path.relpath, *pair), attempt(path.commonpath, pair),
                       path.commonprefix(pair)), zip(paths, paths[1:]))
    each(lambda p: path.expanduser(p), ["~", "~/a", "a/~", "~root/a", "~no-such-user"])
    check(lambda: (path.basename(Location()), os.fspath(Location()), os.fsencode("é"), os.fsdecode(b"\xff")))
    each(lambda other: path.join("a", other), [b"b", None, 1])


def check_files(folder: str) -> None:
    def at(name: str) -> str:
        return os.path.join(folder, name)

    def outcome(call: str) -> Any:
        function, *names = call.split()
        try:
            return getattr(os, function)(*map(at, names))
        except OSError as error:
            return type(error).__name__, error.errno, error.strerror, error.filename.replace(folder, "")

    def walk(**options: Any) -> Any:
        return sorted((top.replace(folder, ""), sorted(folders), sorted(files))
                      for top, folders, files in os.walk(folder, **options))

    with open(at("fé"), "wb") as file:
        file.write(b"12345")
    os.symlink("a/b", at("link"))
    os.symlink("nowhere", at("broken"))
    each(lambda call: outcome(call), [
        "makedirs a/b/c/", "makedirs a/b", "makedirs fé/x", "mkdir x/y", "mkdir a", "rmdir a", "rmdir fé", "rmdir x",
        "remove x", "remove a", "listdir x", "listdir fé", "listdir a", "stat x", "stat fé/x", "rename x y", "mkdir d",
        "replace d e", "readlink link", "readlink fé", "makedirs m/../n/.", "unlink e/x"])
    each(lambda name: os.makedirs(at(name), exist_ok=True), ["a/b", "fé"])
    os.mkdir(at("private"), 0o700)
    os.chmod(at("fé"), 0o600)
    check(lambda: (os.stat(at("private")).st_mode, os.access(at("fé"), os.R_OK), os.access(at("fé"), os.X_OK)))
    tests = os.path.exists, os.path.lexists, os.path.isfile, os.path.isdir, os.path.islink
    each(lambda name: [test(at(name)) for test in tests], ["fé", "a", "link", "broken", "x", "\0"])
    each(lambda name: os.path.relpath(os.path.realpath(at(name)), os.path.realpath(folder)),
         ["link/c", "link/..", "broken", "x/../fé"])
    check(lambda: (os.path.getsize(at("fé")), os.path.samefile(at("link"), at("a/b")), os.path.getmtime(folder) > 1e9))
    check(lambda: (walk(), walk(followlinks=True), walk(topdown=False), list(os.walk(at("x")))))
    check(lambda: [top.replace(folder, "") for top, _, _ in os.walk(at("a"), topdown=False)])


def run(folder: str) -> None:
    check_names()
    check_files(folder)
    check(use_environment)
    each(lambda value: os.environ.__setitem__("IRON_A", value), [1, "\0"])
    check(lambda: (os.name, os.sep, os.linesep, os.pathsep, os.devnull, os.getcwd(), len(os.urandom(5))))
