using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>A collection of the user's that results are added to. It gets inserts and nothing else.</summary>
internal sealed class ResultStore(Server server, IMongoCollection<BsonDocument> collection) : IAsyncDisposable
{
    public const string UriVariable = "SCHEMABENCH_RESULTS_URI";
    public const string DefaultDatabase = "schemabench";
    public const string DefaultCollection = "results";

    /// <summary>Connects before the work starts, so that a wrong address costs no run.</summary>
    /// <param name="uri">The server.</param>
    /// <param name="database">Null for the one in the URI, or else the default.</param>
    /// <param name="name">The collection.</param>
    /// <param name="token">Ctrl-C.</param>
    public static async Task<ResultStore> OpenAsync(string uri, string? database, string name, CancellationToken token)
    {
        var server = await Server.ConnectAsync("uri", uri, null, isTemporary: false, token);
        try
        {
            database ??= new MongoUrl(uri).DatabaseName is { Length: > 0 } named and not "admin"
                ? named
                : DefaultDatabase;
            return new ResultStore(server, server.Client.GetDatabase(database).GetCollection<BsonDocument>(name));
        }
        catch (ArgumentException error)
        {
            await server.DisposeAsync();
            throw new InputException($"'{database}.{name}' can't name the results collection: {error.Message}");
        }
    }

    public string Name => collection.CollectionNamespace.FullName;

    /// <summary>
    /// One document for each case and each load, with the facts of its run, so that charts can filter on them.
    /// </summary>
    public static IEnumerable<BsonDocument> Documents(RunResult run)
    {
        var runId = ObjectId.GenerateNewId();
        BsonDocument Document(StudyResult study, string type, string design, BsonDocument fields)
        {
            var document = new BsonDocument
            {
                ["formatVersion"] = run.FormatVersion,
                ["runId"] = runId,
                ["type"] = type,
                ["startedAt"] = BsonValue.Create(run.Environment.StartedAt),
                ["labels"] = new BsonDocument(run.Labels),
                ["study"] = study.Name,
            };
            var storage = study.Designs.Find(other => other.Name == design)?.Storage;
            var facts = new { study.Scale, study.Seed, study.Settings, run.Environment, Storage = storage };
            return document.AddRange(Bson(facts)).AddRange(fields);
        }

        return run.Studies.SelectMany(study => Enumerable.Concat(
            study.Cases.Select(item => Document(study, "case", item.Design, Bson(item))),
            study.Loads.Select(load => Document(study, "load", load.Design, Bson(load)))));
    }

    public async Task AddAsync(IReadOnlyList<BsonDocument> documents)
    {
        try
        {
            if (documents.Count > 0)
            {
                await collection.InsertManyAsync(documents);
            }
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            throw new ServerException(
                $"The results could not be stored in {Name}, and are only in the run's folder: {error.Message}");
        }
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private static BsonDocument Bson<T>(T value) => BsonDocument.Parse(ResultJson.Write(value));
}
