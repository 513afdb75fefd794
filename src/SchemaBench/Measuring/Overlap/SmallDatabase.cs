using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// A design's database with so few documents that it can be copied whole, and put back to any earlier state.
/// </summary>
internal sealed class SmallDatabase(StudyRun run, Design design, SeededDatabase seeded) : IDisposable
{
    private readonly DesignSession session = run.OpenWatched(design, seeded);
    private readonly WriterTeam team = new(run, design, seeded);
    private readonly Dictionary<(Snapshot, IRead, object), BsonValue> answers = [];
    private Snapshot current = new(
        design.Collections.Where(each => !each.Options.Contains("viewOn"))
            .ToDictionary(each => each.Name, _ => new BsonArray()),
        [.. design.Collections.Where(each => each.IsScratch).Select(each => each.Name)]);

    public Design Design => design;

    /// <summary>The data as it was seeded.</summary>
    public Snapshot Start { get; private set; } = null!;

    /// <summary>The fixture drops it.</summary>
    public static async Task<SmallDatabase> SeedAsync(StudyRun run, Fixture small, Design design)
    {
        var database = new SmallDatabase(run, design, await small.ForWriteAsync(design, "overlap", run.Token));
        try
        {
            database.Start = database.current = await database.ReadAsync(database.current.Collections.Keys);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>Sends writes to the given state, and gives the state after them.</summary>
    public async Task<(Snapshot After, Sending Sent)> WriteAsync(Snapshot before, Func<WriterTeam, Task<Sending>> send)
    {
        await RestoreAsync(before);
        var sent = await send(team);
        return (current = await ReadAsync(sent.Collections), sent);
    }

    /// <summary>What other clients see now, where only these collections may have changed.</summary>
    public async Task<Snapshot> ReadAsync(IEnumerable<string> changed)
    {
        var state = current;
        foreach (var name in changed.Where(current.Collections.ContainsKey))
        {
            state = state.With(name, await session.RowsAsync(new(CommandKind.Find, name)));
        }

        return state;
    }

    public async Task<List<BsonValue>> AnswersAsync(Snapshot state, IEnumerable<ReadCheck> checks)
    {
        var all = new List<BsonValue>();
        foreach (var check in checks)
        {
            all.Add(await AnswerAsync(state, check));
        }

        return all;
    }

    /// <summary>Whether the state allows the answer too, with rows that tie in a sort taken in another order.</summary>
    public async Task<bool> AllowsByTiesAsync(Snapshot state, ReadCheck check, BsonValue answer)
    {
        var own = await AnswerAsync(state, check);
        if (own is not BsonArray || design.Handlers[check.Read.Name].Query is not { } query)
        {
            return false;
        }

        await RestoreAsync(state);
        return await query(session.Database, check.Request) is { } answering
            && await new TieJudge(session, answering, AnswerOrder.AnyRowOrder).AcceptsAsync(own, answer);
    }

    /// <summary>How a copy differs, in the given state, from what its source makes; null if it doesn't.</summary>
    public async Task<string?> DifferenceAsync(Snapshot state, CopyPlan copy)
    {
        await RestoreAsync(state);
        return await copy.DifferenceAsync(session);
    }

    public void Dispose()
    {
        team.Dispose();
        session.Dispose();
    }

    /// <summary>A read that is refused answers with its error, as one that finds a row missing may be.</summary>
    private async Task<BsonValue> AnswerAsync(Snapshot state, ReadCheck check)
    {
        if (!answers.TryGetValue((state, check.Read, check.Request), out var answer))
        {
            await RestoreAsync(state);
            try
            {
                answer = await session.AnswerAsync(design.Handlers[check.Read.Name], check.Request);
            }
            catch (MongoException error) when (FaultJudge.IsRequestsOwn(error))
            {
                answer = $"the error {Refusal.Of(error)?.Message ?? (error as ScriptException)?.Cause}";
            }

            answers[(state, check.Read, check.Request)] = answer;
        }

        return answer;
    }

    private async Task RestoreAsync(Snapshot state)
    {
        foreach (var name in state.Differing(current))
        {
            List<WriteModel<BsonDocument>> steps =
            [
                new DeleteManyModel<BsonDocument>(new BsonDocument()),
                .. state.Collections[name].Select(document => new InsertOneModel<BsonDocument>((BsonDocument)document)),
            ];
            await session.Database.GetCollection<BsonDocument>(name).WithWriteConcern(WriteConcern.W1)
                .BulkWriteAsync(steps, cancellationToken: run.Token);
        }

        current = state;
    }
}
