"""Runs us and mpv in turn, and prints the median of the paired ratios as the table of docs/performance.md."""
import argparse
import itertools
import os
import re
import statistics
import subprocess
import tempfile
import time

import material
from running import CLAPPER, MPV, PLAY, PLAYING, Run, read, time_until

EVENTS = PLAY + ["--events"]
ROWS = {}
scale = 1


def row(function):
    ROWS[function.__name__] = function


def pairs(count, ours, theirs, warm=True):
    """They take turns at going first, after one run each that fills the caches."""
    if warm:
        ours(), theirs()
    return [(ours(), theirs()) if turn % 2 else (theirs(), ours())[::-1] for turn in range(max(1, round(count * scale)))]


def report(work, measured, unit, reach, aim):
    ratio = statistics.median(ours / theirs for ours, theirs in measured)
    ours, theirs = (f"{statistics.median(side) * (1000 if unit == 'ms' else 1):.{2 if unit == 's' else 0}f} {unit}" for side in zip(*measured))
    met = "aim" if ratio <= aim else "reach" if ratio <= reach else "**neither**"
    print(f"| {work} | {ours} | {theirs} | {ratio:.2f}× | {reach}× | {aim}× | {met} |", flush=True)


def launch_time(uri, **variables):
    return time_until(EVENTS + [uri], PLAYING, **variables)


@row
def launch():
    film, script = material.film(1080), material.say_on("playback-restart")
    report("Launch to playing", pairs(21, lambda: launch_time(film), lambda: time_until(MPV + [script, film], [b"REACHED"])), "ms", 1.3, 0.9)


@row
def extract():
    film = material.film(1080)
    hook = material.lua("hook", f'mp.add_hook("on_load", 50, function() mp.set_property("stream-open-filename", "{film}") end)')
    mpv = MPV + [hook, material.say_on("playback-restart"), "bench://film"]
    for number, language in enumerate(material.LANGUAGES):
        material.enhancer(f"extract{number}", f"extractor{number}", language, material.EXTRACTORS, film, "X-Schemes=bench")
        measured = pairs(11, lambda: launch_time("bench://film", CLAPPER_ENHANCERS_EXTRA_PATH=f"extract{number}"), lambda: time_until(mpv, [b"REACHED"]))
        report(f"… through an extractor in {language}", measured, "ms", 2.0, 1.2)


@row
def cost():
    film = material.film(1080)
    launch_time(film)
    runs = pairs(3, lambda: Run(PLAY + [film]).finish(), lambda: Run(MPV + [film]).finish(), warm=False)
    report("CPU time, 20 s of 1080p30", [(ours.cpu, theirs.cpu) for ours, theirs in runs], "s", 1.1, 0.93)
    report("Peak memory in that run", [(ours.megabytes, theirs.megabytes) for ours, theirs in runs], "MB", 1.5, 1.1)


@row
def window():
    film = material.film(720)
    counter = material.lua("drops", """
        local function count() return mp.get_property_number("frame-drop-count", 0) + mp.get_property_number("decoder-frame-drop-count", 0) end
        mp.add_hook("on_unload", 50, function() print("dropped " .. count()) end)""")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        display = ":" + server.stdout.readline().decode().strip()

        def dropped(command):
            return sum(map(int, re.findall(rb"dropped (\d+)", b"".join(Run(command, DISPLAY=display).finish().lines)) or ["no count was printed"]))

        try:
            counts = pairs(3, lambda: dropped(CLAPPER + ["play", "-v", "--audio-out", "null", film]),
                           lambda: dropped(MPV + ["--vo=gpu", "--gpu-sw=yes", counter, film]), warm=False)
        finally:
            server.terminate()
    ours, theirs = (statistics.median(side) for side in zip(*counts))
    met = "aim" if not ours else "reach" if ours <= theirs else "**neither**"
    print(f"| Frames dropped of 600, 720p30 under Xvfb | {ours:g} | {theirs:g} | | no more | none | {met} |", flush=True)


@row
def playlist():
    path = material.playlist(100_000)
    loaded = material.lua("loaded", """mp.add_hook("on_load", 50, function()
        if mp.get_property_number("playlist-count") > 1 then io.write("REACHED\\n") io.flush() mp.command("quit") end end)""")
    measured = pairs(7, lambda: Run(CLAPPER + ["resolve", "--json", path], quiet=True).finish().seconds, lambda: time_until(MPV + [loaded, path], [b"REACHED"]))
    report("`resolve --json`, 100,000 entries", measured, "ms", 0.5, 0.2)


@row
def unused():
    film = material.film(1080)
    for number, language in zip(range(1000), itertools.cycle(material.LANGUAGES)):
        keys = [f"X-Schemes=unused{number}", f"X-Schemes=https\nX-Hosts=site{number}.example.org", f"X-Data-Prefix=#LIST{number}",
                f"X-Data-Regex=^list{number}[0-9]+", ""][number % 5]
        material.enhancer("unused", f"unused{number}", language, material.EXTRACTORS, film, keys)
    measured = pairs(21, lambda: launch_time(film, CLAPPER_ENHANCERS_EXTRA_PATH="unused"), lambda: launch_time(film))
    report("Launch with 1,000 unused enhancers, beside none", measured, "ms", 1.25, 1.05)


