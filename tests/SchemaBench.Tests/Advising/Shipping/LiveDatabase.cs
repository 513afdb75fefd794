using SchemaBench.Advising;
using SchemaBench.Queries;

namespace SchemaBench.Tests.Advising;

/// <summary>An application's database in a trial's first design, on which the advice is shipped.</summary>
internal sealed class LiveDatabase(PatternTrial trial, TestServer.Seeded seeded) : IAsyncDisposable
{
    public IMongoDatabase Database => seeded.Database;

    /// <summary>Changes each script before it runs, to take a guard out of it.</summary>
    public Func<string, string> Sabotage { get; init; } = script => script;

    public static async Task<LiveDatabase> SeedAsync(PatternTrial trial, Func<string, string> sabotage = null, string uri = null) =>
        new(trial, await trial.SeedFirstAsync(uri ?? await OneMemberSet.SharedUriAsync())) { Sabotage = sabotage ?? (script => script) };

    /// <summary>With batches so small that the trial's few documents make several.</summary>
    public string Script(string name) => Sabotage(trial.Scripts()[name].Replace("const BATCH = 5000", "const BATCH = 50"));

    public Task<Outcome> RunAsync(string script) => Mongosh.LoadAsync(seeded.Fixture.Server.Uri, Database, script);

    public Task<Outcome> ApplyAsync() => RunAsync(Script(ShippingScripts.Apply));

    public Task<Outcome> UndoAsync() => RunAsync(Script(ShippingScripts.Undo));

    public IMongoCollection<BsonDocument> Collection(string name) => Database.GetCollection<BsonDocument>(name);

    /// <summary>Every collection with its indexes and documents, down to the types.</summary>
    public List<string> Contents() =>
    [
        .. Database.ListCollectionNames().ToList().Order().SelectMany(name =>
            Collection(name).Indexes.List().ToList().OrderBy(index => index["name"])
                .Concat(Collection(name).Find("{}").Sort("{ _id: 1 }").ToList())
                .Select(each => $"{name} {ShellWriter.SourceLine(each)}")),
    ];

    /// <summary>What is stored equals what the advised design's own pipelines make of the documents as they are now.</summary>
    public void AssertTrue()
    {
        var added = trial.Advice.Upkeeps.SelectMany(upkeep => upkeep.AddedNames).ToList();
        foreach (var collection in trial.Design.Collections.Where(each => each.Pipeline is not null))
        {
            var fields = added.Where(name => name.Field is not null && name.Collection == collection.From).Select(name => name.Field).ToList();
            BsonDocument[] bare = fields.Count == 0 ? [] : [new("$unset", new BsonArray(fields))];
            BsonDocument[] stages = [.. bare, .. collection.Pipeline.Stages.Select(stage => stage.Body.AsBsonDocument)];
            var right = Collection(collection.From).Aggregate<BsonDocument>(stages).ToList();

            Assert.NotEmpty(right);
            Assert.Equal(Rounded(right), Rounded(Collection(collection.Name).Find("{}").ToList()));
        }
    }

    public ValueTask DisposeAsync() => seeded.DisposeAsync();

    /// <summary>The order of a document's own fields and of a sum's terms is free.</summary>
    private static List<string> Rounded(List<BsonDocument> documents) =>
    [
        .. documents.Select(document => new BsonDocument(document.OrderBy(field => field.Name))
                .Replace(value => value.IsNumeric ? Math.Round(value.ToDouble(), 6) + 0.0 : null))
            .Select(document => ShellWriter.Line(document))
            .Order(),
    ];
}
