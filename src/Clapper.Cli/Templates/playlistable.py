import clapper


class ScaffoldPlaylistable(clapper.Playlistable):
    """Reads lists that start with #scaffold, and have "title | address" on each line."""

    def parse(self, uri: clapper.Uri, data: bytes, playlist: clapper.Playlist, cancellable: clapper.Cancellable) -> None:
        for line in self.decode_text(data).splitlines():
            title, bar, entry = line.rpartition("|")
            if bar and not line.startswith("#"):
                address = self.resolve_entry(uri, entry)
                playlist.add(clapper.MediaItem(address, {"title": title.strip()}))
