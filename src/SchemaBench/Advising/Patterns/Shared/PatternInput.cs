using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>The read that a pattern is to speed up, and what is known about its data.</summary>
internal sealed record PatternInput(OperationSpec Read, DesignSpec Design, StudySpec Study)
{
    /// <summary>Null unless the read is one plain statement, which compares text byte by byte.</summary>
    public MongoCommand? Command =>
        Design.Operations.GetValueOrDefault(Read.Name) is
        { Script: null, Commands: [{ Writes: false, Collation: null } only] }
            ? only
            : null;

    /// <summary>
    /// Null for a collection that can't be copied from or into. A capped one, or one with a TTL index, loses
    /// documents without any write, and other options change what its documents may hold or how they compare.
    /// </summary>
    public CollectionSpec? Ordinary(string name) => Design.Collections.FirstOrDefault(collection =>
        collection.Name == name
        && collection.Options.ElementCount == 0
        && !collection.Indexes.Any(index => index.Contains("expireAfterSeconds")));

    /// <summary>Of the data set that fills it; none are known for an imported one.</summary>
    public IReadOnlyDictionary<string, GeneratorSpec> FieldsOf(CollectionSpec collection) => FieldsOf(collection.From);

    /// <summary>A hint at what a field holds. Nothing may rest on it without a check.</summary>
    public GeneratorSpec? GeneratorOf(CollectionSpec collection, string path) =>
        GeneratorAt(new(collection.From ?? "", path));

    public GeneratorSpec? GeneratorAt(FieldPath path) => path.Steps.Aggregate<string, GeneratorSpec?>(
        new ObjectSpec(FieldsOf(path.Set)),
        (parent, step) => (parent?.Innermost as ObjectSpec)?.Fields.GetValueOrDefault(step));

    private IReadOnlyDictionary<string, GeneratorSpec> FieldsOf(string? set) =>
        Study.Data.FirstOrDefault(each => each.Name == set)?.Fields ?? new Dictionary<string, GeneratorSpec>();
}
