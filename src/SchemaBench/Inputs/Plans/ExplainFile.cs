using System.Text.RegularExpressions;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>The plans in saved or pasted output of <c>explain</c>, and what kept others from being read.</summary>
internal sealed partial record ExplainFile(List<Plan> Plans, List<string> Problems)
{
    public const int MostMegabytes = 64;

    /// <exception cref="InputException">There is not one plan in it.</exception>
    public static ExplainFile Parse(string text, string name)
    {
        var file = new ExplainFile([], []);
        foreach (var piece in PastedText.Split(text).Pieces())
        {
            try
            {
                file.Collect(piece.Parse(ShellDialect.Output), $"{name}:{piece.Line}");
            }
            catch (ShellSyntaxException error)
            {
                // Banners and typed commands have brackets too, and are of no interest.
                if (PlanWord().IsMatch(piece.Text) || error.Message == ShellReader.TooDeep)
                {
                    file.Problems.Add(
                        $"{name}:{error.Line}:{error.Column}: {error.Message} Copy the plan again, whole.");
                }
            }
        }

        if (file is { Plans.Count: 0, Problems.Count: 0 })
        {
            file.Problems.Add(WhyNoPlan(text, name));
        }

        return file.Plans.Count > 0 ? file : throw new InputException(string.Join('\n', file.Problems.Take(5)));
    }

    private static string WhyNoPlan(string text, string name)
    {
        var error = ShellError().Match(text);
        return error.Success
            ? $"{name}: the explain failed on the server: {error.Groups[1].Value.Trim()}"
            : $"{name} holds no query plan. Save the output of explain(\"executionStats\"); for a log, use `slowlog`.";
    }

    /// <summary>Looks inside too, as tools wrap a plan in fields of their own.</summary>
    private void Collect(BsonValue value, string place)
    {
        if (value is not BsonDocument document)
        {
            foreach (var item in value as BsonArray ?? [])
            {
                Collect(item, place);
            }
        }
        else if (PlanReader.Read(document) is { } plan)
        {
            Plans.Add(plan);
        }
        else if (document.Text("errmsg") is { } message)
        {
            var code = document.Text("codeName") is { } known ? $" ({known})" : "";
            Problems.Add($"{place}: the explain failed on the server: {message}{code}.");
        }
        else
        {
            Collect(new BsonArray(document.Values), place);
        }
    }

    [GeneratedRegex(@"\b(explainVersion|queryPlanner|winningPlan|executionStages|splitPipeline|stages|serverInfo)\b")]
    private static partial Regex PlanWord();

    [GeneratedRegex(@"MongoServerError(?:\[\w+\])?: (.{1,500})")]
    private static partial Regex ShellError();
}
