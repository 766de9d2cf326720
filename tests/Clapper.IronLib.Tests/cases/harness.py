"""Records what calls give, in a form that is the same on every Python, for comparing one with another."""

from typing import Any, Callable, Iterable, List, Sequence

_answers: List[str] = []
_seed = 20240229


def describe(value: Any) -> str:
    """Avoids repr(), since the interpreters print floats and rare characters differently."""
    if isinstance(value, float):
        return value.hex() if 0 < abs(value) < float("inf") else str(value)
    if isinstance(value, str):
        return "'%s'" % "".join([c if " " <= c <= "~" else _units(c) for c in value])
    if isinstance(value, (list, tuple)):
        return "%s(%s)" % (type(value).__name__, ", ".join(map(describe, value)))
    if isinstance(value, (set, frozenset)):
        return "set(%s)" % ", ".join(sorted(map(describe, value)))
    if isinstance(value, dict):
        return "%s(%s)" % (type(value).__name__, ", ".join(map(describe, value.items())))
    return describe(repr(value))[1:-1]


def _units(character: str) -> str:
    code = ord(character)
    return "<%x>" % code if code < 0x10000 else "<%x><%x>" % (0xD7C0 + (code >> 10), 0xDC00 + code % 1024)


def attempt(function: Callable[..., Any], *args: Any) -> Any:
    try:
        return function(*args)
    except (NameError, ImportError):
        raise
    except Exception as error:
        # re.error has another name from CPython 3.13 on.
        return "raised " + type(error).__name__.replace("PatternError", "error")


def check(function: Callable[..., Any], *args: Any) -> None:
    question = "line %d %s" % (function.__code__.co_firstlineno, describe(args))
    _answers.append("%s -> %s" % (question, describe(attempt(function, *args))))


def each(function: Callable[[Any], Any], inputs: Iterable[Any]) -> None:
    for value in inputs:
        check(function, value)


def number(low: int, high: int) -> int:
    global _seed
    _seed = (_seed * 6364136223846793005 + 1442695040888963407) % 2 ** 64
    return low + (_seed >> 8) % (high - low + 1)


def pick(choices: Sequence[Any]) -> Any:
    return choices[number(0, len(choices) - 1)]


def texts(pieces: Sequence[str], longest: int, count: int) -> List[str]:
    return ["".join([pick(pieces) for _ in range(number(0, longest))]) for _ in range(count)]


def blobs(longest: int, count: int) -> List[bytes]:
    return [bytes([number(0, 255) for _ in range(number(0, longest))]) for _ in range(count)]


def run(case: str, empty_folder: str) -> str:
    del _answers[:]
    __import__(case).run(empty_folder)
    return "\n".join(_answers)
