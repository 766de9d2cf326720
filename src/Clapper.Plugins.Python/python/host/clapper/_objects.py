"""A class for each type and enum that the host describes, and the hooks with which the host converts values."""
import sys

from ._errors import ask, guarded
from ._uri import Uri

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__all__ = ["API", "EXPORTS", "HostObject", "Uri", "simplify", "wrap"]

API = ask("api", "api")


class HostObject:
    """Stands for an object of the host's. The same object always has the same wrapper."""

    _type = ""
    _shown: "list[str]" = []

    def __init__(self, *positional: "Any", **named: "Any") -> None:
        self._ref = ask(self._type, "new", self._type, positional, named, self)

    def __repr__(self) -> str:
        return "<" + " ".join([self._type] + [name + "=" + repr(getattr(self, name)) for name in self._shown]) + ">"

    def __setattr__(self, name: str, value: "Any") -> None:
        # A misspelt `player.volum = 0` would otherwise do nothing, silently.
        if name[0] != "_" and not hasattr(type(self), name) and type(self) is EXPORTS[self._type]:
            raise AttributeError(self._type + " has no property '" + name + "'")
        object.__setattr__(self, name, value)


class _Record(HostObject):
    """A value, equal to another with the same fields."""

    _fields: "list[str]" = []

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(getattr(self, name) == getattr(other, name) for name in self._fields)

    def __hash__(self) -> int:
        return hash(getattr(self, self._fields[0]))


class _Sequence(HostObject):
    _elements = _element_at = ""

    def __len__(self) -> int:
        return int(getattr(self, "count"))

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> "Iterator[Any]":
        return iter(getattr(self, self._elements))

    def __getitem__(self, index: "Any") -> "Any":
        element = getattr(self, self._element_at)(index) if isinstance(index, int) and index >= 0 else None
        return getattr(self, self._elements)[index] if element is None else element


_made: "dict[str, Any]" = {}


def _headers(found: "Any") -> "Any":
    """The class is made at its first use, since IronPython is slow to derive from a built-in type."""
    if not _made:
        class _Headers(dict):  # type: ignore[type-arg]
            """Its keys are in lower case, and are found in any."""

            def __getitem__(self, name: str) -> "Any":
                return dict.__getitem__(self, name.lower())

            def __contains__(self, name: "Any") -> bool:
                return dict.__contains__(self, name.lower())

            def get(self, name: str, default: "Any" = None) -> "Any":
                return dict.get(self, name.lower(), default)

        _made["headers"] = _Headers
    return _made["headers"](found)


def wrap(type_name: str, ref: "Any") -> "Any":
    wrapper = object.__new__(EXPORTS[type_name])
    wrapper.__dict__["_ref"] = ref
    return wrapper


def simplify(value: "Any") -> "Any":
    """One step towards a value that the host can take, or None. A function comes back guarded."""
    if isinstance(value, HostObject):
        return value._ref
    if callable(value):
        return lambda: guarded(value)
    if hasattr(value, "isoformat"):
        is_naive = hasattr(value, "astimezone") and value.tzinfo is None
        return (value.replace(tzinfo=sys.modules["datetime"].timezone.utc) if is_naive else value).isoformat()
    if hasattr(value, "total_seconds"):
        return value.total_seconds()
    if hasattr(value, "__fspath__"):
        return value.__fspath__()
    if hasattr(type(value), "__members__"):
        return value.value
    if isinstance(value, memoryview):
        return value.tobytes()
    if hasattr(value, "__float__"):
        return float(value)
    if hasattr(value, "items"):
        return dict(value.items())
    return list(value) if hasattr(value, "__iter__") else None


def _property(owner: str, name: str) -> property:
    call = owner + "." + name
    return property(lambda self: ask(call, "get", self._ref, name), lambda self, value: ask(call, "set", self._ref, name, value))


def _method(owner: str, name: str) -> "Callable[..., Any]":
    call = owner + "." + name
    return lambda self, *positional, **named: ask(call, "invoke", self._ref, name, positional, named)


def _make_class(described: "dict[str, Any]") -> "type":
    owner = described["name"]
    members = {"_" + key: described[key] for key in ("fields", "elements", "element_at")}
    members.update(_type=owner, __module__="clapper")
    for name in described["properties"]:
        members[name] = _property(owner, name)
    for name in described["methods"]:
        members[name] = _method(owner, name)
    members["_shown"] = [name for name in ("uri", "url", "status", "name", "title", "start", "end") if name in described["properties"]]
    return type(owner, (_Record if described["fields"] else _Sequence if described["elements"] else HostObject,), members)


def _make_enum(described: "dict[str, Any]") -> "type":
    members = {}
    for name, number in described["members"].items():
        members[name.upper()] = number if described["flags"] else name
    return type(described["name"], (), members)


EXPORTS: "dict[str, Any]" = {}
for _described in API["types"]:
    EXPORTS[_described["name"]] = _make_class(_described)
for _described in API["enums"]:
    EXPORTS[_described["name"]] = _make_enum(_described)

# What users of the `requests` library will try.
_reply = EXPORTS["HttpReply"]
_reply.status_code = _reply.status
_reply.content = _reply.body
_reply.headers = property(lambda self: _headers(ask("HttpReply.headers", "get", self._ref, "headers")))
