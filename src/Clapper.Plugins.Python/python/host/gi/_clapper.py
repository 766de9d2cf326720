"""Clapper: its constants and interfaces, and those members whose upstream form is not simply the native one."""
import clapper
from clapper._loading import current_context

from ._base import Provided
from ._gst import TagScope, TocEntryType, to_native_tag
from ._wrappers import CLASSES, ENUMS, INVALID_POSITION, NO_END, to_gi, to_native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = [
    "Extractable", "HAVE_DISCOVERER", "HAVE_MPRIS", "HAVE_SERVER", "MAJOR_VERSION", "MARKER_NO_END", "MICRO_VERSION", "MINOR_VERSION",
    "PlayerMessageDestination", "Playlistable", "QUEUE_INVALID_POSITION", "Reactable", "ReactableItemUpdatedFlags",
    "STREAM_LIST_INVALID_POSITION", "TIME_FORMAT", "TIME_MS_FORMAT", "VERSION_S", "WITH_ENHANCERS_LOADER", "get_major_version",
    "get_micro_version", "get_minor_version", "get_version_s", "init", "init_check",
] + list(CLASSES) + list(ENUMS)
globals().update(CLASSES)
globals().update(ENUMS)

# The version of upstream whose enhancer API this is.
MAJOR_VERSION, MINOR_VERSION, MICRO_VERSION, VERSION_S = 0, 11, 0, "0.11.0"
HAVE_DISCOVERER = HAVE_MPRIS = HAVE_SERVER = False
WITH_ENHANCERS_LOADER = True
QUEUE_INVALID_POSITION = STREAM_LIST_INVALID_POSITION = INVALID_POSITION
MARKER_NO_END = NO_END
TIME_FORMAT, TIME_MS_FORMAT = "02u:%02u:%02u", "02u:%02u:%02u.%03u"
PlayerMessageDestination = ENUMS["MessageDestination"]
ReactableItemUpdatedFlags = ENUMS["ItemUpdatedFlags"]


def get_major_version() -> int:
    return MAJOR_VERSION


def get_minor_version() -> int:
    return MINOR_VERSION


def get_micro_version() -> int:
    return MICRO_VERSION


def get_version_s() -> str:
    return VERSION_S


def init(arguments: "Any" = None) -> None:
    pass


def init_check(arguments: "Any" = None) -> "tuple[bool, Any]":
    return True, arguments


class _Interface(Provided):
    @classmethod
    def __clapper_adapter__(cls) -> "Any":
        from ._adapter import adapt
        return adapt(cls)


class Extractable(_Interface):
    pass


class Playlistable(_Interface):
    pass


class Reactable(_Interface):
    def get_player(self) -> "Any":
        return to_gi(self.__dict__.get("_gi_context", current_context()).player)


def _forward(name: str) -> "Callable[..., Any]":
    return lambda self, *arguments: getattr(self.__dict__.get("_gi_context", current_context()), name)(*map(to_native, arguments))


for _name in ("queue_append_sync", "queue_insert_sync", "queue_remove_sync", "queue_clear_sync", "timeline_insert_sync", "timeline_remove_sync"):
    setattr(Reactable, _name, _forward(_name))


def _on(type_name: str, name: str = "", static: bool = False) -> "Callable[[Any], None]":
    return lambda function: setattr(CLASSES[type_name], name or function.__name__, staticmethod(function) if static else function)


def _or_warn(call: "Callable[..., Any]", *arguments: "Any") -> None:
    """Upstream drops a bad tag or chapter with a warning, and enhancers pass on what sites give them unchecked."""
    try:
        call(*arguments)
    except ValueError as error:
        current_context().log.warning(str(error))


@_on("Harvest")
def tags_add(self: "Any", tag: str, value: "Any") -> None:
    _or_warn(self._native.tags_add, tag, to_native_tag(tag, value))


@_on("Harvest")
def toc_add(self: "Any", kind: int, title: str, start: float, end: float) -> None:
    name = {TocEntryType.CHAPTER: "chapter", TocEntryType.TRACK: "track"}.get(kind, "unknown")
    _or_warn(self._native.toc_add, name, title, start, None if end == NO_END else end)


@_on("MediaItem", "__init__")
def _make_item(self: "Any", uri: str = "file://", suburi: "str | None" = None, cache_location: "str | None" = None) -> None:
    self._own(clapper.MediaItem(uri))
    if suburi or cache_location:
        self._native.sub_uri, self._native.cache_location = suburi, cache_location


@_on("MediaItem", "new", static=True)
def _new_item(uri: str) -> "Any":
    return CLASSES["MediaItem"](uri)


@_on("MediaItem", static=True)
def new_from_file(file: "Any") -> "Any":
    return CLASSES["MediaItem"](file.get_uri())


@_on("MediaItem", static=True)
def new_cached(uri: str, location: "str | None") -> "Any":
    return CLASSES["MediaItem"](uri, cache_location=location)


@_on("MediaItem")
def populate_tags(self: "Any", tags: "Any") -> bool:
    if tags.get_scope() != TagScope.GLOBAL:
        current_context().log.warning("MediaItem.populate_tags: the list is ignored, since its scope is not Gst.TagScope.GLOBAL")
        return False
    return bool(self._native.populate_tags(tags._to_native()))


@_on("Marker", "__init__")
def _make_marker(self: "Any", marker_type: int = 0, title: "str | None" = None, start: float = 0, end: float = NO_END) -> None:
    self._own(clapper.Marker(marker_type, title, start, None if end == NO_END else end))


@_on("Marker", "new", static=True)
def _new_marker(marker_type: int, title: "str | None", start: float, end: float) -> "Any":
    return CLASSES["Marker"](marker_type, title, start, end)


@_on("Queue")
def find_item(self: "Any", item: "Any") -> "tuple[bool, int]":
    index = self._native.find_item(to_native(item))
    return index >= 0, max(index, 0)


_INTERFACES = [(Extractable, 1), (Playlistable, 2), (Reactable, 4)]


@_on("EnhancerProxy")
def get_target_interfaces(self: "Any") -> "list[Any]":
    found = self._native.get_target_interfaces()
    return [interface for interface, flag in _INTERFACES if found & flag]


@_on("EnhancerProxy")
def target_has_interface(self: "Any", interface: "Any") -> bool:
    return interface in self.get_target_interfaces()


@_on("EnhancerProxy")
def set_locally(self: "Any", values: "dict[str, Any]") -> None:
    for name, value in values.items():
        _or_warn(self._native.set_locally, name, value.get_value() if hasattr(value, "get_value") else value)


for _name in ("name", "nick", "blurb", "flags", "default_value", "minimum", "maximum"):
    setattr(CLASSES["EnhancerProperty"], _name, property(getattr(CLASSES["EnhancerProperty"], "get_" + _name)))
