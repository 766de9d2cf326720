namespace Clapper.Playback;

/// <summary>The stock video sinks that need no display.</summary>
public static class VideoSinks
{
    /// <summary>Discards the pictures, which are still decoded.</summary>
    public static IVideoSink Null() => new NullVideoSink();

    private sealed class NullVideoSink : IVideoSink
    {
        public void Present(VideoFrame frame)
        {
        }

        public void Clear()
        {
        }

        public void Dispose()
        {
        }
    }
}
