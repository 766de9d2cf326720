"""Splitting, joining and quoting URLs."""

import re
from collections import namedtuple

import _iron_dict

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = [
    "DefragResult", "ParseResult", "SplitResult", "parse_qs", "parse_qsl", "quote", "quote_from_bytes", "quote_plus",
    "unquote", "unquote_plus", "unquote_to_bytes", "urldefrag", "urlencode", "urljoin", "urlparse", "urlsplit",
    "urlunparse", "urlunsplit", "uses_netloc", "uses_params", "uses_relative",
]

_COMMON = [""] + "ftp http https imap mms prospero rtsp rtsps rtspu sftp shttp".split()
uses_params = _COMMON + "hdl sip sips tel".split()
uses_relative = _COMMON + "file gopher nntp svn svn+ssh wais ws wss".split()
uses_netloc = uses_relative + "git git+ssh nfs rsync snews telnet".split()

_CONTROLS_AND_SPACE = "".join(map(chr, range(33)))


def _text(value: "Any") -> str:
    """The work is done on text; `_like` gives bytes back to whoever passed bytes."""
    return value if isinstance(value, str) else value.decode("ascii") if value else ""


def _like(given: "Any", text: "Any") -> "Any":
    return text if isinstance(given, str) or text is None else text.encode("ascii")


class _Authority:
    __slots__ = ()
    netloc: "Any"

    def _credentials(self) -> "tuple[str | None, str | None]":
        credentials, at, _ = _text(self.netloc).rpartition("@")
        user, colon, password = credentials.partition(":")
        return user if at else None, password if colon else None

    def _address(self) -> "tuple[str, str]":
        address = _text(self.netloc).rpartition("@")[2]
        if "[" not in address:
            host, _, port = address.partition(":")
            return host, port
        host, _, rest = address.partition("[")[2].partition("]")
        return host, rest.partition(":")[2]

    @property
    def username(self) -> "Any":
        return _like(self.netloc, self._credentials()[0])

    @property
    def password(self) -> "Any":
        return _like(self.netloc, self._credentials()[1])

    @property
    def hostname(self) -> "Any":
        # An IPv6 zone names a network interface, so its case matters.
        host, percent, zone = self._address()[0].partition("%")
        return _like(self.netloc, host.lower() + percent + zone or None)

    @property
    def port(self) -> "int | None":
        port = self._address()[1]
        if port.strip("0123456789"):
            raise ValueError("Port could not be cast to integer value as %r" % port)
        if port and int(port) > 65535:
            raise ValueError("Port out of range 0-65535")
        return int(port) if port else None


class SplitResult(namedtuple("SplitResult", "scheme netloc path query fragment"), _Authority):
    __slots__ = ()

    def geturl(self) -> "Any":
        return urlunsplit(self)


class ParseResult(namedtuple("ParseResult", "scheme netloc path params query fragment"), _Authority):
    __slots__ = ()

    def geturl(self) -> "Any":
        return urlunparse(self)


class DefragResult(namedtuple("DefragResult", "url fragment")):
    __slots__ = ()

    def geturl(self) -> "Any":
        return self.url + _like(self.url, "#") + self.fragment if self.fragment else self.url


def _split(url: "Any", scheme: "Any", allow_fragments: bool) -> "list[str]":
    # Browsers drop these characters too, so leaving them would let a URL pass a check and then mean another.
    rest = re.sub("[\t\r\n]", "", _text(url).lstrip(_CONTROLS_AND_SPACE))
    start: "Any" = re.match("(?:([A-Za-z][A-Za-z0-9+.-]*):)?(?://([^/?#]*))?", rest)
    named, netloc = start.groups("")
    if ("[" in netloc) != ("]" in netloc):
        raise ValueError("Invalid IPv6 URL")
    rest, fragment = rest[start.end():], ""
    if allow_fragments:
        rest, _, fragment = rest.partition("#")
    path, _, query = rest.partition("?")
    return [named.lower() or _text(scheme), netloc, path, query, fragment]


def _parse(url: "Any", scheme: "Any", allow_fragments: bool) -> "list[str]":
    parts = _split(url, scheme, allow_fragments)
    folder, slash, leaf = parts[2].rpartition("/")
    leaf, _, params = leaf.partition(";") if parts[0] in uses_params else (leaf, "", "")
    parts[2:3] = folder + slash + leaf, params
    return parts


def urlsplit(url: "Any", scheme: "Any" = "", allow_fragments: bool = True) -> SplitResult:
    return SplitResult._make([_like(url, part) for part in _split(url, scheme, allow_fragments)])


def urlparse(url: "Any", scheme: "Any" = "", allow_fragments: bool = True) -> ParseResult:
    return ParseResult._make([_like(url, part) for part in _parse(url, scheme, allow_fragments)])


def urlunsplit(components: "Any") -> "Any":
    given = list(components)
    scheme, netloc, url, query, fragment = map(_text, given)
    if netloc or (scheme and scheme in uses_netloc and url[:2] != "//"):
        url = "//" + netloc + ("" if url[:1] in ("", "/") else "/") + url
    return _like(given[0], (scheme and scheme + ":") + url + (query and "?" + query) + (fragment and "#" + fragment))


def urlunparse(components: "Any") -> "Any":
    scheme, netloc, path, params, query, fragment = components
    return urlunsplit((scheme, netloc, _text(path) + (";" + _text(params) if params else ""), query, fragment))


def urldefrag(url: "Any") -> DefragResult:
    if "#" not in _text(url):
        return DefragResult(url, _like(url, ""))
    parts = urlparse(url)
    return DefragResult(parts._replace(fragment="").geturl(), parts.fragment)


