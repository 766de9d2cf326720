from collections import OrderedDict
from typing import Any
from urllib import parse

from harness import attempt, check, each, pick, texts

BASES = ["http://a/b/c/d;p?q#f", "https://a", "rtsp://u:p@h:554/x/", "http://a/b//c/", "b/c"]


def random_url() -> str:
    return (pick(["http://", "HTTPS://", "//", "my+app://"]) + pick(["", "u@", "u:p@", ":@x@"])
            + pick(["Host.org", "[::1]", "[FE80::1%Eth0]", "[::1"]) + pick(["", ":", ":80", ":99999", ":x"])
            + pick(["", "/", "/a;b/c;d", "/é \t"]) + pick(["", "?a=b?c"]) + pick(["", "#f#g"]))


def inspect(parts: Any) -> Any:
    return (tuple(parts), parts.hostname, attempt(lambda: parts.port), parts.username, parts.password, parts.geturl(),
            parts._replace(query=parts.scheme).geturl())


def run(folder: str) -> None:
    urls = [random_url() for _ in range(100)] + ["", "a/b", "mailto:a@b", "file:///a", "data:,a;b", b"http://h:1/p?q"]
    each(lambda url: (inspect(parse.urlparse(url)), inspect(parse.urlsplit(url)), tuple(parse.urldefrag(url))), urls)
    check(lambda: repr(parse.urlparse("//h/p#f", scheme="ftp", allow_fragments=False)))
    references = [path + pick(["", "", "?y", "#s", ";x"]) for path in texts(["g", "/g", "./", "../", ".."], 4, 30)]
    for base in BASES:
        each(lambda url: (base, parse.urljoin(base, url)), references + ["", "//h/../p", "ftp://h", "magnet:?x", "/"])
    each(lambda url: parse.urljoin("file:///music/list.m3u", url), ["a b.ogg", "../a", "/a", "http://h/a"])
    words = texts(["a", " ", "/", "é", "\U0001F600", "%", "+", "~", "&", "=", "]", "^", "-"], 6, 50)
    each(lambda word: (parse.quote(word), parse.quote_plus(word), parse.quote(word, safe="]^&é"),
                       parse.quote(word.encode(), b""), attempt(parse.quote, word, "", "latin-1")), words)
    each(lambda text: (parse.unquote(text), parse.unquote_plus(text, "latin-1"), parse.unquote_to_bytes(text)),
         texts(["%", "%C3", "%a9", "%2", "0", "+", "é", "g"], 6, 80))
    each(lambda query: (parse.parse_qs(query), parse.parse_qsl(query, keep_blank_values=True),
                        query and attempt(parse.parse_qsl, query, False, True)),
         texts(["z", "a", "=", "=", "&", "+", "%26"], 10, 80) + [b"a=b+c"])
    check(lambda: parse.parse_qsl("a=1&b=2", max_num_fields=1))
    fields = [("z", "a b"), ("é", [1, "&"]), (b"k", b"\xff"), ("n", None), ("f", 0.1)]
    each(lambda query: (parse.urlencode(query), parse.urlencode(query, doseq=True, quote_via=parse.quote, safe="&")),
         [fields, OrderedDict(fields), [], "a=b"])
    each(lambda value: parse.quote(value), [None, 1])
