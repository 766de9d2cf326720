using Clapper.Playback.Input;

namespace Clapper.Playback.Tests;

public sealed class BandwidthMeterTests
{
    [Theory]
    [InlineData(true, 400_000_000L)]
    [InlineData(false, null)]
    public void Reads_that_hardly_wait_count_after_a_request_and_not_from_a_buffer(bool askedServer, long? estimate)
    {
        var time = new ManualTime();
        var meter = new BandwidthMeter(time);

        Take(0, askedServer);
        Take(25_000, false);
        meter.Sample();

        Assert.Equal(estimate, meter.Estimate);

        void Take(int bytes, bool asked)
        {
            var start = meter.Now;
            time.Advance(0.00025);
            meter.Record(start, bytes, asked);
        }
    }
}
