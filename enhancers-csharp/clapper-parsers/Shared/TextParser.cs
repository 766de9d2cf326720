using System.Text;
using System.Text.Unicode;

namespace Clapper.Stock;

/// <summary>What every format has in common: it is text, in whichever encoding it was saved.</summary>
internal abstract class TextParser : IPlaylistable
{
    private const int HeadLength = 512;

    private (Playlist? Playlist, CancellationToken Cancellation) _call;

    public Task ParseAsync(Uri uri, ReadOnlyMemory<byte> data, Playlist playlist, CancellationToken cancellation)
    {
        _call = (playlist, cancellation);
        var text = Decode(data);

        // Editors and downloads pad the end with NULs, or end it with a Ctrl+Z.
        text = text.TrimEnd('\0', '\x1A');
        if (text.AsSpan(0, Math.Min(text.Length, HeadLength)).Count('\0') > 2)
        {
            throw new InvalidDataException("it is not text, so it is no playlist");
        }

        foreach (var item in Read(text, new Locator(this.Context, uri.AbsoluteUri)))
        {
            cancellation.ThrowIfCancellationRequested();
            playlist.Add(item);
        }

        return Task.CompletedTask;
    }

    /// <summary>The lines that are not blank, trimmed. Files that were joined have byte order marks midway.</summary>
    protected static IEnumerable<string> LinesOf(string text) => SlicesOf(text).Select(line => line.ToString());

    /// <inheritdoc cref="LinesOf"/>
    protected static IEnumerable<ReadOnlyMemory<char>> SlicesOf(string text)
    {
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            end = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var length ? start + length : text.Length;
            if (text.AsMemory(start..end).Trim().Trim("\uFEFF\0").Trim() is { Length: > 0 } trimmed)
            {
                yield return trimmed;
            }
        }
    }

    protected abstract IEnumerable<MediaItem> Read(string text, Locator locator);

    /// <summary>For a format that is read whole before its first entry is known: throws when there is no point in going on.</summary>
    protected void Gathered(int entries)
    {
        _call.Cancellation.ThrowIfCancellationRequested();
        _call.Playlist!.CheckRoom(entries);
    }

    /// <summary>The encoding that an XML declaration or <c>#EXTENC</c> names.</summary>
    private static string? DeclaredEncoding(ReadOnlySpan<byte> data)
    {
        var head = Encoding.Latin1.GetString(data[..Math.Min(data.Length, HeadLength)]).ToLowerInvariant();
        var rest = head.Split("#extenc:", 2) is [_, var extended] ? extended
            : head.Split("<?xml", 2) is [_, var declaration] && declaration.Split('>')[0].Split("encoding", 2) is [_, var named] ? named
            : "";
        return rest.Split([' ', '\t', '=', '"', '\'', '\r', '\n', '?'], StringSplitOptions.RemoveEmptyEntries).FirstOrDefault();
    }

    private string Decode(ReadOnlyMemory<byte> data)
    {
        // A file keeps its declaration when it is saved anew, so one counts only where the bytes leave room for it.
        if (!Utf8.IsValid(data.Span) && DeclaredEncoding(data.Span) is { } declared && !declared.StartsWith("utf", StringComparison.Ordinal))
        {
            try
            {
                return this.Context.DecodeText(data, declared);
            }
            catch (ArgumentException)
            {
                this.Log.Debug($"the declared encoding '{declared}' is unknown");
            }
        }

        return this.Context.DecodeText(data);
    }
}
