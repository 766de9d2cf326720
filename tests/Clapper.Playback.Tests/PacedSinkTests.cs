namespace Clapper.Playback.Tests;

public sealed class PacedSinkTests : IDisposable
{
    private readonly ManualTime _time = new();
    private readonly Tape _tape = new();
    private readonly PacedSink _sink;

    public PacedSinkTests()
    {
        // Four samples a second, and two seconds of them.
        _sink = new(_tape, _time);
        _sink.Configure(new(4, 1));
        _sink.Write([1, 2, 3, 4, 5, 6, 7, 8]);
        _sink.Play();
    }

    [Fact]
    public void A_change_of_gain_reaches_the_queued_samples_and_not_those_already_heard()
    {
        _time.Advance(1);
        _sink.SetGain(10);
        _time.Advance(0.5);

        Assert.Equal(TimeSpan.FromSeconds(0.5), _sink.Queued);
        Assert.Equal([1, 2, 3, 4, 50, 60], _tape.Samples);
    }

    [Fact]
    public void Nothing_is_heard_in_a_pause_or_after_a_flush()
    {
        _time.Advance(0.5);
        _sink.Pause();
        _time.Advance(60);
        _sink.Play();
        _time.Advance(0.25);
        _sink.Flush();
        _time.Advance(60);

        Assert.Equal(TimeSpan.Zero, _sink.Queued);
        Assert.Equal([1, 2, 3], _tape.Samples);
    }

    public void Dispose()
    {
        _sink.Dispose();
        _tape.Dispose();
    }
}
