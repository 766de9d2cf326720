using System.Reflection;
using Clapper.Plugins;

namespace Clapper.Worker;

/// <summary>A reference to an object of the player's. It and its facade keep each other alive, and the player's object with them.</summary>
/// <param name="uri">An item's address, which never changes.</param>
internal sealed class RemoteObject(ImportedObjects objects, long id, ApiType type, string? uri) : IRemoteObject
{
    private readonly Lock _gate = new();
    private object? _facade;

    ~RemoteObject() => objects.Drop(id, TimesReceived);

    public long Id => id;

    public ApiType Type => type;

    public long TimesReceived { get; set; }

    /// <summary>What the script sees: an object of the API's own type that forwards to the player.</summary>
    public object Facade
    {
        get
        {
            lock (_gate)
            {
                return _facade ??= uri is not null ? new MediaItem(uri) { Remote = this }
                    : type.ClrType.IsInterface ? InterfaceProxy.For(this)
                    : throw new ApiException(ApiErrorKind.Type, $"a {type.Name} cannot be passed to a worker by itself");
            }
        }
    }

    /// <summary>Puts facades in place of the references in a value that came from the player.</summary>
    public static object? Localize(object? value) => value switch
    {
        RemoteObject remote => remote.Facade,
        List<object?> list => list.ConvertAll(Localize),
        Dictionary<string, object?> map => map.ToDictionary(pair => pair.Key, pair => Localize(pair.Value)),
        Message message => new Message(message.Name, (Dictionary<string, object?>)Localize(message.Fields)!, message.Source),
        _ => value,
    };

    public RemoteObject Attach(MediaItem item)
    {
        _facade = item;
        item.Remote = this;
        return this;
    }

    public T Get<T>(string member) => (T)Get(member, typeof(T))!;

    public object? Get(string member, Type result) => Ask(member, result, "get");

    public void Set(object? value, string member) => Ask(member, typeof(void), "set", PlainValues.From(value));

    public T Call<T>(object?[] arguments, string member) => (T)Call(arguments, member, typeof(T))!;

    public object? Call(object?[] arguments, string member, Type result) => Ask(member, result, "invoke", PlainValues.From(arguments), null);

    /// <summary>Every asynchronous member of the API takes a token last.</summary>
    public object CallAsync(object?[] arguments, MethodInfo method) => typeof(RemoteObject).GetMethod(nameof(AwaitAsync), BindingFlags.Instance | BindingFlags.NonPublic)!
        .MakeGenericMethod(method.ReturnType.GenericTypeArguments.FirstOrDefault() ?? typeof(object)).Invoke(this, [arguments, method])!;

    private async Task<T> AwaitAsync<T>(object?[] arguments, MethodInfo method)
    {
        try
        {
            List<object?> request = [this, new ApiMember(method).WireName, PlainValues.From(arguments[..^1]), null];
            var answer = await objects.Connection.RequestAsync("invoke", request, inPlace: false, (CancellationToken)arguments[^1]!).ConfigureAwait(false);
            return (T)TypedValues.Trusted(Localize(answer), typeof(T))!;
        }
        catch (ApiException error)
        {
            throw error.ToClr($"{type.Name}.{method.Name}");
        }
    }

    private object? Ask(string member, Type result, string request, params object?[] rest)
    {
        try
        {
            var answer = objects.Connection.Request(request, [this, Names.Snake(member), .. rest]);
            return result == typeof(IRemoteObject) ? answer : TypedValues.Trusted(Localize(answer), result);
        }
        catch (ApiException error)
        {
            throw error.ToClr($"{type.Name}.{member}");
        }
    }
}
