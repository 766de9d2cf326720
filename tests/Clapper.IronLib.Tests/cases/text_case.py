"""open(), io, and the codecs."""

import codecs
import io
import os
from typing import Any

from harness import blobs, check, each

SAMPLES = [
    ("utf-8", "aé€\U0001F600"), ("UTF8", "é"), ("utf-8-sig", "aé"), ("utf-16", "é\U0001F600"), ("utf-16-be", "é"),
    ("utf-32", "é"), ("latin-1", "é"), ("ISO-8859-15", "€"), ("cp1252", "€é"), ("windows-1251", "я"), ("koi8-r", "я"),
    ("shift_jis", "a日本"), ("euc-jp", "日本"), ("gbk", "中文"), ("big5", "中文"), ("euc-kr", "한"), ("ascii", "é"),
    ("no-such-codec", "a"),
]


def round_trip(path: str, encoding: str, text: str) -> Any:
    # Long enough for characters to straddle the reader's buffers.
    line = text * 1500 + "\n"
    for mode in "wa":
        with open(path, mode, encoding=encoding) as file:
            file.writelines([line] * 2)
    with open(path, "rb") as raw, open(path, encoding=encoding) as file:
        return raw.read(12), len(raw.read()), list(file) == [line] * 4


def read(path: str, data: bytes, **options: Any) -> Any:
    with open(path, "wb") as file:
        file.write(data)
    with open(path, **options) as text:
        return text.readlines()


def seek_in_text(path: str) -> Any:
    with open(path, "w+", encoding="utf-8") as file:
        print("é", 1, sep="-", file=file)
        file.writelines(["two\n", "three"])
        file.seek(0)
        first, mark, rest = file.readline(), file.tell(), file.read()
        file.seek(mark)
        return first, rest, file.read(2)


def use_memory_streams() -> Any:
    text, data = io.StringIO("a\nb"), io.BytesIO(b"\xc3\xa9\r\nz")
    text.seek(0, io.SEEK_END)
    return (text.write("c"), text.getvalue(), text.tell(), data.read(1), data.seek(0),
            list(io.TextIOWrapper(data, encoding="utf-8")), isinstance(text, io.TextIOBase))


def run(folder: str) -> None:
    path = os.path.join(folder, "text")
    each(lambda sample: sample[1].encode(sample[0]), SAMPLES)
    each(lambda sample: codecs.decode(codecs.encode(sample[1], sample[0]), sample[0]), SAMPLES)
    each(lambda sample: round_trip(path, *sample), SAMPLES)
    each(lambda errors: "aé€".encode("ascii", errors),
         ["strict", "ignore", "replace", "xmlcharrefreplace", "backslashreplace"])
    for errors in ("strict", "ignore", "replace", "surrogateescape"):
        each(lambda data: (data.decode("utf-8", errors), data.decode("ascii", errors)), blobs(6, 25))
        check(lambda: read(path, b"a\xff\n\xe2\x82", encoding="utf-8", errors=errors))
    each(lambda newline: read(path, b"a\r\nb\rc\n", newline=newline), [None, "", "\n", "\r\n"])
    each(lambda data: read(path, data, encoding="utf-8-sig"), [b"", b"a", b"\xef\xbb\xbfa\xef\xbb\xbf"])
    check(lambda: read(path, b"\xfe\xff\0a", encoding="utf-16"))
    check(lambda: codecs.decode(b"\xfe\xff\0a", "utf-16"))
    check(lambda: (b"\xef\xbb\xbfa".decode("utf-8"), b"\xef\xbb\xbfa".decode("utf-8-sig"), str(b"a", "ascii")))
    check(lambda: (b"\\u00e9\\n".decode("unicode_escape"), codecs.decode("\\u00e9", "unicode-escape")))
    check(lambda: (codecs.encode("Abz!", "rot13"), codecs.decode("6869", "hex"), codecs.encode(b"hi", "base64")))
    each(lambda name: codecs.lookup(name).name, ["UTF_8", "latin1", "Windows-1252", "nothing"])
    check(lambda: list(map(codecs.getincrementaldecoder("utf-8")().decode, [b"a\xe2", b"\x82", b"\xac"])))
    check(lambda: seek_in_text(path))
    check(use_memory_streams)
    check(lambda: open(path + "-missing"))
    check(lambda: open(path, "x"))
