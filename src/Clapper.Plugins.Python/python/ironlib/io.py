"""Streams, all of which IronPython has built in."""

from _io import (DEFAULT_BUFFER_SIZE, BufferedRandom, BufferedReader, BufferedWriter, BytesIO, FileIO, StringIO,
                 TextIOWrapper, UnsupportedOperation)
from _io import _BufferedIOBase as BufferedIOBase
from _io import _IOBase as IOBase
from _io import _RawIOBase as RawIOBase
from _io import _TextIOBase as TextIOBase

from _iron_open import open

__all__ = [
    "BufferedIOBase", "BufferedRandom", "BufferedReader", "BufferedWriter", "BytesIO", "DEFAULT_BUFFER_SIZE", "FileIO",
    "IOBase", "RawIOBase", "SEEK_CUR", "SEEK_END", "SEEK_SET", "StringIO", "TextIOBase", "TextIOWrapper",
    "UnsupportedOperation", "open",
]

SEEK_SET, SEEK_CUR, SEEK_END = range(3)
