"""Values as the frames of docs/protocol.md."""
from __future__ import annotations

import json
import math
import struct

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO, Callable

_HEADER = struct.Struct("<II")
_MAX_DEPTH = 64

# A message wraps a script's values in this many lists.
_ENVELOPE = 3


class Unsendable(Exception):
    """Its arguments are the kind of the error and its message."""


class Tagged:
    """A value that is written as it stands."""

    def __init__(self, tag: str, body: Any) -> None:
        self.tag = tag
        self.body = body


def encode(message: Any, simplify: Callable[[Any], Any]) -> bytes:
    """`simplify` turns any other value into a plainer one or a Tagged, or gives None."""
    attached = bytearray()

    def convert(value: Any, depth: int) -> Any:
        if depth > _MAX_DEPTH + _ENVELOPE:
            raise Unsendable("range", f"the value contains itself, or is nested more than {_MAX_DEPTH} deep")
        if isinstance(value, str):
            # File names can hold lone surrogates, which JSON readers refuse.
            return value if value.isascii() else value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        if value is None or isinstance(value, int):
            return value
        if isinstance(value, float):
            return value if math.isfinite(value) else {"float": json.dumps(value)}
        if isinstance(value, (bytes, bytearray)):
            attached.extend(value)
            return {"bytes": [len(attached) - len(value), len(value)]}
        if isinstance(value, (list, tuple)):
            return [convert(element, depth + 1) for element in value]
        if isinstance(value, dict):
            if not all(isinstance(key, str) for key in value):
                raise Unsendable("type", "the keys of a dict must be text")
            return {"map": [convert(part, depth + 1) for pair in value.items() for part in pair]}
        if isinstance(value, Tagged):
            return {value.tag: convert(value.body, depth)}
        simpler = simplify(value)
        if simpler is None:
            raise Unsendable("type", f"a value of type {type(value).__name__} cannot be passed to the host")
        return convert(simpler, depth + 1)

    text = json.dumps(convert(message, 0), separators=(",", ":")).encode("ascii")
    return _HEADER.pack(len(text), len(attached)) + text + attached


def read(stream: BinaryIO, localize: Callable[[str, Any], Any]) -> Any:
    """Gives None when the stream has ended. `localize` gets the tags `uri`, `record` and `ref`."""
    header = stream.read(_HEADER.size)
    if len(header) < _HEADER.size:
        return None
    text, attached = [stream.read(length) for length in _HEADER.unpack(header)]

    def untag(tagged: dict[str, Any]) -> Any:
        (tag, body), = tagged.items()
        if tag == "map":
            return dict(zip(body[::2], body[1::2]))
        if tag == "bytes":
            return attached[body[0]:body[0] + body[1]]
        return float(body) if tag == "float" else localize(tag, body)

    return json.loads(text, object_hook=untag)
