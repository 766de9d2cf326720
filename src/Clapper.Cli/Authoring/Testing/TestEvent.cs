using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>One event of a Reactable's test. It is spelt as <c>play --events</c> prints it, and changes the player to match.</summary>
internal sealed record TestEvent(TimeSpan At, string Name, Fields Fields)
{
    public const string Action = "action";
    public const string Configure = "configure";

    private static readonly Dictionary<string, string[]> s_fields = MakeFields();

    /// <summary>An event with no time of its own follows the one before at once.</summary>
    public static List<TestEvent> ReadAll(Fields test)
    {
        List<TestEvent> events = [];
        foreach (var fields in test.Maps("events"))
        {
            var (name, last) = (fields.Need<string>("event"), events.LastOrDefault()?.At ?? TimeSpan.Zero);
            fields.Only(["at", "event", .. s_fields.GetValueOrDefault(name) ?? throw fields.Error("event", $"there is no event '{name}'", Spelling.Suggest(name, s_fields.Keys))]);
            var at = fields.Get<TimeSpan?>("at") ?? last;
            events.Add(at >= last ? new(at, name, fields) : throw fields.Error("at", "the clock cannot go back", "put the events in order of time"));
        }

        return events;
    }

    /// <summary>For all but <see cref="Action"/> and <see cref="Configure"/>, which are no events of the player's.</summary>
    /// <exception cref="FindingException">The player refuses a value.</exception>
    public void Apply(SimulatedPlayer player) => Fields.Attempt("event", () =>
    {
        lock (player.Gate)
        {
            player.IsDirected = true;
            Change(player, player.Real.Queue);
            player.IsDirected = false;
        }
    });

    private static Dictionary<string, string[]> MakeFields() => new(ApiCatalog.Callbacks.Values
        .Where(callback => !callback.IsAsync && callback.WireName is not (EnhancerDescription.PlayerAttached or EnhancerDescription.SaveState or EnhancerDescription.RestoreState))
        .ToDictionary(callback => callback.WireName, callback => callback.Parameters.Select(parameter => parameter.Name!).ToArray()))
    {
        ["seek_done"] = ["position"],
        [Action] = ["name", "key"],
        [Configure] = ["properties"],
    };

    private static MediaStream ReadStream(Fields fields, int index)
    {
        var kind = fields.Need<StreamType>("type");
        var type = ApiCatalog.Get($"{kind}Stream");
        fields.Only(["type", .. type.Fields.Select(field => field.WireName)]);
        var blank = type.Constructor!.Parameters.ToDictionary(parameter => Names.Snake(parameter.Name!), object? (parameter) => parameter.ParameterType.IsValueType ? 0L : null);
        return (MediaStream)type.Construct(new([], blank.ToDictionary(field => field.Key, field => field.Key == "index" ? (long)index : fields[field.Key] ?? field.Value)));
    }

    private void Change(SimulatedPlayer player, Queue queue)
    {
        switch (Name)
        {
            case "played_item_changed":
                var played = Item(player);
                queue.AddItem(played);
                queue.SelectItem(played);
                player.Open(played);
                break;
            case "state_changed":
                player.SetState(Fields.Need<PlayerState>("state"));
                break;
            case "position_changed":
                player.MoveTo(Fields.Need<TimeSpan>("position"));
                player.ReportPosition(evenIfSame: true);
                break;
            case "seek_done":
                player.Seek(Fields.Get<TimeSpan?>("position") ?? player.Position);
                break;
            case "speed_changed" or "volume_changed" or "mute_changed" or "queue_progression_changed":
                var key = s_fields[Name][0];
                player.Set(key == "mode" ? "progression_mode" : key, Fields.Need<object>(key));
                break;
            case "player_property_changed":
                player.Set(Fields.Need<string>("name"), Fields["value"]);
                break;
            case "item_updated":
                // The item announces what the event's details change in it, if anything.
                var (before, updated) = (player.Activity, Item(player));
                if (player.Activity == before)
                {
                    player.Publish(nameof(IReactable.ItemUpdated), updated, Fields.Get<ItemUpdatedFlags?>("flags") ?? ItemUpdatedFlags.None);
                }

                break;
            case "queue_item_added":
                queue.InsertItem(Item(player, isNew: true), Fields.Get<int?>("index") ?? -1);
                break;
            case "queue_item_removed":
                queue.RemoveIndex(Fields.Get<int?>("index") ?? queue.FindItem(Item(player)));
                break;
            case "queue_item_repositioned":
                queue.RepositionItem(queue[Fields.Need<int>("before")], Fields.Need<int>("after"));
                break;
            case "queue_cleared":
                queue.Clear();
                break;
            default:
                var callback = ApiCatalog.Callbacks[Name];
                player.Publish(callback.Name, callback.Bind(new([.. s_fields[Name].Select(field => field == "item" ? Item(player) : Fields.Need<object>(field))])));
                break;
        }
    }

    /// <summary>The queued item with that address, or else a new one, with whatever details the event gives.</summary>
    private MediaItem Item(SimulatedPlayer player, bool isNew = false)
    {
        var details = Fields["item"] is string ? null : Fields.Map("item")?.Only("uri", "title", "duration", "tags", "markers", "streams", "id", "redirect_uri");
        var given = details is null ? Fields.Need<string>("item") : details.Need<string>("uri");
        var item = player.Real.Queue.FirstOrDefault(queued => !isNew && queued.Uri == given) ?? new MediaItem(given);
        if (details is not null)
        {
            if (details.Get<string>("redirect_uri") is { } redirect && redirect != item.RedirectUri)
            {
                item.Become(new(redirect));
            }

            var tags = details.Get<Tags>("tags") ?? Tags.Empty;
            item.OverwriteTags(details.Get<string>("title") is { } title ? tags.Overwrite(Tags.Empty.Add(TagNames.Title, title)) : tags);
            item.SetDuration(details.Get<TimeSpan?>("duration") ?? item.Duration);
            foreach (var marker in details.Maps("markers").Select(marker => marker.Only("type", "title", "start", "end")))
            {
                item.Timeline.InsertMarker(new(marker.Get<MarkerType?>("type") ?? MarkerType.Chapter, marker.Get<string>("title"), marker.Need<TimeSpan>("start"), marker.Get<TimeSpan?>("end")));
            }

            if (details.Has("streams"))
            {
                player.StreamsOf[item] = [.. details.Maps("streams").GroupBy(stream => stream["type"]).SelectMany(kind => kind.Select(ReadStream))];
            }
        }

        return item;
    }
}
