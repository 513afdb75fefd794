using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: set a and b, group by a.
/// After: set a, group by a.
/// Sound if no later stage needs the fields, and they are dropped before the answer.
/// </summary>
internal sealed class DropUnusedFields : PipelineRewrite
{
    public override string Id => "drop-unused-fields";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data)
    {
        var (stage, later) = (query[at], query.StagesAfter(at));
        if (stage.Name is "$project" or "$unset" && !later.Need(Expressions.WholeDocument))
        {
            return Changed(query.Splice(at, 1), $"Leave out the {stage.Name}, as the rows are only counted.");
        }

        // A $set that takes a join's first match goes only with that join.
        if ((!stage.IsSet && stage.Projection?.IsInclusion != true) || query.JoinEndingAt(at + 1) is not null)
        {
            return null;
        }

        var unused = stage.Fields.Names.Where(name => name != "_id" && !later.Need(name.Head())).ToList();
        if (unused.Count == 0)
        {
            return null;
        }

        var left = new Stage(stage.Name, new BsonDocument(stage.Fields.ExceptBy(unused, field => field.Name)));
        if (left.Projection is { IsInclusion: false })
        {
            return Declined($"without {Listed(unused)}, the $project would keep every other field");
        }

        return Changed(
            query.Splice(at, 1, left.Fields.ElementCount > 0 ? [left] : []),
            $"Leave out {Listed(unused)}, which no later stage uses.");
    }
}
