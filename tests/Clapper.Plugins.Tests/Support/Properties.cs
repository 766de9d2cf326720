using CsCheck;

namespace Clapper.Plugins.Tests.Support;

/// <summary>Checks properties on the same cases in every run. CsCheck's own seed fixes only the first.</summary>
internal static class Properties
{
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 20261220);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _));
    }

    public static void Holds<T>(this Gen<T> generator, Action<T> property, int count = 500) => Assert.All(generator.Cases(count), property);

    public static void Holds<T1, T2, T3, T4>(this Gen<(T1, T2, T3, T4)> generator, Action<T1, T2, T3, T4> property) =>
        generator.Holds(values => property(values.Item1, values.Item2, values.Item3, values.Item4));
}
