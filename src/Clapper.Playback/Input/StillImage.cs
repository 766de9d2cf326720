using Clapper.Playback.Interop;
using Microsoft.Extensions.Logging.Abstractions;

namespace Clapper.Playback.Input;

/// <summary>Decodes cover art.</summary>
internal static class StillImage
{
    private const string Formats = "jpeg_pipe,png_pipe,webp_pipe,bmp_pipe,tiff_pipe,gif_pipe,gif,apng,mjpeg";

    /// <returns>Null if it is not a picture that FFmpeg knows. The caller disposes it.</returns>
    /// <exception cref="PlaybackException">Its decoder does not start.</exception>
    public static Picture? Decode(ReadOnlyMemory<byte> image)
    {
        if (FFmpegLibrary.Problem is not null)
        {
            return null;
        }

        var resources = new Resources(MediaInput.FromBytes("data:,", image.ToArray()), new(null, NullLogger.Instance));
        using var container = new Container(resources);
        using var packet = new Packet();
        if (container.Open("cover", resources.OpenMedia().Data, null, "", new Dictionary<string, string> { ["format_whitelist"] = Formats }) is not null
            || container.GetStreams() is not [{ IsVideo: true, HasDecoder: true } stream, ..] || !container.Read(packet, out _))
        {
            return null;
        }

        using var decoder = new Decoder(new(stream, TrackKind.Video, 0), hardware: false);
        decoder.Send(packet);
        decoder.Drain();
        var picture = new Picture();
        if (decoder.Receive(picture.Frame) == DecodeResult.Frame)
        {
            return picture;
        }

        picture.Dispose();
        return null;
    }
}
