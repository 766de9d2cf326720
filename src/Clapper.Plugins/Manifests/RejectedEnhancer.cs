namespace Clapper.Plugins;

public enum EnhancerStatus
{
    /// <summary>Nothing is known to be wrong. Its code may not have been loaded yet.</summary>
    Ok,

    /// <summary>Its manifest is invalid, or its code is missing or failed to load.</summary>
    Broken,

    /// <summary>It is written in C or Lua.</summary>
    Unsupported,

    /// <summary>Another manifest with the same module comes earlier in the search.</summary>
    Shadowed,
}

/// <summary>A manifest that was found and is not in use.</summary>
public sealed class RejectedEnhancer
{
    internal RejectedEnhancer(string manifestPath, EnhancerStatus status, string reason, Manifest? manifest, string? module = null)
    {
        ManifestPath = manifestPath;
        Status = status;
        Reason = reason;
        Manifest = manifest;
        ModuleName = manifest?.Module ?? (string.IsNullOrEmpty(module) ? Path.GetFileNameWithoutExtension(manifestPath) : module);
    }

    public string ManifestPath { get; }

    /// <summary>The manifest's file name, when the file gives no module.</summary>
    public string ModuleName { get; }

    public EnhancerStatus Status { get; }

    /// <summary>One line with the file, the line number where there is one, and the cause.</summary>
    public string Reason { get; }

    internal Manifest? Manifest { get; }
}
