using System.Buffers.Binary;
using System.Globalization;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Input;

/// <summary>
/// Finds where the sound of an MP4 file really ends. FFmpeg drops an encoder's delay but plays its padding, and knows the
/// length only from the edit list, which is rounded to the millisecond.
/// </summary>
internal static class Mp4Sound
{
    private const int MaxBoxes = 64;

    // Padding is a frame or two. A length that is further from the container's has been misread.
    private static readonly TimeSpan MaxPadding = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan EditRounding = TimeSpan.FromMilliseconds(2);

    /// <param name="data">The container's bytes, whose position is kept.</param>
    /// <returns>Null unless it is known to the sample.</returns>
    public static TimeSpan? FindLength(Container container, ContainerStream sound, PeekableStream data)
    {
        if (!container.FormatName.StartsWith("mov,", StringComparison.Ordinal) || container.Duration is not { } stated || sound.SampleRate <= 0)
        {
            return null;
        }

        // iTunes writes four hexadecimal numbers: nothing, the delay, the padding and the samples between them.
        if (container.Metadata.Find(entry => entry.Key == "iTunSMPB").Value?.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, _, var text, ..]
            && uint.TryParse(text, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var samples)
            && Times.OfSamples(samples, sound.SampleRate) is var tagged && (stated - tagged).Duration() < MaxPadding)
        {
            return tagged;
        }

        var position = data.Position;
        try
        {
            // Where the edit list cuts off more than its rounding explains, it is what says where the padding begins.
            return !data.CanSeek || ReadTrackLength(data) is not { } length ? null
                : (stated - length).Duration() < EditRounding ? length
                : length > stated && length - stated < MaxPadding ? stated
                : null;
        }
        catch (Exception failure) when (failure is IOException or NotSupportedException)
        {
            return null;
        }
        finally
        {
            if (data.CanSeek)
            {
                data.Position = position;
            }
        }
    }

    /// <summary>The first track's length, less the delay that its edit list skips.</summary>
    private static TimeSpan? ReadTrackLength(PeekableStream data)
    {
        if (Find(data, (0, data.Length), "moov", "trak") is not { } track
            || Find(data, track, "mdia", "mdhd") is not { } header || Find(data, track, "edts", "elst") is not { } edits)
        {
            return null;
        }

        // Version 1 of either box has times of eight bytes where version 0 has four.
        var width = Number(data, header.Start, 1) == 1 ? 8 : 4;
        var scale = Number(data, header.Start + 4 + (2 * width), 4);
        var length = Number(data, header.Start + 8 + (2 * width), width);
        width = Number(data, edits.Start, 1) == 1 ? 8 : 4;
        var delay = Number(data, edits.Start + 8 + width, width);
        return Number(data, edits.Start + 4, 4) == 1 && scale > 0 && delay >= 0 && length > delay ? Av.Time(length - delay, 1.0 / scale) : null;
    }

    private static (long Start, long End)? Find(PeekableStream data, (long Start, long End) within, params ReadOnlySpan<string> path)
    {
        if (path.IsEmpty)
        {
            return within;
        }

        var wanted = BinaryPrimitives.ReadUInt32BigEndian(System.Text.Encoding.ASCII.GetBytes(path[0]));
        var at = within.Start;
        for (var i = 0; i < MaxBoxes && at + 8 <= within.End; i++)
        {
            var (size, header) = Number(data, at, 4) is var small and not 1 ? (small, 8) : (Number(data, at + 8, 8), 16);
            if (size < header || size > within.End - at)
            {
                break;
            }

            if (Number(data, at + 4, 4) == wanted)
            {
                return Find(data, (at + header, at + size), path[1..]);
            }

            at += size;
        }

        return null;
    }

    private static long Number(PeekableStream data, long position, int width)
    {
        Span<byte> bytes = stackalloc byte[8];
        data.Position = position;
        data.ReadExactly(bytes[^width..]);
        return BinaryPrimitives.ReadInt64BigEndian(bytes);
    }
}
