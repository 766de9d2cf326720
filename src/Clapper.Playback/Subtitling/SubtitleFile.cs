using System.Text;
using Clapper.Playback.Input;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Subtitling;

/// <summary>An external subtitle file, which is read and decoded whole. One thread uses it, except for <see cref="Abort"/>.</summary>
internal sealed class SubtitleFile(MediaInput input, TextDecoder text, Reporter reporter)
{
    private const int MaxSize = 128 << 20;

    // Only demuxers that hold nothing but subtitles, and open no further file.
    private const string Formats = "srt,ass,webvtt,sup,microdvd,subviewer,subviewer1,sami,mpl2,vplayer,jacosub,realtext,stl,pjs,lrc";

    private readonly Resources _resources = new(input, reporter);

    public string Name => input.LocalPath is { } path ? Path.GetFileName(path)
        : input.Uri.StartsWith("data:", StringComparison.Ordinal) ? ""
        : Uri.UnescapeDataString(input.Uri.Split('?', '#')[0].Split('/')[^1]);

    /// <exception cref="PlaybackException">It cannot be read. The message names it.</exception>
    public (SubtitleStreamInfo Info, SubtitleTrack Track) Read()
    {
        try
        {
            var data = _resources.OpenMedia().Data ?? throw new PlaybackException("it is neither a file nor on the web");
            var bytes = Sniffer.ReadAll(data, MaxSize, "it");

            // Blu-ray's bitmaps are the one binary format, whose first segment says how the screen is made up.
            return Decode(bytes is [(byte)'P', (byte)'G', _, _, _, _, _, _, _, _, 0x16, ..] ? bytes : Encoding.UTF8.GetBytes(text.Decode(bytes)));
        }
        catch (Exception failure)
        {
            throw new PlaybackException($"the subtitles {(Name.Length > 0 ? $"in {Name} " : "")}cannot be read: {PlaybackException.From(failure).Message}", failure);
        }
        finally
        {
            Abort();
        }
    }

    /// <summary>Ends the reading, and disposes the input's data.</summary>
    public void Abort() => _resources.Abort();

    private (SubtitleStreamInfo, SubtitleTrack) Decode(byte[] bytes)
    {
        using var container = new Container(_resources);
        var failure = container.Open("subtitles", new MemoryStream(bytes), null, "", new Dictionary<string, string> { ["format_whitelist"] = Formats });
        if (failure is not null || container.GetStreams() is not [{ IsSubtitle: true, HasDecoder: true } stream, ..])
        {
            throw new PlaybackException("this is not a subtitle format that FFmpeg knows");
        }

        var track = new SubtitleTrack();
        using var decoder = new SubtitleDecoder(new(stream, TrackKind.Subtitle, 0), track, text);
        using var packet = new Packet();
        while (!_resources.Aborted && container.Read(packet, out _))
        {
            packet.Retime(stream.TimeBase, TimeSpan.Zero);
            decoder.Decode(packet);
        }

        return (new() { Title = Name.Length > 0 ? Name : null, Codec = stream.CodecName, LangCode = SubtitleFiles.LanguageOf(Name), ExternalUri = input.Uri }, track);
    }
}
