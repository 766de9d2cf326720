import clapper


class SleepTimer(clapper.Reactable):
    minutes = clapper.Property(float, default=30.0, minimum=0, blurb="How long to play")
    timer: "clapper.EnhancerHandle | None" = None

    def state_changed(self, state: str) -> None:
        if self.timer:
            self.timer.cancel()
        self.timer = self.set_timeout(self.minutes * 60, self.sleep) if state == "playing" else None

    def sleep(self) -> None:
        self.show_text("Good night")
        self.player.stop()
