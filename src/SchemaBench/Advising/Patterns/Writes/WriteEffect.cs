using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>What a write may do to a collection.</summary>
/// <param name="Collection">The one that it changes.</param>
/// <param name="AddsOrRemoves">Whether it may add or remove whole documents.</param>
/// <param name="Paths">What it may change in a document; null for anything.</param>
internal sealed record WriteEffect(string Collection, bool AddsOrRemoves, IReadOnlyList<string>? Paths)
{
    public static WriteEffect Of(MongoCommand write) => write.Kind switch
    {
        CommandKind.Aggregate => Of(write.Pipeline.Stages.First(stage => stage.IsOutput)),
        CommandKind.UpdateOne or CommandKind.UpdateMany or CommandKind.FindAndUpdate =>
            new(write.Collection, write.Options.GetValue("upsert", false) != false, PathsOf(write.Change)),
        _ => new(write.Collection, AddsOrRemoves: true, []),
    };

    /// <summary>Whether a document that it keeps may then hold something else at the path.</summary>
    public bool Changes(string path) => path.Head() != "_id" && (Paths is null || Paths.Any(path.Overlaps));

    private static WriteEffect Of(Stage output)
    {
        var onlyUpdates = output.Fields.Text("whenNotMatched") == "discard";
        var paths = PathsOf(output.Fields.GetValue("whenMatched", null));
        return new($"{output.OtherCollection}", !onlyUpdates, paths);
    }

    private static List<string>? PathsOf(BsonValue? change) => change switch
    {
        BsonArray stages when new Pipeline(stages).Stages.All(IsSpelledOut) =>
            [.. new Pipeline(stages).Stages.SelectMany(stage => stage.Writes!)],
        BsonDocument operators when operators.FirstName().StartsWith('$') && operators.All(IsSpelledOut) =>
        [
            .. from each in operators
               from field in each.Value.AsBsonDocument
               from path in each.Name == "$rename" ? [field.Name, field.Value.AsString] : (string[])[field.Name]
               select UpToPosition(path),
        ],
        _ => null,
    };

    private static bool IsSpelledOut(Stage stage) => stage.Writes is not null
        && (stage.Name == "$unset"
            ? (stage.Argument as BsonArray ?? [stage.Argument]).All(path => path.IsString)
            : stage.Argument.IsBsonDocument);

    private static bool IsSpelledOut(BsonElement change) =>
        change.Value is BsonDocument fields && (change.Name != "$rename" || fields.Values.All(to => to.IsString));

    /// <summary>A change to <c>items.$.price</c> or <c>items.0.price</c> is one to <c>items</c>.</summary>
    private static string UpToPosition(string path) => string.Join(
        '.', path.Split('.').TakeWhile((step, i) => i == 0 || !(step.StartsWith('$') || step.All(char.IsAsciiDigit))));
}
