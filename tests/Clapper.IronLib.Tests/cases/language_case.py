"""Imports, type hints and the built-in modules that need no library."""

from __future__ import division, print_function

import itertools
import math
import os
import sys
import typing
from typing import TYPE_CHECKING, Any, Callable, Dict, Generic, List, Optional, Tuple, TypeVar, Union, cast

from harness import check, each

T = TypeVar("T", bound="Box")
PACKAGE = {
    "__init__.py": "from .first import NAME\nfrom . import inner",
    "first.py": "NAME = 'é', __name__",
    "inner/__init__.py": "from .deep import *",
    "inner/deep.py": "from ..first import NAME as SEEN\nfrom .. import first",
    "broken.py": "raise KeyError",
}


class Box(Generic[T]):
    limit: Optional[int] = None

    def __init__(self, item: T, notify: Callable[[int, str], None] = print) -> None:
        self.item: T = item


class Names(List[str]):
    pass


class Once(typing.Iterator[T], Generic[T]):
    def __next__(self) -> T:
        raise StopIteration


def hinted(a: Dict[str, List[Tuple[int, ...]]], *b: Union[int, None], c: Callable[..., Any] = len) -> Optional["Box"]:
    return None


def recurse() -> int:
    return recurse() + 1


def check_packages(folder: str) -> None:
    os.makedirs(os.path.join(folder, "sample", "inner"))
    for name, source in PACKAGE.items():
        with open(os.path.join(folder, "sample", name), "w", encoding="utf-8") as file:
            file.write(source)
    sys.path.insert(0, folder)
    check(lambda: (__import__("sample").NAME, __import__("sample.inner.deep").inner.SEEN))
    each(lambda name: (__import__(name), name in sys.modules), ["sample.broken", "sample.broken"])
    for name in ("nothing", "sample.nothing"):
        try:
            __import__(name)
        except ImportError:
            check(lambda: name in sys.modules)


def run(folder: str) -> None:
    check_packages(folder)
    check(lambda: (TYPE_CHECKING, cast(List[int], "a"), Box[Any](1).item, Names("ab"), list(Once()), hinted({})))
    check(lambda: (typing.NewType("Id", int)(3), isinstance([], List), isinstance({}, typing.Mapping)))
    check(lambda: (math.floor(-1.5), math.sqrt(2), math.gcd(4, 6), math.isclose(1, 1), round(2.5), 1 / 2))
    check(lambda: [(key, list(run)) for key, run in itertools.groupby(itertools.chain("aab", "b"))])
    check(lambda: f"{1.5:>6.2f} {'a'!r} {255:#x} {1234567:,}")
    check(recurse)
