using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Clapper;

/// <summary>Gives a C# enhancer what scripts find on <c>this</c>, with no base class to derive from.</summary>
[SuppressMessage("Naming", "CA1708", Justification = "The rule takes two extension blocks for members of one name.")]
public static class EnhancerExtensions
{
    private static readonly ConditionalWeakTable<IEnhancer, IEnhancerContext> s_contexts = [];

    // An instance cannot be put in the table until its constructor has returned.
    [ThreadStatic]
    private static IEnhancerContext? s_constructing;

    extension(IEnhancer enhancer)
    {
        /// <summary>All of the host's services. They can be used from the constructor on.</summary>
        public IEnhancerContext Context => s_contexts.TryGetValue(enhancer, out var context)
            ? context
            : s_constructing ?? throw new InvalidOperationException("this enhancer was not made by a host, so it has no services");

        public IEnhancerLog Log => enhancer.Context.Log;

        public IEnhancerHttp Http => enhancer.Context.Http;

        public IEnhancerStore Store => enhancer.Context.Store;

        public string FolderUri => enhancer.Context.FolderUri;
    }

    extension(IReactable reactable)
    {
        /// <exception cref="InvalidOperationException">In the constructor and the first property setters, where there is no player yet.</exception>
        public IPlayer Player => reactable.Context.Player
            ?? throw new InvalidOperationException("there is no player yet: use it from a callback, not from a constructor or a property's setter");
    }

    internal static T Construct<T>(IEnhancerContext context, Func<T> constructor)
        where T : IEnhancer
    {
        s_constructing = context;
        try
        {
            var enhancer = constructor();
            s_contexts.AddOrUpdate(enhancer, context);
            return enhancer;
        }
        finally
        {
            s_constructing = null;
        }
    }
}
