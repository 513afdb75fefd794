using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// An index stores a missing field as null. So a query that is answered from the index alone gives a null where it
/// gave nothing before, unless every document has the fields that it reads.
/// </summary>
internal static class CoveredFields
{
    private static readonly string[] BlindToNull = ["$sum", "$avg", "$min", "$max", "$first", "$last"];

    /// <summary>What must hold for the index to leave the commands' answers alone; null for nothing.</summary>
    public static Assumption? Assumption(IEnumerable<MongoCommand> commands, IndexSpec index)
    {
        var fields = commands.Where(command => !command.Writes)
            .SelectMany(command => IndexSites.In(command).Skip(TreatsNullAsMissing(command) ? 1 : 0))
            .Where(site => IsCovered(site, index))
            .SelectMany(site => site.Needed!.Except(Tested(site)))
            .Except(["_id"])
            .Order(StringComparer.Ordinal)
            .ToList();
        if (fields.Count == 0)
        {
            return null;
        }

        var lacks = fields.ConvertAll(field => new BsonDocument(field, new BsonDocument("$exists", false)));
        var check = new MongoCommand(CommandKind.Find, index.Collection)
        {
            Filter = lacks is [var only] ? only : new BsonDocument("$or", new BsonArray(lacks)),
            Projection = new BsonDocument("_id", 1),
            Limit = 1,
        };
        return new(
            $"Every document of {index.Collection} has {NewNames.List(fields)}, "
            + "as an index gives null for what is missing.",
            check);
    }

    /// <summary>Whether the index holds all that is needed of the documents at that place.</summary>
    public static bool IsCovered(IndexSite site, IndexSpec index) =>
        site.Collection == index.Collection && site.Needed is { } needed && needed.All(index.Key.Contains);

    /// <summary>The fields that a document must have to be found at all.</summary>
    private static IEnumerable<string> Tested(IndexSite site) => Filters.Conjuncts(site.Query.Filter)
        .Where(predicate => predicate.RejectsMissing || (predicate.IsPositive && predicate.Value.IsParameter()))
        .Select(predicate => predicate.Field!);

    /// <summary>Whether the command only counts its own documents, or groups them in a way that can't tell.</summary>
    private static bool TreatsNullAsMissing(MongoCommand command)
    {
        var first = command.Pipeline.Stages.FirstOrDefault(
            stage => stage.Name is not ("$match" or "$sort" or "$skip" or "$limit"));
        return first?.Name switch
        {
            null => command.Kind == CommandKind.Count,
            "$count" => true,
            "$group" => first.Fields.All(field => field.Name == "_id" ? IsPlain(field.Value) : IsBlind(field.Value)),
            _ => false,
        };
    }

    private static bool IsBlind(BsonValue accumulator) =>
        accumulator is BsonDocument call && BlindToNull.Contains(call.FirstName()) && IsPlain(call[0]);

    private static bool IsPlain(BsonValue expression) => expression is not (BsonDocument or BsonArray);
}
