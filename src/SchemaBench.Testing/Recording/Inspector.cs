using MongoDB.Driver;
using MongoDB.Driver.Core.Events;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>Explains the statements of a command that is about to be sent, and checks their plans.</summary>
internal sealed class Inspector(MongoClientSettings application)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(1);

    private readonly MongoClientSettings settings = ForExplaining(application);

    /// <summary>Never throws, as that would fail the application's own command.</summary>
    public RoundTrip Inspect(CommandStartedEvent started)
    {
        var trip = new RoundTrip(new(started.CommandName, 1), []);
        try
        {
            var sent = SentCommand.Of(started);
            var parts = sent.Name == "bulkWrite"
                ? ClientBulkWrite.Split(sent.Body)
                : [(started.DatabaseNamespace.DatabaseName, sent)];
            trip = new RoundTrip(sent.Body, [.. parts.SelectMany(part => Statement.In(part.Database, part.Command))]);
            return parts.Exists(part => part.Command.Queries() is null)
                ? trip with { NotExplained = $"Only queries and writes have a plan, and {sent.Name} is neither." }
                : trip with { Statements = [.. trip.Statements.Select(Explain)] };
        }
        catch (Exception error)
        {
            return trip with { NotExplained = $"Explaining it failed: {error.Message}" };
        }
    }

    /// <summary>
    /// A command holds its connection while it is explained, so sharing the application's pool could wait for ever.
    /// Its subscribers and its log don't see the explains either. The driver keeps one pool for equal settings.
    /// </summary>
    private static MongoClientSettings ForExplaining(MongoClientSettings application)
    {
        var settings = application.Clone();
        (settings.ClusterConfigurator, settings.LoggingSettings, settings.AutoEncryptionOptions) = (null, null, null);
        return settings;
    }

    private Statement Explain(Statement statement)
    {
        // A change stream reads the oplog, which has no indexes and no end.
        if (statement.Query is not { } query || query.Pipeline.Stages.Any(stage => stage.Name == "$changeStream"))
        {
            return statement;
        }

        using var client = new MongoClient(settings);
        var explainer = new Explainer(client.GetDatabase(statement.Database), Timeout, default);
        var plan = explainer.Explain(query);
        return plan.Root.Name == "?"
            ? throw new FormatException("The server's reply has no plan in MongoDB's format.")
            : statement with { Plan = plan, Findings = [.. FormFindings.Of(plan, explainer)] };
    }
}
