"""Makes the media, playlists and scripts that are measured, in the current folder."""
import pathlib
import subprocess

LANGUAGES = {
    "JavaScript": ("js", "Loader=js"),
    "C#": ("cs", "Loader=csharp"),
    "IronPython": ("py", "Loader=python\nX-Python=ironpython"),
    "CPython": ("py", "Loader=python\nX-Python=cpython"),
}

EXTRACTORS = {
    "js": 'export default class { extract(uri, harvest) { harvest.fillWithText("text/x-uri", "VALUE"); } }',
    "py": """import clapper
class Extractor(clapper.Extractable):
    def extract(self, uri, harvest, cancellable):
        harvest.fill_with_text("text/x-uri", "VALUE")
""",
    "cs": """using Clapper;
public class Extractor : IExtractable {
    public Task ExtractAsync(Uri uri, Harvest harvest, CancellationToken cancellation) {
        harvest.FillWithText("text/x-uri", "VALUE");
        return Task.CompletedTask;
    }
}""",
}

# Each follows the position, which is the most frequent event, and the queue.
REACTABLES = {
    "js": """export default class {
  playerAttached() { this.showText("VALUE"); }
  positionChanged(position) { this.last = position; }
  queueItemAdded(item, index) { if (index % 100000 === 99999) this.showText(`queued ${index + 1}.`); }
}""",
    "py": """import clapper
class Follower(clapper.Reactable):
    def player_attached(self):
        self.show_text("VALUE")
    def position_changed(self, position):
        self.last = position
""",
    "cs": """using Clapper;
public class Follower : IReactable {
    public TimeSpan Last;
    public void PlayerAttached() => this.Context.ShowText("VALUE");
    public void PositionChanged(TimeSpan position) => Last = position;
}""",
}


def write(name, text):
    path = pathlib.Path(name).resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def film(height):
    """20 seconds of H.264 at 30 frames a second, with AAC."""
    path = pathlib.Path(f"{height}.mp4").resolve()
    if not path.exists():
        subprocess.run([
            "ffmpeg", "-v", "error", "-f", "lavfi", "-i", f"testsrc2=s={height * 16 // 9}x{height}:r=30:d=20", "-f", "lavfi", "-i", "sine=d=20:r=48000",
            "-c:v", "libx264", "-preset", "veryfast", "-pix_fmt", "yuv420p", "-c:a", "aac", "-ac", "2", path], check=True)
    return path


def playlist(entries, first=""):
    lines = (f"#EXTINF:{n % 400 + 60},Artist {n % 997} - Title {n}\nmusic/album {n // 12}/track {n}.mp3\n" for n in range(entries - bool(first)))
    return write(f"{entries}{'-playable' if first else ''}.m3u", f"#EXTM3U\n{first}\n" + "".join(lines))


def enhancer(folder, module, language, sources, value, keys=""):
    extension, loader = LANGUAGES[language]
    write(f"{folder}/{module}/{module}.plugin", f"[Plugin]\nModule={module}\nName={module}\n{loader}\n{keys}\n")
    return write(f"{folder}/{module}/{module}.{extension}", sources[extension].replace("VALUE", str(value)))


def lua(name, code):
    return f"--script={write(name + '.lua', code)}"


def say_on(event, then=""):
    return lua(event, f'mp.register_event("{event}", function() io.write("REACHED\\n") io.flush() {then} end)')
