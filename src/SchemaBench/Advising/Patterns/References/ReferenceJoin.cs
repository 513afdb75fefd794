using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A join from a field of the read's own collection to a field of another.</summary>
/// <param name="Target">The other collection.</param>
/// <param name="Local">The path that refers to it.</param>
/// <param name="Foreign">The path there.</param>
/// <param name="As">The field that gets the match.</param>
internal sealed record ReferenceJoin(string Target, string Local, string Foreign, string As)
{
    public required List<Stage> Before { get; init; }

    /// <summary>The <c>$lookup</c>, and the stage that takes its match out of the array if there is one.</summary>
    public required List<Stage> Own { get; init; }

    public required List<Stage> After { get; init; }

    /// <summary>What the join's own pipeline keeps of a match; null for all of it.</summary>
    public BsonDocument? Projection { get; init; }

    /// <summary>Whether it compares with <c>$expr</c>, for which a missing value is not null.</summary>
    public bool UsesLet => Own[0].Fields.Contains("let");

    /// <summary>Whether the stages after it see the match as a document, and not in an array.</summary>
    public bool IsSingle => Own.Count == 2;

    public bool DropsUnmatched =>
        Own is [_, { Name: "$unwind" } unwind] && !unwind.Fields.Flag("preserveNullAndEmptyArrays");

    public static IEnumerable<ReferenceJoin> In(Pipeline pipeline)
    {
        var stages = pipeline.Stages.ToList();
        return Enumerable.Range(0, stages.Count).Select(i => At(stages, i)).OfType<ReferenceJoin>();
    }

    private static ReferenceJoin? At(List<Stage> stages, int at)
    {
        var fields = stages[at].Fields;
        var inner = stages[at].Pipelines.SelectMany(pipeline => pipeline.Stages).ToList();
        var (local, foreign) = fields.Contains("let")
            ? Correlated(fields.Document("let"), inner.FirstOrDefault())
            : (fields.Text("localField"), fields.Text("foreignField"));
        inner = [.. inner.Skip(fields.Contains("let") ? 1 : 0)];
        if (stages[at].Name != "$lookup" || local is null || foreign is null
            || (fields.Contains("let") && fields.Contains("localField"))
            || fields.Text("from") is not { } target || fields.Text("as") is not { } name || name.Contains('.')
            || inner.Count > 1 || !inner.TrueForAll(OnlyPicks)
            || !stages[..at].TrueForAll(stage => Passes(stage, local)))
        {
            return null;
        }

        var end = at + (stages.ElementAtOrDefault(at + 1) is { } next && TakesOut(next, name) ? 2 : 1);
        return new(target, local, foreign, name)
        {
            Before = stages[..at],
            Own = stages[at..end],
            After = stages[end..],
            Projection = inner.FirstOrDefault()?.Fields,
        };
    }

    private static (string? Local, string? Foreign) Correlated(BsonDocument? let, Stage? first) =>
        let is { ElementCount: 1 }
        && first is not null && Terms.IsFilter(first)
        && Conjuncts.Of(first.Fields).ToList() is [{ Field: null } only]
        && KeyTest.Of(only) is { Comparison: "$eq" } test && test.Other == "$$" + let.FirstName()
            ? (FieldUse.PathOf(let[0]), test.Field)
            : (null, null);

    private static bool OnlyPicks(Stage stage) => stage.Name == "$project"
        && FieldReach.IsInclusion(stage.Fields)
        && stage.Fields.Values.All(value => value.IsNumeric || value.IsBoolean);

    /// <summary>Whether a row keeps its own reference through the stage, and would carry a copy unseen.</summary>
    private static bool Passes(Stage stage, string local) => stage is { Reads: not null, Writes: not null }
        && stage.Name != "$unionWith"
        && !FieldUse.Changes(stage, local);

    private static bool TakesOut(Stage stage, string name) => stage.Name switch
    {
        "$unwind" => stage.Fields.GetValue("path", stage.Argument) == "$" + name
            && !stage.Fields.Contains("includeArrayIndex"),
        "$set" or "$addFields" => stage.Argument == Terms.Doc((name, Terms.Doc(("$first", "$" + name))))
            || stage.Argument == Terms.Doc((name, Terms.Op("$arrayElemAt", "$" + name, 0))),
        _ => false,
    };
}
