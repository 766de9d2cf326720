"""Registers the codecs that open() and codecs.lookup() ask for. IronPython imports this on the first such request.

str.encode() and bytes.decode() know .NET's encodings by themselves, so the text codecs are built on those two.
"""

import _codecs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = []  # type: list[str]

# For the encodings that begin with a byte order mark: those that the mark selects among, the default first.
_MARKED = {"utf-8-sig": ["utf-8"], "utf-16": ["utf-16-le", "utf-16-be"], "utf-32": ["utf-32-le", "utf-32-be"]}
_NAMES = {
    "utf8": "utf-8", "u8": "utf-8", "utf8sig": "utf-8-sig", "utf16": "utf-16", "utf16le": "utf-16-le",
    "utf16be": "utf-16-be", "utf32": "utf-32", "utf32le": "utf-32-le", "utf32be": "utf-32-be", "usascii": "ascii",
    "latin1": "iso8859-1", "l1": "iso8859-1", "iso88591": "iso8859-1",
}
_probing: "set[str]" = set()


class _Encoder:
    _at_start: bool

    def __init__(self, name: str, errors: str) -> None:
        self.errors = errors
        self._name = name
        self.reset()

    def encode(self, input: str, final: bool = False) -> bytes:
        mark, self._at_start = "\ufeff" if self._at_start else "", False
        return (mark + input).encode(_MARKED.get(self._name, [self._name])[0], self.errors)

    def reset(self) -> None:
        self._at_start = self._name in _MARKED

    def setstate(self, state: int) -> None:
        """A file sets the state 0 when it seeks past its start, where no mark belongs."""
        self._at_start = bool(state) and self._name in _MARKED


class _Decoder:
    _pending: bytes
    _chosen: int  # Counts from 1 in `_choices`; 0 until the mark has been looked for.

    def __init__(self, name: str, errors: str) -> None:
        self.errors = errors
        self._name = name
        self._choices = _MARKED.get(name, [name])
        self.reset()

    def decode(self, input: bytes, final: bool = False) -> str:
        data = self._pending + input
        if self._name in _MARKED and not self._chosen:
            marks = ["\ufeff".encode(choice) for choice in self._choices]
            if len(data) < len(marks[0]) and not final:
                self._pending = data
                return ""
            self._chosen = 1
            for number, mark in enumerate(marks, 1):
                if data.startswith(mark):
                    self._chosen, data = number, data[len(mark):]
                    break
        encoding = self._choices[self._chosen - 1]
        end = len(data) if final else _whole_characters(data, encoding)
        self._pending = data[end:]
        return data[:end].decode(encoding, self.errors)

    def reset(self) -> None:
        self.setstate((b"", 0))

    def getstate(self) -> "tuple[bytes, int]":
        return self._pending, self._chosen

    def setstate(self, state: "tuple[bytes, int]") -> None:
        self._pending, self._chosen = state


def _whole_characters(data: bytes, encoding: str) -> int:
    """How many of the bytes can be decoded without cutting a character in two."""
    size = len(data)
    if encoding == "utf-8":
        for back, lowest_lead in ((1, 0xC0), (2, 0xE0), (3, 0xF0)):
            if back <= size and data[-back] >= 0xC0:
                return size - back if data[-back] >= lowest_lead else size
        return size
    if encoding.startswith("utf-16"):
        size -= size % 2
        return size - 2 if size and 0xD8 <= data[size - (1 if encoding.endswith("le") else 2)] < 0xDC else size
    if encoding.startswith("utf-32"):
        return size - size % 4
    if len(b"\xb0\xa1\x82\xa0".decode(encoding, "replace")) == 4 and "2022" not in encoding:
        return size
    # The East Asian encodings never use a line feed's byte inside a character, nor carry a shift past it.
    return data.rfind(b"\n") + 1


class _Codec(tuple):
    """IronPython wants a tuple of four, and finds the rest as attributes."""

    def __new__(cls, name: str, encode: "Callable[..., Any]", decode: "Callable[..., Any]", is_text: bool) -> "Any":
        codec: "Any" = tuple.__new__(cls, (lambda value, errors="strict": (encode(value, errors), len(value)),
                                           lambda value, errors="strict": (decode(value, errors), len(value)),
                                           None, None))
        codec.name, codec.encode, codec.decode, codec._is_text_encoding = name, codec[0], codec[1], is_text
        codec.incrementalencoder = lambda errors="strict": _Encoder(name, errors)
        codec.incrementaldecoder = lambda errors="strict": _Decoder(name, errors)
        return codec


def _rot13(text: str, errors: str) -> str:
    letters = "abcdefghijklmnopqrstuvwxyz"
    turned = letters[13:] + letters[:13]
    return text.translate(str.maketrans(letters + letters.upper(), turned + turned.upper()))


def _transform(name: str) -> "_Codec | None":
    if name == "rot13":
        return _Codec("rot-13", _rot13, _rot13, False)
    if name in ("hex", "hexcodec"):
        from binascii import hexlify, unhexlify
        return _Codec("hex", lambda data, _: hexlify(data), lambda data, _: unhexlify(data), False)
    if name in ("base64", "base64codec"):
        from base64 import decodebytes, encodebytes
        return _Codec("base64", lambda data, _: encodebytes(data), lambda data, _: decodebytes(data), False)
    return None


def _search(requested: str) -> "Any":
    if requested in _probing:
        # str.encode() did not know the name either, and is asking the registry.
        return None
    _probing.add(requested)
    plain = requested.replace("-", "").replace("_", "")
    name = _NAMES.get(plain, requested.replace("windows-", "cp"))
    try:
        "".encode(name)
    except LookupError:
        return _transform(plain)
    finally:
        _probing.discard(requested)

    def decode(data: "Any", errors: str) -> str:
        return _Decoder(name, errors).decode(data.encode() if isinstance(data, str) else bytes(data), True)

    return _Codec(name, lambda text, errors: text.encode(name, errors), decode, True)


_codecs.register(_search)
