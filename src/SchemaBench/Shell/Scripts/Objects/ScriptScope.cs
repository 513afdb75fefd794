using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>What a command inherits from the client, session, database and collection that it goes through.</summary>
internal sealed record ScriptScope(ScriptClient Client, ScriptSession? Session = null)
{
    /// <summary>The concerns and the read preference that were set on the database or the collection.</summary>
    private BsonDocument Defaults { get; init; } = [];

    public ScriptScope With(BsonDocument concerns) =>
        this with { Defaults = new BsonDocument(concerns.Elements).Merge(Defaults) };

    /// <summary>The command's own come first, and the client's last.</summary>
    public MongoCommand AddConcerns(MongoCommand command)
    {
        var inherited = Defaults.Concat(Client.Defaults)
            .Where(option => command.Writes ? option.Name == "writeConcern" : option.Name != "writeConcern");
        return inherited.Aggregate(command, (sofar, option) =>
            sofar.Options.Contains(option.Name) ? sofar : sofar.WithOption(option.Name, option.Value));
    }
}
