using System.Text.Json.Nodes;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Runs single tests, each on a bench of its own, so that none finds what another has left.</summary>
/// <param name="records">Whether requests that the test file does not answer go to the network, and are recorded.</param>
internal sealed class TestRunner(EnhancerLimits limits, string cache, bool records)
{
    private const int LogLinesShown = 20;

    /// <summary>Sets global properties as a user would, and local ones as an application would.</summary>
    public static async Task ConfigureAsync(Fields? properties, EnhancerProxy proxy, CancellationToken cancellation)
    {
        foreach (var (name, given) in properties?.Values ?? [])
        {
            var all = await proxy.GetTargetPropertiesAsync(cancellation).ConfigureAwait(false);
            var property = all.FirstOrDefault(property => Names.Match(property.Name, name))
                ?? throw properties!.Error(name, $"there is no property '{name}'", all.Count == 0 ? "declare it" : Spelling.Suggest(name, [.. all.Select(property => property.Name)]));
            var value = properties!.Attempt(name, () => property.Check(given));
            if (property.Flags.HasFlag(EnhancerParamFlags.Local))
            {
                await proxy.SetLocallyAsync(property.Name, value, cancellation).ConfigureAwait(false);
            }
            else
            {
                (await proxy.GetSettingsAsync(cancellation).ConfigureAwait(false)).SetValue(property.Name, value);
            }
        }
    }

    /// <returns>The lines that say why it failed; none if it passed.</returns>
    public async Task<List<string>> RunAsync(TestCase test, Manifest manifest, Recordings recordings, CancellationToken cancellation)
    {
        var http = records ? new CannedHttp(test.Replies, Recordings.Fetch) : new CannedHttp([.. test.Replies, .. recordings.Of(test)]);
        var clock = new VirtualClock();
        await using var bench = new Workbench(manifest, http, test.Events is null ? new SystemClock() : clock, limits, cache);
        var store = bench.Host.Services.StoreOf(manifest.Module);
        Dictionary<string, object?> result = [];
        List<string> problems = [];
        try
        {
            ReferenceHost.Require(bench.Host.Proxies, manifest.Module);
            test.Fields.Map("store")?.Values.ToList().ForEach(stored => test.Fields.Attempt("store", () => store.Set(stored.Key, TypedValues.ToJson(stored.Value, "the value"))));
            await ExerciseAsync(test, bench, manifest.Module, clock, result, cancellation).ConfigureAwait(false);
        }
        catch (EnhancerException error)
        {
            bench.Failures.Enqueue(error);
        }
        catch (Exception error) when (error is FindingException or CommandException)
        {
            return [.. bench.Failures.Select(failure => failure.Detail), error.Message];
        }

        var fetched = http.Exchanges.Select(exchange => exchange.Reply).OfType<CannedReply>().Except(test.Replies).ToList();
        if (records && fetched.Find(reply => reply.Error is not null) is { } unreachable)
        {
            problems.Add($"{UriText.Display(unreachable.Url)} could not be recorded, so the earlier recording stays: {unreachable.Error}");
        }
        else if (records && !bench.Failures.IsEmpty && test.Expected?["error"] is null && recordings.Of(test).Count > 0)
        {
            problems.Add("the enhancer failed, so the earlier recording stays");
        }
        else if (records)
        {
            recordings.Save(test, fetched, bench.Host.Services.Reporter);
        }

        problems.AddRange(http.Exchanges.Where(exchange => exchange.Reply is null).Select(exchange => Unanswered(exchange.Request)).Distinct());
        result["requests"] = http.Exchanges.ConvertAll(exchange => Describe(exchange.Request));
        result["store"] = store.Keys().ToDictionary(key => key, key => PlainValues.From(store.Get(key)));
        result["log"] = bench.Log.ToList();
        result["error"] = bench.Failures.IsEmpty ? null : string.Join("; then ", bench.Failures.Select(failure => failure.Detail).Distinct());
        problems.AddRange(Judge(test, result));
        return problems.Count == 0 ? [] : [.. problems.Select(bench.Host.Services.Reporter.Redact), .. bench.Log.TakeLast(LogLinesShown).Select(line => $"log: {line}")];
    }

    private static async Task ExerciseAsync(TestCase test, Workbench bench, string module, VirtualClock clock, Dictionary<string, object?> result, CancellationToken cancellation)
    {
        await using var player = test.Events is null ? null : new SimulatedPlayer(bench.Host, clock);
        var proxy = (player?.Real.EnhancerProxies ?? bench.Host.Proxies.Copy()).GetProxyByModule(module)!;
        proxy.TargetCreationAllowed = true;
        await ConfigureAsync(test.Fields.Map("properties"), proxy, cancellation).ConfigureAwait(false);
        await (player is null ? JobTest.RunAsync(test, proxy, result, cancellation) : new ReactableTest(test, player, clock, proxy, cancellation).RunAsync(result)).ConfigureAwait(false);
    }

    private static string Unanswered(SentRequest request) => request.Method == HttpMethod.Connect.Method
        ? $"it made a secure connection of its own to {request.Url}, which cannot be canned; use the host's HTTP helper"
        : $"no canned reply fits {request.Method} {request.Url}; add one to 'http', or run with --record";

    private static Dictionary<string, object?> Describe(SentRequest request) => new()
    {
        ["method"] = request.Method,
        ["url"] = request.Url,
        ["headers"] = PlainValues.From(request.Headers),
        ["text"] = request.Body.Length == 0 ? null : request.Text,
        ["json"] = request.Headers.GetValueOrDefault("content-type", "").Contains("json", StringComparison.OrdinalIgnoreCase) ? JsonOrNull(request.Body) : null,
    };

    private static object? JsonOrNull(byte[] body)
    {
        try
        {
            return PlainValues.From(JsonNode.Parse(body));
        }
        catch (Exception error) when (error is System.Text.Json.JsonException or ArgumentException)
        {
            return null;
        }
    }

    private static List<string> Judge(TestCase test, Dictionary<string, object?> result)
    {
        var (error, wanted) = (result["error"] as string, test.Expected?["error"]);
        if (error is not null && wanted is null)
        {
            return [error];
        }

        // Part of an error will do, since the whole has paths and line numbers in it.
        result["error"] = wanted is string part && error?.Contains(part, StringComparison.Ordinal) == true ? part : error;
        var actual = JsonNode.Parse(JsonLines.Encode(result))!;
        try
        {
            return test.Expected is { Values.Count: > 0 } expected ? expected.Attempt("", () => Expectation.Diff(JsonNode.Parse(JsonLines.Encode(expected.Values))!, actual))
                : ["it expects nothing; copy to 'expect' what matters of this:", .. Expectation.Format(Expectation.Pruned(actual)).Split('\n')];
        }
        catch (FindingException problem)
        {
            return [problem.Message];
        }
    }
}
