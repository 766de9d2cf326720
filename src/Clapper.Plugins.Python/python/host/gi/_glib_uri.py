"""GLib's URIs, and the error that they raise."""
import re

import clapper

from ._base import Provided, enum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

UriFlags = enum("UriFlags", {
    "NONE": 0, "PARSE_RELAXED": 1, "HAS_PASSWORD": 2, "HAS_AUTH_PARAMS": 4, "ENCODED": 8, "NON_DNS": 16, "ENCODED_QUERY": 32,
    "ENCODED_PATH": 64, "ENCODED_FRAGMENT": 128, "SCHEME_NORMALIZE": 256,
})
UriParamsFlags = enum("UriParamsFlags", {"NONE": 0, "CASE_INSENSITIVE": 1, "WWW_FORM": 2, "PARSE_RELAXED": 4})

_STRAY_PERCENT = "%(?![0-9A-Fa-f]{2})"


class Error(RuntimeError):
    def __init__(self, message: str = "unknown error", domain: str = "pygi-error", code: int = 0) -> None:
        RuntimeError.__init__(self, message)
        self.message = message
        self.domain = domain
        self.code = code

    @staticmethod
    def new_literal(domain: str, message: str, code: int) -> "Error":
        return Error(message, domain, code)

    def matches(self, domain: str, code: int) -> bool:
        return self.domain == domain and self.code == code

    def __str__(self) -> str:
        return "{0}: {1} ({2})".format(self.domain, self.message, int(self.code))

    def __clapper_message__(self) -> str:
        return self.message


def _join(base: "Any", reference: "Any") -> str:
    """RFC 3986, for any scheme. urljoin knows only a fixed list of them."""
    scheme, authority, path, query, fragment = reference.parts
    if scheme is None:
        scheme = base.scheme
        if authority is None:
            authority = base.parts[1]
            if not path:
                path, query = base.path, base.parts[3] if query is None else query
            elif not path.startswith("/"):
                path = (base.path[:base.path.rfind("/") + 1] or ("" if authority is None else "/")) + path
    if path.startswith("/"):
        kept: "list[str]" = []
        for segment in path[1:].split("/"):
            kept = kept[:-1] if segment == ".." else kept if segment == "." else kept + [segment]
        path = "/" + "/".join(kept + [""] * (path.rsplit("/", 1)[1] in (".", "..")))
    marked = zip(("//", "", "?", "#"), (authority, path, query, fragment))
    return str(scheme).lower() + ":" + "".join(mark + part for mark, part in marked if part is not None)


class Uri(Provided):
    def __init__(self, text: str, flags: int = UriFlags.ENCODED) -> None:
        self._uri = clapper.Uri(text)
        self._flags = flags

    @staticmethod
    def parse(text: str, flags: int) -> "Uri":
        return Uri(Uri.resolve_relative(None, text, flags), flags)

    def parse_relative(self, reference: str, flags: int) -> "Uri":
        return Uri(Uri.resolve_relative(self.to_string(), reference, flags), flags)

    @staticmethod
    def resolve_relative(base: "str | None", reference: str, flags: int) -> str:
        if not flags & UriFlags.PARSE_RELAXED and re.search(_STRAY_PERCENT, reference):
            raise Error("'" + reference + "' has a % that starts no escape", "g-uri-quark", 0)
        if not (clapper.Uri(reference).scheme or clapper.Uri(base or "").scheme):
            raise Error("'" + reference + "' is not an absolute URI", "g-uri-quark", 0)
        escaped = Uri.escape_string(re.sub(_STRAY_PERCENT, "%25", reference), "%:/?#[]@!$&'()*+,;=", False)
        return _join(clapper.Uri(base or ""), clapper.Uri(escaped))

    @staticmethod
    def is_valid(text: str, flags: int) -> bool:
        return bool(Uri.parse(text, flags))

    @staticmethod
    def parse_params(text: str, length: int, separators: str, flags: int) -> "dict[str, str]":
        from urllib.parse import unquote, unquote_plus
        decode = unquote_plus if flags & UriParamsFlags.WWW_FORM else unquote
        pairs = [pair.split("=", 1) for pair in re.split("[" + re.escape(separators) + "]", text if length < 0 else text[:length]) if pair]
        if not all(len(pair) == 2 for pair in pairs):
            raise Error("a parameter of '" + text + "' has no '='", "g-uri-quark", 0)
        return dict((decode(name), decode(value)) for name, value in pairs)

    @staticmethod
    def escape_string(text: str, allowed: "str | None", allow_utf8: bool) -> str:
        from urllib.parse import quote
        return re.sub("[\0-\x7f]+" if allow_utf8 else "(?s).+", lambda run: quote(run.group(), allowed or ""), text)

    @staticmethod
    def unescape_string(text: str, illegal: "str | None" = None) -> "str | None":
        from urllib.parse import unquote
        escaped = [chr(int(digits, 16)) for digits in re.findall("%([0-9A-Fa-f]{2})", text)]
        return None if re.search(_STRAY_PERCENT, text) or set(escaped) & set("\0" + (illegal or "")) else unquote(text)

    def to_string(self) -> str:
        return "" + self._uri

    def get_scheme(self) -> str:
        return self._uri.scheme

    def get_userinfo(self) -> "Any":
        return self._part(self._uri.userinfo or None, 0)

    def get_host(self) -> "Any":
        return None if self._uri.parts[1] is None else self._uri.host.strip("[]")

    def get_port(self) -> int:
        return -1 if self._uri.port is None else self._uri.port

    def get_path(self) -> "Any":
        return self._part(self._uri.path, UriFlags.ENCODED_PATH)

    def get_query(self) -> "Any":
        return self._part(self._uri.parts[3], UriFlags.ENCODED_QUERY)

    def get_fragment(self) -> "Any":
        return self._part(self._uri.parts[4], UriFlags.ENCODED_FRAGMENT)

    def _part(self, text: "str | None", flag: int) -> "str | None":
        return text if text is None or self._flags & (UriFlags.ENCODED | flag) else Uri.unescape_string(text)


def filename_to_uri(path: str, hostname: "str | None" = None) -> str:
    if not path.startswith("/"):
        raise Error("'" + path + "' is not an absolute path", "g_convert_error", 5)
    return "file://" + (hostname or "") + Uri.escape_string(path, "/!$&'()*+,=:@", False)


def filename_from_uri(text: str) -> "tuple[str, str | None]":
    uri = clapper.Uri(text)
    path = Uri.unescape_string(uri.path, "/")
    if uri.scheme != "file" or not path:
        raise Error("'" + text + "' is not the URI of a file", "g_convert_error", 4)
    return path, uri.host or None
