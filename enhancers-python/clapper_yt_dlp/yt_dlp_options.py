"""The enhancer's properties as options of yt-dlp."""
from __future__ import annotations

import io
import os
import re
import shlex
from typing import Any
from urllib.parse import urlsplit

# Sites name one codec in several ways.
CODECS = {"avc1": "avc|h264", "hev1": "hev|hvc|h265", "vp09": "vp0?9", "av01": "av0?1"}

# The others need yt-dlp's own downloader.
PLAYABLE = "[protocol~='^(https?|m3u8(_native)?|http_dash_segments|rtmp.*|rtsp)$']"

# A channel has thousands of videos, a page of the site at a time.
CHANNEL_ENTRIES = 200


def selector(codecs_order: str, max_height: int) -> str:
    """The best picture in the first codec that there is, with the best sound if it has none; or else whatever there is."""
    limit = f"[height<=?{max_height}]" if max_height else ""
    codecs = [f"[vcodec~='^({CODECS.get(codec, codec)})']" for codec in re.findall(r"\w+", codecs_order.lower())]
    choices = [f"bv*{codec}{limit}{PLAYABLE}+ba{PLAYABLE}/b{codec}{limit}{PLAYABLE}" for codec in codecs + [""]]
    return "/".join(choices + [f"wv*{PLAYABLE}+ba{PLAYABLE}", f"w{PLAYABLE}" if max_height else f"b{PLAYABLE}", f"b*{PLAYABLE}"])


def extractor_arguments(text: str) -> dict[str, dict[str, list[str]]]:
    sites: dict[str, dict[str, list[str]]] = {}
    for word in shlex.split(text.replace("\\,", "\0")):
        site, colon, arguments = word.removeprefix("--extractor-args=").partition(":")
        if not colon and word != "--extractor-args":
            raise ValueError(f"extractor-args takes site:key=value, not '{word}'")
        for key, _, values in [argument.partition("=") for argument in arguments.split(";") if argument]:
            sites.setdefault(site.lower(), {})[key.strip().lower().replace("-", "_")] = [value.replace("\0", ",").strip() for value in values.split(",")]
    return sites


def cookies(path: str) -> io.StringIO | None:
    """A copy, since yt-dlp would write the file back, and two extractions at once could then ruin it."""
    if not path:
        return None
    try:
        with open(os.path.expanduser(path), encoding="utf-8-sig", errors="replace") as file:
            return io.StringIO(file.read())
    except OSError as error:
        raise RuntimeError(f"the cookies-file {path} cannot be read: {error.strerror}") from None


def build(page: str, format_selector: str, extractor_args: str) -> dict[str, Any]:
    is_playlist = re.search("/(playlist|sets)", urlsplit(page).path)
    return {
        "format": format_selector,
        "extractor_args": extractor_arguments(extractor_args),
        "extract_flat": "in_playlist",
        "noplaylist": True,
        "playlistend": None if is_playlist else CHANNEL_ENTRIES,
        "writesubtitles": True,
        "writeautomaticsub": True,
        "check_formats": False,
        "socket_timeout": 15,
        "no_color": True,
    }
