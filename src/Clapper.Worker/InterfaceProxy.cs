using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using Clapper.Plugins;

namespace Clapper.Worker;

/// <summary>Any interface of the script API, implemented by asking the player.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
internal class InterfaceProxy : DispatchProxy
{
    // The services, the player and its queue, which stay the same once they are there.
    private readonly ConcurrentDictionary<string, object> _parts = [];

    public RemoteObject Remote { get; private set; } = null!;

    public static object For(RemoteObject remote)
    {
        var proxy = (InterfaceProxy)Create(remote.Type.ClrType, typeof(InterfaceProxy));
        proxy.Remote = remote;
        return proxy;
    }

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
    {
        var (method, arguments) = (targetMethod!, args ?? []);
        switch (method.Name)
        {
            // These need nothing of the player's, and a parser may call them a million times.
            case nameof(IEnhancerContext.DecodeText):
                return TextDetection.Decode(((ReadOnlyMemory<byte>)arguments[0]!).Span, (string?)arguments[1]);
            case nameof(IEnhancerContext.ResolveEntry):
                return PlaylistEntry.Resolve((string)arguments[0]!, (string)arguments[1]!);

            // C#'s ways into a list, which scripts have under other names.
            case nameof(IEnumerable.GetEnumerator):
                return this is IQueue queue ? queue.Items.GetEnumerator() : ((IStreamList)this).Items.GetEnumerator();
            case "get_Item":
                return (this is IQueue items ? items.GetItem((int)arguments[0]!) : (object?)((IStreamList)this).GetStream((int)arguments[0]!))
                    ?? throw new ArgumentOutOfRangeException(null, "there is no item at that index");

            case ['g', 'e', 't', '_', .. var property]:
                var value = _parts.GetValueOrDefault(property) ?? Remote.Get(property, method.ReturnType);
                return value is InterfaceProxy ? _parts[property] = value : value;
            case ['s', 'e', 't', '_', .. var property]:
                Remote.Set(arguments[0], property);
                return null;
            default:
                return method.ReturnType.IsAssignableTo(typeof(Task)) ? Remote.CallAsync(arguments, method) : Remote.Call(arguments, method.Name, method.ReturnType);
        }
    }
}
