"""JSON text to Python values and back."""

from .decoder import JSONDecodeError, JSONDecoder
from .encoder import JSONEncoder

# Importing typing would add to every script's start, so the hints here and in the other modules are strings.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO, Any

__all__ = ["JSONDecodeError", "JSONDecoder", "JSONEncoder", "decoder", "dump", "dumps", "encoder", "load", "loads"]


def dumps(obj: "Any", *, cls: "Any" = None, **options: "Any") -> str:
    return (cls or JSONEncoder)(**options).encode(obj)


def dump(obj: "Any", fp: "IO[str]", *, cls: "Any" = None, **options: "Any") -> None:
    for chunk in (cls or JSONEncoder)(**options).iterencode(obj):
        fp.write(chunk)


def loads(s: "str | bytes | bytearray", *, cls: "Any" = None, **options: "Any") -> "Any":
    if isinstance(s, (bytes, bytearray)):
        s = _decode(bytes(s))
    elif not isinstance(s, str):
        raise TypeError("the JSON object must be str, bytes or bytearray, not " + type(s).__name__)
    elif s[:1] == "\ufeff":
        raise JSONDecodeError("Unexpected UTF-8 BOM (decode using utf-8-sig)", s, 0)
    return (cls or JSONDecoder)(**options).decode(s)


def load(fp: "IO[Any]", **options: "Any") -> "Any":
    return loads(fp.read(), **options)


def _decode(data: bytes) -> str:
    """Tells the encoding from a byte order mark, or from the zeros around the first character, which is ASCII."""
    head = data[:4]
    if head[:2] == b"\0\0":
        encoding = "utf-32-be"
    elif head[2:] == b"\0\0":
        encoding = "utf-32-le"
    elif head[:1] == b"\0" or head[:2] == b"\xfe\xff":
        encoding = "utf-16-be"
    elif head[1:2] == b"\0" or head[:2] == b"\xff\xfe":
        encoding = "utf-16-le"
    else:
        encoding = "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # IronPython's error handlers are slow, so this one is used only when it is needed.
        text = data.decode(encoding, "surrogatepass")
    return text[1:] if text[:1] == "\ufeff" else text
