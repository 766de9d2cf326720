"""Enough for type hints to evaluate. Nothing here checks or inspects them."""

from _subscript import SubscriptMeta

__all__ = [
    "AbstractSet", "Annotated", "Any", "AnyStr", "BinaryIO", "Callable", "ClassVar", "Collection", "Container",
    "ContextManager", "Counter", "DefaultDict", "Deque", "Dict", "Final", "FrozenSet", "Generator", "Generic",
    "Hashable", "IO", "ItemsView", "Iterable", "Iterator", "KeysView", "List", "Literal", "Mapping", "Match",
    "MutableMapping", "MutableSequence", "MutableSet", "NewType", "NoReturn", "Optional", "OrderedDict", "Pattern",
    "Reversible", "Sequence", "Set", "Sized", "TYPE_CHECKING", "Text", "TextIO", "Tuple", "Type", "TypeVar", "Union",
    "ValuesView", "cast", "final", "overload",
]

TYPE_CHECKING = False
Text = str


class Generic(metaclass=SubscriptMeta):
    __slots__ = ()


class _Hint(SubscriptMeta):
    """A name that takes any subscript. One that stands for a class also works in isinstance() and as a base."""

    _origin_name: str

    def __new__(mcls, name: str, bases: "tuple[type, ...]", namespace: "dict[str, object]") -> "_Hint":
        """Reached by `class Names(List[str])`, which gets the real class as its base."""
        real = tuple([base._origin() if isinstance(base, _Hint) else base for base in bases])
        metaclass = max(map(type, real), key=lambda meta: len(meta.__mro__))
        return metaclass(name, real, namespace)

    def _origin(cls) -> type:
        if not cls._origin_name:
            raise TypeError("%r cannot be used as a class" % cls)
        module, _, name = cls._origin_name.rpartition(".")
        return getattr(__import__(module, fromlist=[name]), name)

    def __or__(cls, other: object) -> "_Hint":
        return Union

    __ror__ = __or__

    def __subclasscheck__(cls, subclass: type) -> bool:
        return issubclass(subclass, cls._origin())

    def __repr__(cls) -> str:
        return "typing." + cls.__name__


def _hint(name: str, origin: str = "") -> _Hint:
    return type.__new__(_Hint, name, (), {"_origin_name": origin})


def TypeVar(name: str, *constraints: object, **options: object) -> _Hint:
    return _hint(name)


def NewType(name: str, tp: object) -> object:
    return lambda value: value


def cast(typ: object, val: object) -> object:
    return val


def final(f: object) -> object:
    return f


def overload(func: object) -> object:
    """The definition that follows the overloads replaces them."""
    return func


def _hints(module: str, names: str) -> "list[_Hint]":
    return [_hint(name, module and module + "." + name) for name in names.split()]


Annotated, Any, AnyStr, ClassVar, Final, Literal = _hints("", "Annotated Any AnyStr ClassVar Final Literal")
BinaryIO, ContextManager, IO, TextIO = _hints("", "BinaryIO ContextManager IO TextIO")
NoReturn, Optional, Union = _hints("", "NoReturn Optional Union")
Match, Pattern = _hints("re", "Match Pattern")
Counter, OrderedDict = _hints("collections", "Counter OrderedDict")
Callable, Collection, Container, Generator = _hints("collections.abc", "Callable Collection Container Generator")
Hashable, Iterable, Iterator, Reversible = _hints("collections.abc", "Hashable Iterable Iterator Reversible")
ItemsView, KeysView, ValuesView, Sized = _hints("collections.abc", "ItemsView KeysView ValuesView Sized")
Mapping, MutableMapping, MutableSet = _hints("collections.abc", "Mapping MutableMapping MutableSet")
Sequence, MutableSequence = _hints("collections.abc", "Sequence MutableSequence")
AbstractSet = _hint("AbstractSet", "collections.abc.Set")
DefaultDict = _hint("DefaultDict", "collections.defaultdict")
Deque = _hint("Deque", "collections.deque")
Dict = _hint("Dict", "builtins.dict")
FrozenSet = _hint("FrozenSet", "builtins.frozenset")
List = _hint("List", "builtins.list")
Set = _hint("Set", "builtins.set")
Tuple = _hint("Tuple", "builtins.tuple")
Type = _hint("Type", "builtins.type")
