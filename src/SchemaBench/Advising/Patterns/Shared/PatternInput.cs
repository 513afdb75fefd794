using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>The read that a pattern is to speed up, what is known of its data, and why the pattern declined.</summary>
internal sealed class PatternInput(OperationSpec read, DesignSpec design, StudySpec study, Facts facts)
{
    /// <summary>The options that change neither which documents a collection keeps nor how they compare.</summary>
    public static readonly string[] HarmlessOptions =
    [
        "validator", "validationLevel", "validationAction", "clusteredIndex", "changeStreamPreAndPostImages",
        "storageEngine", "indexOptionDefaults",
    ];

    public OperationSpec Read => read;

    public DesignSpec Design => design;

    public StudySpec Study => study;

    public Facts Facts => facts;

    /// <summary>Why the pattern didn't fit where it nearly did.</summary>
    public List<string> Reasons { get; } = [];

    /// <summary>Whether the read is one plain statement. No pattern is asked about any other.</summary>
    public bool IsOneRead =>
        design.Operations.GetValueOrDefault(read.Name) is { Script: null, Commands: [{ Writes: false }] };

    /// <summary>The read, normalised.</summary>
    public MongoCommand Command => field ??= Normaliser.Normalise(Written);

    /// <summary>The read's pipeline; empty unless it is an aggregation.</summary>
    public Stage[] Stages => [.. Command.Pipeline.Stages];

    /// <summary>The joins of the read's own pipeline.</summary>
    public IEnumerable<Join> Joins => Stages.Select((_, place) => Join.At(Stages, place)).OfType<Join>();

    private MongoCommand Written => design.Operations[read.Name].Commands[0];

    /// <summary>Notes a clause that is true of this query, and gives null for a guard clause to return.</summary>
    public SchemaChange? Decline(string reason) => Decline<SchemaChange>(reason);

    /// <summary>The same, for a part of a pattern that makes something else.</summary>
    public T? Decline<T>(string reason)
        where T : class
    {
        Reasons.Add(reason);
        return null;
    }

    /// <summary>A new form of the read, as it is to be printed. A hint would name an index of the old form.</summary>
    public MongoCommand Finished(MongoCommand changed)
    {
        var tidy = Normaliser.Normalise(changed) with { Options = changed.Options.With("hint", null) };
        return ParameterQuoting.Apply(tidy, Written);
    }

    /// <summary>The collection, if a pattern may copy from it or into it. Otherwise it declines.</summary>
    public CollectionSpec? Collection(string name)
    {
        if (design.Collections.FirstOrDefault(each => each.Name == name) is not { } collection)
        {
            return Decline<CollectionSpec>($"{name} is not a collection of the design");
        }

        if (Command.Collation is not null)
        {
            return Decline<CollectionSpec>("the query has a collation, and the upkeep compares text byte by byte");
        }

        if (collection.Options.Names.Except(HarmlessOptions).FirstOrDefault() is { } option)
        {
            return Decline<CollectionSpec>($"{name} has the option {option}, which the upkeep doesn't allow for");
        }

        if (collection.ShardKey is not null)
        {
            return Decline<CollectionSpec>(
                $"{name} is sharded, and the upkeep needs one snapshot of all that it reads");
        }

        if (collection.Indexes.Any(index => index.Contains("expireAfterSeconds")))
        {
            return Decline<CollectionSpec>($"{name} has a TTL index, which removes documents without any write");
        }

        return IsSummary(collection) ? Decline<CollectionSpec>($"{name} is a summary already") : collection;
    }

    /// <summary>Of the data set that fills it; none are known for an imported one.</summary>
    public IReadOnlyDictionary<string, GeneratorSpec> FieldsOf(CollectionSpec collection) => FieldsOf(collection.From);

    /// <summary>A hint at what a field holds. Nothing may rest on it without a check.</summary>
    public GeneratorSpec? GeneratorOf(CollectionSpec collection, string path) =>
        GeneratorAt(new(collection.From ?? "", path));

    public GeneratorSpec? GeneratorAt(FieldPath path) => path.Steps.Aggregate<string, GeneratorSpec?>(
        new ObjectSpec(FieldsOf(path.Set)),
        (parent, step) => (parent?.Innermost as ObjectSpec)?.Fields.GetValueOrDefault(step));

    /// <summary>It goes by the form where it can, so it also knows a summary that an earlier run advised.</summary>
    public bool IsSummary(CollectionSpec collection)
    {
        if (collection.From is null)
        {
            return !study.Designs.Any(own => own.Collections.Any(each => each.Name == collection.Name));
        }

        return collection.Pipeline?.Stages.LastOrDefault() is { Name: "$group" } group
            && group.Accumulators.All(each => SummaryMeasures.IsKept(each.Value));
    }

    private IReadOnlyDictionary<string, GeneratorSpec> FieldsOf(string? set) =>
        study.Data.FirstOrDefault(each => each.Name == set)?.Fields ?? new Dictionary<string, GeneratorSpec>();
}
