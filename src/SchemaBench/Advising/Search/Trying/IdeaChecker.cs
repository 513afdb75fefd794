using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Measuring;
using SchemaBench.Queries;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Advising;

/// <summary>Checks an idea's answers against the starting design's, and its assumptions against the data.</summary>
internal sealed class IdeaChecker(Lab lab) : IAsyncDisposable
{
    private static readonly TimeSpan LongestCheck = TimeSpan.FromSeconds(20);

    private readonly Dictionary<(string Data, Assumption), string?> broken = [];
    private readonly Dictionary<string, Design> byData =
        new() { [lab.Start.DataKey()] = lab.Run.Workload.Study.Designs[0] };
    private Fixture? otherSeed;

    /// <summary>Null if the whole answer check finds nothing wrong in any of the operations.</summary>
    public async Task<string?> FaultAsync(DesignSpec design, IEnumerable<string> operations)
    {
        var (run, runnable) = (lab.Run, lab.Runnable(design with { Name = "idea" }));
        run.Fixture.Borrow(runnable, (await lab.DatabaseAsync(design, 0)).Name);
        foreach (var operation in operations.Select(lab.Operation))
        {
            var item = new Case(run.Workload.Study, runnable, operation, new Dictionary<string, string>());
            using var check = new CaseCheck(run, item);
            if (operation is IRead)
            {
                await ReadVerifier.RunAsync(run, [check], _ => { });
            }
            else
            {
                await new WriteVerifier(run, (IWrite)operation).RunAsync([check], _ => { });
                await run.Fixture.DropWrittenAsync(runnable, operation.Name);
            }

            if (check.Result.Status != CaseStatus.Correct || (operation is IRead && check.Result.IsUnchecked()))
            {
                return check.Result.Message ?? "Every answer was empty, so nothing would show that it is right.";
            }
        }

        return null;
    }

    /// <summary>Null if it holds. Generated data may obey it by luck, so it must also hold on another seed.</summary>
    public async Task<string?> CounterExampleAsync(Assumption assumption, DesignSpec design)
    {
        var data = design.DataKey();
        if (!broken.TryGetValue((data, assumption), out var example))
        {
            var (run, (study, settings, _, _)) = (lab.Run, lab.Run.Workload);
            var stored = byData.GetValueOrDefault(data) ?? (byData[data] = lab.Runnable(design));
            example = await FindAsync(assumption, stored, run.Fixture);
            if (example is null && lab.Study.Data.Any(set => set.File is null))
            {
                otherSeed ??= new(
                    run.Server,
                    Workload.Of(study, settings.Scale, settings.Seed ^ 3, settings.AsText),
                    keep: false,
                    run.Progress);
                example = await FindAsync(assumption, stored, otherSeed);
            }

            broken[(data, assumption)] = example;
        }

        return example;
    }

    public ValueTask DisposeAsync() => otherSeed?.DisposeAsync() ?? ValueTask.CompletedTask;

    private async Task<string?> FindAsync(Assumption assumption, Design design, Fixture fixture)
    {
        var run = lab.Run;
        var database = await fixture.ForReadsAsync(design, run.Token);
        using var session = new DesignSession(run.Server, design, database.Name, LongestCheck, run.Token);
        var find = new Handler(
            (on, _) => CommandSender.SendAsync(on, assumption.Check), task => ((Task<BsonValue>)task).Result);
        try
        {
            var seed = fixture == run.Fixture ? "" : $" with --seed {fixture.Workload.Settings.Seed}";
            return await session.AskAsync(find, "") is BsonArray and [var found, ..]
                ? $"That is false{seed} for {ShellWriter.Brief(found)}."
                : null;
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            var (_, message) = await FaultJudge.JudgeAsync(error, run.Server, run.Token);
            return error is TimeoutException ? "Checking that took too long." : $"That couldn't be checked. {message}";
        }
    }
}
