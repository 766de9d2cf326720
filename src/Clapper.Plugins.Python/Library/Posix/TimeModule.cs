using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using IronPython.Modules;
using IronPython.Runtime;
using IronPython.Runtime.Operations;
using IronPython.Runtime.Types;

namespace Clapper.Plugins.Python;

/// <summary>The <c>time</c> module: IronPython's, with local time and formatting done by the C library.</summary>
[SuppressMessage("Naming", "CA1707", Justification = "The names are Python's.")]
public static class TimeModule
{
    internal const string Original = "_iron_original_time";
    private const string CtimeFormat = "%a %b %e %H:%M:%S %Y";

    [SpecialName]
    public static void PerformModuleReload(PythonContext context, PythonDictionary dict)
    {
        foreach (var (name, value) in NativeModules.Import(context, Original))
        {
            dict.setdefault(name, value);
        }

        var (now, inHalfAYear) = (CalendarTime.Local(PythonTime.time()), CalendarTime.Local(PythonTime.time() + TimeSpan.FromDays(183).TotalSeconds));
        var (winter, summer) = now.Offset <= inHalfAYear.Offset ? (now, inHalfAYear) : (inHalfAYear, now);
        dict["timezone"] = -winter.Offset;
        dict["altzone"] = -summer.Offset;
        dict["daylight"] = winter.Offset == summer.Offset ? 0 : 1;
        dict["tzname"] = PythonOps.MakeTuple(winter.Zone, summer.Zone);
    }

    public static BigInteger time_ns() => new BigInteger((DateTime.UtcNow - DateTime.UnixEpoch).Ticks) * TimeSpan.NanosecondsPerTick;

    public static object? localtime(CodeContext context, double? seconds = null) => PythonCalls.Call(
        context, DynamicHelpers.GetPythonTypeFromType(typeof(PythonTime.struct_time)), CalendarTime.Local(seconds ?? PythonTime.time()).ToTuple());

    public static string asctime(PythonTuple? time = null) => strftime(CtimeFormat, time);

    public static string ctime(double? seconds = null) => CalendarTime.Local(seconds ?? PythonTime.time()).Format(CtimeFormat);

    public static double mktime(PythonTuple time) => CalendarTime.FromTuple(time).ToSeconds();

    public static string strftime(string format, PythonTuple? time = null) =>
        (time is null ? CalendarTime.Local(PythonTime.time()) : CalendarTime.FromTuple(time)).Format(format);
}
