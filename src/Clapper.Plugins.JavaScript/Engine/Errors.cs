using System.Text.RegularExpressions;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Clapper.Plugins.JavaScript;

/// <summary>Turns the host's refusals into JavaScript errors, and JavaScript's into the host's.</summary>
internal sealed partial class Errors(Engine engine, ModuleSource source)
{
    private const string AbortName = "AbortError";

    // Taken before any script can replace it.
    private readonly JsValue _rangeError = engine.Global.Get("RangeError");

    public static bool IsAbort(JsValue reason) => reason is ObjectInstance error && error.Get("name") == AbortName;

    /// <summary>The script's own frames in a stack as Jint prints it. Those of our built-ins have no path.</summary>
    public static IEnumerable<ScriptFrame> FramesOf(string? stack) => FramePattern().Matches(stack ?? "").Select(frame => new ScriptFrame(
        frame.Groups["file"].Value,
        int.Parse(frame.Groups["line"].ValueSpan, null),
        frame.Groups["name"] is { Success: true, Value: not "(anonymous)" and var name } ? name : null));

    public ObjectInstance Make(string call, ApiException refusal)
    {
        var message = $"{call}: {refusal.Message}";
        var error = refusal.Kind switch
        {
            ApiErrorKind.Type => engine.Intrinsics.TypeError.Construct(message),
            ApiErrorKind.Range => engine.Construct(_rangeError, message),
            _ => engine.Intrinsics.Error.Construct(message),
        };
        if (refusal.Kind == ApiErrorKind.Cancelled)
        {
            error.Set("name", AbortName);
        }

        return error;
    }

    /// <summary>Runs a call from the script to the host, so that a refusal is an ordinary error which names the call.</summary>
    public JsValue Guard(string call, Func<JsValue> body)
    {
        try
        {
            return body();
        }
        catch (Exception error) when (error is ApiException or ArgumentException or IOException or UnauthorizedAccessException or OperationCanceledException)
        {
            throw new JavaScriptException(Make(call, ApiException.From(error)));
        }
    }

    public ScriptException Explain(Exception error) => error switch
    {
        ScriptException script => script,
        JavaScriptException thrown => Explain(thrown.Error, thrown.JavaScriptStackTrace),
        _ => new(
            error switch
            {
                RegexMatchTimeoutException timeout => $"a regular expression timed out: it did not finish within the time limit of {Sizes.Format(timeout.MatchTimeout)}",
                OutOfMemoryException => source.Limits.MemoryExceeded,
                InsufficientExecutionStackException or RecursionDepthOverflowException => "stack overflow: its recursion went too deep",
                _ => error.Message,
            },
            FramesOf(JintException.TryGetJavaScriptCallStack(error, out var stack) ? stack : null)),
    };

    /// <param name="thrownAt">The stack, for a thrown value that has none of its own.</param>
    public ScriptException Explain(JsValue thrown, string? thrownAt = null)
    {
        try
        {
            var stack = thrown is ObjectInstance error && error.Get("stack") is JsString text ? text.ToString() : thrownAt;
            var message = thrown is not ObjectInstance ? thrown.ToString()
                : thrown.Get("message") is not JsString said ? new Jint.Native.Json.JsonSerializer(engine).Serialize(thrown).ToString()
                : thrown.Get("name") is JsString name ? $"{name}: {said}"
                : said.ToString();
            return new(message, FramesOf(stack));
        }
        catch (JavaScriptException)
        {
            return new("it threw a value that cannot be shown", FramesOf(thrownAt));
        }
    }

    [GeneratedRegex(@"^ +at (?:(?<name>[^/\n]*) \()?(?<file>/.*):(?<line>\d{1,9}):\d+\)?$", RegexOptions.Multiline)]
    private static partial Regex FramePattern();
}
