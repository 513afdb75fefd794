using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>A collection of a study file's design, and the statements of one write that change it.</summary>
internal sealed record WrittenCollection(DesignSpec Design, CollectionSpec Spec, OperationCode Write)
{
    public string Name => Spec.Name;

    public List<MongoCommand> Statements => [.. Write.Commands.Where(command => command.WrittenCollection == Name)];

    public bool IsWritten => Statements.Count > 0 || Write.Script?.Text.Contains(Name) == true;

    /// <summary>The design's reads that may look at it.</summary>
    public IEnumerable<KeyValuePair<string, OperationCode>> Reads => Design.Operations.Where(read =>
        !read.Value.Writes && (read.Value.Script?.Text.Contains(Name) ?? read.Value.Commands.Any(IsReadBy)));

    /// <summary>Whether both start with the same documents, and keep as many.</summary>
    public bool StartsLike(WrittenCollection other) =>
        (Spec.From, Spec.Pipeline) == (other.Spec.From, other.Spec.Pipeline)
        && (Spec.From is not null || Name == other.Name)
        && ((string[])["viewOn", "size", "max"]).All(option =>
            Spec.Options.GetValue(option, null) == other.Spec.Options.GetValue(option, null));

    private bool IsReadBy(MongoCommand read) => read.Collection == Name
        || read.Pipeline.AllStages.Any(stage => (stage.OtherCollection as BsonString)?.Value == Name);
}

/// <summary>A collection that two designs fill alike, and that a write should therefore leave alike.</summary>
/// <param name="Right">Of the design whose documents count as right.</param>
/// <param name="Own">Of the design that is checked.</param>
internal sealed record SharedCollection(WrittenCollection Right, WrittenCollection Own)
{
    public WrittenCollection[] Both => [Right, Own];

    /// <summary>None for designs in C#, whose documents are opaque.</summary>
    public static List<SharedCollection> Of(Design right, Design own, string write)
    {
        List<WrittenCollection> Collections(DesignSpec? design) => design is null
            ? []
            : [.. design.Collections.Select(each => new WrittenCollection(design, each, design.Operations[write]))];

        var (rights, owns) = (Collections(right.Spec), Collections(own.Spec));
        var shared = (
            from a in rights
            from b in owns
            where a.StartsLike(b) && (a.Name == b.Name || (IsRenamed(a, rights, owns) && IsRenamed(b, owns, rights)))
            select new SharedCollection(a, b)).ToList();

        // A design that leaves a collection alone and writes to one of its own, such as a log, keeps the change there.
        var writesElsewhere = rights.Concat(owns).Except(shared.SelectMany(pair => pair.Both)).Any(c => c.IsWritten);
        return shared.FindAll(pair => writesElsewhere
            ? pair.Right.IsWritten && pair.Own.IsWritten
            : pair.Right.IsWritten || pair.Own.IsWritten);
    }

    /// <summary>Whether the other design lacks its name, and its own has no second one with these documents.</summary>
    private static bool IsRenamed(WrittenCollection one, List<WrittenCollection> own, List<WrittenCollection> others) =>
        !others.Exists(other => other.Name == one.Name) && own.Count(one.StartsLike) == 1;
}
