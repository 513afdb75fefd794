using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>An index of a collection, whether it exists or is only suggested.</summary>
/// <param name="Collection">The collection's name.</param>
/// <param name="Index">Its key, name and options, as <c>createIndexes</c> takes them.</param>
internal sealed record IndexSpec(string Collection, BsonDocument Index)
{
    public string Name => Index["name"].AsString;

    public BsonDocument Key => Index["key"].AsBsonDocument;

    /// <summary>Strings can be looked up only by a query with the same. Null if it has the collection's.</summary>
    public BsonDocument? Collation => Index.Document("collation");

    /// <summary>The filter that a document must pass to be in the index; null if there is none.</summary>
    public BsonDocument? Partial => Index.Document("partialFilterExpression");

    public bool IsHidden => Has("hidden");

    public bool IsSparse => Has("sparse");

    /// <summary>The call that keeps queries from using it, and leaves it in place.</summary>
    public string HideCall => $"{ShellWriter.Collection(Collection)}.hideIndex({ShellWriter.Quote(Name)})";

    /// <summary>Whether it does something even when no query uses it.</summary>
    public bool HasDuty => Has("unique") || Index.Contains("expireAfterSeconds");

    /// <summary>Whether each field is ascending or descending, and none is hashed, text or geospatial.</summary>
    public bool IsOrdered => Key.Values.All(direction => direction.IsNumeric);

    /// <summary>The second argument of <c>createIndex</c>, without a name that is the default.</summary>
    public BsonDocument Options
    {
        get
        {
            var options = new BsonDocument(Index.Where(option => option.Name is not ("key" or "name")));
            return options.Add("name", Name, Name != DefaultName(Key));
        }
    }

    /// <summary>With options it gets a longer name, as a plain index on the same key has the default one.</summary>
    public static IndexSpec On(
        string collection, BsonDocument key, BsonDocument? collation = null, BsonDocument? partial = null)
    {
        var name = DefaultName(key);
        if (partial is not null)
        {
            name += $"_if_{string.Join('_', partial.Names)}";
        }

        if (collation is not null)
        {
            name += $"_{NameOf(collation)}";
        }

        return new(collection, new BsonDocument
        {
            { "key", key },
            { "name", name },
            { "collation", collation, collation is not null },
            { "partialFilterExpression", partial, partial is not null },
        });
    }

    /// <summary>The name that the shell gives an index with this key, such as <c>shop_1_day_-1</c>.</summary>
    public static string DefaultName(BsonDocument key) =>
        string.Join('_', key.Select(field => $"{field.Name}_{field.Value}"));

    /// <summary>Such as <c>en_2</c>: the locale and the strength.</summary>
    public static string NameOf(BsonDocument? collation) =>
        collation?.Text("locale") is { } locale and not "simple"
            ? FormattableString.Invariant($"{locale}_{collation.Number("strength") ?? 3}")
            : "simple";

    /// <summary>Whether a key starts with all the fields of another, which is the one test for a prefix.</summary>
    /// <param name="key">The key that may be the longer one.</param>
    /// <param name="prefix">The other.</param>
    /// <param name="ordered">
    /// The part of the prefix whose order and directions matter, though the index may be walked backwards. The fields
    /// before that part may come in any order, and so may those after it.
    /// </param>
    public static bool StartsWith(BsonDocument key, BsonDocument prefix, Range ordered)
    {
        var (from, length) = ordered.GetOffsetAndLength(prefix.ElementCount);
        var after = (from + length)..prefix.ElementCount;
        bool HasSameFields(Range part) => key.Names.Take(part).ToHashSet().SetEquals(prefix.Names.Take(part));

        var inOrder = from..(from + length);
        if (!HasSameFields(..from) || !HasSameFields(after)
            || !key.Names.Take(inOrder).SequenceEqual(prefix.Names.Take(inOrder)))
        {
            return false;
        }

        var ways = key.Values.Take(inOrder).Zip(prefix.Values.Take(inOrder), (a, b) => Way(a) * Way(b)).ToList();
        return ways.TrueForAll(way => way > 0) || ways.TrueForAll(way => way < 0);
    }

    /// <summary>Whether every query that could use the other index could use this one as well.</summary>
    public bool Serves(IndexSpec other) =>
        HoldsTheSameAs(other)
        && IsHidden == other.IsHidden
        && (Key == other.Key || (IsOrdered && StartsWith(Key, other.Key, ..)));

    /// <summary>Whether it adds nothing to a longer index, for queries or as a constraint.</summary>
    public bool IsPlainPrefixOf(IndexSpec longer) =>
        !HasDuty && Key.ElementCount < longer.Key.ElementCount && longer.Serves(this);

    /// <summary>Whether the server would refuse to have both, as they differ in nothing that a query sees.</summary>
    public bool Duplicates(IndexSpec other) => HoldsTheSameAs(other) && Key == other.Key;

    /// <summary>Whether both hold the same documents of one collection, and compare strings alike.</summary>
    public bool HoldsTheSameAs(IndexSpec other) =>
        Collection == other.Collection
        && Equals(Collation, other.Collation)
        && Equals(Partial, other.Partial)
        && IsSparse == other.IsSparse;

    /// <summary>Itself, or under another name if an index of its collection has this one.</summary>
    public IndexSpec NamedApartFrom(IEnumerable<IndexSpec> others)
    {
        var taken = others.Where(other => other.Collection == Collection).Select(other => other.Name).ToList();
        if (!taken.Contains(Name))
        {
            return this;
        }

        var name = UniqueNames.Free($"{Name}_suggested", taken.Contains);
        return this with { Index = new BsonDocument(Index.Elements).Set("name", name) };
    }

    /// <summary>As a <c>createIndex</c> call.</summary>
    public override string ToString()
    {
        var options = Options.ElementCount > 0 ? $", {ShellWriter.SourceLine(Options)}" : "";
        return $"{ShellWriter.Collection(Collection)}.createIndex({ShellWriter.SourceLine(Key)}{options})";
    }

    /// <summary>1 for ascending, -1 for descending, and 0 for a field that has no order.</summary>
    private static int Way(BsonValue direction) => !direction.IsNumeric ? 0 : direction.ToDouble() < 0 ? -1 : 1;

    private bool Has(string option) => Index.GetValue(option, false).ToBoolean();
}
