using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>
/// Runs an operation's script. If it never reads a result, a request's commands are worked out once, ahead of any
/// timing. Otherwise it is interpreted each time, on a thread that waits for each reply.
/// </summary>
internal sealed class ScriptRunner(string operation, ShellScript script, IReadOnlyList<string> collections, long now)
{
    private readonly ConcurrentBag<ScriptEngine> idle = [];
    private readonly ConditionalWeakTable<FileRequest, List<MongoCommand[]>> plans = [];
    private volatile bool isInterpreted = script.MayReadResults;

    public InterpreterClock Clock { get; } = new();

    /// <summary>Null if the script needs results.</summary>
    public List<MongoCommand[]>? Plan(FileRequest request)
    {
        if (plans.TryGetValue(request, out var plan) || isInterpreted)
        {
            return plan;
        }

        var run = NewRun(request, route: null);
        var engine = TakeEngine();
        if (engine.TryPlan(run))
        {
            idle.Add(engine);
            return plans.GetOrAdd(request, run.Planned);
        }

        isInterpreted = true;
        return null;
    }

    public Task<BsonValue> RunAsync(Route route, FileRequest request) => Plan(request) is { } plan
        ? StatementRunner.SendAsync(route, plan, script.Writes)
        : InterpretAsync(NewRun(request, route));

    /// <summary>The command whose rows are the answer as they stand; null where the script made its own.</summary>
    public async Task<MongoCommand?> LastCommandAsync(IMongoDatabase database, FileRequest request)
    {
        if (Plan(request) is { } plan)
        {
            return plan[^1][0];
        }

        var run = NewRun(request, new Route(database, IsUpToDate: true));
        var answer = await InterpretAsync(run);
        return run.LastRead is var (command, rows) && rows.Equals(answer) ? command : null;
    }

    private async Task<BsonValue> InterpretAsync(ScriptRun run)
    {
        var (engine, started) = (TakeEngine(), Stopwatch.GetTimestamp());
        var answer = await engine.AnswerAsync(run).ConfigureAwait(false);
        Clock.Add(Stopwatch.GetElapsedTime(started), run.Waited);
        idle.Add(engine);
        return answer;
    }

    /// <summary>An engine that has failed may be in any state, so only one that succeeded is put back.</summary>
    private ScriptEngine TakeEngine() => idle.TryTake(out var ready) ? ready : new ScriptEngine(script);

    private ScriptRun NewRun(FileRequest request, Route? route) =>
        new(collections, request.Params, now, SeededRandom.Hash($"{operation} {request.Number} {request.Params}"))
        {
            Route = route,
            Ids = new(operation, request.Number),
        };
}
