"""Each class of the package `clapper` in upstream's style: getters and setters, GObject properties, and enums as numbers."""
import clapper
from clapper._loading import current_context
from clapper._objects import API, HostObject

from . import _gst
from ._base import enum
from ._gio import ListModel, ListStore
from ._glib import MAXUINT, Bytes, DateTime
from ._gobject import Property

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

INVALID_POSITION = MAXUINT
NO_END = -1.0

_UPSTREAM_NAMES = {
    "sub_uri": "suburi", "file_path": "filepath", "dir_path": "dirpath", "custom1": "custom_1", "custom2": "custom_2", "custom3": "custom_3",
}

ENUMS = {
    described["name"]: enum(described["name"], {_UPSTREAM_NAMES.get(name, name): number for name, number in described["members"].items()})
    for described in API["enums"]
}
CLASSES: "dict[str, Any]" = {}


class Wrapper(_gst.Object):
    _native: "Any"

    # With the context of the instance that made each, so that they go when it does.
    connections: "list[tuple[Any, Wrapper, int]]" = []

    def _own(self, native: "Any") -> "Any":
        self._native = native
        native._gi = self
        return self

    def connect(self, signal: str, handler: "Callable[..., Any]", *extra: "Any") -> int:
        number = _gst.Object.connect(self, signal, handler, *extra)
        Wrapper.connections.append((current_context(), self, number))
        return number


def enum_of(type_name: str, value: "Any") -> "Any":
    return ENUMS[type_name].named(_UPSTREAM_NAMES.get(value, value)) if isinstance(value, str) else ENUMS[type_name](value)


def to_gi(value: "Any") -> "Any":
    if isinstance(value, clapper.Message):
        structure = _gst.Structure(value.name)
        for name, field in value.fields.items():
            structure.set_value(name, to_gi(field))
        return _gst.Message(value.source and _gst.named_object(value.source), structure)
    if isinstance(value, HostObject):
        return value.__dict__["_gi"] if "_gi" in value.__dict__ else object.__new__(CLASSES[value._type])._own(value)
    return [to_gi(element) for element in value] if isinstance(value, list) else value


def to_native(value: "Any") -> "Any":
    if isinstance(value, Wrapper):
        return value._native
    if isinstance(value, _gst.Message):
        structure = value.get_structure()
        return clapper.Message(structure.get_name(), {name: to_native(field) for name, field in structure._fields.items()}, current_context().module_name)
    if isinstance(value, (ListStore, list)):
        return [to_native(element) for element in value]
    if isinstance(value, (Bytes, DateTime)):
        return value.get_data() if isinstance(value, Bytes) else value.to_unix()
    return value.__clapper_message__() if hasattr(value, "__clapper_message__") else value


def _index(value: "Any") -> "Any":
    return -1 if value == INVALID_POSITION else value


def _property(name: str, writable: bool, enum_name: "str | None") -> Property:
    def get(self: Wrapper) -> "Any":
        value = getattr(self._native, name)
        if enum_name:
            return enum_of(enum_name, value)
        if (name, value) in (("current_index", -1), ("end", None)):
            return NO_END if value is None else INVALID_POSITION
        return _gst.TagList._from_native(value) if name == "tags" else to_gi(value)

    def put(self: Wrapper, value: "Any") -> None:
        setattr(self._native, name, _index(value) if name == "current_index" else to_native(value))

    # The player's own event tells of a change.
    return Property(get, put if writable else None, flags=(1 << 30) | (3 if writable else 1))


def _method(name: str) -> "Callable[..., Any]":
    takes_index = name.endswith(("_index", "_item", "_marker", "_stream"))

    def call(self: Wrapper, *arguments: "Any") -> "Any":
        return to_gi(getattr(self._native, name)(*[_index(value) if takes_index else value for value in map(to_native, arguments)]))

    return call


def _make_class(described: "dict[str, Any]") -> "Any":
    members: "dict[str, Any]" = {name: _method(name) for name in described["methods"]}
    for native, writable in described["properties"].items():
        name = _UPSTREAM_NAMES.get(native, native)
        members["_" + name] = prop = _property(native, writable, described["enums"].get(native))
        members.setdefault("get_" + name, (lambda prop: lambda self: prop.__get__(self))(prop))
        if writable:
            members.setdefault("set_" + name, (lambda prop: lambda self, value: prop.__set__(self, value))(prop))
        prop.name = name.replace("_", "-")
    properties = {prop.name: members.pop(key) for key, prop in list(members.items()) if isinstance(prop, Property)}
    members.update(_gi_properties=properties, __module__=__name__)
    if described["elements"]:
        members.update(get_n_items=members["get_count"], get_item=members[described["element_at"]])
    return type(described["name"], (Wrapper, ListModel) if described["elements"] else (Wrapper,), members)


for _described in API["types"]:
    CLASSES[_described["name"]] = _make_class(_described)
