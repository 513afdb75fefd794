using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>An index of a design, as <c>createIndexes</c> takes it.</summary>
internal sealed record DesignIndex(string Collection, BsonDocument Index)
{
    public string Name => Index["name"].AsString;

    public BsonDocument Key => Index["key"].AsBsonDocument;

    /// <summary>Without a name that the server would give it anyway.</summary>
    public BsonDocument Options => new(Index.Except(CollectionPlan.Index(Key)));

    /// <summary>Whether it does something even when no query uses it.</summary>
    public bool HasDuty => Index.Contains("unique") || Index.Contains("expireAfterSeconds");

    public static DesignIndex Of(IndexSuggestion index) =>
        new(index.Collection, CollectionPlan.Index(index.Key).Merge(index.Options, overwriteExistingElements: true));

    /// <summary>Whether it starts with the other's whole key, one way round or the other, and holds the same.</summary>
    public bool Serves(DesignIndex other) => Collection == other.Collection
        && Key.Names.Take(other.Key.ElementCount).SequenceEqual(other.Key.Names)
        && Key.Values.Concat(other.Key.Values).All(direction => direction.IsNumeric)
        && other.Key.Values.Zip(Key.Values, (a, b) => a.ToDouble() * b.ToDouble() > 0).Distinct().Count() == 1
        && ((string[])["collation", "partialFilterExpression", "sparse", "hidden"])
            .All(option => Equals(Index.GetValue(option, null), other.Index.GetValue(option, null)));

    /// <summary>As a <c>createIndex</c> call.</summary>
    public override string ToString() =>
        $"{ShellWriter.Collection(Collection)}.createIndex({ShellWriter.SourceLine(Key)}"
        + (Options.ElementCount > 0 ? $", {ShellWriter.SourceLine(Options)})" : ")");
}
