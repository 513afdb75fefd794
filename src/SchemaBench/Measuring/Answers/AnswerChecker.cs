using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>Compares one design's answers with the right ones, and says how much that showed.</summary>
internal sealed class AnswerChecker(DesignSession session, Design design, RightAnswers right)
{
    private readonly List<(IRead Read, object Request, BsonValue Expected)> unexamined = [];
    private bool showedTheWrites;

    /// <summary>It is replaced when the writes start again from fresh data.</summary>
    public RightAnswers Right { get; set; } = right;

    public int Checked { get; private set; }

    /// <summary>Whether any right answer held something. Comparing only empty answers shows nothing.</summary>
    public bool SawData { get; private set; }

    /// <summary>Whether any answer was compared with more than the design's own.</summary>
    public bool HadRival { get; private set; }

    /// <summary>Whether an answer was right only because rows that tie may come in any order.</summary>
    public bool SawTies { get; private set; }

    /// <summary>The designs whose answers counted as right, with null for an oracle.</summary>
    public HashSet<Design?> References { get; } = [];

    /// <summary>The first difference with its request, or null.</summary>
    public async Task<string?> CheckAsync(IRead read, object request) =>
        await CompareAsync(read, request, await session.AskAsync(design.Handlers[read.Name], request));

    public async Task<string?> CompareAsync(IRead read, object request, object? answer)
    {
        var (expected, actual) = (await Right.GetAsync(read, request), design.Handlers[read.Name].ToCompare(answer));
        Checked++;
        SawData |= !IsEmpty(expected);
        HadRival |= read.HasOracle || Right.DesignsThatDo(read).Any(other => other != design);
        References.Add(Right.ReferenceOf(read));
        if (Right.Writes.Count > 0 && !showedTheWrites)
        {
            unexamined.Add((read, request, expected));
        }

        if (AnswerComparer.FirstDifference(expected, actual, read.Order) is not { } difference)
        {
            return null;
        }

        if (await Right.IsRightByTiesAsync(read, request, actual))
        {
            SawTies = true;
            return null;
        }

        var hint = AnswerComparer.FirstDifference(expected, actual, AnswerOrder.Any) is null
            ? " Only the order differs: sort both designs alike, or list the array under the operation's 'sets'."
            : "";
        return $"{read.Name} with {ShellWriter.Line(BsonTree.From(request), mostItems: 5)}: {difference}.{hint}";
    }

    /// <summary>
    /// Whether a design that skipped the writes would have been caught. An oracle's checks are written to show them.
    /// </summary>
    public async Task<bool> ShowedTheWritesAsync()
    {
        foreach (var (read, request, expected) in unexamined.TakeWhile(_ => !showedTheWrites))
        {
            var before = read.HasOracle ? null : await Right.BeforeWritesAsync(read, request);
            showedTheWrites = before is null
                ? !IsEmpty(expected)
                : AnswerComparer.FirstDifference(before, expected, read.Order) is not null;
        }

        unexamined.Clear();
        return showedTheWrites;
    }

    private static bool IsEmpty(BsonValue answer) =>
        answer is BsonNull or BsonArray { Count: 0 } or BsonInt64 { Value: 0 } or BsonInt32 { Value: 0 };
}
