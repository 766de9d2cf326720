"""GStreamer: tags and messages. There is no pipeline behind them."""
import clapper

from . import _gobject
from ._base import Provided, enum
from ._gio import File
from ._glib import MAXUINT64

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = [
    "CLOCK_TIME_NONE", "DebugLevel", "MSECOND", "Message", "NSECOND", "Object", "Registry", "SECOND", "Sample", "Structure", "TagList",
    "TagMergeMode", "TagScope", "TocEntryType", "USECOND", "filename_to_uri", "init", "is_initialized", "uri_is_valid",
]

SECOND, MSECOND, USECOND, NSECOND, CLOCK_TIME_NONE = 10 ** 9, 10 ** 6, 10 ** 3, 1, MAXUINT64
DebugLevel = enum("DebugLevel", {"NONE": 0, "ERROR": 1, "WARNING": 2, "FIXME": 3, "INFO": 4, "DEBUG": 5, "LOG": 6, "TRACE": 7, "MEMDUMP": 9})
TagScope = enum("TagScope", {"STREAM": 0, "GLOBAL": 1})
TagMergeMode = enum("TagMergeMode", {"UNDEFINED": 0, "REPLACE_ALL": 1, "REPLACE": 2, "APPEND": 3, "PREPEND": 4, "KEEP": 5, "KEEP_ALL": 6})
TocEntryType = enum("TocEntryType", {"INVALID": 0, "TITLE": 1, "TRACK": 2, "CHAPTER": 3})

for _tag in (
    "title artist album album-artist genre comment description composer lyrics keywords copyright container-format audio-codec "
    "video-codec language-code track-number track-count album-disc-number user-rating bitrate duration beats-per-minute image "
    "preview-image date datetime"
).split():
    __all__.append("TAG_" + {"album-disc-number": "album-volume-number", "datetime": "date-time"}.get(_tag, _tag).upper().replace("-", "_"))
    globals()[__all__[-1]] = _tag


def init(arguments: "Any" = None) -> None:
    pass


def is_initialized() -> bool:
    return True


def uri_is_valid(text: str) -> bool:
    return len(clapper.Uri(text).scheme) > 1


def filename_to_uri(path: str) -> str:
    return File.new_for_path(path).get_uri()


class Object(_gobject.Object):
    def get_name(self) -> str:
        return str(self.__dict__.get("_gi_name", type(self).__name__))


class Registry(Provided):
    """Enhancers ask it which kinds of harvest the player understands."""

    _FEATURES = ("clapperharvesturidemux", "clapperextractablesrc", "clapperplaylistdemux")

    @staticmethod
    def get() -> "Registry":
        return Registry()

    def lookup_feature(self, name: str) -> "Object | None":
        return named_object(name) if name in self._FEATURES else None


def named_object(name: str) -> Object:
    made = Object()
    made.__dict__["_gi_name"] = name
    return made


class Sample(Provided):
    def __init__(self, image: "Any") -> None:
        self._image = image


def to_native_tag(tag: str, value: "Any") -> "Any":
    value = value.get_value() if isinstance(value, _gobject.Value) else value
    return value._image if isinstance(value, Sample) else value / SECOND if tag == "duration" else value


class TagList(Provided):
    def __init__(self) -> None:
        self._scope = TagScope.STREAM
        self._names: "list[str]" = []
        self._values: "dict[str, list[Any]]" = {}

    @staticmethod
    def new_empty() -> "TagList":
        return TagList()

    @staticmethod
    def _from_native(tags: "dict[str, list[Any]]") -> "TagList":
        made = TagList()
        made.set_scope(TagScope.GLOBAL)
        for tag, values in tags.items():
            for value in values:
                made.add_value(
                    TagMergeMode.APPEND, tag, round(value * SECOND) if tag == "duration" else Sample(value) if hasattr(value, "media_type") else value)
        return made

    def _to_native(self) -> "dict[str, list[Any]]":
        return {tag: [to_native_tag(tag, value) for value in values] for tag, values in self._values.items()}

    def get_scope(self) -> "Any":
        return self._scope

    def set_scope(self, scope: int) -> None:
        self._scope = TagScope(scope)

    def add_value(self, mode: int, tag: str, value: "Any") -> None:
        value = value.get_value() if isinstance(value, _gobject.Value) else value
        held = self._values.get(tag, [])
        if mode == TagMergeMode.KEEP_ALL or (mode == TagMergeMode.KEEP and held):
            return
        self._values[tag] = held + [value] if mode == TagMergeMode.APPEND else [value] + held if mode == TagMergeMode.PREPEND else [value]
        self._names += [] if held else [tag]

    def get_tag_size(self, tag: str) -> int:
        return len(self._values.get(tag, []))

    def get_value_index(self, tag: str, index: int) -> "Any":
        return self._values[tag][index] if 0 <= index < self.get_tag_size(tag) else None

    def get_string_index(self, tag: str, index: int) -> "tuple[bool, Any]":
        value = self.get_value_index(tag, index)
        return value is not None, value

    def get_string(self, tag: str) -> "tuple[bool, str | None]":
        return (True, ", ".join(self._values[tag])) if tag in self._values else (False, None)

    def get_uint(self, tag: str) -> "tuple[bool, Any]":
        return tag in self._values, self.get_value_index(tag, 0) or 0

    get_uint64 = get_double = get_uint

    def get_sample(self, tag: str) -> "tuple[bool, Any]":
        return self.get_string_index(tag, 0)

    def n_tags(self) -> int:
        return len(self._names)

    def nth_tag_name(self, index: int) -> str:
        return self._names[index]

    def is_empty(self) -> bool:
        return not self._names

    def to_string(self) -> str:
        return ", ".join(["taglist"] + [tag + "=" + ", ".join(map(repr, self._values[tag])) for tag in self._names]) + ";"


class Structure(Provided):
    def __init__(self, name: str, **fields: "Any") -> None:
        self._name = name
        self._fields = fields

    @staticmethod
    def new_empty(name: str) -> "Structure":
        return Structure(name)

    def get_name(self) -> str:
        return self._name

    def has_name(self, name: str) -> bool:
        return name == self._name

    def has_field(self, name: str) -> bool:
        return name in self._fields

    def get_value(self, name: str) -> "Any":
        return self._fields.get(name)

    get_string = __getitem__ = get_value

    def set_value(self, name: str, value: "Any") -> None:
        self._fields[name] = value.get_value() if isinstance(value, _gobject.Value) else value

    __setitem__ = set_value


class Message(Provided):
    def __init__(self, src: "Any", structure: Structure) -> None:
        self.src = src
        self._structure = structure

    @staticmethod
    def new_application(src: "Any", structure: Structure) -> "Message":
        return Message(src, structure)

    def get_structure(self) -> Structure:
        return self._structure
