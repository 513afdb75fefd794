using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Designs an index by the rule: equality fields, then the sort, then range fields.</summary>
internal static class IndexAdvisor
{
    /// <summary>With more values than this, the server no longer merges a sorted scan for each.</summary>
    private const int MostMergedScans = 200;

    private enum Match
    {
        Equality,
        FewValues,
        Range,
    }

    /// <summary>Null where no ordinary index would help, or where one that is in use is already that index.</summary>
    public static IndexSuggestion? Suggest(string collection, IndexableQuery query, IEnumerable<BsonDocument> keysInUse)
    {
        if (NeedsSpecialIndex(query.Filter))
        {
            return null;
        }

        var matches = Predicates(query.Filter, "")
            .GroupBy(p => p.Field, (field, all) => (Field: field, Match: all.Min(p => p.Match)))
            .ToList();
        var sort = query.Sort.All(field => field.Value.IsNumeric && !field.Name.StartsWith('$')) ? query.Sort : [];
        var leading = matches
            .Where(p => p.Match == Match.Equality || (p.Match == Match.FewValues && !sort.Contains(p.Field)))
            .OrderBy(p => p.Match);
        var directions = sort.Select(field => new BsonElement(field.Name, field.Value.ToDouble() < 0 ? -1 : 1));

        var key = new BsonDocument(leading.Select(p => new BsonElement(p.Field, 1)));
        var equalities = key.ElementCount;
        key.Merge(new BsonDocument(directions));
        var sorted = key.ElementCount;
        key.Merge(new BsonDocument(matches.Select(p => new BsonElement(p.Field, 1))));

        var idServes = key.Names.Take(equalities).Contains("_id") || key.Names.SequenceEqual(["_id"]);
        if (key.ElementCount == 0 || idServes || keysInUse.Any(used => Serves(used, key, equalities, sorted)))
        {
            return null;
        }

        return new IndexSuggestion(collection, key);
    }

    public static IndexSuggestion? Suggest(Plan plan)
    {
        if (plan.Namespace?.Split('.', 2) is not [_, var collection]
            || collection.StartsWith("system.", StringComparison.Ordinal))
        {
            return null;
        }

        var keysInUse = plan.Stages.Select(stage => stage.Fields.Document("keyPattern")).OfType<BsonDocument>();
        return Suggest(collection, IndexableQuery.Of(plan), keysInUse);
    }

    /// <summary>The order among equality fields doesn't matter, and an index can be walked backwards.</summary>
    private static bool Serves(BsonDocument index, BsonDocument wanted, int equalities, int sorted)
    {
        bool SameFields(int from, int to) =>
            index.Names.Take(from..to).ToHashSet().SetEquals(wanted.Names.Take(from..to));

        return SameFields(0, equalities)
            && SameFields(sorted, wanted.ElementCount)
            && index.Names.Take(equalities..sorted).SequenceEqual(wanted.Names.Take(equalities..sorted))
            && Enumerable.Range(equalities, sorted - equalities).Select(i => index[i] == wanted[i]).Distinct().Count()
                <= 1;
    }

    private static bool NeedsSpecialIndex(BsonValue filter) =>
        filter switch
        {
            BsonDocument fields => fields.Any(f =>
                f.Name is "$text" or "$near" or "$nearSphere" || NeedsSpecialIndex(f.Value)),
            BsonArray items => items.Any(NeedsSpecialIndex),
            _ => false,
        };

    private static IEnumerable<(string Field, Match Match)> Predicates(BsonDocument filter, string prefix) =>
        filter.SelectMany(field => field switch
        {
            { Name: "$and" } => filter.Documents("$and").SelectMany(part => Predicates(part, prefix)),
            { Name: ['$', ..] } => [],
            { Value: BsonDocument operators } when operators.FirstName().StartsWith('$') =>
                operators.SelectMany(test => Predicates(prefix + field.Name, test)),
            { Value: BsonRegularExpression regex } => Predicates(prefix + field.Name, new BsonElement("$regex", regex)),
            _ => [(prefix + field.Name, Match.Equality)],
        });

    /// <summary>Negations and unanchored patterns are left out: they would walk nearly the whole index.</summary>
    private static IEnumerable<(string, Match)> Predicates(string field, BsonElement test) =>
        (test.Name, test.Value) switch
        {
            ("$eq" or "$all", _) => [(field, Match.Equality)],
            ("$in", BsonArray values) => [(field, values.Count > MostMergedScans ? Match.Range : Match.FewValues)],
            ("$gt" or "$gte" or "$lt" or "$lte", _) => [(field, Match.Range)],
            ("$regex", BsonString { Value: ['^', ..] } or BsonRegularExpression { Pattern: ['^', ..], Options: "" }) =>
                [(field, Match.Range)],
            ("$elemMatch", BsonDocument inner) when inner.FirstName() is ['$', ..] and not "$and" =>
                inner.SelectMany(each => Predicates(field, each)),
            ("$elemMatch", BsonDocument inner) => Predicates(inner, field + "."),
            _ => [],
        };
}
