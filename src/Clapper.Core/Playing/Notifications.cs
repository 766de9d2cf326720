using System.Collections.Specialized;
using System.ComponentModel;

namespace Clapper;

/// <summary>Runs a handler where the application expects it. It may be called with a lock held.</summary>
internal delegate void Dispatcher(Action raise);

/// <summary>Raises .NET's change events through a <see cref="Dispatcher"/>, or at once without one. With no handler they cost nothing.</summary>
internal static class Notifications
{
    public static void Raise(this PropertyChangedEventHandler? handlers, object sender, Dispatcher? dispatch, params ReadOnlySpan<string> names)
    {
        foreach (var name in handlers is null ? [] : names)
        {
            Send(dispatch, handlers!.Invoke, sender, new PropertyChangedEventArgs(name));
        }
    }

    /// <param name="from">Where a moved element was.</param>
    public static void Raise(
        this NotifyCollectionChangedEventHandler? handlers, object sender, Dispatcher? dispatch, NotifyCollectionChangedAction action, object? element = null, int index = -1, int from = -1)
    {
        if (handlers is not null)
        {
            Send<NotifyCollectionChangedEventArgs>(
                dispatch, handlers.Invoke, sender, action == NotifyCollectionChangedAction.Move ? new(action, element, index, from) : new(action, element, index));
        }
    }

    private static void Send<T>(Dispatcher? dispatch, Action<object, T> handlers, object sender, T change) => (dispatch ?? (raise => raise()))(() => handlers(sender, change));
}
