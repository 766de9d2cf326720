"""The Base16, Base32 and Base64 encodings of RFC 4648."""

import binascii
import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = [
    "b16decode", "b16encode", "b32decode", "b32encode", "b64decode", "b64encode", "decodebytes", "encodebytes",
    "standard_b64decode", "standard_b64encode", "urlsafe_b64decode", "urlsafe_b64encode",
]

_BASE32 = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
_LINE_BYTES = 57


def _bytes(data: "Any") -> bytes:
    return data if isinstance(data, bytes) else memoryview(data).tobytes()


def _encoded(data: "Any") -> bytes:
    return data.encode("ascii") if isinstance(data, str) else _bytes(data)


def b64encode(s: "Any", altchars: "bytes | None" = None) -> bytes:
    encoded = binascii.b2a_base64(_bytes(s)).rstrip(b"\n")
    return encoded if altchars is None else encoded.translate(bytes.maketrans(b"+/", altchars))


def b64decode(s: "Any", altchars: "Any" = None, validate: bool = False) -> bytes:
    data = _encoded(s)
    if altchars is not None:
        data = data.translate(bytes.maketrans(_encoded(altchars), b"+/"))
    if validate and not re.fullmatch(b"[A-Za-z0-9+/]*={0,2}", data):
        raise binascii.Error("Only base64 data is allowed")
    return binascii.a2b_base64(data)


def standard_b64encode(s: "Any") -> bytes:
    return b64encode(s)


def standard_b64decode(s: "Any") -> bytes:
    return b64decode(s)


def urlsafe_b64encode(s: "Any") -> bytes:
    return b64encode(s, b"-_")


def urlsafe_b64decode(s: "Any") -> bytes:
    return b64decode(s, b"-_")


def encodebytes(s: "Any") -> bytes:
    data = _bytes(s)
    return b"".join([b64encode(data[at:at + _LINE_BYTES]) + b"\n" for at in range(0, len(data), _LINE_BYTES)])


def decodebytes(s: "Any") -> bytes:
    return b64decode(_bytes(s))


def b32encode(s: "Any") -> bytes:
    data = _bytes(s)
    encoded = bytearray()
    bits = count = 0
    for byte in data:
        bits, count = (bits & 0xFF) << 8 | byte, count + 8
        while count >= 5:
            count -= 5
            encoded.append(_BASE32[bits >> count & 31])
    if count:
        encoded.append(_BASE32[bits << 5 - count & 31])
    return bytes(encoded) + b"=" * (-len(encoded) % 8)


def b32decode(s: "Any", casefold: bool = False, map01: "Any" = None) -> bytes:
    data = _encoded(s)
    if map01 is not None:
        data = data.translate(bytes.maketrans(b"01", b"O" + _encoded(map01)))
    digits = (data.upper() if casefold else data).rstrip(b"=")
    if len(data) % 8 or len(data) - len(digits) not in (0, 1, 3, 4, 6):
        raise binascii.Error("Incorrect padding")
    decoded = bytearray()
    bits = count = 0
    for digit in digits:
        if digit not in _BASE32:
            raise binascii.Error("Non-base32 digit found")
        bits, count = (bits & 0xFF) << 5 | _BASE32.index(digit), count + 5
        if count >= 8:
            count -= 8
            decoded.append(bits >> count & 0xFF)
    return bytes(decoded)


def b16encode(s: "Any") -> bytes:
    return binascii.hexlify(_bytes(s)).upper()


def b16decode(s: "Any", casefold: bool = False) -> bytes:
    data = _encoded(s).upper() if casefold else _encoded(s)
    if len(data) % 2 or re.search(b"[^0-9A-F]", data):
        raise binascii.Error("Non-base16 digit found")
    return binascii.unhexlify(data)
