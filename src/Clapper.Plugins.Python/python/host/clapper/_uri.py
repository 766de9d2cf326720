"""The address that an extractor or a parser is given."""
import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PARTS = re.compile(r"(?s)(?:([A-Za-z][A-Za-z0-9+.-]*):)?(?://([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?")
_AUTHORITY = re.compile(r"(?s)(?:(.*)@)?(.*?)(?::([0-9]*))?\Z")


def _groups(pattern: "Any", text: str) -> "Any":
    """Both patterns match any text."""
    return pattern.match(text).groups()


class Uri(str):
    """The address as text, with its parts still percent-encoded. An absent part is empty, and an absent port None."""

    def __init__(self, text: str) -> None:
        self.parts = _groups(_PARTS, text)
        scheme, authority, self.path, self.query, self.fragment = [part or "" for part in self.parts]
        userinfo, self.host, port = _groups(_AUTHORITY, authority)
        self.scheme = scheme.lower()
        self.userinfo = userinfo or ""
        self.port = int(port) if port else None

    @property
    def params(self) -> "dict[str, str]":
        """The query, decoded. Of a repeated name the last value counts."""
        from urllib.parse import parse_qsl
        return dict(parse_qsl(self.query, keep_blank_values=True))