def reactables(*languages):
    modules = [f"follower{list(material.LANGUAGES).index(language)}" for language in languages]
    for module, language in zip(modules, languages):
        material.enhancer("reactables", module, language, material.REACTABLES, module)
    return [word for module in modules for word in ("--enable", module)]


@row
def react():
    film = material.film(1080)
    for python in ("IronPython", "CPython"):
        enable = reactables("JavaScript", "C#", python)
        time_until(EVENTS + enable + [film], PLAYING, CLAPPER_ENHANCERS_EXTRA_PATH="reactables")
        measured = pairs(3, lambda: Run(PLAY + enable + [film], CLAPPER_ENHANCERS_EXTRA_PATH="reactables").finish().cpu,
                         lambda: Run(PLAY + [film]).finish().cpu, warm=False)
        report(f"CPU time with Reactables in JavaScript, C# and {python}, beside none", measured, "s", 1.15, 1.03)


@row
def reload():
    versions = itertools.count()
    for number, language in enumerate(material.LANGUAGES):
        command = EVENTS + ["--enable", f"edited{number}", "--progression", "repeat-item", material.film(1080)]

        def save():
            text = f"version {next(versions)}."
            material.enhancer(f"reload{number}", f"edited{number}", language, material.REACTABLES, text)
            return text.encode()

        def watched():
            first = save()
            run = Run(command + ["--watch"], CLAPPER_ENHANCERS_EXTRA_PATH=f"reload{number}")
            run.until(first)

            # The time that an author takes to make an edit.
            time.sleep(3)
            saved = time.perf_counter() - run.start
            taken = run.until(save()) - saved
            run.finish(stop=True)
            return taken

        def restarted():
            text = save()
            return time_until(command, [text], CLAPPER_ENHANCERS_EXTRA_PATH=f"reload{number}")

        report(f"Save to new {language} running, beside a restart", pairs(5, watched, restarted, warm=False), "ms", 0.7, 0.2)


@row
def growth():
    def parsed(entries):
        run = Run(CLAPPER + ["resolve", "--json", material.playlist(entries)], quiet=True).finish()
        return run.seconds, run.megabytes

    def queued(entries):
        path = material.playlist(entries, first=material.film(1080))
        run = Run(PLAY + reactables("JavaScript") + ["--progression", "shuffle", path], CLAPPER_ENHANCERS_EXTRA_PATH="reactables")
        return run.until(f"queued {entries}.".encode()), run.finish(stop=True).megabytes

    for work, measure in (("parsed", parsed), ("queued while playing, shuffled, with a Reactable on", queued)):
        (large, small), = pairs(1 / scale, lambda: measure(1_000_000), lambda: measure(100_000), warm=False)
        print(f"\nEntries {work}: 100,000 take {small[0]:.2f} s and {small[1]:.0f} MB; 1,000,000 take {large[0]:.2f} s and {large[1]:.0f} MB.")


@row
def idle():
    pause = "export default class { stateChanged(state) { if (state === 'playing') { this.player.pause(); } } }"
    material.enhancer("reactables", "pauser", "JavaScript", {"js": pause}, "")
    run = Run(EVENTS + reactables(*material.LANGUAGES) + ["--enable", "pauser", material.film(1080)], CLAPPER_ENHANCERS_EXTRA_PATH="reactables")
    run.until(*PLAYING)

    # The runtime's idle threads retire within this.
    time.sleep(25)
    before = run.wake_ups()
    time.sleep(20)
    count = sum(total - before.get(task, 0) for task, total in run.wake_ups().items())
    run.finish(stop=True)
    print(f"\nPaused, with a Reactable of each language on, the player and its workers wake {count / 20:.1f} times a second.")


def main():
    global scale
    parser = argparse.ArgumentParser(prog="tests/benchmark", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; all by default")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of pairs")
    parser.add_argument("--keep", metavar="DIR", help="works in this folder, and leaves the material there to profile with")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(ROWS):
        parser.error(f"there is no row {unknown.pop()}")

    scale = arguments.scale
    with tempfile.TemporaryDirectory(prefix="clapper-benchmark-") as temporary:
        os.makedirs(arguments.keep or temporary, exist_ok=True)
        os.chdir(arguments.keep or temporary)
        for name in ("CONFIG", "DATA", "CACHE"):
            os.environ[f"XDG_{name}_HOME"] = os.path.abspath(name.lower())
        os.environ.update(CLAPPER_ENHANCERS_PATH="", CLAPPER_ENHANCERS_EXTRA_PATH="", CLAPPER_DISABLE_CACHE="", CLAPPER_PYTHON="/usr/bin/python3")

        processor = re.search(r"model name\s*: (.*)|$", read("/proc/cpuinfo"))[1]
        print(f"{len(os.sched_getaffinity(0))} cores of {processor}; {subprocess.getoutput('mpv --version').split(' Copyright')[0]}\n")
        print("| Work | Ours | Beside | Ratio | Reach | Aim | Met |\n|---|--:|--:|--:|--:|--:|---|")
        for name in arguments.rows or ROWS:
            ROWS[name]()


main()
