using System.Diagnostics.CodeAnalysis;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Answers one rule's questions about the data. Where a yes doesn't follow from the design, it has been checked, and
/// is noted in <see cref="Assumed"/>. After a no, <see cref="WhyNot"/> gives the reason. A null field stands for a
/// computed value, of which nothing is known.
/// </summary>
internal sealed class Premises(DesignSpec design, BsonValue? collation, Facts facts)
{
    public List<Assumption> Assumed { get; } = [];

    /// <summary>The reason for the latest no, as a clause to decline with.</summary>
    public string WhyNot { get; private set; } = "";

    /// <summary>Whether only strings with the same bytes count as equal, as they do without a collation.</summary>
    public bool ComparesBytes() => collation is null || No("a collation may make different keys count as equal");

    public bool NoArray(Origin? field) => IsStored(field) && (IsId(field) || Assume(Assumptions.NoArray(field)));

    /// <summary>Whether it is neither null nor missing in any row.</summary>
    public bool NeverNull(Origin? field) => field is { Path: "", IsOptional: false }
        || (IsStored(field) && IsInEveryRow(field) && Assume(Assumptions.NeverNull(field)));

    /// <summary>The type is one that <c>$type</c> takes. No array passes.</summary>
    public bool Typed(Origin? field, string type, bool orNull = false) =>
        IsStored(field) && (orNull || IsInEveryRow(field)) && Assume(Assumptions.Typed(field, type, orNull));

    /// <summary>Whether it is a list of documents, or else one of plain values.</summary>
    public bool ListOf(Origin? field, bool documents, bool orNull = true) =>
        IsStored(field) && (orNull || IsInEveryRow(field)) && Assume(Assumptions.ListOf(field, documents, orNull));

    /// <summary>Whether no two documents have the same values in these fields of one collection.</summary>
    public bool Unique(params IReadOnlyList<Origin> key)
    {
        if (key.FirstOrDefault(field => field.Stages.Count > 0) is { } unwound)
        {
            return No($"{unwound} is in an unwound list");
        }

        return IsUniqueByDesign(key) || Attempt(() => key.All(NoArray) && Assume(Assumptions.Unique(key)));
    }

    /// <summary>Whether the join gives one row for each that reaches it.</summary>
    public bool IsOneToOne(Query query, Join join) => join.Kind switch
    {
        JoinKind.Inner => ExactlyOneMatch(query, join),
        JoinKind.Outer => AtMostOneMatch(query, join),
        _ => true,
    };

    public bool AtMostOneMatch(Query query, Join join)
    {
        var last = join.Stages.LastOrDefault(stage => !stage.IsOneToOne);
        if (last?.Name == "$count" || (last?.Name == "$limit" && last.Argument.IsNumber(1)))
        {
            return true;
        }

        if (join.Key is [] || !join.Stages.All(stage => stage.IsOneToOne || stage.Name is "$match" or "$sort"))
        {
            return No($"the join to {join.From} may give several rows for one");
        }

        // An array in localField matches a document for each of its items.
        var local = Origin.Of(query, join.Start, join.LocalField);
        return join.LocalField is null
            ? Unique(ForeignKey(join))
            : Attempt(() => IsStored(local) && Unique(ForeignKey(join)) && NoArray(local));
    }

    public bool ExactlyOneMatch(Query query, Join join)
    {
        if (join.Key is [] || join.Selects)
        {
            return No($"the join to {join.From} has a pipeline that may drop or repeat rows");
        }

        var traced = join.Key.ConvertAll(part => Origin.Of(query, join.Start, part.Local));
        if (!traced.TrueForAll(field => IsStored(field) && IsInEveryRow(field)))
        {
            return false;
        }

        var (local, foreign) = (traced.OfType<Origin>().ToList(), ForeignKey(join));
        if (!local.TrueForAll(field => field.Join == local[0].Join && field.Stages.SequenceEqual(local[0].Stages)))
        {
            return No($"the key of the join to {join.From} comes from several documents");
        }

        // The check takes a missing value for null, as localField does and $expr doesn't.
        var usesExpr = join.Key.Exists(part => part.Written is not null);
        return Attempt(() => foreign.TrueForAll(field => NoArray(field) && (!usesExpr || NeverNull(field)))
            && Assume(Assumptions.OneMatch(local, foreign)));
    }

    public bool Assume(Assumption assumption)
    {
        assumption = assumption with { Check = assumption.Check with { Collation = collation } };
        if (facts.WhyFalse(assumption) is { } why)
        {
            return No($"it would assume \"{assumption.Text.TrimEnd('.')}\", but {why}");
        }

        Assumed.Add(assumption);
        return true;
    }

    /// <summary>Asks several questions, and forgets what they assumed unless the answer is yes.</summary>
    public bool Attempt(Func<bool> questions)
    {
        var before = Assumed.Count;
        if (questions())
        {
            return true;
        }

        Assumed.RemoveRange(before, Assumed.Count - before);
        return false;
    }

    /// <summary>
    /// Tries a rule on each item. It gives the first change, with only what that assumes, or else the first refusal.
    /// </summary>
    public Outcome? FirstChange<T>(IEnumerable<T> items, Func<T, Outcome?> rule)
    {
        Outcome? refusal = null;
        foreach (var item in items)
        {
            Outcome? outcome = null;
            if (Attempt(() => (outcome = rule(item)) is { IsChange: true }))
            {
                return outcome;
            }

            refusal ??= outcome;
        }

        return refusal;
    }

    private static List<Origin> ForeignKey(Join join) => join.Key.ConvertAll(key => new Origin(join.From, key.Foreign));

    private bool No(string reason)
    {
        WhyNot = reason;
        return false;
    }

    private bool IsStored([NotNullWhen(true)] Origin? field) =>
        field is { Path: not "" } || No("it depends on a value that can't be traced to one stored field");

    private bool IsInEveryRow(Origin field) =>
        !field.IsOptional || No($"{field} is missing where the join to {field.Collection} finds nothing");

    /// <summary>Null for a view, a time series or a sharded collection, where not even _id need be unique.</summary>
    private CollectionSpec? Ordinary(string name) => design.Collections.FirstOrDefault(collection =>
        collection.Name == name && !collection.Options.Mentions("viewOn", "timeseries") && collection.ShardKey is null);

    private bool IsId(Origin field) => field.Path == "_id" && Ordinary(field.Collection) is not null;

    private bool IsUniqueByDesign(IReadOnlyList<Origin> key)
    {
        if (collation is not null || Ordinary(key[0].Collection) is not { } collection)
        {
            return false;
        }

        var paths = key.Select(field => field.Path).ToHashSet();
        return paths.Contains("_id") || collection.Indexes.Any(index =>
            index.Flag("unique") && !index.Mentions("sparse", "partialFilterExpression")
            && index.Document("key") is { } fields && paths.IsSupersetOf(fields.Names));
    }
}
