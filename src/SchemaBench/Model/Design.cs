using MongoDB.Driver;

namespace SchemaBench;

/// <summary>One way to store a study's data: collections, indexes, and how it does each operation.</summary>
public abstract class Design
{
    private protected Design(string name, string description) => (Name, Description) = (name, description);

    /// <summary>What <c>--design</c> and the reports call it; unique in its study.</summary>
    public string Name { get; }

    /// <summary>A sentence on how it stores the data, for <c>list</c> and the reports.</summary>
    public string Description { get; }

    /// <summary>On a server without it, this design's cases are skipped.</summary>
    public virtual bool NeedsReplicaSet => UsesTransactions;

    /// <summary>Whether an operation runs a transaction. A server that the tool starts is then a replica set.</summary>
    public virtual bool UsesTransactions => false;

    /// <summary>
    /// Whether it reproduces a design that someone else published. Where a design that doesn't is the fastest, the
    /// summary sets it against the fastest that does.
    /// </summary>
    public virtual bool IsPublished => false;

    internal List<CollectionPlan> Collections { get; } = [];

    /// <summary>Where this design's documents come from, if a pipeline on the server makes them.</summary>
    internal Design? Staging { get; init; }

    /// <summary>Null for a design in C#.</summary>
    internal DesignSpec? Spec { get; init; }

    /// <summary>The study file that it is a design of, if any.</summary>
    internal StudySpec? File { get; init; }

    /// <summary>By operation name.</summary>
    internal Dictionary<string, Handler> Handlers { get; } = [];

    /// <summary>
    /// Adjusts the client that runs this design's operations, such as its pool size. Seeding doesn't use it.
    /// </summary>
    public virtual void ConfigureClient(MongoClientSettings settings) { }
}

/// <summary>A design declares its collections and handlers in its constructor.</summary>
public abstract class Design<TSource>(string name, string description) : Design(name, description)
    where TSource : class
{
    /// <summary>Declares a collection, whose documents are streamed to the server in order.</summary>
    /// <param name="name">The collection's name.</param>
    /// <param name="documents">
    /// Anything that the driver serializes. Where <c>_id</c> is absent the server adds one.
    /// </param>
    /// <param name="indexes">
    /// The arguments of <c>createIndex</c>, as in mongosh: <c>{ a: 1 }, { unique: true }</c>.
    /// </param>
    /// <param name="options">The options of <c>createCollection</c>, as in mongosh.</param>
    /// <param name="shardKey">The key to shard by when the server is a sharded cluster.</param>
    protected void Collection<TDocument>(
        string name,
        Func<TSource, IEnumerable<TDocument>> documents,
        IEnumerable<string>? indexes = null,
        string? options = null,
        string? shardKey = null)
    {
        DocumentStream Documents(object source, IMongoDatabase? _) => DocumentStream.Of(documents((TSource)source));
        Collections.Add(CollectionPlan.Parse(name, Documents, indexes ?? [], options, shardKey));
    }

    /// <summary>Declares how a read is done. It is timed until the whole answer is in memory.</summary>
    protected void Handle<TRequest, TAnswer>(
        ReadOperation<TSource, TRequest, TAnswer> read, Func<IMongoDatabase, TRequest, Task<TAnswer>> run)
        where TRequest : notnull =>
        Handlers[read.Name] = new Handler(
            (database, request) => run(database, (TRequest)request), Answer: task => ((Task<TAnswer>)task).Result);

    /// <summary>Declares how a write is done.</summary>
    /// <param name="write">The operation.</param>
    /// <param name="run">What is timed.</param>
    /// <param name="prepare">
    /// Untimed work that each request needs first, such as storing the rows that it rolls up.
    /// </param>
    protected void Handle<TRequest>(
        WriteOperation<TSource, TRequest> write,
        Func<IMongoDatabase, TRequest, Task> run,
        Func<IMongoDatabase, TRequest, Task>? prepare = null)
        where TRequest : notnull =>
        Handlers[write.Name] = new Handler(
            (database, request) => run(database, (TRequest)request),
            Prepare: prepare is null ? null : (database, request) => prepare(database, (TRequest)request));
}
