using MongoDB.Bson;
using MongoDB.Bson.Serialization;
using MongoDB.Driver.Core.Events;

namespace SchemaBench.Queries;

/// <summary>A command that a design sent, without what the driver added to it.</summary>
internal sealed class SentCommand(BsonDocument body)
{
    private static readonly string[] DriverFields =
    [
        "$db", "lsid", "$clusterTime", "$readPreference", "txnNumber", "startTransaction", "autocommit", "apiVersion",
        "apiStrict", "apiDeprecationErrors",
    ];

    public BsonDocument Body { get; } = WithoutDriverFields(body);

    /// <summary>The same for all commands of one transaction; null outside any.</summary>
    public BsonValue? Transaction { get; } =
        body.Contains("autocommit") ? new BsonArray { body["lsid"], body["txnNumber"] } : null;

    public string Name => Body.FirstName();

    /// <summary>One for each query in it. Null if the server would not explain them.</summary>
    public List<Plan>? Plans { get; set; }

    /// <summary>Whether it only goes on with, or closes, an earlier command's cursor.</summary>
    public bool IsOfCursor => Name is "getMore" or "killCursors";

    /// <summary>A copy, as the event's document is only valid during the event.</summary>
    public static SentCommand Of(CommandStartedEvent started) =>
        new(BsonSerializer.Deserialize<BsonDocument>(started.Command.ToBson()));

    /// <summary>Whether the driver sends a command of this name to open a connection.</summary>
    public static bool IsHandshake(string name) =>
        name is "hello" or "isMaster" or "saslStart" or "saslContinue" or "authenticate" or "getLastError";

    /// <summary>
    /// The command in forms that <c>explain</c> runs: one statement at a time, and without a stage that writes.
    /// Null for a command that examines documents in a way that we can't count.
    /// </summary>
    public IEnumerable<MongoCommand>? Queries()
    {
        if (IsOfCursor || Name is "insert" or "commitTransaction" or "abortTransaction" or "ping" or "drop" or "create")
        {
            return [];
        }

        var queries = WireFormat.Read(Body).ConvertAll(command => command with
        {
            Pipeline = new(command.Pipeline.Stages.Where(stage => !stage.IsOutput)),
            Options = new(command.Options.Where(option => option.Name is not ("writeConcern" or "readConcern"))),
        });
        return queries.Count > 0 ? queries : null;
    }

    private static BsonDocument WithoutDriverFields(BsonDocument body)
    {
        var own = new BsonDocument(body.Where(field => !DriverFields.Contains(field.Name)));

        // A session adds the time to read at, which differs in every run.
        if (own.Document("readConcern")?.Text("level") is { } level)
        {
            own["readConcern"] = new BsonDocument("level", level);
        }
        else
        {
            own.Remove("readConcern");
        }

        return own;
    }
}
