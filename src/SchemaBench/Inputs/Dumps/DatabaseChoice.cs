using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Decides which of a dump's databases a study is about, and what the log calls it.</summary>
internal static class DatabaseChoice
{
    /// <param name="path">The dump.</param>
    /// <param name="all">What it holds.</param>
    /// <param name="named">What <c>--database</c> gives.</param>
    /// <param name="shapes">Of the log, if there is one.</param>
    public static DumpedDatabase Choose(
        string path, List<DumpedCollection> all, string? named, IReadOnlyList<SampledShape> shapes)
    {
        var dumped = all.Select(each => each.Database).Distinct().ToList();
        if (named is null && dumped.Count > 1)
        {
            throw new InputException($"{path} holds several databases. Choose with --database: {Some(dumped)}.");
        }

        // A single database may have had another name where the log was written.
        var known = dumped.Count > 1 ? dumped : [.. dumped.Union(shapes.Select(shape => shape.Database))];
        if (named is not null && !known.Contains(named) && !all.TrueForAll(each => each.IsExported))
        {
            throw new InputException(Names.Unknown("database", named, known));
        }

        var own = dumped.Count > 1 ? all.FindAll(each => each.Database == named) : all;
        var name = named ?? LoggedName(own, shapes);
        return new DumpedDatabase(name, own.ConvertAll(each => WithoutPrefix(each, name)));
    }

    /// <summary>A folder can have any name, so the log's queries tell which database it holds.</summary>
    private static string LoggedName(List<DumpedCollection> own, IReadOnlyList<SampledShape> shapes)
    {
        var names = own.Select(each => each.Name).ToHashSet();
        var fitting = shapes
            .Where(shape => names.Contains(shape.Collection) || names.Contains(shape.Query.Namespace))
            .Select(shape => shape.Database)
            .Distinct()
            .ToList();
        return fitting switch
        {
            _ when fitting.Count == 0 || fitting.Contains(own[0].Database) => own[0].Database,
            [var only] => only,
            _ => throw new InputException(
                $"The log has such collections in several databases. Choose with --database: {Some(fitting)}."),
        };
    }

    /// <summary>Compass names an export <c>DATABASE.COLLECTION.json</c>.</summary>
    private static DumpedCollection WithoutPrefix(DumpedCollection collection, string database) =>
        collection is { IsExported: true, MetadataJson: "" }
        && collection.Name.StartsWith($"{database}.", StringComparison.Ordinal)
            ? collection with { Name = collection.Name[(database.Length + 1)..] }
            : collection;

    private static string Some(List<string> names) =>
        string.Join(", ", names.Take(20)) + (names.Count > 20 ? " and more" : "");
}
