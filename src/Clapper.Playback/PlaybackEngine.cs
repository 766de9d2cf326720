using Clapper.Playback.Input;
using Clapper.Playback.Interop;
using Clapper.Playback.Pipeline;
using Microsoft.Extensions.Logging;

namespace Clapper.Playback;

/// <summary>Opens one session at a time onto a pair of sinks, which it does not own, and keeps what lasts across items.</summary>
/// <param name="untimed">Plays as fast as decoding goes. A sound device cannot follow that, so it gets nothing.</param>
internal sealed class PlaybackEngine(IAudioSink audio, IVideoSink video, bool untimed, ILogger logger) : IDisposable
{
    private readonly Outputs _outputs = new(Clocked(audio, untimed), video, untimed);
    private volatile PlaybackSession? _session;

    /// <summary>A linear factor from 0 to 8. Any thread may set it.</summary>
    public double Gain
    {
        get => _outputs.Gain;
        set
        {
            _outputs.Gain = value >= 0 ? Math.Min(value, 8) : throw new ArgumentOutOfRangeException(nameof(value));
            _session?.NoticeSettings();
        }
    }

    /// <summary>Above 0, and held between 0.01 and 100. The pitch stays. Any thread may set it.</summary>
    public double Speed
    {
        get => _outputs.Speed;
        set
        {
            _outputs.Speed = value > 0 ? Math.Clamp(value, 0.01, 100) : throw new ArgumentOutOfRangeException(nameof(value));
            _session?.NoticeSettings();
        }
    }

    /// <summary>HLS and DASH play the best variant that needs at most this many bits a second, or else the smallest.</summary>
    public long AdaptiveBitrate { get; set; } = 1_600_000;

    /// <summary>Loads FFmpeg now, so that opening need not. If that fails, opening says why.</summary>
    public static void Preload() => _ = FFmpegLibrary.Problem;

    /// <summary>Gives a paused session, which goes on to show its first frame. The one before must have been disposed.</summary>
    /// <param name="input">Its data belongs to the engine from now on, whatever the outcome.</param>
    /// <param name="start">Where to begin. A live stream ignores it, and reaching it is not reported as a seek.</param>
    /// <exception cref="PlaybackException">The media cannot be played.</exception>
    public Task<PlaybackSession> OpenAsync(MediaInput input, IPlaybackListener listener, TimeSpan start, CancellationToken cancellation)
    {
        var source = new MediaSource(input, AdaptiveBitrate, logger);
        var opened = new TaskCompletionSource<PlaybackSession>(TaskCreationOptions.RunContinuationsAsynchronously);

        // The caller is let go at once, even if the thread is stuck where nothing can interrupt it.
        var registration = cancellation.Register(() =>
        {
            opened.TrySetCanceled(cancellation);
            source.Abort();
        });
        new Thread(Open) { Name = "Clapper open", IsBackground = true }.Start();
        return opened.Task;

        void Open()
        {
            PlaybackSession session;
            try
            {
                // Past this block the outcome is ours alone to set, and a cancelled open has not touched the sinks.
                using (registration)
                {
                    source.Open();
                }

                cancellation.ThrowIfCancellationRequested();
                session = new PlaybackSession(source, _outputs, listener, start);
            }
            catch (Exception failure)
            {
                source.Dispose();
                _ = cancellation.IsCancellationRequested ? opened.TrySetCanceled(cancellation) : opened.TrySetException(PlaybackException.From(failure));
                return;
            }

            _session = session;
            session.Start();
            opened.SetResult(session);
            session.BeginReporting();
        }
    }

    /// <summary>Ends the open session, if there is one, after which the sinks are no longer used.</summary>
    public void Dispose() => _session?.Dispose();

    private static IClockedAudioSink Clocked(IAudioSink sink, bool untimed) => sink switch
    {
        IClockedAudioSink device => untimed ? new PacedSink(AudioSinks.Null(), null) : device,
        _ => new PacedSink(sink, untimed ? null : TimeProvider.System),
    };
}
