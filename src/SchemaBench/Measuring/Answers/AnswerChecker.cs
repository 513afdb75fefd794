using System.Diagnostics;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>Compares one design's answers with the right ones, and says how much that proved.</summary>
internal sealed class AnswerChecker(DesignSession session, Design design, RightAnswers right)
{
    private readonly List<(IRead Read, object Request, BsonValue Expected)> compared = [];

    public int Checked => compared.Count;

    /// <summary>Whether any right answer held something. Comparing only empty answers proves nothing.</summary>
    public bool SawData => compared.Exists(check => !IsEmpty(check.Expected));

    /// <summary>Whether any answer was compared with more than the design's own.</summary>
    public bool HadRival =>
        compared.Exists(check => check.Read.HasOracle || right.DesignsThatDo(check.Read).Any(other => other != design));

    /// <summary>Stands for all of the right answers so far.</summary>
    public string AnswersDigest => Digest.Of(compared.Select(c => AnswerDigest.Of(c.Expected, c.Read.Order)));

    /// <summary>The quickest of the requests.</summary>
    public TimeSpan Quickest { get; private set; } = TimeSpan.MaxValue;

    /// <summary>The first difference with its request, or null.</summary>
    public async Task<string?> CheckAsync(IRead read, object request)
    {
        var started = Stopwatch.GetTimestamp();
        var answer = await session.AskAsync(design.Handlers[read.Name], request);
        Quickest = TimeSpan.FromTicks(Math.Min(Quickest.Ticks, Stopwatch.GetElapsedTime(started).Ticks));
        return await CompareAsync(read, request, answer);
    }

    public async Task<string?> CompareAsync(IRead read, object request, object? answer)
    {
        var (expected, actual) = (await right.GetAsync(read, request), BsonTree.From(answer));
        compared.Add((read, request, expected));
        if (AnswerComparer.FirstDifference(expected, actual, read.Order) is not { } difference)
        {
            return null;
        }

        var hint = AnswerComparer.FirstDifference(expected, actual, AnswerOrder.Any) is null
            ? " Only the order differs: end a sort with _id, and put $sortArray around what $addToSet or $push makes."
            : "";
        return $"{read.Name} with {ShellWriter.Line(BsonTree.From(request), mostItems: 5)}: {difference}.{hint}";
    }

    /// <summary>
    /// Whether a design that skipped the writes would have been caught. An oracle's checks are written to show them.
    /// </summary>
    public async Task<bool> ShowedTheWritesAsync()
    {
        foreach (var (read, request, expected) in compared)
        {
            if (read.HasOracle ? !IsEmpty(expected) : await right.ChangedAsync(read, request))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsEmpty(BsonValue answer) =>
        answer is BsonNull or BsonArray { Count: 0 } or BsonInt64 { Value: 0 } or BsonInt32 { Value: 0 };
}
