using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;

namespace Clapper.Playback.Tests.Support;

/// <summary>Keeps the sound that comes out.</summary>
internal sealed class Tape : IAudioSink
{
    private readonly List<float> _samples = [];
    private readonly Channel<bool> _written = Channel.CreateUnbounded<bool>();

    public AudioFormat Format { get; private set; }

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

    public double Seconds => (double)Samples.Length / Format.Channels / Format.SampleRate;

    public AudioFormat Configure(AudioFormat offered) => Format = offered;

    public void Write(ReadOnlySpan<float> samples)
    {
        lock (_samples)
        {
            _samples.AddRange(samples);
        }

        _written.Writer.TryWrite(true);
    }

    public Task SomethingHeardAsync() => _written.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience);

    public void Erase()
    {
        lock (_samples)
        {
            _samples.Clear();
        }
    }

    public void Dispose()
    {
    }
}

internal sealed record Shot(TimeSpan Time, int Width, int Height, double PixelAspect, (int R, int G, int B) Centre, byte Luma, Subtitles? Subtitles)
{
    /// <summary>The number of a frame of <see cref="Media.Counter"/>. It is read before conversion, whose rounding differs between processors.</summary>
    public int Number => (int)Math.Round((Luma - 20) / 2.0);
}

/// <summary>Keeps a note of each picture that comes out.</summary>
internal sealed class Screen : IVideoSink
{
    private readonly ConcurrentQueue<Shot> _shots = new();
    private readonly Channel<bool> _changes = Channel.CreateUnbounded<bool>();
    private readonly TaskCompletionSource<Shot> _first = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Shot[] Shots => [.. _shots];

    public Task<Shot> First => _first.Task.WaitAsync(Tool.Patience);

    /// <summary>Runs on the engine's thread after each frame.</summary>
    public Action<Shot>? Shown { get; set; }

    public TagImage? Cover { get; private set; }

    public Subtitles? Subtitles { get; private set; }

    public int Clears { get; private set; }

    public void Present(VideoFrame frame)
    {
        var pixels = new byte[frame.Width * frame.Height * 4];
        frame.CopyRgba(pixels, frame.Width * 4);
        var centre = ((frame.Height / 2 * frame.Width) + (frame.Width / 2)) * 4;
        var luma = Marshal.ReadByte(frame.Picture.Frame.Plane(0), (frame.Height / 2 * frame.Picture.Frame.Stride(0)) + (frame.Width / 2));
        var shot = new Shot(frame.Time, frame.Width, frame.Height, frame.PixelAspect, (pixels[centre], pixels[centre + 1], pixels[centre + 2]), luma, Subtitles);
        _shots.Enqueue(shot);
        _first.TrySetResult(shot);
        Shown?.Invoke(shot);
    }

    public void Clear() => Clears++;

    public void ShowCover(TagImage cover) => Cover = cover;

    public void ShowSubtitles(Subtitles? subtitles)
    {
        Subtitles = subtitles;
        _changes.Writer.TryWrite(true);
    }

    /// <summary>Waits until these words are what is shown; null for none.</summary>
    public async Task SubtitlesAsync(string? text)
    {
        while (Subtitles?.Text != text)
        {
            await _changes.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience);
        }
    }

    public void Dispose()
    {
    }
}

/// <summary>Keeps warnings and errors.</summary>
internal sealed class Warnings : ILogger
{
    private readonly ConcurrentQueue<string> _lines = new();

    public string[] Lines => [.. _lines];

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            _lines.Enqueue(formatter(state, exception));
        }
    }
}
