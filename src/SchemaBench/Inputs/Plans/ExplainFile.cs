using System.Text.RegularExpressions;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>The plans in saved or pasted output of <c>explain</c>, and what kept others from being read.</summary>
internal sealed partial class ExplainFile
{
    public const int MostMegabytes = 64;
    private const int MostStages = 50_000;
    private const int MostProblems = 100;
    private readonly string text;
    private readonly string name;

    private ExplainFile(string text, string name) => (this.text, this.name) = (text, name);

    public int Count { get; private set; }

    /// <summary>They are read again as they are enumerated, since all of them may not fit in memory.</summary>
    public IEnumerable<Plan> Plans => Read(_ => { });

    /// <summary>The first hundred.</summary>
    public List<string> Problems { get; } = [];

    /// <exception cref="InputException">There is not one plan in it.</exception>
    public static ExplainFile Parse(string text, string name)
    {
        var file = new ExplainFile(text, name);
        file.Count = file.Read(file.Note).Count();
        if (file is { Count: 0, Problems.Count: 0 })
        {
            file.Problems.Add(file.WhyNoPlan());
        }

        return file.Count > 0 ? file : throw new InputException(string.Join('\n', file.Problems.Take(5)));
    }

    /// <summary>Looks inside too, as tools wrap a plan in fields of their own.</summary>
    private static IEnumerable<Plan> Find(BsonValue value, Action<string> problem)
    {
        if (value is BsonDocument document && PlanReader.Read(document) is { } plan)
        {
            if (!HasTooManyStages(plan))
            {
                return [plan];
            }

            problem($"this plan has more than the limit of {MostStages:N0} stages. Explain a smaller query.");
            return [];
        }

        if (value is BsonDocument reply && reply.Text("errmsg") is { } message)
        {
            var code = reply.Text("codeName") is { } known ? $" ({known})" : "";
            problem($"the explain failed on the server: {message}{code}.");
            return [];
        }

        return value.Children().SelectMany(child => Find(child, problem));
    }

    private static bool HasTooManyStages(Plan plan)
    {
        List<PlanStage> stages = [plan.Root];
        for (var i = 0; i < stages.Count; i++)
        {
            stages.AddRange(stages[i].Inputs);
        }

        return stages.Count > MostStages;
    }

    private void Note(string problem)
    {
        if (Problems.Count < MostProblems)
        {
            Problems.Add(problem);
        }
    }

    private IEnumerable<Plan> Read(Action<string> problem) => PlanParts.Join(Parts(problem))
        .SelectMany(whole => Find(whole.Document, message => problem($"{name}:{whole.Line}: {message}")));

    private IEnumerable<PlanPart> Parts(Action<string> problem)
    {
        var splitter = PastedText.Split(text);
        splitter.MostStrayLines = 0;
        foreach (var piece in splitter.Pieces())
        {
            BsonDocument document = [];
            try
            {
                document = piece.Parse(ShellDialect.Output);
            }
            catch (ShellSyntaxException error)
            {
                // Banners and typed commands have brackets too, and are of no interest.
                if (PlanWord().IsMatch(piece.Text) || error.Message == ShellReader.TooDeep)
                {
                    problem($"{name}:{error.Line}:{error.Column}: {error.Message} Mend it, or copy the plan again.");
                }
            }

            yield return new PlanPart(document, piece.Line, piece.Label, piece.Tokens);
        }
    }

    private string WhyNoPlan()
    {
        var error = ShellError().Match(text);
        return error.Success
            ? $"{name}: the explain failed on the server: {error.Groups[1].Value.Trim()}"
            : $"{name} holds no query plan. Save the output of explain(\"executionStats\"); for a log, use `slowlog`.";
    }

    [GeneratedRegex(
        @"\b(explainVersion|queryPlanner|winningPlan|executionStages|splitPipeline|stages|serverInfo|inputStages?"
        + @"|COLLSCAN)\b")]
    private static partial Regex PlanWord();

    [GeneratedRegex(@"(?:MongoServerError(?:\[\w+\])?|OperationFailure): (.{1,500})")]
    private static partial Regex ShellError();
}
