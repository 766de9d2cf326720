using IronPython.Runtime;
using IronPython.Runtime.Operations;

namespace Clapper.Plugins.Python;

/// <summary>The <c>_iron_time</c> module: the local time zone, for <c>datetime</c>.</summary>
public static class LocalTimeModule
{
    /// <summary>The seconds east of UTC and the zone's abbreviation, at a Unix time.</summary>
    public static PythonTuple Zone(double seconds)
    {
        var time = CalendarTime.Local(seconds);
        return PythonOps.MakeTuple(time.Offset, time.Zone);
    }
}
