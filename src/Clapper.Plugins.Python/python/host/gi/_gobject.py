"""GObject: objects with properties and signals."""
from ._base import Provided, enum
from ._glib import MAXDOUBLE, MAXINT, MAXINT64, MAXUINT, MAXUINT64, MININT, survive

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = [
    "G_MAXDOUBLE", "G_MAXINT", "G_MAXUINT", "G_MININT", "GObject", "Object", "ParamFlags", "ParamSpec", "Property", "SignalFlags",
    "TYPE_BOOLEAN", "TYPE_DOUBLE", "TYPE_FLOAT", "TYPE_INT", "TYPE_INT64", "TYPE_NONE", "TYPE_OBJECT", "TYPE_PYOBJECT", "TYPE_STRING",
    "TYPE_UINT", "TYPE_UINT64", "Value", "type_register",
]

# A type is the name that the host knows it by.
TYPE_BOOLEAN, TYPE_INT, TYPE_UINT, TYPE_INT64, TYPE_UINT64 = "bool", "int", "uint", "int64", "uint64"
TYPE_DOUBLE, TYPE_FLOAT, TYPE_STRING, TYPE_OBJECT, TYPE_PYOBJECT, TYPE_NONE = "double", "float", "string", "object", "object", "none"
G_MININT, G_MAXINT, G_MAXUINT, G_MAXDOUBLE = MININT, MAXINT, MAXUINT, MAXDOUBLE

ParamFlags = enum("ParamFlags", {
    "READABLE": 1, "WRITABLE": 2, "READWRITE": 3, "CONSTRUCT": 4, "CONSTRUCT_ONLY": 8, "STATIC_NAME": 32, "STATIC_NICK": 64,
    "STATIC_BLURB": 128, "EXPLICIT_NOTIFY": 1 << 30,
})
SignalFlags = enum("SignalFlags", {"RUN_FIRST": 1, "RUN_LAST": 2, "DETAILED": 16, "ACTION": 32})

_TYPES: "dict[Any, str]" = {bool: TYPE_BOOLEAN, int: TYPE_INT, float: TYPE_DOUBLE, str: TYPE_STRING}
_RANGES = {
    TYPE_INT: (MININT, MAXINT), TYPE_UINT: (0, MAXUINT), TYPE_INT64: (-MAXINT64 - 1, MAXINT64), TYPE_UINT64: (0, MAXUINT64),
    TYPE_DOUBLE: (-MAXDOUBLE, MAXDOUBLE), TYPE_FLOAT: (-MAXDOUBLE, MAXDOUBLE),
}


def _convert(kind: "Any", value: "Any") -> "Any":
    return (float(value) if kind in (TYPE_DOUBLE, TYPE_FLOAT) else int(value)) if kind in _RANGES else bool(value) if kind == TYPE_BOOLEAN else value


def type_register(cls: "type") -> "type":
    return cls


class Value(Provided):
    def __init__(self, kind: "Any" = None, value: "Any" = None) -> None:
        self.g_type = _TYPES.get(kind, kind)
        self._value = value if value is None else _convert(self.g_type, value)

    def init(self, kind: "Any") -> "Value":
        self.g_type = _TYPES.get(kind, kind)
        return self

    def get_value(self) -> "Any":
        return self._value

    def set_value(self, value: "Any") -> None:
        self._value = _convert(self.g_type, value)

    get_boolean = get_int = get_uint = get_int64 = get_uint64 = get_double = get_float = get_string = get_boxed = get_value
    set_boolean = set_int = set_uint = set_int64 = set_uint64 = set_double = set_float = set_string = set_boxed = set_value


