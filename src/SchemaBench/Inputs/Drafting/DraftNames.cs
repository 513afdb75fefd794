using System.Text.RegularExpressions;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Names operations and parameters as a person would, in letters and digits alone.</summary>
internal static partial class DraftNames
{
    private const int MostFields = 2;
    private const int Longest = 60;

    /// <summary>Such as <c>orders-by-customer</c> or <c>update-sessions-by-token</c>.</summary>
    public static string OfOperation(MongoCommand command)
    {
        var (query, stages) = (IndexableQuery.Of(command), command.Pipeline.Stages.ToList());
        var group = stages.Find(stage => stage.Name == "$group")?.Fields;
        var keys = Expressions.References(group?.GetValue("_id", null) ?? BsonNull.Value).ToList();
        var counts = stages.LastOrDefault()?.Name == "$count"
            || (keys.Count == 0 && group is { ElementCount: 2 } && group[1] == new BsonDocument("$sum", 1));
        var verb = command.Kind switch
        {
            CommandKind.Aggregate when counts => "count",
            CommandKind.Aggregate when group is not null && keys.Count == 0 => "sum up",
            CommandKind.Aggregate when stages is [{ Name: "$geoNear" }, ..] => "nearby",
            CommandKind.Find or CommandKind.Aggregate => "",
            CommandKind.Count or CommandKind.EstimatedCount => "count",
            CommandKind.Distinct => $"distinct {command.Key} of",
            CommandKind.Insert => "insert",
            CommandKind.UpdateOne or CommandKind.UpdateMany or CommandKind.FindAndUpdate =>
                command.Options.Flag("upsert") ? "upsert" : "update",
            _ => "delete",
        };
        var fields = Filters.Leaves(query.Filter)
            .Select(test => test.Field ?? (test.Operator == "$text" ? "text" : null));
        var joins = stages.Where(stage => !stage.IsOutput)
            .Select(stage => (stage.OtherCollection as BsonString)?.Value);
        var detail = (Phrase("per", keys) ?? Phrase("with", joins)) + Phrase("by", fields);
        detail = detail == "" ? Phrase("sorted by", query.Sort.Names) : detail;
        var words = Words($"{(verb == "" && detail is null ? "all" : verb)} {command.Collection} {detail}");
        var name = string.Join('-', words).ToLowerInvariant();
        return name == "" ? "operation" : name[..Math.Min(name.Length, Longest)].TrimEnd('-');
    }

    /// <summary>Such as <c>customer</c>, <c>placedAtFrom</c> or <c>limit</c>.</summary>
    public static string OfParameter(Slot slot)
    {
        var noun = slot.Field != "" ? slot.Field.Split('.')[^1]
            : slot is { Use: SlotUse.Computed, Operator: not "near" } ? "value"
            : slot.Operator;
        var ending = slot.Operator switch
        {
            "$gt" or "$gte" => "from",
            "$lt" or "$lte" => "to",
            "$in" or "$nin" or "$all" or "$each" => "list",
            _ => "",
        };
        var name = string.Concat(Words($"{noun} {ending}").Select((word, i) =>
            i == 0 ? word.ToLowerInvariant() : char.ToUpperInvariant(word[0]) + word[1..].ToLowerInvariant()));
        return name is [var first, ..] && char.IsLetter(first) && name.Length <= Longest ? name : "value";
    }

    private static string? Phrase(string link, IEnumerable<string?> names) =>
        names.OfType<string>().Distinct().Take(MostFields).ToList() is { Count: > 0 } some
            ? $" {link} {string.Join(" and ", some)}"
            : null;

    private static IEnumerable<string> Words(string text) => Word().Matches(text).Select(match => match.Value);

    /// <summary>A capital after a small letter starts a new one.</summary>
    [GeneratedRegex(@"\p{Lu}+[\p{Ll}\p{Lo}0-9]*|[\p{Ll}\p{Lo}0-9]+")]
    private static partial Regex Word();
}
