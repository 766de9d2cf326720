import clapper


class InternetShortcut(clapper.Playlistable):
    def parse(self, uri: clapper.Uri, data: bytes, playlist: clapper.Playlist, cancellable: clapper.Cancellable) -> None:
        for line in self.decode_text(data).splitlines():
            key, _, value = line.partition("=")
            if key.strip().upper() == "URL":
                playlist.add(clapper.MediaItem(self.resolve_entry(uri, value)))
