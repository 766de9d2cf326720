using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace Clapper.Plugins.JavaScript;

/// <summary>What our built-ins need of .NET, as js/host.d.ts declares it. Scripts cannot reach it themselves.</summary>
internal static class HostFunctions
{
    public static JsValue Make(Interpreter interpreter, Values values, ModuleFiles files, IModuleHost host)
    {
        var functions = interpreter.NewObject();
        Add("context", _ => interpreter.Scope.Context);
        Add("api", _ => ApiCatalog.Describe());
        Add("print", given => Do(() => host.Print((string)given[0]!)));
        Add("now", _ => System.Diagnostics.Stopwatch.GetElapsedTime(0).TotalMilliseconds);
        Add("getenv", given => Environment.GetEnvironmentVariable((string)given[0]!));
        Add("encode", given => Encoding.UTF8.GetBytes((string)given[0]!));
        Add("encodingName", given => TextEncodings.Find((string)given[0]!)?.WebName);
        Add("toAscii", given => new IdnMapping().GetAscii((string)given[0]!));
        Add("random", given => RandomNumberGenerator.GetBytes((int)(long)given[0]!));
        Add("digest", given => Digest((string)given[0]!, (byte[])given[1]!, (byte[]?)given[2]));
        Add("isOwnFile", given => files.IsOwn(Path.GetFullPath((string)given[0]!)));
        Add("exists", given => Path.Exists((string)given[0]!));
        Add("readFile", given => File.ReadAllBytes((string)given[0]!));
        Add("getBlocking", given => interpreter.Scope.Context.Http.GetAsync((string)given[0]!, cancellation: interpreter.Scope.Cancellation).GetAwaiter().GetResult());
        functions.Set("decoder", interpreter.Function("decoder", given => Decoder(interpreter, values, given[0].AsString(), given[1].AsBoolean())));
        functions.Set("request", interpreter.Function("request", given => Request(interpreter, values, given)));
        return functions;

        void Add(string name, Func<IReadOnlyList<object?>, object?> body) => functions.Set(
            name, interpreter.Function(name, given => interpreter.Errors.Guard(name, () => values.ToScript(body(values.ToArguments(given).Positional)))));
    }

    private static object? Do(Action action)
    {
        action();
        return null;
    }

    private static byte[] Digest(string algorithm, byte[] data, byte[]? key) =>
        key is null ? CryptographicOperations.HashData(new(algorithm), data) : CryptographicOperations.HmacData(new(algorithm), key, data);

    /// <summary>A function that decodes one piece of a stream after another, and gives null for bytes that it must refuse.</summary>
    private static Jint.Runtime.Interop.ClrFunction Decoder(Interpreter interpreter, Values values, string encoding, bool fatal)
    {
        var decoder = TextEncodings.Find(encoding)!.GetDecoder();
        decoder.Fallback = fatal ? DecoderFallback.ExceptionFallback : new DecoderReplacementFallback("\uFFFD");
        return interpreter.Function("decode", given =>
        {
            var (bytes, flush) = ((byte[])values.ToPlain(given[0])!, given[1].AsBoolean());
            try
            {
                var text = new char[decoder.GetCharCount(bytes, flush)];
                return new string(text, 0, decoder.GetChars(bytes, text, flush));
            }
            catch (DecoderFallbackException)
            {
                decoder.Reset();
                return JsValue.Null;
            }
        });
    }

    /// <summary>The promise of a reply, and a function that cancels the request.</summary>
    private static JsValue Request(Interpreter interpreter, Values values, JsValue[] given) => interpreter.Errors.Guard("fetch", () =>
    {
        var cancellation = new CancellationTokenSource();
        var link = interpreter.Scope.Cancellation.Register(cancellation.Cancel);
        var request = ApiCatalog.Find(typeof(IEnhancerHttp))!.Member("request")
            .InvokeAsync(interpreter.Scope.Context.Http, values.ToArguments(given) with { Cancellation = cancellation.Token });
        _ = request.ContinueWith(_ => link.Unregister(), TaskScheduler.Default);
        return new JsArray(
            interpreter.Engine,
            [interpreter.Promise("fetch", request, values.ToScript), interpreter.Function("cancel", _ => values.ToScript(Do(cancellation.Cancel)))]);
    });
}
