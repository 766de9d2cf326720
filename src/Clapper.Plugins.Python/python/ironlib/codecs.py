"""The codec registry. The codecs themselves are in the encodings module."""

from _codecs import decode, encode, lookup, lookup_error, register, register_error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = [
    "BOM_UTF16_BE", "BOM_UTF16_LE", "BOM_UTF32_BE", "BOM_UTF32_LE", "BOM_UTF8", "decode", "encode",
    "getincrementaldecoder", "getincrementalencoder", "lookup", "lookup_error", "register", "register_error",
]

BOM_UTF8 = b"\xef\xbb\xbf"
BOM_UTF16_BE = b"\xfe\xff"
BOM_UTF16_LE = b"\xff\xfe"
BOM_UTF32_BE = b"\0\0\xfe\xff"
BOM_UTF32_LE = b"\xff\xfe\0\0"


def getincrementaldecoder(encoding: str) -> "Any":
    return lookup(encoding).incrementaldecoder


def getincrementalencoder(encoding: str) -> "Any":
    return lookup(encoding).incrementalencoder
