using Clapper.Playback.Input;
using Clapper.Playback.Interop;
using Clapper.Playback.Pipeline;
using Clapper.Playback.Subtitling;
using Microsoft.Extensions.Logging;

namespace Clapper.Playback;

/// <summary>
/// Opens sessions onto a pair of sinks, which it does not own, and keeps what lasts across items. Any thread may read or
/// set a property at any time, and unless it says otherwise the change applies to what is playing.
/// </summary>
/// <param name="untimed">Plays as fast as decoding goes. A sound device cannot follow that, so it gets nothing.</param>
internal sealed class PlaybackEngine(IAudioSink audio, IVideoSink video, bool untimed, ILogger logger) : IDisposable
{
    private static readonly TimeSpan MaxOffset = TimeSpan.FromDays(1);

    private readonly Outputs _outputs = new(audio, video, untimed);

    // Guards the list, and makes changes of the settings one at a time.
    private readonly Lock _gate = new();
    private readonly List<PlaybackSession> _sessions = [];
    private long _bandwidth;

    /// <summary>A linear factor from 0 to 8.</summary>
    public double Gain
    {
        get => Now.Gain;
        set => Change(now => now with { Gain = value >= 0 ? Math.Min(value, 8) : throw new ArgumentOutOfRangeException(nameof(value)) });
    }

    /// <summary>Above 0, and held between 0.01 and 100. The pitch stays.</summary>
    public double Speed
    {
        get => Now.Speed;
        set => Change(now => now with { Speed = value > 0 ? Math.Clamp(value, 0.01, 100) : throw new ArgumentOutOfRangeException(nameof(value)) });
    }

    /// <summary>While off, nothing is decoded and the sink is cleared.</summary>
    public bool VideoEnabled { get => Now.VideoEnabled; set => Change(now => now with { VideoEnabled = value }); }

    /// <summary>While off, nothing is decoded and the sink gets silence, which keeps the time.</summary>
    public bool AudioEnabled { get => Now.AudioEnabled; set => Change(now => now with { AudioEnabled = value }); }

    public bool SubtitlesEnabled { get => Now.SubtitlesEnabled; set => Change(now => now with { SubtitlesEnabled = value }); }

    /// <summary>Positive has the sound come earlier than the picture. Held within a day either way; ignored without video.</summary>
    public TimeSpan AudioOffset { get => Now.AudioOffset; set => Change(now => now with { AudioOffset = Clamp(value) }); }

    /// <summary>Positive has subtitles come earlier than the picture. Held within a day either way.</summary>
    public TimeSpan SubtitleOffset { get => Now.SubtitleOffset; set => Change(now => now with { SubtitleOffset = Clamp(value) }); }

    /// <summary>As Pango writes it, such as <c>Serif Bold 24</c>, for text subtitles other than ASS; null for the default.</summary>
    public string? SubtitleFont { get => Now.SubtitleFont; set => Change(now => now with { SubtitleFont = value }); }

    /// <summary>An FFmpeg filter graph with one input and one output; null or blank for none. Setting one loads libavfilter.</summary>
    /// <exception cref="ArgumentException">FFmpeg refuses it, and the message says why. The filter before stays.</exception>
    public string? AudioFilter
    {
        get => Now.AudioFilter;
        set
        {
            var filters = Checked(value, TrackKind.Audio);
            Change(now => now with { AudioFilter = filters });
        }
    }

    /// <inheritdoc cref="AudioFilter"/>
    public string? VideoFilter
    {
        get => Now.VideoFilter;
        set
        {
            var filters = Checked(value, TrackKind.Video);
            Change(now => now with { VideoFilter = filters });
        }
    }

    /// <summary>Whether video is decoded by a graphics device where one can. It applies from the next item on.</summary>
    public bool HardwareDecoding { get => Now.HardwareDecoding; set => Change(now => now with { HardwareDecoding = value }); }

    /// <summary>Whether ID3v1 wins over ID3v2 where both have a tag. It applies from the next item on.</summary>
    public bool PreferId3v1 { get => Now.PreferId3v1; set => Change(now => now with { PreferId3v1 = value }); }

    /// <summary>
    /// Decodes subtitles and radio titles that are not UTF-8, on the engine's threads; without it they are read as
    /// Latin-1. It applies from the next item on.
    /// </summary>
    public Func<byte[], string>? DecodeLegacyText { get => Now.DecodeLegacyText; set => Change(now => now with { DecodeLegacyText = value }); }

    /// <summary>HLS and DASH begin with the best variant that needs at most this many bits a second, or else the smallest.</summary>
    public long AdaptiveBitrate { get => Now.StartBitrate; set => Change(now => now with { StartBitrate = value }); }

    /// <summary>0 for no limit. A change is seen after what has been read ahead, or with the next seek.</summary>
    public long AdaptiveMinBitrate { get => Now.MinBitrate; set => Change(now => now with { MinBitrate = Math.Max(0, value) }); }

    /// <inheritdoc cref="AdaptiveMinBitrate"/>
    public long AdaptiveMaxBitrate { get => Now.MaxBitrate; set => Change(now => now with { MaxBitrate = Math.Max(0, value) }); }

    /// <summary>The latest estimate from any item, in bits a second; 0 before the first.</summary>
    public long AdaptiveBandwidth => Volatile.Read(ref _bandwidth);

    private Settings Now => _outputs.Settings;

    /// <summary>Starts to load FFmpeg, on a thread of its own, so that opening need not. If that fails, opening says why.</summary>
    public static void Preload() => FFmpegLibrary.Preload();

    /// <summary>For the sessions that follow. All those before must have been disposed.</summary>
    public void UseSinks(IAudioSink audioSink, IVideoSink videoSink) => _outputs.Use(audioSink, videoSink);

