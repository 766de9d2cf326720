using Clapper.Playback.Interop;

namespace Clapper.Playback.Input;

/// <summary>Restamps packets in ticks from the item's start, and mends the jumps that broadcasts, splices and damage leave.</summary>
/// <param name="origin">The container's time at the item's start.</param>
/// <param name="mayJump">Whether the format allows jumps. In others, only one that leaves the item is taken for damage.</param>
internal sealed class Timestamps(TimeSpan origin, TimeSpan? duration, bool mayJump)
{
    private static readonly TimeSpan MaxStepBack = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan MaxStepForward = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Skew = TimeSpan.FromMilliseconds(400);

    // For each kind of track: what is added to its times, and where its next packet should come.
    private readonly TimeSpan[] _offsets = new TimeSpan[2];
    private readonly TimeSpan?[] _expected = new TimeSpan?[2];
    private TimeSpan? _resumeAt;

    /// <summary>Starts afresh after a seek.</summary>
    /// <param name="position">Where the next packet is known to lie, if its own timestamps cannot tell.</param>
    public void Reset(TimeSpan? position)
    {
        Array.Clear(_offsets);
        Array.Clear(_expected);
        _resumeAt = position;
    }

    /// <summary>What is at present added to a stream's own times.</summary>
    public TimeSpan ShiftOf(TrackKind kind) => _offsets[(int)kind] - origin;

    /// <summary>Where a stream's next packet should come; null before its first.</summary>
    public TimeSpan? EndOf(TrackKind kind) => _expected[(int)kind];

    /// <summary>Whether a packet at this time, shifted as at present, carries on from the last one.</summary>
    public bool Follows(TrackKind kind, TimeSpan time) => _expected[(int)kind] is not { } expected || !IsJump(time, expected);

    public void Restamp(Packet packet, TrackKind kind, double timeBase)
    {
        var (own, other) = ((int)kind, 1 - (int)kind);
        var pts = Av.Time(packet.Pts, timeBase) - origin;
        var dts = Av.Time(packet.Dts, timeBase) - origin;
        if ((dts ?? pts) is { } time)
        {
            if (_expected[own] is not { } expected)
            {
                _offsets[own] = _resumeAt - (pts ?? time) ?? _offsets[other];
                _resumeAt = null;
            }
            else if (IsJump(time + _offsets[own], expected))
            {
                // If the other stream has been through this jump already, the same offset keeps the two in step.
                _offsets[own] = (time + _offsets[other] - expected).Duration() < Skew ? _offsets[other] : expected - time;
            }
        }

        var length = Times.Max(Av.Time(packet.Duration, timeBase) ?? TimeSpan.Zero, TimeSpan.Zero);
        packet.Pts = (pts + _offsets[own])?.Ticks ?? Av.NoTime;
        packet.Dts = (dts + _offsets[own])?.Ticks ?? Av.NoTime;
        packet.Duration = packet.Start + length > duration + MaxStepForward && length > MaxStepForward ? 0 : length.Ticks;
        packet.Order = (dts ?? pts) + _offsets[own] ?? _expected[own] ?? TimeSpan.Zero;
        _expected[own] = packet.Order + new TimeSpan(packet.Duration);
    }

    private bool IsJump(TimeSpan time, TimeSpan expected) => time > expected
        ? time - expected > MaxStepForward && (mayJump || time > duration + MaxStepForward)
        : expected - time > (mayJump ? MaxStepBack : MaxStepForward);
}
