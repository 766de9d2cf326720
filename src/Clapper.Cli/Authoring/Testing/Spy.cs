using System.Reflection;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Stands before an object of the script API, and notes each call that would change something.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
internal class Spy : DispatchProxy
{
    private static readonly string[] s_readers = ["get_", "Get", "Find", "ItemIs", "Convert", "Make"];

    private Func<MethodInfo, object?[], object?> _call = null!;

    /// <summary>Carries out a call, by the name of its method, or passes it on.</summary>
    public delegate object? Interceptor(string method, object?[] arguments, Func<object?> passOn);

    /// <param name="prefix">Of its actions' names.</param>
    public static T On<T>(T target, string prefix, Action<string, IEnumerable<(string, object?)>> note, Interceptor? intercept = null)
        where T : class
    {
        var spy = Create<T, Spy>();
        ((Spy)(object)spy)._call = (method, arguments) =>
        {
            if (!s_readers.Any(start => method.Name.StartsWith(start, StringComparison.Ordinal)) && new ApiMember(method) is var member)
            {
                note(prefix + member.WireName, member.Parameters.Select(parameter => (Names.Snake(parameter.Name!), arguments[parameter.Position])));
            }

            return intercept is null ? PassOn() : intercept(method.Name, arguments, PassOn);

            object? PassOn() => method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);
        };
        return spy;
    }

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => _call(targetMethod!, args ?? []);
}
