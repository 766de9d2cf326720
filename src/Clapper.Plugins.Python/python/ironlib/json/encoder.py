"""The settings of writing JSON."""

import _iron_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__all__ = ["JSONEncoder"]


class JSONEncoder:
    item_separator = ", "
    key_separator = ": "

    def __init__(self, *, skipkeys: bool = False, ensure_ascii: bool = True, check_circular: bool = True,
                 allow_nan: bool = True, sort_keys: bool = False, indent: "int | str | None" = None,
                 separators: "tuple[str, str] | None" = None, default: "Any" = None) -> None:
        self.skipkeys = skipkeys
        self.ensure_ascii = ensure_ascii
        self.check_circular = check_circular
        self.allow_nan = allow_nan
        self.sort_keys = sort_keys
        self.indent = indent
        if indent is not None:
            self.item_separator = ","
        if separators is not None:
            self.item_separator, self.key_separator = separators
        if default is not None:
            setattr(self, "default", default)

    def default(self, o: "Any") -> "Any":
        raise TypeError("Object of type %s is not JSON serializable" % type(o).__name__)

    def encode(self, o: "Any") -> str:
        return "".join(self.iterencode(o))

    def iterencode(self, o: "Any") -> "Iterator[str]":
        indent = " " * self.indent if isinstance(self.indent, int) else self.indent
        return iter([_iron_json.Encode(self, o, indent)])