def urljoin(base: "Any", url: "Any", allow_fragments: bool = True) -> "Any":
    if not base or not url:
        return url if not base else base
    if isinstance(base, str) != isinstance(url, str):
        raise TypeError("Cannot mix str and non-str arguments")
    base_scheme, base_netloc, base_path, base_params, base_query, _ = _parse(base, "", allow_fragments)
    scheme, netloc, path, params, query, fragment = _parse(url, base_scheme, allow_fragments)
    if scheme != base_scheme or scheme not in uses_relative:
        return url
    if not netloc or scheme not in uses_netloc:
        netloc = base_netloc if scheme in uses_netloc else netloc
        if path or params:
            path = _resolve(base_path, path)
        else:
            path, params, query = base_path, base_params, query or base_query
    return _like(url, urlunparse((scheme, netloc, path, params, query, fragment)))


def _resolve(base: str, path: str) -> str:
    if path[:1] != "/":
        path = re.sub("//+", "/", base.rpartition("/")[0] + "/" + path if "/" in base or not base else path)
    segments = path.split("/")
    kept: "list[str]" = []
    for segment in segments:
        if segment == "..":
            del kept[-1:]
        elif segment != ".":
            kept.append(segment)
    return "/".join(kept + [""] if segments[-1] in (".", "..") else kept) or "/"


def quote_from_bytes(bs: "bytes | bytearray", safe: "str | bytes" = "/") -> str:
    if not isinstance(bs, (bytes, bytearray)):
        raise TypeError("quote_from_bytes() expected bytes")
    allowed = safe if isinstance(safe, str) else safe.decode("latin-1")
    unsafe = "[^A-Za-z0-9_.~%s-]" % re.escape(re.sub("[^\0-\x7f]", "", allowed))
    return re.sub(unsafe, lambda found: "%%%02X" % ord(found[0]), bs.decode("latin-1"))


def quote(string: "Any", safe: "str | bytes" = "/", encoding: "str | None" = None, errors: "str | None" = None) -> str:
    if isinstance(string, str):
        string = string.encode(encoding or "utf-8", errors or "strict")
    elif encoding is not None or errors is not None:
        raise TypeError("quote() doesn't support 'encoding' or 'errors' for bytes")
    return quote_from_bytes(string, safe)


def quote_plus(string: "Any", safe: "Any" = "", encoding: "str | None" = None, errors: "str | None" = None) -> str:
    return quote(string, safe + _like(safe, " "), encoding, errors).replace(" ", "+")


def unquote_to_bytes(string: "str | bytes") -> bytes:
    data = string.encode("utf-8") if isinstance(string, str) else string
    return re.sub(b"(?:%[0-9A-Fa-f]{2})+", lambda run: bytes.fromhex(run[0].decode("ascii").replace("%", "")), data)


def unquote(string: "str | bytes", encoding: "str | None" = "utf-8", errors: "str | None" = "replace") -> str:
    def decode(quoted: "str | bytes") -> str:
        return unquote_to_bytes(quoted).decode(encoding or "utf-8", errors or "replace")

    if isinstance(string, bytes):
        return decode(string)
    # Characters outside ASCII are text already, and may not even exist in the encoding.
    return re.sub("[\0-\x7f]+", lambda run: decode(run[0]), string) if "%" in string else string


def unquote_plus(string: str, encoding: "str | None" = "utf-8", errors: "str | None" = "replace") -> str:
    return unquote(string.replace("+", " "), encoding, errors)


def parse_qsl(qs: "Any", keep_blank_values: bool = False, strict_parsing: bool = False, encoding: str = "utf-8",
              errors: str = "replace", max_num_fields: "int | None" = None,
              separator: "Any" = "&") -> "list[tuple[Any, Any]]":
    def decode(part: str) -> "Any":
        return unquote_plus(part, encoding, errors) if isinstance(qs, str) else unquote_to_bytes(part.replace("+", " "))

    fields = _text(qs).split(_text(separator)) if qs else []
    if max_num_fields is not None and len(fields) > max_num_fields:
        raise ValueError("Max number of fields exceeded")
    pairs = []
    for field in fields:
        name, equals, value = field.partition("=")
        if strict_parsing and not equals:
            raise ValueError("bad query field: %r" % field)
        if value or (field and keep_blank_values):
            pairs.append((decode(name), decode(value)))
    return pairs


def parse_qs(qs: "Any", *args: "Any", **options: "Any") -> "dict[Any, list[Any]]":
    values = _iron_dict.Ordered({})
    for name, value in parse_qsl(qs, *args, **options):
        values.setdefault(name, []).append(value)
    return values


def urlencode(query: "Any", doseq: bool = False, safe: "Any" = "", encoding: "str | None" = None,
              errors: "str | None" = None, quote_via: "Callable[..., str]" = quote_plus) -> str:
    def encode(part: object) -> str:
        if type(part) is float and abs(part) < float("inf"):
            # IronPython's str() would send 0.1 as 0.10000000000000001.
            import json
            part = json.dumps(part)
        return quote_via(part, safe) if isinstance(part, bytes) else quote_via(str(part), safe, encoding, errors)

    if hasattr(query, "items"):
        query = query.items()
    elif len(query) and not isinstance(query[0], tuple):
        raise TypeError("not a valid non-string sequence or mapping object")
    fields = []
    for name, value in query:
        is_several = doseq and hasattr(value, "__len__") and not isinstance(value, (str, bytes))
        for item in value if is_several else [value]:
            fields.append(encode(name) + "=" + encode(item))
    return "&".join(fields)
