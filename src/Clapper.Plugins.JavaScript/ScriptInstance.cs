using Jint;
using Jint.Native;
using Jint.Native.Object;

namespace Clapper.Plugins.JavaScript;

/// <param name="moduleContext">
/// Owns what an extraction or a parse starts through the globals. Such a call may share a promise with a later one,
/// by way of the module's variables, so its timers and requests must outlast its instance.
/// </param>
internal sealed class ScriptInstance(
    Interpreter interpreter, Values values, Builtins builtins, ScriptClass type, ObjectInstance target, Scope scope, IEnhancerContext moduleContext) : IEnhancerInstance
{
    public void SetProperty(string name, object? value) => interpreter.Turn(scope, () =>
    {
        type.SetProperty(target, name, value);
        return 0;
    });

    public async Task<object?> CallAsync(string method, List<object?> arguments, CancellationToken cancellation)
    {
        var name = ScriptClass.NameOf(method);
        if (method is not (EnhancerDescription.Extract or EnhancerDescription.Parse))
        {
            return await interpreter.RunAsync(
                scope, () => Call(name, arguments.Select(values.ToScript)), result => method == EnhancerDescription.SaveState ? values.ToPlain(result) : null).ConfigureAwait(true);
        }

        var job = new Scope(scope.Instance, moduleContext, cancellation) { IsJob = true };
        var loop = SynchronizationContext.Current!;

        // A loop that never awaits must see the cancellation too, so the signal asks the token itself.
        var signal = interpreter.Turn(job, () => builtins.Require("abort").Get("fromHost").Call(interpreter.Function("", _ => cancellation.IsCancellationRequested)));
        using var registration = cancellation.Register(() => loop.Post(_ => interpreter.Background(job, () => signal.Get("aborted")), null));
        return await interpreter.RunAsync<object?>(job, () => Call(name, arguments.Select(values.ToScript).Append(signal)), _ => null).ConfigureAwait(true);
    }

    public ValueTask DisposeAsync() => new(interpreter.RunAsync(scope, () => target.Get("dispose").IsCallable() ? Call("dispose", []) : JsValue.Undefined, _ => 0));

    private JsValue Call(string name, IEnumerable<JsValue> arguments) => interpreter.Engine.Call(target.Get(name), target, [.. arguments]);
}
