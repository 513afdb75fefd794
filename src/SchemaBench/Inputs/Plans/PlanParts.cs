using System.Text.RegularExpressions;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>A document in pasted text, with the last word that stood between it and the one before.</summary>
internal sealed record PlanPart(BsonDocument Document, int Line, string Label, int Tokens);

/// <summary>People often copy only some parts of an explain. This puts each back where the server had it.</summary>
internal static partial class PlanParts
{
    /// <summary>Of the parts that are added to one, which bounds the memory for a plan.</summary>
    private const int MostAddedTokens = 2_000_000;

    /// <summary>Documents that are no part of a plan, and whole explains, pass through.</summary>
    public static IEnumerable<PlanPart> Join(IEnumerable<PlanPart> parts)
    {
        PlanPart? open = null;
        var (label, added) = ("", 0L);
        foreach (var part in parts)
        {
            // The items of an array share its name.
            label = part.Label == "" ? label : part.Label;
            if (IsMisleading(label) && Section(part.Document) is not null)
            {
                continue;
            }

            added += part.Tokens;
            if (open is not null && added <= MostAddedTokens && TryAppend(open.Document, part))
            {
                continue;
            }

            added = 0;
            if (open is not null)
            {
                yield return open;
            }

            open = Section(part.Document) is { } section ? part with { Document = new(section) } : null;
            if (open is null)
            {
                yield return part;
            }
        }

        if (open is not null)
        {
            yield return open;
        }
    }

    /// <summary>What follows is a plan that lost, an inner stage, or the rest of a plan without its top.</summary>
    private static bool IsMisleading(string label) =>
        label is "rejectedPlans" or "allPlansExecution" or "inputStages" or "}"
        || label.EndsWith("Stage", StringComparison.Ordinal);

    private static bool TryAppend(BsonDocument explain, PlanPart part)
    {
        var section = Section(part.Document);
        if (explain.GetValue("stages", null) is BsonArray stages)
        {
            if (part.Label != "" || section is not null || !part.Document.FirstName().StartsWith('$'))
            {
                return false;
            }

            stages.Add(part.Document);
            return true;
        }

        if (section is { Name: "executionStats" } stats && !explain.Contains(stats.Name))
        {
            explain.Add(stats);
            return true;
        }

        // An explain's other fields don't separate two of its parts.
        return section is null && part.Label is "parsedQuery" or "command" or "serverInfo" or "serverParameters";
    }

    /// <summary>The field of an explain that holds this document; null if it is no such part.</summary>
    private static BsonElement? Section(BsonDocument part)
    {
        if (part.Document("$cursor") is not null)
        {
            return new("stages", new BsonArray { part });
        }

        if (part.Document("winningPlan") is not null)
        {
            return new("queryPlanner", part);
        }

        if (part.Document("executionStages") is not null)
        {
            return new("executionStats", part);
        }

        if (IsStage(part) && part.Contains("nReturned"))
        {
            return new("executionStats", WithTotals(part));
        }

        return IsStage(part.Document("queryPlan") ?? part)
            ? new("queryPlanner", new BsonDocument("winningPlan", part))
            : null;
    }

    /// <summary>Users' own documents have fields called <c>stage</c> too.</summary>
    private static bool IsStage(BsonDocument part) =>
        part.Text("stage") is { } name
        && (part.Names.Any(field => field is "inputStage" or "inputStages" or "shards" or "planNodeId")
            || FirstStage().IsMatch(name));

    private static BsonDocument WithTotals(BsonDocument root)
    {
        var stats = new BsonDocument { ["nReturned"] = root["nReturned"], ["executionStages"] = root };
        var plan = new Plan { Root = StageReader.Read(new BsonDocument("executionStats", stats)) };
        var stages = plan.Stages.ToList();
        return stats
            .Add("totalKeysExamined", stages.Sum(stage => (double)(stage.KeysExamined ?? 0)), !plan.IsCutShort)
            .Add("totalDocsExamined", stages.Sum(stage => (double)(stage.DocsExamined ?? 0)), !plan.IsCutShort);
    }

    [GeneratedRegex(@"^([A-Z_]*(COLLSCAN|IXSCAN|_SCAN|FAST_COUNT)|IDHACK|EOF|(EXPRESS|GEO_NEAR)_\w+)\z")]
    private static partial Regex FirstStage();
}
