"""Turns what yt-dlp has found into a harvest."""
from __future__ import annotations

import re
import time
from typing import Any
from urllib.parse import urlsplit
from urllib.request import Request

import clapper

Info = dict[str, Any]

EXPIRY = {"youtube": 900, "youtube:tab": 600, "youtube:search_url": 300}
DEFAULT_EXPIRY = 180

# Those that FFmpeg reads, best first.
SUBTITLE_FORMATS = ["ass", "vtt", "srt"]


def streams_of(info: Info) -> list[Info]:
    """The picture and then the sound, or the one that has both."""
    return sorted(info.get("requested_formats") or [info], key=lambda stream: stream.get("vcodec") == "none")


def is_on_network(url: str) -> bool:
    """A page chooses these, and must not be able to name a local file."""
    return urlsplit(url).scheme in ("http", "https", "rtmp", "rtmps", "rtsp")


def links_of(info: Info) -> list[str]:
    """Streams that are lists of DASH segments share a manifest, from which the player chooses for itself."""
    links = [(stream.get("protocol") == "http_dash_segments" and stream.get("manifest_url")) or stream["url"] for stream in streams_of(info)]
    if not all(map(is_on_network, links)):
        raise RuntimeError("the page gave an address that is not on the network")
    return list(dict.fromkeys(links))


def headers_of(info: Info, jar: Any) -> dict[str, str]:
    headers: dict[str, str] = {}
    for source in [*streams_of(info), info]:
        headers.update(source.get("http_headers") or {})

    # One set of headers serves both streams, so it has only the cookies that are meant for both.
    requests = [Request(link) for link in links_of(info)]
    for request in requests:
        jar.add_cookie_header(request)
    jars = [(request.get_header("Cookie") or "").split("; ") for request in requests]
    headers["Cookie"] = "; ".join(cookie for cookie in jars[0] if cookie in jars[-1])
    return {name: str(value) for name, value in headers.items() if value and not name.lower().startswith("youtubedl-")}


def tags_of(info: Info) -> Info:
    thumbnails = info.get("thumbnails") or [{}]
    tags = {
        "title": info.get("title"),
        "duration": info.get("duration"),
        "artist": info.get("artist") or info.get("channel") or info.get("uploader"),
        "album": info.get("album"),
        "description": info.get("description"),
        "genre": info.get("genres") or info.get("categories") or info.get("genre"),
        "preview-image": info.get("thumbnail") or thumbnails[-1].get("url"),
    }
    return {name: value for name, value in tags.items() if value}


def subtitles_of(info: Info, languages: str) -> str | None:
    for wanted in re.findall(r"[\w*-]+", languages.lower()):
        # A machine's captions are taken only for a language that is asked for by name.
        for offered in [info.get("subtitles"), wanted != "*" and info.get("automatic_captions")]:
            for language, files in sorted((offered or {}).items(), key=lambda pair: not pair[0].startswith(info.get("language") or "en")):
                usable = [file for file in files if file.get("ext") in SUBTITLE_FORMATS and file.get("protocol", "http").startswith("http")]
                usable = sorted((file for file in usable if is_on_network(file.get("url", ""))), key=lambda file: SUBTITLE_FORMATS.index(file["ext"]))
                if usable and wanted in ("*", language.lower(), language.lower().split("-")[0]):
                    return str(usable[0]["url"])
    return None


def fill(harvest: clapper.Harvest, info: Info, jar: Any, subtitle_languages: str) -> None:
    link, *sound = links_of(info)
    harvest.fill_with_text("text/x-uri", link)
    harvest.audio_uri = sound[0] if sound else None
    harvest.sub_uri = subtitles_of(info, subtitle_languages)
    for name, header in headers_of(info, jar).items():
        harvest.set_header(name, header)
    for name, values in tags_of(info).items():
        for value in values if isinstance(values, list) else [values]:
            harvest.add_tag(name, value)
    for number, chapter in enumerate(info.get("chapters") or [], 1):
        start, end = max(chapter.get("start_time") or 0, 0), chapter.get("end_time")
        harvest.add_chapter(chapter.get("title") or f"Chapter {number}", start, end if end and end > start else None)


def entries_of(info: Info, hosts: list[str], jar: Any) -> list[Info]:
    """`hosts` are those whose links come back to this enhancer as they are."""
    entries = []
    for entry in [entry for entry in info["entries"] if entry]:
        if "entries" in entry:
            entries += entries_of(entry, hosts, jar)
        elif not entry.get("_type", "").startswith("url"):
            # It is one of several videos on a page, and has no page of its own to extract later.
            whole = entry.get("manifest_url") or streams_of(entry)[0].get("manifest_url")
            link = whole if len(links_of(entry)) > 1 and is_on_network(whole or "") else links_of(entry)[0]
            entries.append({"uri": link, "tags": tags_of(entry), "headers": headers_of(entry, jar)})
        elif is_on_network(entry.get("url") or ""):
            is_ours = re.sub(r"^(www|m)\.", "", urlsplit(entry["url"]).hostname or "") in hosts
            entries.append({"uri": entry["url"] if is_ours else "ytdlp://" + entry["url"], "tags": tags_of(entry), "headers": {}})
    return entries


def set_expiry(harvest: clapper.Harvest, info: Info) -> None:
    if not info.get("is_live"):
        # A signed link says when it ends, and must outlast the playing.
        ends = [int(end) for stream in streams_of(info) for end in re.findall(r"(?i)[?&/]expires?[=/](\d{10})\b", stream.get("url") or "")]
        left = [end - time.time() - (info.get("duration") or 0) for end in ends]
        harvest.set_expiration_seconds(min([EXPIRY.get(info.get("extractor", ""), DEFAULT_EXPIRY), *left]))
