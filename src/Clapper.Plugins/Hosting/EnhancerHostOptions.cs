using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Clapper.Plugins;

public enum EnhancerIsolation
{
    /// <summary>As the manifest's <c>X-Isolation</c> says, or else as its language does.</summary>
    Default,
    Process,

    /// <summary>In the application's process, where a script's mistakes can end it. CPython is never run so.</summary>
    None,
}

/// <summary>Where an <see cref="EnhancerHost"/> looks and what it allows. Do not change it once the host is made.</summary>
public sealed class EnhancerHostOptions
{
    /// <param name="environment">Reads the variables that the default paths come from; the process's own by default.</param>
    public EnhancerHostOptions(Func<string, string?>? environment = null)
    {
        Environment = environment ?? System.Environment.GetEnvironmentVariable;
        ConfigFolder = BaseFolder("XDG_CONFIG_HOME", ".config");
        DataFolder = Path.Join(BaseFolder("XDG_DATA_HOME", ".local/share"), "clapper-net");
        CacheFolder = Environment("CLAPPER_DISABLE_CACHE") is ['1', ..] ? null : Path.Join(BaseFolder("XDG_CACHE_HOME", ".cache"), "clapper-net");
        SettingsPath = Path.Join(ConfigFolder, "clapper-0.0", "enhancers", "keyfile");
        SearchPaths =
        [
            .. Folders("CLAPPER_ENHANCERS_EXTRA_PATH"),
            .. Folders("CLAPPER_ENHANCERS_PATH") is { Length: > 0 } replaced
                ? replaced
                : [UserFolder, StockFolder],
        ];
    }

    /// <summary>The languages on offer. An application adds those that it references.</summary>
    public IList<EnhancerRuntime> Runtimes { get; } = [new AssemblyRuntime()];

    /// <summary>Each is searched with its immediate subfolders, and the first manifest of a module wins.</summary>
    public IList<string> SearchPaths { get; }

    /// <summary>The key file of global properties.</summary>
    public string SettingsPath { get; set; }

    /// <summary>Where enhancers' stored values are kept.</summary>
    public string DataFolder { get; set; }

    /// <summary>Null turns every cache off.</summary>
    public string? CacheFolder { get; set; }

    public EnhancerLimits Limits { get; set; } = new();

    /// <summary>Anything but the default overrides the manifests.</summary>
    public EnhancerIsolation Isolation { get; set; }

    /// <summary>Whether edited, added and removed enhancers take effect at once.</summary>
    public bool Watch { get; set; }

    /// <summary>What an enhancer logs or prints comes under <c>Clapper.Enhancers.</c> and its module.</summary>
    public ILoggerFactory LoggerFactory { get; set; } = NullLoggerFactory.Instance;

    /// <summary>Its enhancers are tried last, so that one which a user has added for the same input gets its turn.</summary>
    internal static string StockFolder { get; } = Path.Join(AppContext.BaseDirectory, "enhancers");

    internal Func<string, string?> Environment { get; }

    internal string ConfigFolder { get; }

    /// <summary>Holds Clapper.Worker.dll and the runtimes that it loads.</summary>
    internal string WorkerFolder { get; set; } = AppContext.BaseDirectory;

    internal string UserFolder => Path.Join(DataFolder, "enhancers");

    internal IClock Clock { get; set; } = new SystemClock();

    /// <summary>Makes what answers the host's HTTP requests in place of the network.</summary>
    internal Func<HttpMessageHandler>? MakeHttpHandler { get; set; }

    /// <summary>Variables that workers get on top of this process's own.</summary>
    internal Dictionary<string, string> WorkerEnvironment { get; } = [];

    internal string? CacheFolderOf(string module) => CacheFolder is null ? null : Path.Join(CacheFolder, "enhancers", module);

    private string[] Folders(string variable) => Environment(variable)?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];

    private string BaseFolder(string variable, string underHome) => Environment(variable) is { } folder && Path.IsPathRooted(folder)
        ? folder
        : Path.GetFullPath(Path.Join(
            Environment("HOME") is { Length: > 0 } home ? home : System.Environment.GetFolderPath(System.Environment.SpecialFolder.UserProfile),
            underHome));
}
