namespace Clapper;

[Flags]
public enum EnhancerParamFlags
{
    None = 0,

    /// <summary>The user sets it, and every application sees the stored value.</summary>
    Global = 1 << 17,

    /// <summary>An application sets it for one player. It wins over a global value.</summary>
    Local = 1 << 18,

    /// <summary>A hint to settings screens that the text is a file's path.</summary>
    FilePath = 1 << 19,

    /// <summary>A hint to settings screens that the text is a folder's path.</summary>
    DirPath = 1 << 20,

    /// <summary>Its value is never printed or logged.</summary>
    Secret = 1 << 21,
}

/// <summary>
/// Lets users or applications set a property of type bool, int, uint, double, string or an enum. Its default is
/// its value in a new instance, and its name is in lower case with dashes: <c>MaxHeight</c> is <c>max-height</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class EnhancerPropertyAttribute(EnhancerParamFlags flags = EnhancerParamFlags.Global | EnhancerParamFlags.Local) : Attribute
{
    public EnhancerParamFlags Flags { get; } = flags;

    /// <summary>A label for settings screens.</summary>
    public string? Nick { get; set; }

    /// <summary>A sentence of help for settings screens.</summary>
    public string? Blurb { get; set; }

    public double Minimum { get; set; } = double.NegativeInfinity;

    public double Maximum { get; set; } = double.PositiveInfinity;
}
