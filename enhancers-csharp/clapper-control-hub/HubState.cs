using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Clapper.Stock;

/// <summary>The player as far as its events have come, so that a snapshot and the events after it fit together.</summary>
internal sealed class HubState
{
    public PlayerState State { get; set; }

    public TimeSpan Position { get; set; }

    public double Speed { get; set; } = 1;

    public double Volume { get; set; } = 1;

    public bool Mute { get; set; }

    public bool Controllable { get; set; }

    public QueueProgressionMode Progression { get; set; }

    /// <summary>-1 for none, which goes out as 4294967295.</summary>
    public int PlayedIndex { get; set; } = -1;

    public List<MediaItem> Items { get; } = [];

    /// <summary>A compact object with its keys in order. A time has three decimals, and any other real number two.</summary>
    public static byte[] Json(params (string Key, object? Value)[] fields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            Write(json, fields);
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static (string, object?)[] FieldsOf(MediaItem item) => [("id", item.Id), ("title", item.Title), ("duration", item.Duration)];

    // Upstream gives a point an end of -1.
    public static (string, object?) TimelineOf(MediaItem item) => ("timeline", item.Timeline.Markers.Select(marker => new (string, object?)[]
    {
        ("marker_type", marker.MarkerType), ("title", marker.Title), ("start", marker.Start), ("end", marker.End ?? TimeSpan.FromSeconds(-1)),
    }));

    public (string, object?)[] Snapshot() =>
    [
        ("state", State), ("position", Position), ("speed", Speed), ("volume", Volume), ("mute", Mute),
        ("queue", new (string, object?)[] { ("controllable", Controllable), ("progression", Progression), ("played_index", (uint)PlayedIndex), ("items", Items.Select(FieldsOf)) }),
    ];

    public MediaItem? Find(uint id) => Items.Find(item => item.Id == id);

    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case (string, object?)[] fields:
                json.WriteStartObject();
                foreach (var (key, member) in fields)
                {
                    json.WritePropertyName(key);
                    Write(json, member);
                }

                json.WriteEndObject();
                break;
            case IEnumerable<(string, object?)[]> objects:
                json.WriteStartArray();
                objects.ToList().ForEach(fields => Write(json, fields));
                json.WriteEndArray();
                break;
            case string or null:
                json.WriteStringValue((string?)value);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            default:
                var number = value is TimeSpan time ? time.TotalSeconds : Convert.ToDouble(value, CultureInfo.InvariantCulture);
                json.WriteRawValue(number.ToString(value switch { TimeSpan => "F3", double => "F2", _ => "F0" }, CultureInfo.InvariantCulture));
                break;
        }
    }
}
