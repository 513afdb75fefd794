using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Drops a sort or a computed field that a later count or group has no use for.</summary>
internal sealed class UnusedStage : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var (stage, rest) = (query[at], query.Stages[(at + 1)..]);
        if (stage.Name == "$sort" && RowOrder.IsLost(rest))
        {
            var keys = Listed(stage.Fields.Names);
            return new(query.Splice(at, 1), $"Leave out the sort by {keys}, as the rows are only counted or totalled.");
        }

        if (stage.Name is "$project" or "$unset" && !rest.Use(Expressions.WholeDocument))
        {
            return new(query.Splice(at, 1), $"Leave out the {stage.Name}, as the rows are only counted.");
        }

        if ((!stage.IsSet() && !stage.Includes()) || Join.EndingAt(query, at + 1) is not null)
        {
            return null;
        }

        var unused = stage.Fields.Names.Where(name => name != "_id" && !rest.Use(name.Head())).ToList();
        var left = new Stage(stage.Name, new BsonDocument(stage.Fields.ExceptBy(unused, field => field.Name)));
        return unused.Count > 0 && left.Includes() == stage.Includes()
            ? new(
                query.Splice(at, 1, left.Fields.ElementCount > 0 ? [left] : []),
                $"Leave out {Listed(unused)}, which no later stage uses.")
            : null;
    }
}
