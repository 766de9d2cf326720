"""Starts the two players, and measures them from outside."""
import glob
import os
import pathlib
import signal
import subprocess
import threading
import time

ROOT = pathlib.Path(__file__).resolve().parents[2]
CLAPPER = [os.environ.get("CLAPPER_BENCHMARK_PLAYER", str(ROOT / "artifacts/player/dotnet-clapper"))]
PLAY = CLAPPER + ["play", "--audio-out", "null", "--video-out", "null"]
MPV = ["mpv", "--no-config", "--ao=null", "--vo=null", "--quiet", "--input-terminal=no"]

# We say "playing" once the file is open. mpv's playback-restart waits for the first frame, and so does this.
PLAYING = [b'"state":"playing"', b'"current_video_decoder","value":"']


class Run:
    """One process. Its CPU time includes that of the workers which it has waited for."""

    def __init__(self, command, quiet=False, **variables):
        self.command = command
        self.start = time.perf_counter()
        self.process = subprocess.Popen(
            [str(word) for word in command], env={**os.environ, **{name: str(value) for name, value in variables.items()}},
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL if quiet else subprocess.PIPE, stderr=subprocess.STDOUT)
        self.watchdog = threading.Timer(300, self.process.kill)
        self.watchdog.daemon = True
        self.watchdog.start()
        self.lines = []

    def until(self, *wanted):
        """The seconds from the launch until each of these has been printed."""
        for line in self.process.stdout:
            self.lines.append(line)
            wanted = [text for text in wanted if text not in line]
            if not wanted:
                return time.perf_counter() - self.start
        raise RuntimeError(f"{self.command} never printed {wanted}: {b''.join(self.lines[-10:]).decode()}")

    def wake_ups(self):
        """How often its threads, and its workers', have gone to sleep so far."""
        tasks = glob.glob(f"/proc/{self.process.pid}/task/*")
        tasks += [task for parent in tasks for child in read(f"{parent}/children").split() for task in glob.glob(f"/proc/{child}/task/*")]
        return {task: int(line.split()[1]) for task in tasks for line in read(f"{task}/status").splitlines() if line.startswith("voluntary")}

    def finish(self, stop=False):
        if stop:
            self.process.send_signal(signal.SIGTERM)
        self.lines += self.process.stdout or []
        _, status, usage = os.wait4(self.process.pid, 0)
        self.process.returncode = os.waitstatus_to_exitcode(status)
        self.watchdog.cancel()
        self.seconds, self.cpu, self.megabytes = time.perf_counter() - self.start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
        if status and not stop:
            raise RuntimeError(f"{self.command} failed: {b''.join(self.lines[-10:]).decode()}")
        return self


def read(path):
    try:
        return pathlib.Path(path).read_text()
    except OSError:
        return ""


def time_until(command, wanted, **variables):
    run = Run(command, **variables)
    try:
        return run.until(*wanted)
    finally:
        run.finish(stop=True)
