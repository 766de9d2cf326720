"""Asks the installed yt-dlp, through its public interface alone, what a page plays."""
from __future__ import annotations

import json
import re
import sys
import time
from typing import Any

import clapper
import yt_dlp_harvest
import yt_dlp_options


class Messages:
    """yt-dlp's logger. Its lines are the only moments at which it can be interrupted."""

    def __init__(self, log: clapper.EnhancerLog, cancellable: clapper.Cancellable) -> None:
        self.log, self.cancellable = log, cancellable

    def debug(self, message: str) -> None:
        self.cancellable.raise_if_cancelled()
        self.log.debug(message)

    def warning(self, message: str) -> None:
        self.cancellable.raise_if_cancelled()
        self.log.warning(message)

    def error(self, message: str) -> None:
        """The same text is raised straight afterwards."""


def page_of(uri: str) -> str:
    """Also takes mpv's form, with a whole URL after the scheme."""
    return re.sub(r"(?i)^ytdlp://", "https://", re.sub(r"(?i)^ytdlp(?:\+|://(?=https?://))", "", uri))


class YtDlp(clapper.Extractable, clapper.Playlistable):
    codecs_order = clapper.Property(str, default="avc1,av01,hev1,vp09", blurb="Video codecs, best first")
    cookies_file = clapper.Property(str, default="", flags=clapper.GLOBAL | clapper.LOCAL | clapper.FILEPATH, blurb="Cookies in Netscape's format")
    extractor_args = clapper.Property(str, default="", blurb="As yt-dlp's --extractor-args")
    max_height = clapper.Property(clapper.uint, default=clapper.uint(0), blurb="The most lines that the picture may have; 0 for no limit")
    format = clapper.Property(str, default="", blurb="As yt-dlp's --format, in place of codecs-order and max-height")
    subtitles = clapper.Property(str, default="*", blurb="Languages of subtitles, best first, such as de,en; * takes any that a person wrote")

    def extract(self, uri: clapper.Uri, harvest: clapper.Harvest, cancellable: clapper.Cancellable) -> None:
        try:
            import yt_dlp
        except ImportError as error:
            raise RuntimeError(
                f"{sys.executable} cannot import yt_dlp ({error}). Install it with your package manager (apt install yt-dlp) or with "
                f"'{sys.executable} -m pip install yt-dlp', or set CLAPPER_PYTHON to a Python that has it") from None

        page = page_of(uri)
        options = yt_dlp_options.build(page, self.format or yt_dlp_options.selector(self.codecs_order, self.max_height), self.extractor_args)
        with yt_dlp.YoutubeDL(dict(options, logger=Messages(self.log, cancellable), cookiefile=yt_dlp_options.cookies(self.cookies_file))) as downloader:
            try:
                info = downloader.extract_info(page, download=False)
            except yt_dlp.utils.YoutubeDLError as error:
                cancellable.raise_if_cancelled()
                raise RuntimeError(str(error).removeprefix("ERROR: ").split("; please report")[0].splitlines()[0]) from None

            if not info:
                raise RuntimeError("yt-dlp found nothing to play")
            if "entries" in info:
                hosts = (self.get_manifest_value("X-Hosts") or "").split(";")
                harvest.fill_with_text("application/clapper-playlist", json.dumps(yt_dlp_harvest.entries_of(info, hosts, downloader.cookiejar)))
            else:
                yt_dlp_harvest.fill(harvest, info, downloader.cookiejar, self.subtitles)

        yt_dlp_harvest.set_expiry(harvest, info)

        # Some sites give a link that works only after an advertisement's time.
        cancellable.wait(max(stream.get("available_at") or 0 for stream in yt_dlp_harvest.streams_of(info)) - time.time())

    def parse(self, uri: clapper.Uri, data: bytes, playlist: clapper.Playlist, cancellable: clapper.Cancellable) -> None:
        entries: list[dict[str, Any]] = json.loads(data)
        for entry in entries:
            item = clapper.MediaItem(entry["uri"], entry["tags"])
            for name, value in entry["headers"].items():
                item.set_header(name, value)
            playlist.add(item)
