namespace Clapper.Plugins;

internal static class Attempts
{
    /// <summary>Tries enhancers in turn until one gives a result. Failures before a success are logged, since no error will name them.</summary>
    /// <param name="attempt">Gives null for an enhancer that is to be skipped.</param>
    public static async Task<(T? Result, List<EnhancerException> Failures)> FirstAsync<T>(
        IEnumerable<EnhancerProxy> proxies, Func<EnhancerProxy, Task<T?>> attempt, Reporter reporter)
        where T : class
    {
        List<EnhancerException> failures = [];
        foreach (var proxy in proxies)
        {
            try
            {
                if (await attempt(proxy).ConfigureAwait(false) is { } result)
                {
                    failures.ForEach(failure => reporter.Warn($"{failure.Message}; {proxy.ModuleName} was used instead"));
                    return (result, failures);
                }
            }
            catch (EnhancerException error)
            {
                failures.Add(error);
            }
        }

        return (null, failures);
    }
}
