using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// The right answers after a series of writes, which may be empty. They come from each read's oracle, or without
/// one, from the first design that does the read and the writes. Each is worked out once.
/// </summary>
internal sealed class RightAnswers(StudyRun run, IReadOnlyList<(IWrite Write, object Request)> writes)
    : IAsyncDisposable
{
    private readonly Dictionary<(IRead, BsonValue), BsonValue> known = [];
    private readonly Dictionary<(IRead, BsonValue), bool> changed = [];
    private readonly Dictionary<Design, SeededDatabase> replayed = [];
    private readonly string purpose = $"reference {Guid.NewGuid()}";
    private MongoException? referenceFailure;

    public IReadOnlyList<(IWrite Write, object Request)> Writes => writes;

    /// <summary>The study's source after the writes.</summary>
    public object Source { get; } =
        writes
            .GroupBy(done => done.Write, done => done.Request)
            .Aggregate(run.Workload.Source, (source, requests) => requests.Key.ApplyTo(source, requests));

    /// <summary>The reads that show whether the writes were stored, of those that the design can answer.</summary>
    public IEnumerable<ReadCheck> ChecksFor(Design design) =>
        writes
            .GroupBy(done => done.Write, done => done.Request)
            .SelectMany(requests => requests.Key.ChecksFor(Source, requests))
            .Where(check => design.Handlers.ContainsKey(check.Read.Name));

    /// <summary>The designs that do both the read and all of the writes.</summary>
    public IEnumerable<Design> DesignsThatDo(IRead read)
    {
        var names = writes.Select(done => done.Write.Name).Append(read.Name).ToHashSet();
        return run.Workload.Study.Designs.Where(design => names.All(design.Handlers.ContainsKey));
    }

    public async Task<BsonValue> GetAsync(IRead read, object request)
    {
        var key = (read, BsonTree.From(request));
        if (!known.TryGetValue(key, out var answer))
        {
            var typed = read.HasOracle ? read.Expect(Source, request) : await AskReferenceAsync(read, request);
            answer = BsonTree.From(typed);
            known[key] = answer;
        }

        return answer;
    }

    /// <summary>For a read without an oracle: whether the reference answered otherwise before the writes.</summary>
    public async Task<bool> ChangedAsync(IRead read, object request)
    {
        var key = (read, BsonTree.From(request));
        if (!changed.TryGetValue(key, out var differs))
        {
            var reference = DesignsThatDo(read).First();
            using var session = run.Open(reference, await run.Fixture.ForReadsAsync(reference, run.Token));
            var before = BsonTree.From(await session.AskAsync(reference.Handlers[read.Name], request));
            differs = AnswerComparer.FirstDifference(before, await GetAsync(read, request), read.Order) is not null;
            changed[key] = differs;
        }

        return differs;
    }

    public async ValueTask DisposeAsync()
    {
        if (run.Server.IsLost)
        {
            return;
        }

        foreach (var design in replayed.Keys.ToList())
        {
            await run.Fixture.DropWrittenAsync(design, purpose);
        }
    }

    private async Task<object?> AskReferenceAsync(IRead read, object request)
    {
        if (referenceFailure is not null)
        {
            throw referenceFailure;
        }

        var reference = DesignsThatDo(read).First();
        try
        {
            var database = await DatabaseOfAsync(reference);
            using var session = run.Open(reference, database);
            foreach (var (write, sent) in writes.Skip((int)database.Writes))
            {
                await session.PrepareAsync(reference.Handlers[write.Name], sent);
                await session.AskAsync(reference.Handlers[write.Name], sent);
                database.Writes++;
            }

            return await session.AskAsync(reference.Handlers[read.Name], request);
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            referenceFailure = new ReferenceFailedException(reference.Name, error);
            throw referenceFailure;
        }
    }

    private async Task<SeededDatabase> DatabaseOfAsync(Design reference)
    {
        if (writes.Count == 0)
        {
            return await run.Fixture.ForReadsAsync(reference, run.Token);
        }

        var database = await run.Fixture.ForWriteAsync(reference, purpose, run.Token);
        replayed[reference] = database;
        return database;
    }
}