class Property(Provided):
    """It is its own ParamSpec, and is told its name when its class is first used."""

    def __init__(
        self, getter: "Any" = None, setter: "Any" = None, type: "Any" = None, default: "Any" = None, nick: str = "", blurb: str = "",
        flags: int = ParamFlags.READWRITE, minimum: "Any" = None, maximum: "Any" = None,
    ) -> None:
        self.value_type = _TYPES.get(type, type) or TYPE_PYOBJECT
        if self.value_type == TYPE_BOOLEAN and default is None:
            raise TypeError("a property of type bool needs a default of True or False")
        least, most = _RANGES.get(self.value_type, (None, None))
        self.minimum = least if minimum is None else minimum
        self.maximum = most if maximum is None else maximum
        self.default_value = _convert(self.value_type, default if default is not None else "" if self.value_type == TYPE_STRING else 0 if most else None)
        self.name, self.nick, self.blurb, self.flags = "", nick, blurb, flags
        self._get, self._set = getter, setter

    def getter(self, function: "Callable[[Any], Any]") -> "Property":
        self._get = function
        self.blurb = self.blurb or function.__doc__ or ""
        return self

    __call__ = getter

    def setter(self, function: "Callable[[Any, Any], Any]") -> "Property":
        self._set = function
        return self

    def get_name(self) -> str:
        return self.name

    def __get__(self, instance: "Any", owner: "Any" = None) -> "Any":
        if instance is None:
            return self
        return self._get(instance) if self._get else instance.__dict__.get("_gi_values", {}).get(self, self.default_value)

    def __set__(self, instance: "Any", value: "Any") -> None:
        properties_of(type(instance))
        if self._set:
            self._set(instance, value)
        elif self._get:
            raise TypeError("the property '" + self.name + "' is read-only")
        else:
            instance.__dict__.setdefault("_gi_values", {})[self] = _convert(self.value_type, value)
        if not self.flags & ParamFlags.EXPLICIT_NOTIFY:
            instance.notify(self.name)


ParamSpec = Property


def _older_style(declared: "Any") -> Property:
    """An entry of __gproperties__: the type, nick and blurb, a number's range, the default, and the flags."""
    rest = [None, None, None] + list(declared[3:-1])
    made = Property(type=declared[0], nick=declared[1], blurb=declared[2], flags=declared[-1], default=rest[-1], minimum=rest[-3], maximum=rest[-2])
    return made.getter(lambda self: self.do_get_property(made)).setter(lambda self, value: self.do_set_property(made, value))


def properties_of(cls: "Any") -> "dict[str, Property]":
    """By their dashed names, inherited ones too."""
    if "_gi_properties" not in cls.__dict__:
        found: "dict[str, Property]" = {}
        for base in cls.__mro__[::-1]:
            older = [(name, _older_style(declared)) for name, declared in base.__dict__.get("__gproperties__", {}).items()]
            for name, member in list(base.__dict__.items()) + older:
                if isinstance(member, Property):
                    member.name = name.replace("_", "-")
                    found[member.name] = member
        cls._gi_properties = found
    return cls._gi_properties  # type: ignore[no-any-return]


class _Props:
    def __init__(self, owner: "Object") -> None:
        self.__dict__["_owner"] = owner

    def __getattr__(self, name: str) -> "Any":
        if self._owner.find_property(name) is None:
            return getattr(self._owner, "props." + name)
        return self._owner.get_property(name)

    def __setattr__(self, name: str, value: "Any") -> None:
        self._owner.set_property(name, value)


class Object(Provided):
    _handler_ids = iter(range(1, MAXINT))

    def __init__(self, **properties: "Any") -> None:
        for name, value in properties.items():
            self.set_property(name, value)

    @property
    def props(self) -> _Props:
        return _Props(self)

    @classmethod
    def list_properties(cls) -> "list[Property]":
        return list(properties_of(cls).values())

    @classmethod
    def find_property(cls, name: str) -> "Property | None":
        return properties_of(cls).get(name.replace("_", "-"))

    def get_property(self, name: str) -> "Any":
        return self._require(name).__get__(self)

    def set_property(self, name: str, value: "Any") -> None:
        self._require(name).__set__(self, value)

    def connect(self, signal: str, handler: "Callable[..., Any]", *extra: "Any") -> int:
        number = next(Object._handler_ids)
        self.__dict__.setdefault("_gi_handlers", []).append((number, signal.replace("_", "-"), handler, extra))
        return number

    def disconnect(self, number: int) -> None:
        self.__dict__["_gi_handlers"] = [entry for entry in self.__dict__.get("_gi_handlers", []) if entry[0] != number]

    connect_after = connect
    handler_disconnect = disconnect

    def emit(self, signal: str, *arguments: "Any") -> None:
        signal = signal.replace("_", "-")
        for _, name, handler, extra in list(self.__dict__.get("_gi_handlers", [])):
            if name in (signal, signal.split("::")[0]):
                survive(handler, self, *(arguments + extra))

    def notify(self, name: str) -> None:
        self.emit("notify::" + name, self._require(name))

    def _require(self, name: str) -> Property:
        found = self.find_property(name)
        if found is None:
            raise TypeError("{0} has no property '{1}'".format(type(self).__name__, name))
        return found


GObject = Object
