"""What an enhancer's class is made of."""
from ._errors import Cancelled, ask
from ._objects import EXPORTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

_FLAGS = EXPORTS["EnhancerParamFlags"]
GLOBAL, LOCAL, FILEPATH, DIRPATH, SECRET = _FLAGS.GLOBAL, _FLAGS.LOCAL, _FLAGS.FILE_PATH, _FLAGS.DIR_PATH, _FLAGS.SECRET


class uint:
    """The type of a property that takes whole numbers from 0 to 2**32 - 1. Calling it gives a plain int."""

    def __new__(cls, value: "Any" = 0) -> "Any":
        return int(value)


class Enhancer:
    """Has each member of the context that the class does not define itself, from the constructor on."""

    def __getattr__(self, name: str) -> "Any":
        context = self.__dict__.get("_clapper_context")
        if context is not None and name[0] != "_" and (name == "context" or hasattr(type(context), name)):
            return context if name == "context" else getattr(context, name)
        return object.__getattribute__(self, name)


class Extractable(Enhancer):
    """Define extract(self, uri, harvest, cancellable)."""


class Playlistable(Enhancer):
    """Define parse(self, uri, data, playlist, cancellable)."""


class Reactable(Enhancer):
    """Define any of the callbacks, such as played_item_changed(self, item)."""


class Cancellable:
    """Tells an extraction or a parse that its result is no longer wanted. Any thread may use it."""

    def __init__(self, token: "Any") -> None:
        self._token = token

    def is_cancelled(self) -> bool:
        return bool(ask("is_cancelled", "cancelled", self._token))

    @property
    def cancelled(self) -> bool:
        return self.is_cancelled()

    def raise_if_cancelled(self) -> None:
        if self.is_cancelled():
            raise Cancelled("the call was cancelled")

    def wait(self, seconds: float) -> bool:
        """Sleeps, but not past a cancellation. Returns whether there was one."""
        return bool(ask("wait", "cancelled", self._token, max(0.0, float(seconds))))

    def on_cancel(self, callback: "Callable[[], Any]") -> None:
        """Calls back on another thread, or at once if the call is cancelled already."""
        ask("on_cancel", "on_cancel", self._token, callback)


class Property:
    """A setting, read as an attribute. Decorate a method with `@name.setter` to hear of each new value."""

    _TYPES: "dict[Any, str]" = {bool: "bool", int: "int", uint: "uint", float: "double", str: "string"}

    def __init__(
        self, type: "Any" = None, default: "Any" = None, flags: "Any" = GLOBAL | LOCAL, minimum: "float | None" = None,
        maximum: "float | None" = None, values: "Any" = None, nick: "str | None" = None, blurb: "str | None" = None,
    ) -> None:
        self._changed: "Callable[[Any, Any], Any] | None" = None
        self._members = getattr(type, "__members__", None)
        if isinstance(type, (list, tuple)) or self._members:
            values = [self._name_of(member) for member in type]
        self._kind = "enum" if values else self._TYPES.get(type, getattr(type, "__name__", type))
        self._declared = {
            "type": self._kind, "default": self._name_of(default), "flags": flags, "minimum": minimum, "maximum": maximum,
            "values": values, "nick": nick, "blurb": blurb,
        }
        if default is None and self._kind in ("int", "uint", "double"):
            default = min(max(0, 0 if minimum is None else minimum), float("inf") if maximum is None else maximum)
        elif default is None:
            default = values[0] if values else False if self._kind == "bool" else None
        self._default = self._from_host(default)

    def setter(self, changed: "Callable[[Any, Any], Any]") -> "Property":
        self._changed = changed
        return self

    def declare(self, name: str) -> "dict[str, Any]":
        return dict(self._declared, name=name)

    def __get__(self, instance: "Any", owner: "Any" = None) -> "Any":
        return self if instance is None else instance.__dict__.get("_clapper_values", {}).get(self, self._default)

    def __set__(self, instance: "Any", value: "Any") -> None:
        value = instance.__dict__.setdefault("_clapper_values", {})[self] = self._from_host(value)
        if self._changed is not None:
            self._changed(instance, value)

    def _name_of(self, member: "Any") -> "Any":
        return member.name.lower().replace("_", "-") if self._members and hasattr(member, "name") else member

    def _from_host(self, value: "Any") -> "Any":
        for member in (self._members or {}).values():
            if self._name_of(member) == value:
                return member
        return float(value) if self._kind == "double" and isinstance(value, int) else value
