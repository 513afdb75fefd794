using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// The right answers after a series of writes, which may be empty. They come from each read's oracle, or without
/// one, from the first design that does the read and the writes. Each is worked out once.
/// </summary>
internal sealed class RightAnswers(StudyRun run, IEnumerable<(IWrite Write, object Request)> done) : IAsyncDisposable
{
    private readonly List<(IWrite Write, object Request)> writes = [.. done];
    private readonly Dictionary<(string, BsonValue), BsonValue> known = [];
    private readonly Dictionary<(IRead, BsonValue), BsonValue> unwritten = [];
    private readonly Dictionary<SeededDatabase, DesignSession> sessions = [];
    private readonly HashSet<Design> replayed = [];
    private readonly string purpose = $"reference {Guid.NewGuid()}";
    private MongoException? referenceFailure;
    private object? source;

    public IReadOnlyList<(IWrite Write, object Request)> Writes => writes;

    /// <summary>The study's source after the writes.</summary>
    public object Source => source ??=
        ByOperation.Aggregate(run.Workload.Source, (sofar, requests) => requests.Key.ApplyTo(sofar, requests));

    private IEnumerable<IGrouping<IWrite, object>> ByOperation => writes.GroupBy(w => w.Write, w => w.Request);

    /// <summary>The reads that show whether the writes were stored, of those that the design can answer.</summary>
    /// <param name="design">The design.</param>
    /// <param name="mostAimed">For each read, how many requests are aimed at what the writes touched.</param>
    public IEnumerable<ReadCheck> ChecksFor(Design design, int mostAimed) => ByOperation
        .SelectMany(requests => requests.Key.AimedChecksFor(Source, requests)
            .SelectMany(checks => checks.Take(mostAimed))
            .Concat(requests.Key.ChecksFor(Source, requests)))
        .Where(check => design.Handlers.ContainsKey(check.Read.Name));

    /// <summary>The designs that can run on this server, and do both the read and all of the writes.</summary>
    public IEnumerable<Design> DesignsThatDo(IRead? read)
    {
        var names = writes.Select(each => each.Write.Name).Append(read?.Name).OfType<string>().ToHashSet();
        return run.Workload.Study.Designs
            .Where(design => names.All(design.Handlers.ContainsKey) && run.WhySkipped(design) is null);
    }

    /// <summary>Null where the read has an oracle.</summary>
    public Design? ReferenceOf(IRead read) => read.HasOracle ? null : DesignsThatDo(read).First();

    /// <summary>Goes on by one write. False if the reference refuses it, after which no answer can be had.</summary>
    public async Task<bool> TryWriteAsync(IWrite write, object request)
    {
        writes.Add((write, request));
        source = null;
        known.Clear();
        return await WrittenByAsync(DesignsThatDo(null).First()) is not null;
    }

    /// <summary>False where the reference itself refuses the request, which then has no right answer.</summary>
    public async Task<bool> HasAnswerAsync(IRead read, object request)
    {
        try
        {
            await GetAsync(read, request);
            return true;
        }
        catch (ReferenceFailedException error) when (IsReferencesOwn(error.InnerException))
        {
            referenceFailure = null;
            return false;
        }
    }

    public async Task<BsonValue> GetAsync(IRead read, object request)
    {
        var key = (read.Name, BsonTree.From(request));
        var answers = writes.Count == 0 && run.Options.Shared is { } shared ? shared.Answers : known;
        if (!answers.TryGetValue(key, out var answer))
        {
            var typed = read.HasOracle ? read.Expect(Source, request) : await AskReferenceAsync(read, request);
            answers[key] = answer = BsonTree.From(typed);
            if (!read.HasOracle)
            {
                AnswerLog.Wanted?.Add(run.Result.Name, writes, read, BsonTree.From(request), answer);
            }
        }

        return answer;
    }

    /// <summary>
    /// Whether an answer that differs is as right, with rows that tie in a sort taken in another order.
    /// </summary>
    public async Task<bool> IsRightByTiesAsync(IRead read, object request, BsonValue answer)
    {
        if (ReferenceOf(read) is not { } reference || reference.Handlers[read.Name].Query is not { } query)
        {
            return false;
        }

        var session = await CaughtUpAsync(reference);
        return await query(session.Database, request) is { } answering
            && await new TieJudge(session, answering, read.Order).AcceptsAsync(await GetAsync(read, request), answer);
    }

    /// <summary>For a read without an oracle: what the reference answers on data that no write has touched.</summary>
    public async Task<BsonValue> BeforeWritesAsync(IRead read, object request)
    {
        var (key, reference) = ((read, BsonTree.From(request)), ReferenceOf(read)!);
        if (!unwritten.TryGetValue(key, out var answer))
        {
            var session = SessionOn(reference, await run.Fixture.ForReadsAsync(reference, run.Token));
            unwritten[key] = answer = await session.AnswerAsync(reference.Handlers[read.Name], request);
        }

        return answer;
    }

    /// <summary>The name of a database on which the design has had the writes; null if it refuses one.</summary>
    public async Task<string?> WrittenByAsync(Design design)
    {
        try
        {
            return (await CaughtUpAsync(design)).Database.DatabaseNamespace.DatabaseName;
        }
        catch (MongoException error) when (IsReferencesOwn(error))
        {
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var session in sessions.Values)
        {
            session.Dispose();
        }

        foreach (var design in run.Server.IsLost ? [] : replayed)
        {
            await run.Fixture.DropWrittenAsync(design, purpose);
        }
    }

    private static bool IsReferencesOwn(Exception? error) =>
        Refusal.Of(error) is { IsInterruption: false } || error is ScriptException { IsOwn: true };

    private async Task<object?> AskReferenceAsync(IRead read, object request)
    {
        if (referenceFailure is not null)
        {
            throw referenceFailure;
        }

        var reference = ReferenceOf(read)!;
        try
        {
            return await (await CaughtUpAsync(reference)).AnswerAsync(reference.Handlers[read.Name], request);
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            referenceFailure = new ReferenceFailedException(reference.Name, error);
            throw referenceFailure;
        }
    }

    /// <summary>The reference, on a database that has had all of the writes.</summary>
    private async Task<DesignSession> CaughtUpAsync(Design reference)
    {
        if (writes.Count == 0)
        {
            return SessionOn(reference, await run.Fixture.ForReadsAsync(reference, run.Token));
        }

        replayed.Add(reference);
        var database = await run.Fixture.ForWriteAsync(reference, purpose, run.Token);
        var session = SessionOn(reference, database);
        foreach (var (write, sent) in writes.Skip((int)database.Writes))
        {
            await session.PrepareAsync(reference.Handlers[write.Name], sent);
            await session.AskAsync(reference.Handlers[write.Name], sent);
            database.Writes++;
        }

        return session;
    }

    private DesignSession SessionOn(Design design, SeededDatabase database) =>
        sessions.GetValueOrDefault(database) ?? (sessions[database] = run.OpenWatched(design, database));
}
