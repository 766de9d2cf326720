"""What the immutable values of datetime share."""

from _operator import attrgetter, index

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Value:
    """Compares by `_keys`, which gives a comparable key for each side, or None for a value of another kind."""

    def _keys(self, other: "Any") -> "Any":
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        try:
            keys = self._keys(other)
        except TypeError:
            # Naive and aware values have no order, but they are simply unequal.
            return False
        return NotImplemented if keys is None else keys[0] == keys[1]

    def __lt__(self, other: object) -> bool:
        keys = self._keys(other)
        return NotImplemented if keys is None else keys[0] < keys[1]

    def __le__(self, other: object) -> bool:
        keys = self._keys(other)
        return NotImplemented if keys is None else keys[0] <= keys[1]

    def __gt__(self, other: object) -> bool:
        keys = self._keys(other)
        return NotImplemented if keys is None else keys[0] > keys[1]

    def __ge__(self, other: object) -> bool:
        keys = self._keys(other)
        return NotImplemented if keys is None else keys[0] >= keys[1]

    def __hash__(self) -> int:
        return hash(self._keys(self)[0])

    def _call(self, arguments: "Any") -> str:
        cls = type(self)
        prefix = "datetime." if cls.__module__ == "datetime" else ""
        return "%s%s(%s)" % (prefix, cls.__name__, ", ".join(map(str, arguments)))


def field(name: str) -> "Any":
    return property(attrgetter("_" + name))


def checked(name: str, value: int, low: int, high: int) -> int:
    number = index(value)
    if not low <= number <= high:
        raise ValueError("%s must be in %d..%d" % (name, low, high))
    return number
