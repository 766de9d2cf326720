import clapper


class ScaffoldReactable(clapper.Reactable):
    """Names each item a moment after it starts, and skips ahead when F6 is pressed."""

    skip = clapper.Property(float, default=30.0, minimum=0, blurb="How many seconds to skip")
    timer: "clapper.EnhancerHandle | None" = None

    def player_attached(self) -> None:
        self.register_action("skip", lambda: self.player.seek(self.player.position + self.skip), "f6")

    def played_item_changed(self, item: clapper.MediaItem) -> None:
        if self.timer:
            self.timer.cancel()
        self.timer = self.set_timeout(1, lambda: self.show_text(f"Now playing: {item.title}"))
