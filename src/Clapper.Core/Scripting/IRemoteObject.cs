using System.Runtime.CompilerServices;

namespace Clapper;

/// <summary>Inside a worker process, the way to the player's own copy of an object. Calls block until answered.</summary>
internal interface IRemoteObject
{
    T Get<T>([CallerMemberName] string member = "");

    void Set(object? value, [CallerMemberName] string member = "");

    T Call<T>(object?[] arguments, [CallerMemberName] string member = "");
}
