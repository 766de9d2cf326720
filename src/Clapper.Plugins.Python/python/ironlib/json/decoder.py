"""The settings and errors of reading JSON."""

import _iron_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["JSONDecodeError", "JSONDecoder"]

_SPACE = " \t\n\r"


class JSONDecodeError(ValueError):
    def __init__(self, msg: str, doc: str, pos: int) -> None:
        self.msg = msg
        self.doc = doc
        self.pos = pos
        before = doc[:pos]
        self.lineno = before.count("\n") + 1
        self.colno = len(before.rpartition("\n")[2]) + 1
        super().__init__("%s: line %d column %d (char %d)" % (msg, self.lineno, self.colno, pos))


class JSONDecoder:
    def __init__(self, *, object_hook: "Any" = None, parse_float: "Any" = None, parse_int: "Any" = None,
                 parse_constant: "Any" = None, strict: bool = True, object_pairs_hook: "Any" = None) -> None:
        self.object_hook = object_hook
        self.parse_float = parse_float
        self.parse_int = parse_int
        self.parse_constant = parse_constant
        self.strict = strict
        self.object_pairs_hook = object_pairs_hook

    def decode(self, s: str) -> "Any":
        value, end = self.raw_decode(s, len(s) - len(s.lstrip(_SPACE)))
        extra = s[end:].lstrip(_SPACE)
        if extra:
            raise JSONDecodeError("Extra data", s, len(s) - len(extra))
        return value

    def raw_decode(self, s: str, idx: int = 0) -> "tuple[Any, int]":
        return _iron_json.Decode(self, s, idx, JSONDecodeError)
