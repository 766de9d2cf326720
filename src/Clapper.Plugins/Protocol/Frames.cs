using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json;

namespace Clapper.Plugins;

/// <summary>What each end of a connection does with the values that cross it by reference.</summary>
internal interface IReferences
{
    /// <returns>The tag, <c>ref</c> or <c>fn</c>, and the plain value that goes with it.</returns>
    (string Tag, object? Body) Export(object value);

    object Import(string tag, object? body);
}

/// <summary>
/// Writes <see cref="PlainValues"/> as frames, and reads them back: two lengths, JSON, and then the raw bytes that
/// the JSON refers to. docs/protocol.md describes the format, which the caches use as well.
/// </summary>
internal static class Frames
{
    private const int HeaderLength = 8;

    // Each level of a map takes two of JSON's, and a message wraps its values in a few more.
    private const int JsonDepth = (PlainValues.MaxDepth * 2) + 32;

    /// <returns>The parts to write, in order. Byte arrays in the value are among them, uncopied.</returns>
    public static List<ReadOnlyMemory<byte>> Encode(object? value, IReferences? references = null)
    {
        List<ReadOnlyMemory<byte>> parts = [default];
        var attached = 0;
        var buffer = new ArrayBufferWriter<byte>(256);
        buffer.GetSpan(HeaderLength);
        buffer.Advance(HeaderLength);
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { SkipValidation = true }))
        {
            Write(json, value);
        }

        var head = System.Runtime.InteropServices.MemoryMarshal.AsMemory(buffer.WrittenMemory);
        BinaryPrimitives.WriteInt32LittleEndian(head.Span, head.Length - HeaderLength);
        BinaryPrimitives.WriteInt32LittleEndian(head.Span[4..], attached);
        parts[0] = head;
        return parts;

        void Write(Utf8JsonWriter json, object? value)
        {
            switch (value)
            {
                case null:
                    json.WriteNullValue();
                    break;
                case bool flag:
                    json.WriteBooleanValue(flag);
                    break;
                case long whole:
                    json.WriteNumberValue(whole);
                    break;
                case double real when double.IsFinite(real):
                    // With no point, Python would read 1.0 as an int.
                    var digits = real.ToString("R", CultureInfo.InvariantCulture);
                    json.WriteRawValue(digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0", skipInputValidation: true);
                    break;
                case string text:
                    json.WriteStringValue(text);
                    break;
                case List<object?> list:
                    json.WriteStartArray();
                    list.ForEach(element => Write(json, element));
                    json.WriteEndArray();
                    break;
                case Dictionary<string, object?> map:
                    // Pairs in a list, so that every JSON object is a tag and no key of a script's can pose as one.
                    WriteTagged(json, "map", map.SelectMany(pair => new[] { pair.Key, pair.Value }).ToList());
                    break;
                case double real:
                    WriteTagged(json, "float", real.ToString(CultureInfo.InvariantCulture));
                    break;
                case byte[] bytes:
                    WriteTagged(json, "bytes", new List<object?> { (long)attached, (long)bytes.Length });
                    parts.Add(bytes);
                    attached = checked(attached + bytes.Length);
                    break;
                case ScriptUri uri:
                    WriteTagged(json, "uri", uri.Text);
                    break;
                case var _ when ApiCatalog.Find(value.GetType()) is { IsRecord: true } type:
                    WriteTagged(json, "record", new List<object?> { type.Name, type.FieldsOf(value) });
                    break;
                default:
                    var (tag, body) = references?.Export(value) ?? throw new InvalidOperationException($"{PlainValues.Describe(value)} cannot be stored");
                    WriteTagged(json, tag, body);
                    break;
            }
        }

        void WriteTagged(Utf8JsonWriter json, string tag, object? body)
        {
            json.WriteStartObject();
            json.WritePropertyName(tag);
            Write(json, body);
            json.WriteEndObject();
        }
    }

    public static void Write(Stream stream, List<ReadOnlyMemory<byte>> parts)
    {
        foreach (var part in parts)
        {
            stream.Write(part.Span);
        }
    }

    /// <exception cref="EndOfStreamException">The stream ended, between frames or inside one.</exception>
    /// <exception cref="InvalidDataException">It is not a frame, or is longer than <paramref name="maxBytes"/>.</exception>
    public static object? Read(Stream stream, long maxBytes, IReferences? references = null)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        stream.ReadExactly(header);
        long textLength = BinaryPrimitives.ReadUInt32LittleEndian(header), attachedLength = BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
        if (textLength + attachedLength > Math.Min(maxBytes, Array.MaxLength))
        {
            throw new InvalidDataException($"a message of {Sizes.Format(textLength + attachedLength)} is past the limit of {Sizes.Format(maxBytes)}");
        }

        byte[] text = new byte[textLength], attached = new byte[attachedLength];
        stream.ReadExactly(text);
        stream.ReadExactly(attached);
        try
        {
            var json = new Utf8JsonReader(text, new JsonReaderOptions { MaxDepth = JsonDepth });
            json.Read();
            return ReadValue(ref json, attached, references);
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException))
        {
            throw new InvalidDataException($"a message is malformed: {error.Message}", error);
        }
    }

    private static object? ReadValue(ref Utf8JsonReader json, byte[] attached, IReferences? references)
    {
        switch (json.TokenType)
        {
            case JsonTokenType.True or JsonTokenType.False:
                return json.GetBoolean();
            case JsonTokenType.Number:
                return json.TryGetInt64(out var whole) ? whole : (object)json.GetDouble();
            case JsonTokenType.String:
                return json.GetString();
            case JsonTokenType.StartArray:
                List<object?> list = [];
                while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                {
                    list.Add(ReadValue(ref json, attached, references));
                }

                return list;
            case JsonTokenType.StartObject:
                json.Read();
                var tag = json.GetString()!;
                json.Read();
                var body = ReadValue(ref json, attached, references);
                return json.Read() && json.TokenType == JsonTokenType.EndObject
                    ? ReadTagged(tag, body, attached, references)
                    : throw new InvalidDataException($"the value tagged '{tag}' has a second key");
            default:
                return null;
        }
    }

    private static object ReadTagged(string tag, object? body, byte[] attached, IReferences? references)
    {
        switch (tag, body)
        {
            case ("map", List<object?> pairs):
                var map = new Dictionary<string, object?>(pairs.Count / 2);
                for (var i = 0; i < pairs.Count; i += 2)
                {
                    map[(string)pairs[i]!] = pairs[i + 1];
                }

                return map;
            case ("float", string text):
                return double.Parse(text, CultureInfo.InvariantCulture);
            case ("bytes", List<object?> and [long start, long length]):
                return length == attached.Length ? attached : attached.AsSpan(checked((int)start), checked((int)length)).ToArray();
            case ("uri", string text):
                return new ScriptUri(text);
            case ("record", List<object?> and [string name, Dictionary<string, object?> fields]):
                return ApiCatalog.Get(name).Construct(new([], fields));
            default:
                return references?.Import(tag, body) ?? throw new InvalidDataException($"the tag '{tag}' is unknown");
        }
    }
}
