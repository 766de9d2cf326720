namespace Clapper.Cli;

/// <summary>One test of a test file, as docs/tools.md describes it. Making it checks all that can be checked without running it.</summary>
internal sealed class TestCase
{
    private static readonly string[] s_setting = ["name", "properties", "store", "http", "expect"];
    private static readonly string[] s_anyResult = ["error", "requests", "store", "log"];
    private static readonly string[] s_parseResult = ["matches", "items"];
    private static readonly string[] s_extractResult = [.. s_parseResult, "type", "uri", "text", "size", "title", "tags", "markers", "headers", "audio_uri", "suburi", "expires"];
    private static readonly string[] s_reactResult = ["actions", "player", "queue"];

    /// <exception cref="FindingException">It is malformed.</exception>
    public TestCase(Fields fields)
    {
        Fields = fields.Only([.. s_setting, "uri", "data", "base64", "file", "events", "until"]);
        Name = fields.Need<string>("name");
        Data = fields.Content("data");
        Replies = fields.Maps("http").ConvertAll(CannedReply.Read);
        Events = fields.Has("events") ? TestEvent.ReadAll(fields) : null;
        Uri = fields.Get<string>("uri") ?? (fields.Get<string>("file") is { } file ? FileUri.FromPath(Path.Combine(Path.GetDirectoryName(fields.File)!, file)) : null);
        if ((Events is null) == (Uri is null && Data is null) || (Events is null && fields.Has("until")))
        {
            throw fields.Error("", $"it is not clear what '{Name}' tests", "give a 'uri' to extract, 'data' or a 'file' to parse, or 'events' with an optional 'until'");
        }

        Expected = fields.Map("expect")?.Only([.. Events is not null ? s_reactResult : Data is not null ? s_parseResult : s_extractResult, .. s_anyResult]);
    }

    public Fields Fields { get; }

    public string Name { get; }

    public string? Uri { get; }

    /// <summary>Null unless it tests a parse.</summary>
    public byte[]? Data { get; }

    /// <summary>Null unless it tests a Reactable.</summary>
    public List<TestEvent>? Events { get; }

    public List<CannedReply> Replies { get; }

    public Fields? Expected { get; }
}