    /// <summary>The sinks alone, for when there is no session to ask for <see cref="PlaybackSession.MakeGraph"/>.</summary>
    public string MakeIdleGraph() => PipelineGraph.Idle(_outputs);

    /// <inheritdoc cref="OpenAsync(MediaInput, IPlaybackListener, OpenOptions, CancellationToken)"/>
    public Task<PlaybackSession> OpenAsync(MediaInput input, IPlaybackListener listener, TimeSpan start, CancellationToken cancellation) =>
        OpenAsync(input, listener, new OpenOptions { Start = start }, cancellation);

    /// <summary>Gives a paused session, which goes on to show its first frame. All those before must have been disposed.</summary>
    /// <param name="input">Its data belongs to the engine from now on, whatever the outcome.</param>
    /// <exception cref="PlaybackException">The media cannot be played.</exception>
    public Task<PlaybackSession> OpenAsync(MediaInput input, IPlaybackListener listener, OpenOptions options, CancellationToken cancellation) =>
        Open(input, listener, options, null, cancellation);

    /// <summary>
    /// Opens a session beside the current one, which plays on. It reads and decodes ahead, and starts by itself where the
    /// current one ends or has ended, or on <see cref="PlaybackSession.TakeOver"/>. It then plays if that one was playing.
    /// </summary>
    /// <param name="current">It has one next session, so an earlier one is withdrawn.</param>
    /// <exception cref="PlaybackException">The media cannot be played. The current session is not affected.</exception>
    /// <exception cref="InvalidOperationException">Another session has followed the current one already. The input was not touched.</exception>
    public Task<PlaybackSession> OpenNextAsync(PlaybackSession current, MediaInput input, IPlaybackListener listener, OpenOptions options, CancellationToken cancellation) =>
        Open(input, listener, options, current.ExpectNext(), cancellation);

    /// <summary>Ends the sessions that are open, after which the sinks are no longer used.</summary>
    public void Dispose()
    {
        PlaybackSession[] open;
        lock (_gate)
        {
            open = [.. _sessions];
            _sessions.Clear();
        }

        // The newest first, so that none starts because the one before it ends.
        foreach (var session in open.Reverse())
        {
            session.Dispose();
        }
    }

    private static TimeSpan Clamp(TimeSpan offset) => Times.Max(-MaxOffset, Times.Min(offset, MaxOffset));

    private static string? Checked(string? filters, TrackKind kind)
    {
        if (string.IsNullOrWhiteSpace(filters))
        {
            return null;
        }

        try
        {
            FilterGraph.Check(FFmpegLibrary.Problem is { } problem ? throw new PlaybackException(problem) : filters, kind);
            return filters;
        }
        catch (PlaybackException problem)
        {
            throw new ArgumentException(problem.Message, problem);
        }
    }

    private static Catalog MakeCatalog(IMediaSource source, List<SubtitleFile> files, Reporter reporter, CancellationToken cancellation)
    {
        var catalog = new Catalog(source.Info, source.Selection, source.SubtitleTracks, reporter);
        foreach (var file in files)
        {
            try
            {
                var (description, track) = file.Read();
                if (catalog.AddSubtitles(description, track) is var index && index == source.SubtitleTracks.Count)
                {
                    catalog.Select(TrackKind.Subtitle, index);
                }
            }
            catch (PlaybackException problem) when (!cancellation.IsCancellationRequested)
            {
                reporter.Warn(problem.Message);
            }
        }

        return catalog;
    }

    private void Change(Func<Settings, Settings> change)
    {
        lock (_gate)
        {
            var (before, after) = (Now, change(Now));
            if (after != before)
            {
                _outputs.Settings = after;
                _sessions.ForEach(session => session.NoticeSettings(before, after));
            }
        }
    }

    private Task<PlaybackSession> Open(MediaInput input, IPlaybackListener listener, OpenOptions options, Handover? arrival, CancellationToken cancellation)
    {
        var reporter = new Reporter(listener, logger);
        var source = IMediaSource.For(input, options, () => Now, reporter);
        source.Measured += bandwidth =>
        {
            Volatile.Write(ref _bandwidth, bandwidth);
            reporter.Tell(listener => listener.BandwidthMeasured(bandwidth));
        };
        var files = options.Subtitles.Select(file => new SubtitleFile(file, new(Now.DecodeLegacyText), reporter)).ToList();
        var opened = new TaskCompletionSource<PlaybackSession>(TaskCreationOptions.RunContinuationsAsynchronously);
        var registration = BlockingWork.CancelAtOnce(opened, Abort, cancellation);
        BlockingWork.Start(Run);
        return opened.Task;

        void Abort()
        {
            source.Abort();
            files.ForEach(file => file.Abort());
        }

        void Run()
        {
            PlaybackSession session;
            try
            {
                // Past this block the outcome is ours alone to set, and a cancelled open has not touched the sinks.
                Catalog catalog;
                using (registration)
                {
                    source.Open(toPlay: true);
                    catalog = MakeCatalog(source, files, reporter, cancellation);
                }

                cancellation.ThrowIfCancellationRequested();
                session = new(source, catalog, _outputs, reporter, options.Start, arrival);
            }
            catch (Exception failure)
            {
                Abort();
                source.Dispose();
                if (!cancellation.IsCancellationRequested)
                {
                    reporter.Begin();
                }

                _ = cancellation.IsCancellationRequested ? opened.TrySetCanceled(cancellation) : opened.TrySetException(PlaybackException.From(failure));
                return;
            }

            lock (_gate)
            {
                _sessions.RemoveAll(earlier => earlier.IsDisposed);
                _sessions.Add(session);
                session.Start();
            }

            opened.SetResult(session);
            reporter.Begin();
        }
    }
}
