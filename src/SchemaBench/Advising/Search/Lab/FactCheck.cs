using System.Diagnostics;
using MongoDB.Bson;
using SchemaBench.Measuring;
using SchemaBench.Queries;
using SchemaBench.Servers;

namespace SchemaBench.Advising;

/// <summary>
/// Looks for a document that breaks an assumption: in the data as it is seeded, after the study's own writes, and on
/// another seed, as generated data may obey it by luck.
/// </summary>
internal sealed class FactCheck(Lab lab)
{
    private const int MostWrites = 500;
    private static readonly TimeSpan Writing = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestCheck = TimeSpan.FromSeconds(20);

    private readonly Dictionary<(string Data, Assumption), string?> known = [];
    private readonly Dictionary<string, Design> byData = [];
    private readonly HashSet<(string Database, string Write)> written = [];

    /// <summary>They wait for the server, so ask them away from the caller's scheduler.</summary>
    public Facts About(DesignSpec design) => new(
        Version.Parse(lab.Run.Server.Info.Version.Split('-', '+')[0]),
        assumption => WhyFalseAsync(assumption, design).GetAwaiter().GetResult())
    {
        HasTransactions = lab.HasTransactions,
    };

    /// <summary>Null if it holds; otherwise a clause with a counter-example.</summary>
    public async Task<string?> WhyFalseAsync(Assumption assumption, DesignSpec design)
    {
        var key = (design.DataKey(), assumption);
        if (!known.TryGetValue(key, out var why))
        {
            why = await FindAsync(assumption, design, await lab.DatabaseAsync(design, Copy.Frozen), "")
                ?? await AfterWritesAsync(assumption, design)
                ?? await OnOtherSeedAsync(assumption, design);
            known[key] = why;
        }

        return why;
    }

    private async Task<string?> AfterWritesAsync(Assumption assumption, DesignSpec design)
    {
        var read = DesignKeys.CollectionsOf(assumption.Check).ToList();
        var writes = lab.Operations.Where(name => lab.IsWrite(name) && design.CollectionsOf(name).Overlaps(read));
        if (!writes.Any())
        {
            return null;
        }

        var database = await lab.DatabaseAsync(design, Copy.Written);
        foreach (var write in writes.Where(write => written.Add((database.Name, write))))
        {
            await SendManyAsync(design, write, database);
        }

        return await FindAsync(assumption, design, database, $" after {NewNames.List(writes)}");
    }

    private async Task SendManyAsync(DesignSpec design, string write, SeededDatabase database)
    {
        var (runnable, clock) = (lab.Runnable(design), Stopwatch.StartNew());
        using var session = lab.Run.Open(runnable, database);
        for (var sent = 0; sent < MostWrites && clock.Elapsed < Writing; sent++)
        {
            await lab.FailureOfAsync(() => session.AskAsync(runnable.Handlers[write], lab.NextRequest(write)));
        }
    }

    private async Task<string?> OnOtherSeedAsync(Assumption assumption, DesignSpec design)
    {
        if (lab.Study.Data.All(set => set.File is not null))
        {
            return null;
        }

        // The fixture seeds once for each design, so designs with the same documents go to it as one.
        byData.TryAdd(design.DataKey(), lab.Runnable(design));
        var database = await lab.OtherSeed.ForReadsAsync(byData[design.DataKey()], lab.Run.Token);
        return await FindAsync(assumption, design, database, $" with --seed {lab.OtherSeed.Workload.Settings.Seed}");
    }

    private async Task<string?> FindAsync(
        Assumption assumption, DesignSpec design, SeededDatabase database, string when)
    {
        var run = lab.Run;
        using var session = new DesignSession(run.Server, lab.Runnable(design), database.Name, LongestCheck, run.Token);
        var find = new Handler(
            (on, _) => CommandSender.SendAsync(on, assumption.Check), task => ((Task<BsonValue>)task).Result);
        object? found = null;
        if (await lab.FailureOfAsync(async () => found = await session.AskAsync(find, "")) is { } failure)
        {
            return $"that couldn't be checked ({failure.TrimEnd('.')})";
        }

        return found is BsonArray and [var first, ..] ? $"that is false{when} for {ShellWriter.Brief(first)}" : null;
    }
}
