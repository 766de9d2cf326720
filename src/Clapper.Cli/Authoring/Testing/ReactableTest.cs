using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Gives a Reactable a test's events. The clock moves on only when the enhancer has done all that it will at the present time.</summary>
internal sealed class ReactableTest(TestCase test, SimulatedPlayer player, VirtualClock clock, EnhancerProxy proxy, CancellationToken cancellation)
{
    // As the real player's.
    private const long PositionTicks = 100 * TimeSpan.TicksPerMillisecond;
    private const int MaxRounds = 10_000;

    private LoadedEnhancer Code => proxy.Enhancer.LastLaunched!;

    /// <summary>Fills in the result.</summary>
    /// <exception cref="EnhancerException">The enhancer does not load, is no Reactable, or never comes to rest.</exception>
    public async Task RunAsync(Dictionary<string, object?> result)
    {
        var description = (await proxy.Enhancer.LoadAsync(cancellation).ConfigureAwait(false)).Description!;
        if (description.WhyNot(EnhancerInterfaces.Reactable) is { } problem)
        {
            throw Code.Error(problem);
        }

        // A Reactable starts at its player's first event, and this is one that nothing listens to.
        player.Publish("Begun");
        await SettleAsync().ConfigureAwait(false);
        var ticks = description.Methods.Contains("position_changed");
        foreach (var next in test.Events!)
        {
            await RunUntilAsync(next.At, ticks).ConfigureAwait(false);
            await ApplyAsync(next).ConfigureAwait(false);
            await SettleAsync().ConfigureAwait(false);
        }

        await RunUntilAsync(test.Fields.Get<TimeSpan?>("until") is { } until && until > clock.Now ? until : clock.Now, ticks).ConfigureAwait(false);
        result["actions"] = player.Actions.ToList();
        result["queue"] = player.Real.Queue.Select(JobTest.Describe).ToList();
        result["player"] = ApiCatalog.Find(typeof(IPlayer))!.Members.Where(member => member.IsData)
            .ToDictionary(member => member.WireName, member => member.Get(((IReactablePlayer)player.Real).Player));
    }

    private async Task ApplyAsync(TestEvent next)
    {
        if (next.Name == TestEvent.Configure)
        {
            await TestRunner.ConfigureAsync(next.Fields.Map("properties"), proxy, cancellation).ConfigureAwait(false);
        }
        else if (next.Name == TestEvent.Action)
        {
            var (field, offered) = (next.Fields.Has("key") ? "key" : "name", player.Real.Actions);
            var (wanted, known) = (next.Fields.Need<string>(field), offered.Select(action => (field == "key" ? action.Key : action.Name) ?? "").ToList());
            await (known.IndexOf(wanted) is >= 0 and var index ? offered[index].InvokeAsync()
                : throw next.Fields.Error(field, $"it has no action with the {field} '{wanted}'", known.Count == 0 ? "register one" : Spelling.Suggest(wanted, known))).ConfigureAwait(false);
        }
        else
        {
            next.Apply(player);
        }
    }

    private async Task RunUntilAsync(TimeSpan end, bool ticks)
    {
        for (var rounds = 0; clock.Now < end || clock.NextDue <= end; rounds++)
        {
            var tick = ticks && player.State == PlayerState.Playing ? TimeSpan.FromTicks(((clock.Now.Ticks / PositionTicks) + 1) * PositionTicks) : TimeSpan.MaxValue;
            var next = new[] { end, tick, clock.NextDue ?? end }.Min();
            rounds = next > clock.Now ? 0 : rounds < MaxRounds ? rounds : throw Restless();
            lock (player.Gate)
            {
                player.Pass(next - clock.Now);
                clock.Now = next;
                (next == tick ? player : null)?.ReportPosition();
            }

            await SettleAsync().ConfigureAwait(false);
            if (clock.NextDue <= next)
            {
                await clock.RingAsync().WaitAsync(cancellation).ConfigureAwait(false);
                await SettleAsync().ConfigureAwait(false);
            }
        }
    }

    /// <summary>Waits until the enhancer has handled every event, those too that its own actions have caused.</summary>
    private async Task SettleAsync()
    {
        for (var (rounds, seen) = (0, -1); seen != player.Activity; rounds++)
        {
            seen = rounds < MaxRounds ? player.Activity : throw Restless();
            var flushed = player.Real.FlushEventsAsync(cancellation);

            // A JavaScript callback may await a timer, which only moving on will end; and a promise may outlast its callback.
            for (var done = false; !done && Code.Session is LocalSession session && !Code.Closed.IsCompleted;)
            {
                done = flushed.IsCompleted;
                if (session.WaitIdleAsync() is var idle && await Task.WhenAny(idle, Code.Closed).WaitAsync(cancellation).ConfigureAwait(false) == idle && idle.Result)
                {
                    return;
                }
            }

            await flushed.ConfigureAwait(false);
        }
    }

    private EnhancerException Restless() => Code.Error($"it never comes to rest: at {Sizes.Format(clock.Now)}, it has answered itself {MaxRounds:N0} times over");
}
