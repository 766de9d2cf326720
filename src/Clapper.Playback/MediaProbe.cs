using Clapper.Playback.Input;
using Microsoft.Extensions.Logging;

namespace Clapper.Playback;

/// <summary>Describes media without playing it. It needs no engine and no sink, and any number may run at once.</summary>
internal static class MediaProbe
{
    /// <param name="input">Its data is disposed, whatever the outcome.</param>
    /// <param name="cancellation">Ends the wait at once, and so serves as a time limit.</param>
    /// <exception cref="PlaybackException">It is not media. A missing decoder is no failure, and shows in the stream's description.</exception>
    public static Task<MediaInfo> RunAsync(MediaInput input, OpenOptions options, bool preferId3v1, ILogger logger, CancellationToken cancellation)
    {
        var settings = new Settings { PreferId3v1 = preferId3v1 };
        var source = IMediaSource.For(input, options, () => settings, new(null, logger));
        return BlockingWork.RunAsync(Describe, source.Abort, cancellation);

        MediaInfo Describe()
        {
            using (source)
            {
                source.Open(toPlay: false);
                return source.Info;
            }
        }
    }
}
