"""Container types. The dictionaries here keep their keys in order, which IronPython's plain dict does not."""

import sys
from _collections import deque
from _operator import itemgetter
from itertools import chain, repeat

import _iron_dict

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterable, Iterator

__all__ = ["Counter", "OrderedDict", "defaultdict", "deque", "namedtuple"]

_KEYWORDS = frozenset(
    "False None True and as assert async await break class continue def del elif else except finally for from global "
    "if import in is lambda nonlocal not or pass raise return try while with yield".split())


def _source(other: "Any" = ()) -> "Any":
    """The one positional argument of update(), which must not take a name away from the keywords."""
    return other


class _Ordered(dict):
    def __new__(cls, *args: "Any", **kwargs: "Any") -> "Any":
        return _iron_dict.Ordered(dict.__new__(cls))

    def copy(self) -> "Any":
        return type(self)(self)

    def popitem(self, last: bool = True) -> "tuple[Any, Any]":
        if not self:
            raise KeyError("dictionary is empty")
        key = _iron_dict.EdgeKey(self, bool(last))
        return key, dict.pop(self, key)

    def __reversed__(self) -> "Iterator[Any]":
        return reversed(list(self))

    def __or__(self, other: "Any") -> "Any":
        return self.copy().__ior__(other) if isinstance(other, dict) else NotImplemented

    def __ior__(self, other: "Any") -> "Any":
        self.update(other)
        return self


class OrderedDict(_Ordered):
    def __init__(self, *args: "Any", **kwargs: "Any") -> None:
        OrderedDict.update(self, *args, **kwargs)

    def update(self, *args: "Any", **kwargs: "Any") -> None:
        """Unlike dict's, goes through __setitem__, which subclasses such as caches rely on."""
        other = _source(*args)
        pairs = [(key, other[key]) for key in other.keys()] if hasattr(other, "keys") else other
        for key, value in chain(pairs, kwargs.items()):
            self[key] = value

    def move_to_end(self, key: "Any", last: bool = True) -> None:
        moved = [(key, dict.pop(self, key))]
        if not last:
            moved.extend(dict.items(self))
            dict.clear(self)
        dict.update(self, moved)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, OrderedDict) and list(self) != list(other):
            return False
        return dict.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        return "%s(%s)" % (type(self).__name__, list(self.items()) or "")


class defaultdict(_Ordered):
    def __init__(self, default_factory: "Callable[[], Any] | None" = None, *args: "Any", **kwargs: "Any") -> None:
        if default_factory is not None and not callable(default_factory):
            raise TypeError("first argument must be callable or None")
        self.default_factory = default_factory
        dict.update(self, *args, **kwargs)

    def __missing__(self, key: "Any") -> "Any":
        if self.default_factory is None:
            raise KeyError(key)
        value = self[key] = self.default_factory()
        return value

    def copy(self) -> "defaultdict":
        return type(self)(self.default_factory, self)

    def __repr__(self) -> str:
        return "%s(%r, %s)" % (type(self).__name__, self.default_factory, dict.__repr__(self))


