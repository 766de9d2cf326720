using System.Text;
using System.Text.Json;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Reads JSON as people write it, with comments and trailing commas, into plain values that know their lines.</summary>
internal sealed class JsonFile
{
    private const long MaxBytes = 256 << 20;

    private readonly Dictionary<object, Dictionary<string, int>> _lines = new(ReferenceEqualityComparer.Instance);
    private readonly byte[] _content;
    private readonly Func<string, string> _expand;
    private int _counted;
    private int _line = 1;

    /// <param name="expand">Is applied to each text value.</param>
    /// <exception cref="FindingException">It is no JSON object.</exception>
    public JsonFile(string path, Func<string, string> expand)
    {
        (Path, _expand) = (path, expand);
        _content = new FileInfo(Links.Resolve(path)).Length switch
        {
            0 => throw Error(1, "the file is empty", "write a JSON object"),
            > MaxBytes => throw Error(1, $"the file is past the limit of {Sizes.Format(MaxBytes)}", "move large data to files of their own"),
            _ => Encoding.UTF8.GetBytes(TextDetection.Decode(File.ReadAllBytes(path)).Replace("\r\n", "\n").Replace('\r', '\n')),
        };
        try
        {
            var json = new Utf8JsonReader(_content, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            json.Read();
            Root = Read(ref json) is Dictionary<string, object?> map && !json.Read() ? new(this, map) : throw Error(1, "the file is not a JSON object", "put its content in { and }");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Error((int)((error as JsonException)?.LineNumber + 1 ?? _line), $"it is not valid JSON: {error.Message.Split(" LineNumber:")[0].TrimEnd('.')}", "correct the syntax");
        }
    }

    public string Path { get; }

    public Fields Root { get; }

    /// <summary>That of the key or, if it is absent, of the map's opening brace.</summary>
    public int LineOf(Dictionary<string, object?> map, string key) => _lines[map].GetValueOrDefault(key, _lines[map][""]);

    public FindingException Error(int line, string message, string remedy) => new(new(Path, line, message, remedy));

    private int LineAt(long offset)
    {
        _line += _content.AsSpan(_counted..(int)offset).Count((byte)'\n');
        _counted = (int)offset;
        return _line;
    }

    private object? Read(ref Utf8JsonReader json)
    {
        switch (json.TokenType)
        {
            case JsonTokenType.StartObject:
                Dictionary<string, object?> map = [];
                var lines = _lines[map] = new() { [""] = LineAt(json.TokenStartIndex) };
                while (json.Read() && json.TokenType != JsonTokenType.EndObject)
                {
                    var key = json.GetString()!;
                    lines[key] = LineAt(json.TokenStartIndex);
                    json.Read();
                    _ = map.TryAdd(key, Read(ref json)) ? 0 : throw Error(lines[key], $"'{key}' is given twice", "remove one");
                }

                return map;
            case JsonTokenType.StartArray:
                List<object?> list = [];
                while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                {
                    list.Add(Read(ref json));
                }

                return list;
            case JsonTokenType.Number:
                return json.TryGetInt64(out var whole) ? whole : json.GetDouble() is var real && double.IsFinite(real) ? (object)real
                    : throw Error(LineAt(json.TokenStartIndex), "the number is too large", "use a smaller one");
            case JsonTokenType.String:
                return _expand(json.GetString()!);
            default:
                return json.TokenType == JsonTokenType.Null ? null : json.GetBoolean();
        }
    }
}
