namespace Clapper.Plugins.JavaScript;

/// <summary>On whose behalf code is running. Instances share one set of globals, so <c>fetch</c> and the timers go by this.</summary>
/// <param name="Instance">Who is to blame for an error that nothing catches.</param>
/// <param name="Context">Owns the timers and requests that the code starts.</param>
/// <param name="Cancellation">Of the extraction or parse, which ends its requests too.</param>
internal sealed record Scope(int Instance, IEnhancerContext Context, CancellationToken Cancellation = default)
{
    public bool IsJob { get; init; }
}
