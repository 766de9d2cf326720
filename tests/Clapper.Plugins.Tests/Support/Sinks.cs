using Clapper.Playback;

namespace Clapper.Plugins.Tests.Support;

/// <summary>An application's own sink, which keeps the sound as mono.</summary>
internal sealed class Ear : IAudioSink
{
    private readonly List<float> _samples = [];

    public float[] Samples
    {
        get
        {
            lock (_samples)
            {
                return [.. _samples];
            }
        }
    }

    public AudioFormat Configure(AudioFormat offered) => new(Media.Rate, 1);

    public void Write(ReadOnlySpan<float> samples)
    {
        lock (_samples)
        {
            _samples.AddRange(samples);
        }
    }

    public void Dispose()
    {
    }
}

/// <summary>An application's own sink, which notes each frame's size and time, and each subtitle.</summary>
internal sealed class Eye : IVideoSink
{
    public Feed<string> Seen { get; } = new();

    public void Present(VideoFrame frame) => Seen.Add(FormattableString.Invariant($"{frame.Width}x{frame.Height} at {frame.Time.TotalSeconds}"));

    public void Clear() => Seen.Add("nothing");

    public void ShowSubtitles(Subtitles? subtitles) => Seen.Add($"text {subtitles?.Text}");

    public void Dispose()
    {
    }
}