class Counter(_Ordered):
    def __init__(self, iterable: "Any" = None, **kwargs: int) -> None:
        self.update(iterable, **kwargs)

    def __missing__(self, key: "Any") -> int:
        return 0

    def __delitem__(self, key: "Any") -> None:
        self.pop(key, None)

    def _count(self, sign: int, source: "Any") -> None:
        for key, count in source.items() if hasattr(source, "items") else zip(source, repeat(1)):
            self[key] = self.get(key, 0) + sign * count

    def update(self, *args: "Any", **kwargs: "Any") -> None:
        self._count(1, _source(*args) or ())
        self._count(1, kwargs)

    def subtract(self, iterable: "Any" = None, **kwargs: int) -> None:
        self._count(-1, iterable or ())
        self._count(-1, kwargs)

    def total(self) -> int:
        return sum(self.values())

    def most_common(self, n: "int | None" = None) -> "list[tuple[Any, int]]":
        ranked = sorted(self.items(), key=itemgetter(1), reverse=True)
        return ranked if n is None else ranked[:max(n, 0)]

    def elements(self) -> "Iterator[Any]":
        return (key for key, count in self.items() for _ in range(count))

    def _combine(self, other: "Any", operation: "Callable[[int, int], int]") -> "Any":
        if not isinstance(other, Counter):
            return NotImplemented
        result = Counter()
        for key in chain(self, other):
            count = operation(self[key], other[key])
            if count > 0:
                result[key] = count
        return result

    def _absorb(self, other: "Any", operation: "Callable[[Any, Any], Any]") -> "Counter":
        result = operation(self, Counter(other))
        self.clear()
        self.update(result)
        return self

    def __add__(self, other: "Any") -> "Any":
        return self._combine(other, lambda left, right: left + right)

    def __sub__(self, other: "Any") -> "Any":
        return self._combine(other, lambda left, right: left - right)

    def __or__(self, other: "Any") -> "Any":
        return self._combine(other, max)

    def __and__(self, other: "Any") -> "Any":
        return self._combine(other, min)

    def __iadd__(self, other: "Any") -> "Any":
        return self._absorb(other, Counter.__add__)

    def __isub__(self, other: "Any") -> "Any":
        return self._absorb(other, Counter.__sub__)

    def __ior__(self, other: "Any") -> "Any":
        return self._absorb(other, Counter.__or__)

    def __iand__(self, other: "Any") -> "Any":
        return self._absorb(other, Counter.__and__)

    def __pos__(self) -> "Counter":
        return self + Counter()

    def __neg__(self) -> "Counter":
        return Counter() - self

    def __repr__(self) -> str:
        counts = ", ".join(["%r: %r" % pair for pair in self.most_common()])
        return "%s(%s)" % (type(self).__name__, counts and "{%s}" % counts)


class _Record(tuple):
    """What named tuples share, so that making one compiles no code."""

    __slots__ = ()
    _fields: "tuple[str, ...]"
    _field_defaults: "dict[str, Any]"

    # The odd first names leave `cls` and `self` free to be fields.
    def __new__(_cls, *args: "Any", **kwargs: "Any") -> "Any":
        values = list(args)
        for name in _cls._fields[len(args):]:
            if name not in kwargs and name not in _cls._field_defaults:
                raise TypeError("%s() missing required argument: %r" % (_cls.__name__, name))
            values.append(kwargs.pop(name) if name in kwargs else _cls._field_defaults[name])
        if kwargs:
            raise TypeError("%s() got an unexpected or repeated argument %r" % (_cls.__name__, min(kwargs)))
        return _cls._make(values)

    @classmethod
    def _make(cls, iterable: "Iterable[Any]") -> "Any":
        record = tuple.__new__(cls, iterable)
        if len(record) != len(cls._fields):
            raise TypeError("Expected %d arguments, got %d" % (len(cls._fields), len(record)))
        return record

    def _replace(_self, **changes: "Any") -> "Any":
        values = [changes.pop(name, value) for name, value in zip(_self._fields, _self)]
        if changes:
            raise ValueError("Got unexpected field names: %r" % list(changes))
        return _self._make(values)

    def _asdict(self) -> "dict[str, Any]":
        fields = _iron_dict.Ordered({})
        fields.update(zip(self._fields, self))
        return fields

    def __repr__(self) -> str:
        return "%s(%s)" % (type(self).__name__, ", ".join(["%s=%r" % pair for pair in zip(self._fields, self)]))


def namedtuple(typename: str, field_names: "str | Iterable[str]", *, rename: bool = False,
               defaults: "Iterable[Any] | None" = None, module: "str | None" = None) -> "Any":
    if not typename.isidentifier() or typename in _KEYWORDS:
        raise ValueError("Type names must be valid identifiers: %r" % typename)
    names: "list[str]" = []
    for name in field_names.replace(",", " ").split() if isinstance(field_names, str) else map(str, field_names):
        if not name.isidentifier() or name in _KEYWORDS or name[0] == "_" or name in names:
            if not rename:
                raise ValueError("Field names must be distinct identifiers with no leading underscore: %r" % name)
            name = "_%d" % len(names)
        names.append(name)
    values = list(defaults or ())
    if len(values) > len(names):
        raise TypeError("Got more default values than field names")
    field_defaults = _iron_dict.Ordered({})
    field_defaults.update(zip(names[len(names) - len(values):], values))
    members: "dict[str, Any]" = {name: property(itemgetter(index)) for index, name in enumerate(names)}
    members.update(__slots__=(), _fields=tuple(names), _field_defaults=field_defaults,
                   __module__=module or sys._getframe(1).f_globals.get("__name__", "__main__"))
    return type(typename, (_Record,), members)
