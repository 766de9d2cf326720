using System.Diagnostics;

namespace Clapper.Playback.Pipeline;

/// <summary>A thread that plays one kind of stream to a sink.</summary>
internal abstract class Lane(TrackKind kind, Transport transport, PacketBuffer packets)
    : Worker(kind == TrackKind.Audio ? "Clapper audio" : "Clapper video", transport, transport.SignalOf(kind))
{
    // A fast connection answers within this, and is not worth a word to the user.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(200);

    private long? _starvingSince;

    protected int Serial { get; set; } = -1;

    protected PacketBuffer Packets => packets;

    protected bool HasFinished { get; set; }

    public sealed override void Dispose()
    {
        try
        {
            ReleaseSink();
        }
        finally
        {
            // Before the decoder goes, which takes a while that the next item should not have to wait for.
            Transport.Leave(kind);
            Free();
        }
    }

    protected abstract void ReleaseSink();

    protected abstract void Free();

    /// <summary>Waits for packets with nothing left to play. If that lasts, playback is held until there are plenty.</summary>
    /// <returns>How long to sleep.</returns>
    protected TimeSpan Starve()
    {
        if (!packets.MayRunDry)
        {
            return UntilWoken;
        }

        var left = Grace - Stopwatch.GetElapsedTime(_starvingSince ??= Stopwatch.GetTimestamp());
        if (left > TimeSpan.Zero)
        {
            return left;
        }

        packets.BeginBuffering(Serial);
        return UntilWoken;
    }

    protected void StopStarving() => _starvingSince = null;

    protected void Ready()
    {
        StopStarving();
        Transport.Ready(kind, Serial);
    }

    /// <inheritdoc cref="Transport.Finished"/>
    protected TimeSpan Finish(TimeSpan? end)
    {
        HasFinished = true;
        Transport.Finished(kind, Serial, end);
        return UntilWoken;
    }
}
