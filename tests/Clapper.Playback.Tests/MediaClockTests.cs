using Clapper.Playback.Pipeline;

namespace Clapper.Playback.Tests;

public sealed class MediaClockTests
{
    private readonly ManualTime _time = new();
    private readonly MediaClock _clock;

    public MediaClockTests()
    {
        _clock = new(_time);
        _clock.Follow(Seconds(10), rate: 2, limit: Seconds(14));
    }

    [Fact]
    public void It_runs_at_its_rate_and_stops_where_the_sound_runs_out()
    {
        _time.Advance(1);
        Assert.Equal((Seconds(12), Seconds(0.5), null), (_clock.Now, _clock.Until(Seconds(13)), _clock.Until(Seconds(15))));

        _time.Advance(60);
        Assert.Equal(Seconds(14), _clock.Now);
    }

    [Fact]
    public void A_reading_that_is_a_little_behind_is_waited_for()
    {
        _time.Advance(1);

        _clock.Follow(Seconds(11.75), rate: 2, limit: Seconds(14));

        Assert.Equal(Seconds(12), _clock.Now);
        _time.Advance(0.5);
        Assert.Equal(Seconds(12.75), _clock.Now);
    }

    [Fact]
    public void Jitter_is_smoothed_but_a_lasting_difference_is_made_up()
    {
        _clock.Follow(Seconds(10.02), rate: 2, limit: Seconds(14));
        Assert.InRange(_clock.Now, Seconds(10), Seconds(10.005));

        for (var i = 0; i < 30; i++)
        {
            _clock.Follow(Seconds(10.02), rate: 2, limit: Seconds(14));
        }

        Assert.Equal(10.02, _clock.Now.TotalSeconds, 0.001);
    }

    private static TimeSpan Seconds(double seconds) => TimeSpan.FromSeconds(seconds);
}
