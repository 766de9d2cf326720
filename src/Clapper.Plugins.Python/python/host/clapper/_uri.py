"""The address that an extractor or a parser is given."""
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"


def _cut(text: str, delimiter: str) -> "tuple[str, Any]":
    before, found, after = text.partition(delimiter)
    return before, after if found else None


def _split(text: str) -> "Any":
    """As RFC 3986 does. A regular expression would add a tenth to IronPython's start."""
    rest, fragment = _cut(text, "#")
    rest, query = _cut(rest, "?")
    scheme, after = _cut(rest, ":")
    has_scheme = after is not None and scheme != "" and scheme[0] in _LETTERS and not scheme.strip(_LETTERS + "0123456789+.-")
    rest, authority = after if has_scheme else rest, None
    if rest.startswith("//"):
        authority = _cut(rest[2:], "/")[0]
        rest = rest[2 + len(authority):]
    return scheme if has_scheme else None, authority, rest, query, fragment


class Uri(str):
    """The address as text, with its parts still percent-encoded. An absent part is empty, and an absent port None."""

    def __init__(self, text: str) -> None:
        self.parts = _split(text)
        scheme, authority, self.path, self.query, self.fragment = [part or "" for part in self.parts]
        self.scheme = scheme.lower()
        userinfo, _, place = authority.rpartition("@")
        self.userinfo = userinfo  # type: str
        host, colon, port = place.rpartition(":")
        has_port = colon and not port.strip("0123456789")
        self.host = host if has_port else place
        self.port = int(port) if has_port and port else None

    @property
    def params(self) -> "dict[str, str]":
        """The query, decoded. Of a repeated name the last value counts."""
        from urllib.parse import parse_qsl
        return dict(parse_qsl(self.query, keep_blank_values=True))
