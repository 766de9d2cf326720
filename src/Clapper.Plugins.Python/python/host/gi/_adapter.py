"""Makes an enhancer of the package `clapper` that forwards to one in upstream's style."""
import clapper
from clapper._objects import API

from . import _clapper, _gobject
from ._base import Provided
from ._gio import Cancellable, ListStore
from ._glib import Bytes, survive
from ._glib_uri import Error, Uri
from ._wrappers import Wrapper, enum_of, to_gi, to_native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

_ENUM_ARGUMENTS = {"state_changed": "PlayerState", "queue_progression_changed": "QueueProgressionMode", "item_updated": "ItemUpdatedFlags"}
_ITEM_PROPERTIES = [("tags", 8), ("title", 1), ("duration", 2), ("redirect-uri", 16), ("cache-location", 32)]

# The host's properties hold no more than 32 bits.
_TYPES = {_gobject.TYPE_INT64: "int", _gobject.TYPE_UINT64: "uint"}


class PluginInfo(Provided):
    def __init__(self, context: "Any") -> None:
        self._context = context

    def get_module_name(self) -> "Any":
        return self._context.module_name

    def get_module_dir(self) -> "Any":
        return Uri.unescape_string(self._context.folder_uri[len("file://"):-1])

    get_data_dir = get_module_dir

    def get_name(self) -> "Any":
        return self._context.get_manifest_value("Name")

    def get_description(self) -> "Any":
        return self._context.get_manifest_value("Description")

    def get_version(self) -> "Any":
        return self._context.get_manifest_value("Version")

    def get_external_data(self, key: str) -> "Any":
        return self._context.get_manifest_value(key if key.startswith("X-") else "X-" + key)


class _Adapter(clapper.Enhancer):
    adapted: "Any"

    def __init__(self) -> None:
        self.target = self.adapted()
        self.target.__dict__.update(_gi_context=self.context, plugin_info=PluginInfo(self.context))

    def extract(self, uri: str, harvest: "Any", cancellable: "Any") -> None:
        if not self.target.do_extract(Uri(uri), to_gi(harvest), Cancellable(cancellable)):
            raise Error("do_extract did not return True, and gave no reason")

    def parse(self, uri: str, data: bytes, playlist: "Any", cancellable: "Any") -> None:
        entries = ListStore()
        if not self.target.do_parse(Uri(uri), Bytes(data), entries, Cancellable(cancellable)):
            raise Error("do_parse did not return True, and gave no reason")
        for entry in entries:
            playlist.add(to_native(entry))

    def dispose(self) -> None:
        for connection in [connection for connection in Wrapper.connections if connection[0] is self.context]:
            Wrapper.connections.remove(connection)
            connection[1].disconnect(connection[2])
        if hasattr(self.target, "do_dispose"):
            self.target.do_dispose()

    def signal(self, callback: str, arguments: "list[Any]") -> None:
        """The signals of the player, its queue and its items follow from a Reactable's events."""
        player = to_gi(self.player)
        queue = player.get_queue()
        if callback == "item_updated":
            for name in [name for name, flag in _ITEM_PROPERTIES if arguments[1] & flag]:
                arguments[0].notify(name)
        elif callback in ("queue_item_added", "queue_item_removed"):
            queue.emit("items-changed", arguments[1], int(callback == "queue_item_removed"), int(callback == "queue_item_added"))
            queue.notify("n-items")
        elif callback in ("queue_cleared", "queue_progression_changed"):
            queue.notify("n-items" if callback == "queue_cleared" else "progression-mode")
        elif callback == "played_item_changed":
            queue.notify("current-item")
        elif callback == "player_property_changed" and arguments[0].endswith("_streams"):
            for name in ("n-streams", "current-stream", "current-index"):
                player.get_property(arguments[0]).notify(name)
        elif callback == "player_property_changed":
            (player if player.find_property(arguments[0]) else queue).notify(arguments[0])
        elif callback in ("download_complete", "missing_plugin"):
            player.emit(callback, *(arguments + [None])[:2])
        elif callback == "seek_done":
            player.emit("seek-done")
        elif callback in ("item_failed", "playback_warning"):
            player.emit("error" if callback == "item_failed" else "warning", Error(arguments[-1]), None)
        elif callback.endswith("_changed") and player.find_property(callback[:-len("_changed")]):
            player.notify(callback[:-len("_changed")])


def _callback(name: str) -> "Callable[..., Any]":
    def forward(self: _Adapter, *native: "Any") -> "Any":
        arguments = [to_gi(argument) for argument in native]
        if name in _ENUM_ARGUMENTS:
            arguments[-1] = enum_of(_ENUM_ARGUMENTS[name], arguments[-1])
        result = survive(getattr(self.target, "do_" + name), *arguments) if hasattr(self.adapted, "do_" + name) else None
        if Wrapper.connections:
            self.signal(name, arguments)
        return result

    return forward


def _property(spec: "Any") -> clapper.Property:
    kind = _TYPES.get(spec.value_type, spec.value_type)
    made = clapper.Property(kind, spec.default_value, int(spec.flags), spec.minimum, spec.maximum, None, spec.nick, spec.blurb)
    return made.setter(lambda self, value: self.target.set_property(spec.name, value))


def adapt(cls: "Any") -> "Any":
    kinds = [(_clapper.Extractable, clapper.Extractable), (_clapper.Playlistable, clapper.Playlistable), (_clapper.Reactable, clapper.Reactable)]
    members = {name: _callback(name) for name in API["callbacks"] if not hasattr(_Adapter, name)}
    exposed = [spec for spec in _gobject.properties_of(cls).values() if spec.flags & (clapper.GLOBAL | clapper.LOCAL)]

    # The host drops the underscore again, which keeps a property called `target` or `parse` from hiding a member.
    properties = {spec.name + "_": _property(spec) for spec in exposed}
    return type(cls.__name__, (_Adapter,) + tuple(ours for theirs, ours in kinds if issubclass(cls, theirs)), dict(members, adapted=cls, **properties))
