using System.Text;
using System.Text.RegularExpressions;

namespace SchemaBench.Queries;

/// <summary>Draws a plan with its last stage on top. A chain of single inputs stays in one column.</summary>
internal static partial class PlanTree
{
    public static string Draw(Plan plan)
    {
        var text = new StringBuilder();
        Draw(plan.Root, "", "", text);
        return text.ToString().TrimEnd();
    }

    /// <summary>A drawn plan's stages and indexes alone, which are equal for the same way to run a query.</summary>
    public static string WithoutCounts(string drawn) => Counts().Replace(drawn, "");

    [GeneratedRegex(@"  \([^()\n]*\)$", RegexOptions.Multiline)]
    private static partial Regex Counts();

    private static void Draw(PlanStage stage, string first, string rest, StringBuilder text)
    {
        text.Append(first).Append(Describe(stage)).Append('\n');
        if (stage.Inputs is [var only] && stage.Name.StartsWith('$') && only.Name.StartsWith('$'))
        {
            Draw(only, rest, rest, text);
            return;
        }

        for (var index = 0; index < stage.Inputs.Count; index++)
        {
            var isLast = index == stage.Inputs.Count - 1;
            Draw(stage.Inputs[index], rest + (isLast ? "└ " : "├ "), rest + (isLast ? "  " : "│ "), text);
        }
    }

    private static string Describe(PlanStage stage)
    {
        var sort = stage.Fields.Document("sortPattern") ?? stage.Argument.Document("sortKey");
        string?[] subject =
        [
            stage.Name,
            stage.Argument.Text("from") ?? stage.Argument.Text("coll")
                ?? stage.Fields.Text("foreignCollection")?.Split('.', 2)[^1],
            stage.Fields.Text("strategy"),
            string.Join(", ", stage.Indexes),
            sort is null ? null : ShellWriter.Brief(sort),
        ];
        string?[] figures =
        [
            stage.Returned is { } returned ? $"returned {Units.Count(returned)}" : null,
            stage.KeysExamined is { } keys ? $"keys {Units.Count(keys)}" : null,
            stage.DocsExamined is { } docs ? $"docs {Units.Count(docs)}" : null,
            stage.Spilled ? "spilled to disk" : null,
        ];
        var counts = string.Join(", ", figures.OfType<string>());
        return string.Join(" ", subject.Where(part => !string.IsNullOrEmpty(part)))
            + (counts == "" ? "" : $"  ({counts})");
    }
}
