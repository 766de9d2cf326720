using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Writes values as JSON, each whole on a line of its own. Any thread may call it.</summary>
internal sealed class JsonLines(Stream output)
{
    private const int PieceBytes = 64 << 10;

    public static Dictionary<string, object?> Describe(Marker marker) =>
        new() { ["type"] = marker.MarkerType, ["title"] = marker.Title, ["start"] = marker.Start, ["end"] = marker.End };

    public static byte[] Encode(object? value, bool indented = false)
    {
        var buffer = new MemoryStream();
        WriteWhole(buffer, value, indented);
        return buffer.ToArray();
    }

    public void Write(object value)
    {
        lock (output)
        {
            WriteWhole(output, value, indented: false);
            output.Write("\n"u8);
            output.Flush();
        }
    }

    private static void WriteWhole(Stream stream, object? value, bool indented)
    {
        // The relaxed encoder is unsafe only inside HTML. It still escapes every control character.
        using var json = new Utf8JsonWriter(stream, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, Indented = indented, SkipValidation = true });
        Write(json, value);
    }

    public static void FlushIfFull(Utf8JsonWriter json)
    {
        if (json.BytesPending > PieceBytes)
        {
            json.Flush();
        }
    }

    public static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case string text when TryWritePlain(json, text):
                break;
            case string { Length: > PieceBytes } text:
                WriteInPieces(json, text);
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case double real when double.IsFinite(real):
                json.WriteNumberValue(real);
                break;
            case double:
                json.WriteNullValue();
                break;
            case TimeSpan time when time.Ticks % TimeSpan.TicksPerSecond == 0:
                json.WriteNumberValue(time.Ticks / TimeSpan.TicksPerSecond);
                break;
            case ItemList items:
                items.WriteTo(json);
                break;
            case byte[] bytes:
                json.WriteBase64StringValue(bytes);
                break;
            case Dictionary<string, object?> map:
                json.WriteStartObject();
                foreach (var (key, member) in map)
                {
                    json.WritePropertyName(key);
                    Write(json, member);
                }

                json.WriteEndObject();
                break;
            case IEnumerable list and not Tags:
                json.WriteStartArray();
                foreach (var element in list)
                {
                    Write(json, element);
                    FlushIfFull(json);
                }

                json.WriteEndArray();
                break;
            default:
                Write(json, Simplify(value));
                break;
        }
    }

    // The library refuses more than 166 MB at once.
    private static void WriteInPieces(Utf8JsonWriter json, ReadOnlySpan<char> text)
    {
        for (; text.Length > PieceBytes; text = text[PieceBytes..])
        {
            json.WriteStringValueSegment(text[..PieceBytes], isFinalSegment: false);
            json.Flush();
        }

        json.WriteStringValueSegment(text, isFinalSegment: true);
    }

    /// <summary>The library's search for what needs escaping is not compiled ahead of time, and is slow for the first tenths of a second.</summary>
    private static bool TryWritePlain(Utf8JsonWriter json, string text)
    {
        if (text.Length > 1000 || json.Options.Indented)
        {
            return false;
        }

        Span<byte> quoted = stackalloc byte[text.Length + 2];
        quoted[0] = quoted[^1] = (byte)'"';
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] is < ' ' or > '~' or '"' or '\\')
            {
                return false;
            }

            quoted[i + 1] = (byte)text[i];
        }

        json.WriteRawValue(quoted, skipInputValidation: true);
        return true;
    }

    private static object? Simplify(object value) => value switch
    {
        MediaItem item => new Dictionary<string, object?>
        {
            ["id"] = item.Id,
            ["uri"] = item.Uri,
            ["redirect_uri"] = item.RedirectUri,
            ["title"] = item.Title,
            ["duration"] = item.Duration == TimeSpan.Zero ? null : item.Duration,
        },
        Marker marker => Describe(marker),
        TagImage image => image.Uri ?? (object)new Dictionary<string, object?> { ["media_type"] = image.MediaType, ["size"] = image.Data.Length },
        Message message => new Dictionary<string, object?> { ["name"] = message.Name, ["source"] = message.Source, ["fields"] = message.Fields },
        _ => PlainValues.From(value),
    };
}
