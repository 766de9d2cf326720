"""Abstract containers: for isinstance(), and as bases that derive a full container from a few methods."""

from abc import abstractmethod

from _subscript import SubscriptMeta

from . import deque

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = [
    "Callable", "Collection", "Container", "Generator", "Hashable", "ItemsView", "Iterable", "Iterator", "KeysView",
    "Mapping", "MappingView", "MutableMapping", "MutableSequence", "MutableSet", "Reversible", "Sequence", "Set",
    "Sized", "ValuesView",
]

_MISSING = object()


def _unwritten(self: "Any", *args: "Any") -> "Any":
    raise NotImplementedError


_required: "Any" = abstractmethod(_unwritten)


class _Abstract(metaclass=SubscriptMeta):
    """A class that lists `_shape` takes in any class with those methods; its subclasses do not."""

    __slots__: "tuple[str, ...]" = ()

    @classmethod
    def __subclasshook__(cls, other: type) -> "Any":
        shape = vars(cls).get("_shape")
        return True if shape and all([_defines(other, name) for name in shape.split()]) else NotImplemented


def _defines(cls: type, name: str) -> bool:
    for base in cls.__mro__:
        if name in vars(base):
            return vars(base)[name] is not None
    return False


class Callable(_Abstract):
    _shape = "__call__"
    __call__ = _required


class Hashable(_Abstract):
    _shape = "__hash__"
    __hash__ = _required


class Sized(_Abstract):
    _shape = "__len__"
    __len__ = _required


class Container(_Abstract):
    _shape = "__contains__"
    __contains__ = _required


class Iterable(_Abstract):
    _shape = "__iter__"
    __iter__ = _required


class Reversible(Iterable):
    _shape = "__iter__ __reversed__"
    __reversed__ = _required


class Collection(Sized, Iterable, Container):
    _shape = "__len__ __iter__ __contains__"


class Iterator(Iterable):
    _shape = "__iter__ __next__"
    __next__ = _required

    def __iter__(self) -> "Any":
        return self


class Generator(Iterator):
    _shape = "__iter__ __next__ send throw close"
    send = throw = _required

    def __next__(self) -> "Any":
        return self.send(None)

    def close(self) -> None:
        try:
            self.throw(GeneratorExit)
        except (GeneratorExit, StopIteration):
            return
        raise RuntimeError("generator ignored GeneratorExit")


class Sequence(Reversible, Collection):
    __getitem__ = _required

    def __iter__(self) -> "Any":
        index = 0
        while True:
            try:
                item = self[index]
            except IndexError:
                return
            yield item
            index += 1

    def __reversed__(self) -> "Any":
        return (self[index] for index in range(len(self) - 1, -1, -1))

    def __contains__(self, value: object) -> bool:
        return value in iter(self)

    def index(self, value: object, start: int = 0, stop: "int | None" = None) -> int:
        items = list(self)
        return items.index(value, start, len(items) if stop is None else stop)

    def count(self, value: object) -> int:
        return list(self).count(value)


class MutableSequence(Sequence):
    __setitem__ = __delitem__ = insert = _required

    def append(self, value: object) -> None:
        self.insert(len(self), value)

    def extend(self, values: "Any") -> None:
        for value in list(values):
            self.append(value)

    def __iadd__(self, values: "Any") -> "Any":
        self.extend(values)
        return self

    def pop(self, index: int = -1) -> "Any":
        item = self[index]
        del self[index]
        return item

    def remove(self, value: object) -> None:
        del self[self.index(value)]

    def clear(self) -> None:
        while len(self):
            self.pop()

    def reverse(self) -> None:
        for index, item in enumerate(list(reversed(self))):
            self[index] = item


class Set(Collection):
    @classmethod
    def _from_iterable(cls: "Any", items: "Any") -> "Any":
        return cls(items)

    def __le__(self, other: "Any") -> "Any":
        return all(item in other for item in self) if isinstance(other, Set) else NotImplemented

    def __ge__(self, other: "Any") -> "Any":
        return all(item in self for item in other) if isinstance(other, Set) else NotImplemented

    def __lt__(self, other: "Any") -> "Any":
        return len(self) < len(other) and self.__le__(other) if isinstance(other, Set) else NotImplemented

    def __gt__(self, other: "Any") -> "Any":
        return len(self) > len(other) and self.__ge__(other) if isinstance(other, Set) else NotImplemented

    def __eq__(self, other: object) -> "Any":
        return len(self) == len(other) and self.__le__(other) if isinstance(other, Set) else NotImplemented

    def isdisjoint(self, other: "Any") -> bool:
        return not any(item in self for item in other)

    def __and__(self, other: "Any") -> "Any":
        return self._from_iterable(item for item in other if item in self)

    def __or__(self, other: "Any") -> "Any":
        return self._from_iterable(list(self) + list(other))

    def __sub__(self, other: "Any") -> "Any":
        excluded = other if isinstance(other, Set) else self._from_iterable(other)
        return self._from_iterable(item for item in self if item not in excluded)

    def __rsub__(self, other: "Any") -> "Any":
        return self._from_iterable(item for item in other if item not in self)

    def __xor__(self, other: "Any") -> "Any":
        items = list(other)
        return (self - items) | self.__rsub__(items)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__


