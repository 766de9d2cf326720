using System.Runtime.InteropServices;
using System.Text;
using IronPython.Runtime;
using IronPython.Runtime.Operations;

namespace Clapper.Plugins.Python;

/// <summary>C's <c>struct tm</c>. CPython leaves zones and formats to the C library, so asking it gives the same answers.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct CalendarTime
{
    private int _second, _minute, _hour, _day, _month, _year, _weekday, _yearDay, _isDst;
    private nint _offset, _zone;

    public readonly int Offset => (int)_offset;

    public readonly string Zone => Marshal.PtrToStringUTF8(_zone) ?? "";

    public static CalendarTime Local(double seconds)
    {
        var whole = (long)Math.Floor(seconds);
        return localtime_r(ref whole, out var time) != 0 ? time : throw PythonOps.OverflowError("timestamp out of range for platform time_t");
    }

    public static CalendarTime FromTuple(PythonTuple tuple)
    {
        int[] fields = tuple.Count == 9 ? [.. tuple.Select(Converter.ConvertToInt32)] : throw PythonOps.TypeError("illegal time tuple argument");
        return new CalendarTime
        {
            _year = fields[0] - 1900,
            _month = fields[1] - 1,
            _day = fields[2],
            _hour = fields[3],
            _minute = fields[4],
            _second = fields[5],
            _weekday = (fields[6] + 1) % 7,
            _yearDay = fields[7] - 1,
            _isDst = fields[8],
        };
    }

    public readonly PythonTuple ToTuple() =>
        PythonOps.MakeTuple(_year + 1900, _month + 1, _day, _hour, _minute, _second, (_weekday + 6) % 7, _yearDay + 1, _isDst);

    /// <summary>Takes the fields as local time, and brings them into range.</summary>
    public long ToSeconds() => mktime(ref this);

    public string Format(string format)
    {
        // Scripts pass zeros for the fields that they do not print.
        (_month, _day, _yearDay) = (_month == -1 ? 0 : _month, _day == 0 ? 1 : _day, Math.Max(_yearDay, 0));
        if (_month is < 0 or > 11 || _day is < 1 or > 31 || _hour is < 0 or > 23 || _minute is < 0 or > 59 || _second is < 0 or > 61 || _weekday < 0)
        {
            throw PythonOps.ValueError("a field of the time is out of range");
        }

        var local = this;
        local.ToSeconds();
        _offset = local._offset;
        var text = new byte[256 + (format.Length * 16)];
        return Encoding.UTF8.GetString(text, 0, (int)strftime(text, text.Length, Encoding.UTF8.GetBytes(format + '\0'), ref this));
    }

    [DllImport("libc")]
    private static extern nint localtime_r(ref long seconds, out CalendarTime time);

    [DllImport("libc")]
    private static extern long mktime(ref CalendarTime time);

    [DllImport("libc")]
    private static extern nint strftime([Out] byte[] text, nint size, byte[] format, ref CalendarTime time);
}
