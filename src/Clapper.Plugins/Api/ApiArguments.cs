namespace Clapper.Plugins;

/// <summary>A script's arguments to one call, as plain values.</summary>
internal readonly record struct ApiArguments(IReadOnlyList<object?> Positional, IReadOnlyDictionary<string, object?>? Named = null)
{
    /// <summary>Passed to a method that takes a token, which scripts do not see as a parameter.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether error messages spell names as JavaScript does, and not as Python does.</summary>
    public bool CamelCase { get; init; }

    public string Spell(string name) => CamelCase ? Names.Camel(name) : Names.Snake(name);
}