class MutableSet(Set):
    add = discard = _required

    def remove(self, value: object) -> None:
        if value not in self:
            raise KeyError(value)
        self.discard(value)

    def pop(self) -> "Any":
        for item in self:
            self.discard(item)
            return item
        raise KeyError

    def clear(self) -> None:
        self.__isub__(self)

    def __ior__(self, other: "Any") -> "Any":
        for item in other:
            self.add(item)
        return self

    def __isub__(self, other: "Any") -> "Any":
        for item in list(other):
            self.discard(item)
        return self

    def __iand__(self, other: "Any") -> "Any":
        return self.__isub__(self - other)

    def __ixor__(self, other: "Any") -> "Any":
        items = list(other)
        shared = self & items
        return self.__ior__(items).__isub__(shared)


class MappingView(Sized):
    def __init__(self, mapping: "Any") -> None:
        self._mapping = mapping

    def __len__(self) -> int:
        return len(self._mapping)

    def __repr__(self) -> str:
        return "%s(%r)" % (type(self).__name__, self._mapping)

    @classmethod
    def _from_iterable(cls, items: "Any") -> "Any":
        return set(items)


class KeysView(MappingView, Set):
    def __iter__(self) -> "Any":
        return iter(self._mapping)

    def __contains__(self, key: object) -> bool:
        return key in self._mapping


class ItemsView(MappingView, Set):
    def __iter__(self) -> "Any":
        return ((key, self._mapping[key]) for key in self._mapping)

    def __contains__(self, item: "Any") -> bool:
        return item[0] in self._mapping and self._mapping[item[0]] == item[1]


class ValuesView(MappingView, Collection):
    def __iter__(self) -> "Any":
        return (self._mapping[key] for key in self._mapping)

    def __contains__(self, value: object) -> bool:
        return value in iter(self)


class Mapping(Collection):
    __getitem__ = _required
    __reversed__ = None

    def get(self, key: object, default: "Any" = None) -> "Any":
        try:
            return self[key]
        except KeyError:
            return default

    def __contains__(self, key: object) -> bool:
        return Mapping.get(self, key, _MISSING) is not _MISSING

    def keys(self) -> KeysView:
        return KeysView(self)

    def items(self) -> ItemsView:
        return ItemsView(self)

    def values(self) -> ValuesView:
        return ValuesView(self)

    def __eq__(self, other: object) -> "Any":
        return dict(self.items()) == dict(other.items()) if isinstance(other, Mapping) else NotImplemented


class MutableMapping(Mapping):
    __setitem__ = __delitem__ = _required

    def pop(self, key: object, default: "Any" = _MISSING) -> "Any":
        if default is not _MISSING and key not in self:
            return default
        value = self[key]
        del self[key]
        return value

    def popitem(self) -> "tuple[Any, Any]":
        for key in self:
            return key, self.pop(key)
        raise KeyError

    def clear(self) -> None:
        for key in list(self):
            del self[key]

    def setdefault(self, key: object, default: "Any" = None) -> "Any":
        if key in self:
            return self[key]
        self[key] = default
        return default

    def update(self, other: "Any" = (), **kwargs: "Any") -> None:
        pairs = [(key, other[key]) for key in other.keys()] if hasattr(other, "keys") else list(other)
        for key, value in pairs + list(kwargs.items()):
            self[key] = value


_BUILT_IN: "Any" = (
    (Sequence, (str, bytes, tuple, range, memoryview)),
    (MutableSequence, (list, bytearray, deque)),
    (Set, (frozenset,)),
    (MutableSet, (set,)),
    (Mapping, (type(vars(object)),)),
    (MutableMapping, (dict,)),
    (KeysView, (type({}.keys()),)),
    (ItemsView, (type({}.items()),)),
    (ValuesView, (type({}.values()),)),
    (Reversible, (dict, type({}.keys()), type({}.items()), type({}.values()))),
)
for _abstract, _members in _BUILT_IN:
    # register() would first search the whole hierarchy for each, which slows the import.
    _abstract._abc_registered.extend(_members)
