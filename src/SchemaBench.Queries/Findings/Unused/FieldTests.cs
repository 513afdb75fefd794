using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>A predicate that depends on a stored field.</summary>
/// <param name="Field">The field's path in its collection.</param>
/// <param name="Conjunct">The whole conjunct, which may be an <c>$or</c> and may call the field otherwise.</param>
internal sealed record FieldTest(string Field, Predicate Conjunct)
{
    /// <summary>Whether it sees only a value that an earlier stage made from the field.</summary>
    public bool IsComputed { get; init; }

    /// <summary>The name of an earlier stage that the server can't move it ahead of, if there is one.</summary>
    public string? After { get; init; }
}

/// <summary>Finds the stored fields that a query tests, also in the filters that come late in a pipeline.</summary>
internal static class FieldTests
{
    public static List<FieldTest> At(IndexSite site)
    {
        var direct = site.Query.Conjuncts.SelectMany(each => each.Paths, (each, path) => new FieldTest(path, each));
        return [.. direct.Concat(InFilters(site.Stages)).Distinct()];
    }

    /// <summary>The fields of a collection that the pipeline tests once it has joined their documents.</summary>
    public static IEnumerable<string> OfJoined(IndexSite site, string collection) =>
        from place in Enumerable.Range(0, site.Stages.Count)
        let joined = Join.At(site.Stages, place)
        where joined?.From == collection
        from test in InFilters([.. site.Stages.Skip(joined.End)])
        where test.Field.IsBelow(joined.As)
        select test.Field.Below(joined.As);

    private static IEnumerable<FieldTest> InFilters(IReadOnlyList<Stage> stages) => stages.SelectMany((stage, place) =>
    {
        var tests = stage.Conjuncts.SelectMany(each => each.Paths, (each, path) => new FieldTest(path, each)).ToList();
        foreach (var earlier in stages.Take(place).Reverse())
        {
            tests = [.. tests.SelectMany(test => Before(earlier, test)).Distinct()];
        }

        return tests;
    });

    /// <summary>The same test, by the fields of the rows that enter the stage.</summary>
    private static IEnumerable<FieldTest> Before(Stage stage, FieldTest test)
    {
        if (stage.Name is "$limit" or "$skip" or "$sample")
        {
            return [test with { After = stage.Name }];
        }

        if (stage.Name == "$unionWith" || stage.Preserves(test.Field))
        {
            return [test];
        }

        if (stage.Name == "$unwind")
        {
            return [test with { After = stage.Name }];
        }

        var isComputing = stage.IsSet || stage.Name is "$project" or "$group";
        return
            from field in isComputing ? stage.Fields : []
            where field.Name.Overlaps(test.Field)
            from source in Sources(field, test)
            select stage.Name == "$group" ? source with { After = stage.Name } : source;
    }

    private static IEnumerable<FieldTest> Sources(BsonElement field, FieldTest test)
    {
        if (field.Value.IsObject())
        {
            return field.Value.AsBsonDocument
                .Select(part => new BsonElement(field.Name.Then(part.Name), part.Value))
                .Where(part => part.Name.Overlaps(test.Field))
                .SelectMany(part => Sources(part, test));
        }

        if (field.Value.AsPath() is not { } path || !test.Field.IsWithin(field.Name))
        {
            return Expressions.Paths(field.Value).Select(read => test with { Field = read, IsComputed = true });
        }

        var renaming = Renaming.Moving(field.Name, path);
        var conjunct = test.IsComputed ? null : renaming.Apply(test.Conjunct);
        return [test with { Field = path.Then(test.Field.Below(field.Name)), Conjunct = conjunct ?? test.Conjunct }];
    }
}
