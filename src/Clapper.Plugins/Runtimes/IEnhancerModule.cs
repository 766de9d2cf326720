namespace Clapper.Plugins;

/// <summary>
/// One version of one enhancer's code inside an engine. It is used and disposed on the module's thread. Values are
/// <see cref="PlainValues"/>, and a script's failure is a <see cref="ScriptException"/>.
/// </summary>
internal interface IEnhancerModule : IDisposable
{
    /// <summary>Whether instances live on the module's thread too, not each on its own.</summary>
    bool SingleThreaded { get; }

    /// <summary>Runs the top level of the code, and finds the enhancer's class.</summary>
    /// <returns>The map that <see cref="EnhancerDescription"/> reads.</returns>
    Task<Dictionary<string, object?>> LoadAsync();

    /// <summary>Called on the thread that the instance will live on.</summary>
    IEnhancerInstance Create(int id, IEnhancerContext context);

    /// <summary>Finds the script's part in an exception that came out of its code. Called on any thread.</summary>
    ScriptException Explain(Exception error);

    /// <summary>Stops whatever code is running, if the engine can. Called on any thread; only disposal follows.</summary>
    void Abort();
}

/// <summary>An object of the enhancer's class. It is used and disposed on the thread that made it.</summary>
internal interface IEnhancerInstance : IAsyncDisposable
{
    void SetProperty(string name, object? value);

    /// <param name="method">One of <see cref="ApiCatalog.Callbacks"/>.</param>
    Task<object?> CallAsync(string method, List<object?> arguments, CancellationToken cancellation);
}

/// <summary>What running code can tell its supervisor, from any thread.</summary>
internal interface IModuleHost
{
    /// <summary>The services for code that runs outside any instance.</summary>
    IEnhancerContext Context { get; }

    /// <summary>Notes that a file is part of the code. Call it before reading the file, even one that is missing.</summary>
    void Track(string path);

    /// <summary>A line that the script printed.</summary>
    void Print(string line);

    /// <summary>An error that belongs to no call, such as one in a forgotten promise.</summary>
    /// <param name="instance">Zero for the module itself.</param>
    void Uncaught(int instance, ScriptException error);

    /// <summary>The code can run no more.</summary>
    void Died(ScriptException cause);
}
