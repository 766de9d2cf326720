using Tmds.DBus.Protocol;

namespace Clapper.Stock;

/// <summary>Writes the few kinds of value that MPRIS has, from plain objects.</summary>
internal static class Wire
{
    public const string Path = "/org/mpris/MediaPlayer2";
    public const string Root = "org.mpris.MediaPlayer2";
    public const string Player = Root + ".Player";
    public const string TrackList = Root + ".TrackList";
    public const string Properties = "org.freedesktop.DBus.Properties";

    public static long Microseconds(TimeSpan time) => time.Ticks / TimeSpan.TicksPerMicrosecond;

    public static DBusErrorReplyException Error(string name, string message) => new("org.freedesktop.DBus.Error." + name, message);

    public static void Signal(this DBusConnection connection, string owner, string name, params object[] values)
    {
        var writer = connection.GetMessageWriter();
        writer.WriteSignalHeader(path: Path, @interface: owner, member: name, signature: SignatureOf(values));
        connection.TrySendMessage(Finish(ref writer, values));
    }

    public static void ReplyWith(this MethodContext call, object[] values)
    {
        var writer = call.CreateReplyWriter(SignatureOf(values));
        call.Reply(Finish(ref writer, values));
    }

    private static string? SignatureOf(object[] values) => values.Length == 0 ? null : string.Concat(values.Select(TypeOf));

    private static string TypeOf(object value) => value switch
    {
        bool => "b",
        int => "i",
        long => "x",
        double => "d",
        string => "s",
        ObjectPath => "o",
        string[] => "as",
        ObjectPath[] => "ao",
        Variant => "v",
        Dictionary<string, object> => "a{sv}",
        _ => "aa{sv}",
    };

    private static MessageBuffer Finish(ref MessageWriter writer, object[] values)
    {
        try
        {
            foreach (var value in values)
            {
                Write(ref writer, value);
            }

            return writer.CreateMessage();
        }
        finally
        {
            writer.Dispose();
        }
    }

    // The bus hangs up on a sender of text with a NUL in it.
    private static string Clean(string text) => text.Replace('\0', ' ');

    private static void Write(ref MessageWriter writer, object value)
    {
        switch (value)
        {
            case bool flag:
                writer.WriteBool(flag);
                break;
            case int number:
                writer.WriteInt32(number);
                break;
            case long number:
                writer.WriteInt64(number);
                break;
            case double number:
                writer.WriteDouble(number);
                break;
            case string text:
                writer.WriteString(Clean(text));
                break;
            case ObjectPath path:
                writer.WriteObjectPath(path);
                break;
            case string[] texts:
                writer.WriteArray(Array.ConvertAll(texts, Clean));
                break;
            case ObjectPath[] paths:
                writer.WriteArray(paths);
                break;
            case Variant(var inner):
                writer.WriteSignature(TypeOf(inner));
                Write(ref writer, inner);
                break;
            case Dictionary<string, object> map:
                var entries = writer.WriteDictionaryStart();
                foreach (var (key, member) in map)
                {
                    writer.WriteDictionaryEntryStart();
                    writer.WriteString(key);
                    Write(ref writer, new Variant(member));
                }

                writer.WriteDictionaryEnd(entries);
                break;
            default:
                var elements = writer.WriteArrayStart(DBusType.Array);
                foreach (var map in (IEnumerable<Dictionary<string, object>>)value)
                {
                    Write(ref writer, map);
                }

                writer.WriteArrayEnd(elements);
                break;
        }
    }
}

internal sealed record Variant(object Value);
