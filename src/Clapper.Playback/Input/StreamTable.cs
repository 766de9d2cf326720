using Clapper.Playback.Interop;

namespace Clapper.Playback.Input;

/// <summary>A container's streams sorted by kind, and the ones that are being read. Valid while the container is open.</summary>
internal sealed class StreamTable
{
    private static readonly TrackKind[] Kinds = [TrackKind.Audio, TrackKind.Video, TrackKind.Subtitle];

    // Demuxers that draw any text file as a picture, going by its name.
    private static readonly string[] TextArt = ["tty", "bin", "adf", "idf"];

    private readonly List<ContainerStream> _all;
    private readonly List<ContainerStream>[] _byKind;
    private readonly (ContainerStream Stream, Codec Codec)?[] _active = new (ContainerStream, Codec)?[Kinds.Length];
    private readonly Variants? _variants;
    private readonly long _bitRate;

    /// <param name="variants">Set for a manifest, of whose languages the container holds only the chosen one.</param>
    public StreamTable(Container container, Variants? variants)
    {
        _variants = variants;
        _all = TextArt.Contains(container.FormatName) ? [] : container.GetStreams();
        _byKind = [_all.FindAll(stream => stream.IsAudio), _all.FindAll(stream => stream.IsVideo), _all.FindAll(stream => stream.IsSubtitle)];
        _bitRate = _byKind[0].Count + _byKind[1].Count == 1 ? container.BitRate : 0;
    }

    /// <summary>Whether probing met sound or pictures that can be played.</summary>
    public bool IsPlayable => Best(TrackKind.Audio) is { HasDecoder: true, IsProbed: true } || Best(TrackKind.Video) is { HasDecoder: true, IsProbed: true };

    public Selection InitialChoice => new(ListsLanguages ? _variants!.Sound : Initial(TrackKind.Audio), Initial(TrackKind.Video), Initial(TrackKind.Subtitle));

    public List<byte[]> Fonts => [.. _all.Where(stream => stream.IsFont).Select(stream => stream.Extradata.ToArray())];

    private bool ListsLanguages => _variants?.Sounds.Count > 1 && Best(TrackKind.Audio) is { HasDecoder: true };

    public (ContainerStream Stream, Codec Codec)? this[TrackKind kind] => _active[(int)kind];

    public static string NameCodec(string? codec, TrackKind kind) =>
        $"{codec ?? "an unknown kind of"} {kind switch { TrackKind.Audio => "audio", TrackKind.Video => "video", _ => "subtitles" }}";

    /// <summary>The codec of each kind that has streams, none of which can be decoded.</summary>
    public List<string> FindMissingCodecs()
    {
        List<string> missing = [];
        foreach (var kind in Kinds)
        {
            if (Best(kind) is { HasDecoder: false } best)
            {
                missing.Add(NameCodec(best.CodecName, kind));
            }
        }

        return missing;
    }

    /// <summary>Has the demuxer read these streams and no others. One that was being read keeps its codec.</summary>
    public void Activate(Selection selection)
    {
        foreach (var kind in Kinds)
        {
            var index = selection[kind];
            var stream = kind == TrackKind.Audio && ListsLanguages ? Best(kind) : _byKind[(int)kind].ElementAtOrDefault(index);
            if (stream != this[kind]?.Stream)
            {
                _active[(int)kind] = stream is { HasDecoder: true } ? (stream, new(stream, kind, index) { BitRate = BitRateOf(stream) }) : null;
            }
        }

        _all.ForEach(stream => stream.SetWanted(Find(stream.Index) is not null));
    }

    /// <summary>The active stream that has this index in the container.</summary>
    public (ContainerStream Stream, Codec Codec)? Find(int streamIndex)
    {
        foreach (var active in _active)
        {
            if (active?.Stream.Index == streamIndex)
            {
                return active;
            }
        }

        return null;
    }

    public MediaInfo Describe(MediaInfo info) => info with
    {
        VideoStreams = _byKind[(int)TrackKind.Video].ConvertAll(DescribeVideo),
        AudioStreams = ListsLanguages
            ? [.. _variants!.Sounds.Select((sound, i) => i != _variants.Sound
                ? sound
                : DescribeAudio(Best(TrackKind.Audio)!) with { Title = sound.Title, LangCode = sound.LangCode, IsDefault = sound.IsDefault })]
            : _byKind[(int)TrackKind.Audio].ConvertAll(DescribeAudio),
        SubtitleStreams = _byKind[(int)TrackKind.Subtitle].ConvertAll(stream => Fill(new SubtitleStreamInfo { LangCode = stream.Language }, stream)),
    };

    private static T Fill<T>(T info, ContainerStream stream)
        where T : StreamInfo => info with { Title = stream.Title, Codec = stream.CodecName, IsDefault = stream.IsDefault, IsPlayable = stream.HasDecoder };

    private VideoStreamInfo DescribeVideo(ContainerStream stream) => Fill(
        new VideoStreamInfo { Width = stream.Width, Height = stream.Height, Fps = stream.FrameRate, Bitrate = BitRateOf(stream), PixelFormat = stream.FormatName },
        stream);

    private AudioStreamInfo DescribeAudio(ContainerStream stream) => Fill(
        new AudioStreamInfo { SampleRate = stream.SampleRate, Channels = stream.Channels, SampleFormat = stream.FormatName, Bitrate = BitRateOf(stream), LangCode = stream.Language },
        stream);

    /// <summary>A variant's bandwidth is mostly its picture's, and a lone stream's is the file's. Matroska keeps it in a tag.</summary>
    private long BitRateOf(ContainerStream stream) =>
        _variants?.Current is { } bandwidth && stream.IsVideo ? bandwidth
        : stream.BitRate > 0 ? stream.BitRate
        : long.TryParse(stream.Tag("BPS") ?? stream.Tag("BPS-eng"), System.Globalization.CultureInfo.InvariantCulture, out var tagged) ? tagged
        : _variants is null ? _bitRate : 0;

    private int Initial(TrackKind kind) => Best(kind) is { HasDecoder: true } best ? _byKind[(int)kind].IndexOf(best) : -1;

    /// <summary>The first that is marked as the default or else the first, passing over those that would not play.</summary>
    private ContainerStream? Best(TrackKind kind) => _byKind[(int)kind] switch
    {
        [] => null,
        [var only] => only,
        var several => several.MaxBy(stream => (stream.HasDecoder ? 4 : 0) + (stream.IsProbed ? 2 : 0) + (stream.IsDefault ? 1 : 0)),
    };
}
