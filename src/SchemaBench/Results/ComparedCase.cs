using SchemaBench.Queries;

namespace SchemaBench.Results;

/// <summary>A case or a plain benchmark, as one side of a comparison has it.</summary>
internal sealed record ComparedCase(string Name, CaseStatus Status)
{
    /// <summary>BenchmarkDotNet's job, less its generated id. It tells apart benchmarks that share a name.</summary>
    public string? Job { get; init; }

    public string? Message { get; init; }

    public string? AnswersDigest { get; init; }

    public IReadOnlyList<string> AnswerSets { get; init; } = [];

    public string? AnswersDigestInAnyOrder { get; init; }

    /// <summary>How its answers differ from the other side's, where both sides kept theirs.</summary>
    public string? AnswerChange { get; init; }

    public TimeResult? Time { get; init; }

    public double? AllocatedBytes { get; init; }

    public bool AllocatedIsAverage { get; init; } = true;

    public WorkResult? Work { get; init; }

    public MeanWork? WorkMean { get; init; }

    public WorkResult? WorkMax { get; init; }

    public int? WorkRequests { get; init; }

    public IReadOnlyList<JoinResult> Joins { get; init; } = [];

    public bool IsUnchecked { get; init; }

    public IReadOnlyList<CommandResult> Commands { get; init; } = [];

    /// <summary>Of the request that did the most work.</summary>
    public IReadOnlyList<CommandResult> WorstCommands { get; init; } = [];

    /// <summary>Whether both have their work counted over the same number of requests.</summary>
    public bool CountsLike(ComparedCase? other) => WorkRequests is not null && WorkRequests == other?.WorkRequests;

    /// <summary>
    /// Whether a release that trusted the router's totals counted this for a command that, with the same indexes,
    /// is now counted rightly. Its keys and documents then can't be set against the new ones.
    /// </summary>
    public bool IsMiscountedBeside(ComparedCase now) =>
        now.Commands.Concat(now.WorstCommands).Any(command => command.IsRecounted == true
            && Commands.Concat(WorstCommands).Any(old => old is { IsRecounted: null, Shards: not null }
                && old.Text == command.Text
                && old.Indexes.TrueForAll(command.Indexes.Contains)));

    public bool AnswersDifferFrom(ComparedCase other)
    {
        // Digests that are blind to different arrays differ even for the same answers.
        var digests = AnswerSets.SequenceEqual(other.AnswerSets)
            ? (AnswersDigest, other.AnswersDigest)
            : (AnswersDigestInAnyOrder, other.AnswersDigestInAnyOrder);
        return AnswerChange is not null || (digests is ({ } a, { } b) && a != b);
    }
}
