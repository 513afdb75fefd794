using SchemaBench.Queries;

namespace SchemaBench.Results;

/// <summary>A case or a plain benchmark, as one side of a comparison has it.</summary>
internal sealed record ComparedCase(string Name, CaseStatus Status)
{
    /// <summary>BenchmarkDotNet's job, less its generated id. It tells apart benchmarks that share a name.</summary>
    public string? Job { get; init; }

    public string? Message { get; init; }

    public string? AnswersDigest { get; init; }

    public TimeResult? Time { get; init; }

    public double? AllocatedBytes { get; init; }

    public bool AllocatedIsAverage { get; init; } = true;

    public WorkResult? Work { get; init; }

    public IReadOnlyList<CommandResult> Commands { get; init; } = [];
}
