using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>The fields in which each document keeps totals of its matches in a join, and their upkeep.</summary>
internal sealed class KeptTotals(StoredJoin stored)
{
    private readonly List<string> totalled = [];

    /// <summary>The field that holds the matches while the totals are worked out.</summary>
    public string Matches { get; } =
        stored.FreeName(stored.AllCode, "matches", $"all{NewNames.Joined([stored.Join.From])}");

    /// <summary>Each field's expression over <see cref="Matches"/>.</summary>
    public BsonDocument Fields { get; } = [];

    public string Sentence =>
        $"A write that adds a document to {Holder}, or that adds to {Target}, deletes from it or changes what is "
        + $"totalled, must update {NewNames.List(Fields.Names)}, in one transaction if writes may fail or overlap.";

    private string Holder => stored.Holder.Name;

    private string Target => stored.Target.Name;

    private Stage[] Filter => stored.Join.StagesAfterKey;

    /// <summary>Adds a field for a total, unless it has one, and gives the expression that reads it.</summary>
    public BsonValue Keep(string total, string? path)
    {
        var value = path is null ? Doc("$size", "$" + Matches) : Doc(total, $"${Matches}.{path}");
        var name = Fields.Names.FirstOrDefault(each => Fields[each] == value);
        if (name is null)
        {
            var what = path is null ? "count" : $"{total[1..]}.{path}";
            string[] names = [$"{Target}.{what}", $"{stored.Join.As}.{what}", $"stored.{Target}.{what}"];
            name = stored.FreeName($"{stored.AllCode} {Fields}", [.. names.Select(NewNames.Word)]);
            Fields[name] = value;
            totalled.AddRange(path is null ? [] : [path]);
        }

        return "$" + name;
    }

    /// <summary>The stages that add the fields to the holder's data set.</summary>
    public Stage[] Seeding() => [stored.SeedingLookup(Matches, Filter), new("$set", Fields), new("$unset", Matches)];

    /// <summary>The write that sets them anew in the documents that a filter finds.</summary>
    public MongoCommand Refresh(BsonValue filter) => UpkeepCode.Aggregate(
        Holder,
        filter,
        stored.Lookup(Matches, Filter),
        new("$project", Fields),
        new("$merge", Doc(("into", Holder), ("whenMatched", "merge"), ("whenNotMatched", "discard"))));

    /// <summary>False for a write whose documents can't be found again.</summary>
    public bool Extend(SourceWrite write)
    {
        var filtered = Filter.SelectMany(stage => stage.Conjuncts).SelectMany(conjunct => conjunct.Paths);
        if (write.Affects(Target, [.. stored.Foreign.Select(field => field.Path), .. totalled, .. filtered]))
        {
            return stored.HoldersFor(write) is { } holders && write.Then(Increment(write, holders) ?? Refresh(holders));
        }

        if (!write.Deletes && write.Affects(Holder, [.. stored.Local.Select(field => field.Path), .. Fields.Names]))
        {
            return write.Touched() is { } touched && write.Then(Refresh(touched));
        }

        return true;
    }

    /// <summary>Null unless the write inserts one known document, and the matches are only counted.</summary>
    private MongoCommand? Increment(SourceWrite write, BsonDocument holders)
    {
        var insertsOne = write is { Inserts: true, IsExact: true, Command.Documents: BsonArray { Count: 1 } };
        if (!insertsOne || Filter.Length > 0 || totalled.Count > 0)
        {
            return null;
        }

        var kind = holders.Contains("_id") ? CommandKind.UpdateOne : CommandKind.UpdateMany;
        return new(kind, Holder) { Filter = holders, Change = Doc("$inc", Fields.MapValues(_ => 1)) };
    }
}
