namespace SchemaBench.Measuring;

/// <summary>
/// Lets a study file's writes overlap on a small database. A write is held after each of its commands in turn while
/// another runs, so a race between commands shows every time. Only one inside a single command is left to chance.
/// </summary>
internal sealed class HotTrial(
    HotSpot hot, SerialOrders serial, OverlapJudge judge, SerialCheck inTurn, OverlapVerdict verdict)
{
    /// <summary>The most places at which one write is held.</summary>
    private const int MostHolds = 8;

    /// <summary>The most writes of which every order is tried.</summary>
    private const int MostOrdered = 3;

    /// <summary>How often an upsert starts together with itself, as both may find nothing and insert.</summary>
    private const int Races = 10;

    public async Task RunAsync(int writers)
    {
        await judge.DropUnkeptCopiesAsync(serial.Start);
        var operations = await ProbeAsync();
        var pairs = writers > 1 ? Meetings.Pairs(operations) : [];

        // An operation that is wrong by itself then takes no other with it, and lasting harm is what is reported.
        foreach (var pair in pairs.Where(pair => pair.IsOfOneOperation))
        {
            await MeetAsync(pair);
        }

        foreach (var probe in operations.SelectMany(Meetings.Telling))
        {
            await ReadBesideAsync(probe);
        }

        foreach (var pair in pairs.Where(pair => !pair.IsOfOneOperation))
        {
            await MeetAsync(pair);
        }

        foreach (var own in writers >= MostOrdered ? operations : [])
        {
            var sound = operations.FindAll(probes => !verdict.IsWrong(probes[0].Hot.Write));
            await TogetherAsync(Meetings.Crowd(own, sound, MostOrdered));
            if (writers > MostOrdered && judge.Copies.Count > 0)
            {
                await TogetherAsync(Meetings.Crowd(own, sound, writers));
            }
        }

        await DoubtWhatWasNotTriedAsync(operations, pairs);
    }

    /// <summary>For each write, the requests that change something, or else all: another may give them work.</summary>
    private async Task<List<List<Probe>>> ProbeAsync()
    {
        var probes = new List<Probe>();
        foreach (var round in hot.Rounds)
        {
            foreach (var write in round.Where(each => verdict.ByWrite.ContainsKey(each.Write)))
            {
                probes.Add(await Probe.RunAsync(write, serial.Database));
            }

            if (probes.GroupBy(probe => probe.Hot.Write).All(same => same.Any(probe => probe.Changes.Count > 0)))
            {
                break;
            }
        }

        return
        [
            .. from same in probes.GroupBy(probe => probe.Hot.Write)
               let changing = same.Where(probe => probe.Changes.Count > 0).ToList()
               select changing.Count > 0 ? changing : [.. same],
        ];
    }

    private async Task ReadBesideAsync(Probe probe)
    {
        foreach (var commands in Holds(probe).TakeWhile(_ => !verdict.IsWrong(probe.Hot.Write)))
        {
            verdict.Count([probe.Write]);
            if (await judge.BetweenAsync(probe.Write, probe.Between[commands - 1], probe.After) is { } fault)
            {
                verdict.Blame([probe.Write], $"{Held(probe.Write, probe.Sent, commands)}. {fault}");
            }
        }
    }

    private async Task MeetAsync(Meeting pair)
    {
        var writes = pair.Writes;
        await InterruptAsync(pair.First, writes[0], writes[1]);
        if (!pair.IsRepeat)
        {
            await InterruptAsync(pair.Second, writes[1], writes[0]);
        }

        var mayBothInsert = pair.IsRepeat && pair.First.UpsertsUnguarded;
        for (var race = 0; race < (mayBothInsert ? Races : 1); race++)
        {
            await TogetherAsync(writes);
        }

        if (!writes.Any(each => verdict.IsWrong(each.Write)) && await inTurn.FaultAsync(writes) is { } fault)
        {
            verdict.Blame(writes, fault);
        }
    }

    private async Task InterruptAsync(Probe probe, SentWrite held, SentWrite other)
    {
        foreach (var commands in Holds(probe))
        {
            await TryAsync(
                [held, other],
                team => team.InterruptedAsync(held, commands, other),
                $"{Held(held, probe.Sent, commands)} while {other} ran.");
        }
    }

    private Task TogetherAsync(IReadOnlyList<SentWrite> writes) =>
        TryAsync(writes, team => team.TogetherAsync(writes), $"These were sent at once: {string.Join("; ", writes)}.");

    private async Task TryAsync(IReadOnlyList<SentWrite> writes, Func<WriterTeam, Task<Sending>> send, string story)
    {
        if (writes.Any(each => verdict.IsWrong(each.Write)))
        {
            return;
        }

        var (seen, sent) = await serial.Database.WriteAsync(serial.Start, send);
        var ruling = writes.Count > MostOrdered
            ? await judge.AfterCrowdAsync(writes, seen)
            : await judge.AfterAsync(writes, sent, seen);
        verdict.Count(writes, hadRefusal: sent.Refusals.Count > 0);
        if (ruling.Fault is { } fault)
        {
            var refusals = sent.Refusals.Select(each => $" {each.Key.Write.Name} was refused: {each.Value}.");
            verdict.Blame(writes, $"{story}{refusals.FirstOrDefault()} {fault}");
        }
        else if (!ruling.IsChecked)
        {
            verdict.Doubt(writes[0].Write, "it left other documents than any order does, and no read shows them");
        }
    }

    private async Task DoubtWhatWasNotTriedAsync(List<List<Probe>> operations, List<Meeting> pairs)
    {
        foreach (var probes in operations)
        {
            var write = probes[0].Hot.Write;
            var changed = probes[0].Changes.Count > 0;
            foreach (var order in pairs.SelectMany(pair => SerialOrders.Of(pair.Writes, [])))
            {
                changed = changed
                    || (order[1].Write == write
                        && !(await serial.AfterAsync(order)).IsLike(await serial.AfterAsync(order[..1])));
            }

            if (!changed)
            {
                verdict.Doubt(write, $"no request of {write.Name} changed the data at the hot keys");
            }
            else if (verdict.ByWrite[write].Tried == 0)
            {
                verdict.Doubt(write, $"{write.Name} is a single command, which only a second writer can overlap");
            }
        }
    }

    private static IEnumerable<int> Holds(Probe probe) => probe.Holds.Spread().Take(MostHolds).Order();

    private static string Held(SentWrite write, Sending sent, int commands) =>
        $"{write} was held after command {commands} of {sent.Commands.Count} ({sent.Commands[commands - 1].Text})";
}
