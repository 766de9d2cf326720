"""Counts how much of each track is heard, and hands those that count as listens to the outbox."""
import time

import clapper
from listenbrainz_outbox import Outbox

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The service's rule: half the track or four minutes, whichever is less.
LONG_ENOUGH = 240

# The service refuses a listen of more than 10,240 bytes.
MAX_TEXT = 500


def describe(item: clapper.MediaItem) -> "dict[str, Any] | None":
    """None for what is no track: the service needs an artist and a title."""
    artist, title, album = [", ".join(item.tags.get(name, [])).replace("\0", "").strip()[:MAX_TEXT] for name in ("artist", "title", "album")]
    if not artist and not item.duration and " - " in title:
        # That is how radio stations name a song.
        artist, title = title.split(" - ", 1)
    if not artist or not title:
        return None

    info = {
        "media_player": "Clapper", "submission_client": "clapper_listenbrainz",
        "duration_ms": int(item.duration * 1000), "tracknumber": item.get_tag("track-number"),
    }
    track = {"artist_name": artist, "track_name": title, "release_name": album, "additional_info": {key: info[key] for key in info if info[key]}}
    return {key: track[key] for key in track if track[key]}


class ListenBrainz(clapper.Reactable):
    token = clapper.Property(str, default="", flags=clapper.GLOBAL | clapper.LOCAL | clapper.SECRET, blurb="Your user token, from the site's settings")
    endpoint = clapper.Property(str, default="https://api.listenbrainz.org", blurb="The server to submit to")

    def __init__(self) -> None:
        self.outbox = Outbox(self)
        self.item: "clapper.MediaItem | None" = None
        self.position = self.joined_at = 0.0
        self.begin(None)

    @token.setter
    def token_changed(self, token: str) -> None:
        if self.player is not None:
            self.outbox.resume()

    def player_attached(self) -> None:
        self.joined_at = self.player.position
        if not self.token:
            self.report_error("it needs your token: enhancers config clapper_listenbrainz token TOKEN")
        self.outbox.resume()

    def begin(self, track: "dict[str, Any] | None") -> None:
        self.track = track
        self.began: "int | None" = None
        self.heard = 0.0
        self.counted = False

        # The last step of the position, which counts once it is known not to have been a seek.
        self.step = 0.0

    def played_item_changed(self, item: clapper.MediaItem) -> None:
        self.settle()

        # An enhancer that starts midway is told the position, and has heard none of that.
        self.item, self.position = item, self.joined_at
        self.joined_at = 0.0
        self.begin(describe(item))
        self.announce()

    def item_updated(self, item: clapper.MediaItem, flags: int) -> None:
        # A station moves on to another song.
        if item is self.item and flags & clapper.ItemUpdatedFlags.TITLE and describe(item) != self.track:
            self.settle()
            self.begin(describe(item))
            self.announce()

    def state_changed(self, state: str) -> None:
        self.settle()
        if state == "stopped" and self.counted:
            self.begin(self.track)
        elif state == "playing":
            self.announce()

    def position_changed(self, position: float) -> None:
        self.settle()
        self.step, self.position = max(0.0, position - self.position), position

    def seek_done(self) -> None:
        self.step = 0.0
        if self.counted and self.position < 1:
            self.begin(self.track)
            self.announce()

    def announce(self) -> None:
        if self.track and self.began is None and self.player.state == "playing":
            self.began = int(time.time())
            self.outbox.announce(self.track)

    def settle(self) -> None:
        self.heard, self.step = self.heard + self.step, 0.0
        if self.item and self.track and not self.counted and self.heard >= min(self.item.duration / 2 or LONG_ENOUGH, LONG_ENOUGH):
            self.counted = True
            self.outbox.add({"listened_at": self.began or int(time.time() - self.heard), "track_metadata": self.track})
