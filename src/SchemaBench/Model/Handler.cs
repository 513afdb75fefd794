using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>How a design does one operation.</summary>
/// <param name="Run">Returns the design's own task, so that timing adds no allocation to it.</param>
/// <param name="Answer">Takes the answer out of a read's finished task.</param>
/// <param name="Prepare">Untimed work before each request of a write.</param>
internal sealed record Handler(
    Func<IMongoDatabase, object, Task> Run,
    Func<Task, object?>? Answer = null,
    Func<IMongoDatabase, object, Task>? Prepare = null)
{
    /// <summary>For a study file's read: the command whose rows answer a request, if one does.</summary>
    public Func<IMongoDatabase, object, Task<AnsweringQuery?>>? Query { get; init; }

    /// <summary>For a script: works out a request's commands, so that its timing needn't. It sends nothing.</summary>
    public Action<object>? Plan { get; init; }

    /// <summary>For a study file's read whose rows have sets: sorts those.</summary>
    public Func<BsonValue, BsonValue>? SortSets { get; init; }

    /// <summary>For a script.</summary>
    public InterpreterClock? Clock { get; init; }

    /// <summary>For a study file's operation: <see cref="Run"/>, with reads that wait for replication.</summary>
    public Func<IMongoDatabase, object, Task>? RunUpToDate { get; init; }

    public async Task<object?> AskAsync(IMongoDatabase database, object request, bool isTimed = false)
    {
        var task = (isTimed ? Run : RunUpToDate ?? Run)(database, request);
        await task;
        return Answer?.Invoke(task);
    }

    /// <summary>An answer as it is compared. This takes time, so it is no part of asking.</summary>
    public BsonValue ToCompare(object? answer) => SortSets?.Invoke((BsonValue)answer!) ?? BsonTree.From(answer);
}

/// <summary>A command, and what turns its rows into an answer.</summary>
internal sealed record AnsweringQuery(MongoCommand Command, Func<BsonValue, BsonValue> ToAnswer);
