using SchemaBench.FileStudies;

namespace SchemaBench.Tests.Scripts;

/// <summary>Runs code as the one operation of a study, on ten rows in a database of its own.</summary>
internal static class Scripted
{
    /// <summary>The code's first line is the file's line 11.</summary>
    public static string Study(string code, string example = "{ n: 3 }") => $$"""
        now: 2026-03-04T05:06:07Z
        data:
          rows: { count: 10, fields: { _id: { sequence: 1 } } }
        operations:
          ask: { examples: [{{example}}] }
        designs:
          only:
            collections: { rows: { from: rows }, log.daily: {}, collection: {} }
            operations:
              ask: |
        {{string.Join('\n', code.Split('\n').Select(line => "        " + line))}}
        """;

    public static FileStudy Load(string text, List<string> notices = null)
    {
        using var sandbox = new Sandbox();
        return StudyFile.Load(sandbox.Write("s.yaml", text), notice => notices?.Add(notice), default);
    }

    /// <summary>The answer, and each command as the driver sent it.</summary>
    public static async Task<(BsonValue Answer, List<BsonDocument> Sent, Handler Handler)> RunAsync(
        string code, string example = "{ n: 3 }", int rows = 10)
    {
        var study = Load(Study(code, example));
        var sent = new List<BsonDocument>();
        var settings = MongoClientSettings.FromConnectionString(TestServer.Uri);
        settings.ClusterConfigurator = cluster => cluster.Subscribe<MongoDB.Driver.Core.Events.CommandStartedEvent>(
            started => sent.AddRange(started.DatabaseNamespace.DatabaseName == "admin" ? [] :
                [new SchemaBench.Queries.SentCommand(MongoDB.Bson.Serialization.BsonSerializer.Deserialize<BsonDocument>(started.Command.ToBson())).Body]));
        using var client = new MongoClient(settings);
        var database = client.GetDatabase($"script_{Guid.NewGuid():N}");
        try
        {
            await database.GetCollection<BsonDocument>("rows").InsertManyAsync(Enumerable.Range(1, rows).Select(n =>
                new BsonDocument { ["_id"] = n, ["odd"] = n % 2, ["whole"] = (double)n, ["big"] = (long)n }));
            sent.Clear();
            var handler = study.Designs[0].Handlers["ask"];
            var answer = await handler.AskAsync(database, new FileRequest(study.Spec.Operations[0].Examples[0]));
            return ((BsonValue)answer, [.. sent], handler);
        }
        finally
        {
            await client.DropDatabaseAsync(database.DatabaseNamespace.DatabaseName);
        }
    }
}
