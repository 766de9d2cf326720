"""Queues the files that lie beside one that is played alone."""
import os
import re
from urllib.parse import quote, unquote

import clapper

AUDIO = "aac ac3 aif aiff alac ape dts flac m4a m4b mka mp2 mp3 mpc oga ogg opus spx tta wav wma wv".split()
VIDEO = "3gp asf avi flv m2ts m4v mkv mov mp4 mpeg mpg mts ogm ogv ts vob webm wmv".split()

# As many on each side of the played file.
MAX_NEIGHBOURS = 5000


def extension_of(name: str) -> str:
    return os.path.splitext(name)[1][1:].lower()


def natural_order(name: str) -> "tuple[list[object], str]":
    """As people count: without regard to case, with 2 before 10, and "Part" before "Part 2"."""
    parts = re.split("([0-9]+)", os.path.splitext(name)[0].lower())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


class Autoload(clapper.Reactable):
    same_kind = clapper.Property(bool, default=False, blurb="Whether sound brings only sound, and video only video")
    extensions = clapper.Property(str, default="", blurb="Further extensions to queue, such as mod,xm")

    def played_item_changed(self, item: clapper.MediaItem) -> None:
        # A longer queue is somebody's choice, or was filled here already.
        queue = self.player.queue
        if queue.count != 1 or not queue.item_is_current(item) or item.redirect_uri or not item.uri.startswith(("file:///", "/")):
            return

        folder, played = os.path.split(item.uri if item.uri.startswith("/") else unquote(item.uri[len("file://"):]))
        try:
            names = sorted(set(self.media_in(folder, played) + [played]), key=natural_order)
        except OSError as error:
            self.log.warning("the folder cannot be listed: " + str(error))
            return

        place = names.index(played)
        for name in names[place + 1:place + 1 + MAX_NEIGHBOURS]:
            queue.add_item(self.item_for(folder, name))
        for index, name in enumerate(names[max(0, place - MAX_NEIGHBOURS):place]):
            queue.insert_item(self.item_for(folder, name), min(index, queue.count))

    def media_in(self, folder: str, played: str) -> "list[str]":
        kinds = [kind for kind in (AUDIO, VIDEO) if not self.same_kind or extension_of(played) in kind]
        wanted = set(sum(kinds, re.findall(r"\w+", self.extensions.lower())))
        return [name for name in os.listdir(folder) if name[0] != "." and extension_of(name) in wanted and os.path.isfile(os.path.join(folder, name))]

    def item_for(self, folder: str, name: str) -> clapper.MediaItem:
        return clapper.MediaItem("file://" + quote(os.path.join(folder, name), safe="/!$&'()*+,=:@"))
