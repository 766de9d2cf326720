"""Gets listens to the server. Each is on disk before it is sent, and stays there until the server has it."""
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    import clapper

PREFIX = "listen:"
BATCH = 50

# Requests block the enhancer's thread, and a callback may take ten seconds.
TIMEOUT = 4

FIRST_WAIT = 5
LONGEST_WAIT = 900


class Outbox:
    def __init__(self, enhancer: "Any") -> None:
        self.enhancer = enhancer
        self.timer: "clapper.EnhancerHandle | None" = None
        self.wait = FIRST_WAIT
        self.batch = BATCH
        self.refused = False

    def add(self, listen: "dict[str, Any]") -> None:
        if self.enhancer.token:
            # A key each, so that two players never overwrite each other's.
            self.enhancer.store.set("{}{:.6f}".format(PREFIX, time.time()), listen)
            if self.timer is None:
                self.send()

    def announce(self, track: "dict[str, Any]") -> None:
        """Of no use later, so it is not kept."""
        if self.enhancer.token and self.timer is None and not self.refused:
            self.post("playing_now", [{"track_metadata": track}])

    def resume(self) -> None:
        self.refused = False
        self.send()

    def send(self) -> None:
        if self.timer is not None:
            self.timer.cancel()
            self.timer = None

        store = self.enhancer.store
        waiting = sorted(key for key in store.keys() if key.startswith(PREFIX))
        keys = waiting[:self.batch]
        if not keys or not self.enhancer.token or self.refused:
            return

        status = self.post("single" if len(keys) == 1 else "import", [store.get(key) for key in keys])
        if status == 400 and len(keys) > 1:
            # One bad listen fails its whole batch.
            self.batch = 1
        elif status in (200, 400):
            for key in keys:
                if status == 400:
                    store.set("refused:" + key, store.get(key))
                store.delete(key)
            waiting = waiting[len(keys):]
            self.wait, self.batch = FIRST_WAIT, BATCH if status == 400 else self.batch
        else:
            self.wait = min(self.wait * 2, LONGEST_WAIT)
        if waiting:
            self.send_in(0 if status in (200, 400) else self.wait / 2)

    def send_in(self, seconds: float) -> None:
        if self.timer is None and not self.refused:
            self.timer = self.enhancer.set_timeout(seconds, self.send)

    def post(self, kind: str, listens: "list[Any]") -> "int | None":
        """Returns the status, if the server answered."""
        enhancer = self.enhancer
        try:
            reply = enhancer.http.post(
                enhancer.endpoint.rstrip("/") + "/1/submit-listens", json={"listen_type": kind, "payload": listens},
                headers={"Authorization": "Token " + enhancer.token.strip()}, timeout=TIMEOUT)
        except (OSError, ValueError) as error:
            self.warn_once(kind, str(error))
            return None

        if reply.status == 429 or reply.headers.get("x-ratelimit-remaining") == "0":
            reset = reply.headers.get("x-ratelimit-reset-in", "")
            self.send_in(min(int(reset) + 1, LONGEST_WAIT) if reset.isdigit() else self.wait)
        if reply.status == 401:
            self.refused = True
            enhancer.report_error("the server refuses the token, so listens are kept until there is another: " + reason_of(reply))
        elif reply.status == 400 and len(listens) == 1:
            enhancer.log.warning("the server refuses a listen: " + reason_of(reply))
        elif reply.status not in (200, 400, 429):
            self.warn_once(kind, "HTTP {} {}".format(reply.status, reason_of(reply)))

        # A hotel's login page answers 200 too.
        return None if reply.status == 200 and reply.text.lstrip().startswith("<") else int(reply.status)

    def warn_once(self, kind: str, cause: str) -> None:
        if kind != "playing_now" and self.wait == FIRST_WAIT:
            self.enhancer.log.warning("listens are kept until the server can be reached: " + cause)


def reason_of(reply: "clapper.HttpReply") -> str:
    try:
        return str(reply.json()["error"])
    except (OSError, KeyError, TypeError):
        return reply.reason
