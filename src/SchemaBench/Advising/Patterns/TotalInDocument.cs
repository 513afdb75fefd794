using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, set with the size or a total of its list, sort, limit.  After: sort and limit by a field in which
/// each document keeps that total, then set. Unlike a summary in another collection, such a field can be indexed.
/// Sound if the query uses the list for nothing else, and the join finds the same for every request.
/// </summary>
internal sealed class TotalInDocument : ISchemaPattern
{
    public string Id => "total-in-document";

    public IEnumerable<SchemaChange> Changes(PatternInput input) =>
        input.Joins.Select(join => At(join, input)).OfType<SchemaChange>();

    private static SchemaChange? At(Join join, PatternInput input)
    {
        // A join to an _id finds one document at most, which the extended reference copies.
        if (join.Key.Exists(part => part.Foreign == "_id")
            || TotalledJoin.Of(join, input.Stages) is not { } totalled
            || StoredJoin.Of(join, input) is not { } stored)
        {
            return null;
        }

        var scope = Scope.Of(input).With(join.Variables);
        foreach (var conjunct in join.StagesAfterKey.SelectMany(stage => stage.Conjuncts))
        {
            if (scope.VaryingPart(conjunct) is { } part)
            {
                return input.Decline($"which documents of {join.From} are totalled depends on {part}");
            }
        }

        var totals = new KeptTotals(stored);
        var users = totalled.UsersWith(totals.Keep);
        var names = totals.Fields.ToList();
        Stage[] read = [.. stored.Before, .. Reordered(users, totalled.Rest, names)];
        if (stored.Store(totals, totals.Seeding(), read) is not { } design)
        {
            return null;
        }

        var change = new SchemaChange(
            design,
            $"Each document of {stored.Holder.Name} keeps its {NewNames.List(names)} ready, so that the query needs "
            + $"no join to {join.From}.",
            [
                .. stored.Foreign.Select(Assumptions.NoArray),
                .. stored.Local.Where(field => field.Path != "_id").Select(Assumptions.NoArray),
                .. stored.Local.Select(Assumptions.NeverNull),
            ],
            [totals]);
        return change.Needing(stored.Indexes());
    }

    /// <summary>With the filters, sorts and paging first where they can be, and the totals hidden at the end.</summary>
    /// <param name="users">The stages that use the totals.</param>
    /// <param name="rest">The stages after those.</param>
    /// <param name="totals">The fields that hold them.</param>
    private static List<Stage> Reordered(List<Stage> users, Stage[] rest, List<string> totals)
    {
        List<Stage> stages = [.. users, .. rest];
        var first = stages[0];
        var early = stages.Skip(1).Select(stage => MovedBefore(first, stage, totals))
            .TakeWhile(stage => stage is not null).OfType<Stage>().ToList();
        stages.RemoveRange(1, early.Count);
        stages.InsertRange(0, early);
        if (!totals.TrueForAll(users[^1].Drops))
        {
            BsonValue hidden = totals is [var only] ? only : new BsonArray(totals);
            stages.Insert(Math.Max(users.Count, early.Count + 1), new("$unset", hidden));
        }

        return stages;
    }

    /// <summary>The stage as it would be before the first user of the totals; null if it can't go there.</summary>
    private static Stage? MovedBefore(Stage first, Stage stage, List<string> totals)
    {
        if (!first.IsSet && first.Projection is null)
        {
            return null;
        }

        if (stage.Name is "$skip" or "$limit")
        {
            return stage;
        }

        string? NameBefore(string path)
        {
            var source = path.Contains('.') ? null : first.Fields.GetValue(path, null).AsPath();
            if (source is not null && totals.Contains(source))
            {
                return source;
            }

            return first.Preserves(path) ? path : null;
        }

        return EarlyStages.IsFilterOrSort(stage) ? new Renaming(NameBefore).Apply(stage) : null;
    }
}
