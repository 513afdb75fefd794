namespace SchemaBench.Results;

/// <summary>One side of a comparison.</summary>
/// <param name="Name">What the user called it.</param>
/// <param name="Measurements">Its cases.</param>
/// <param name="Machine">Equal for the same machine; null if unknown.</param>
/// <param name="Run">Null for plain BenchmarkDotNet reports.</param>
internal sealed record ComparedRun(
    string Name, IReadOnlyList<ComparedCase> Measurements, string? Machine, RunResult? Run)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <param name="name">What the user called it.</param>
    /// <param name="run">Its result.</param>
    /// <param name="answerChanges">How the answers of each operation differ from the other side's, if known.</param>
    public static ComparedRun Of(
        string name, RunResult run, Dictionary<(string Study, string Operation), string>? answerChanges = null) =>
        new(
            name,
            [
                .. from study in run.Studies
                from item in study.Cases
                select new ComparedCase($"{study.Name}/{item.Design}/{item.Label()}", item.Status)
                {
                    Message = item.Message,
                    AnswersDigest = item.AnswersDigest,
                    AnswerSets = item.AnswerSets ?? [],
                    AnswersDigestInAnyOrder = item.AnswersDigestInAnyOrder,
                    AnswerChange = answerChanges?.GetValueOrDefault((study.Name, item.Operation)),
                    Time = item.Time,
                    AllocatedBytes = item.AllocatedBytes,
                    AllocatedIsAverage = item.AllocatedIsAverage,
                    Work = item.Work,
                    WorkMean = item.WorkMean,
                    WorkMax = item.WorkMax,
                    WorkRequests = item.WorkRequests,
                    Joins = item.Joins,
                    IsUnchecked = item.IsUnchecked(),
                    Commands = item.Commands,
                    WorstCommands = item.WorstCommands.Count > 0 ? item.WorstCommands : item.Commands,
                },
            ],
            run.Environment.Machine is { Id: not null } machine
                ? $"{machine.Id} {machine.Processor} {machine.Cores}"
                : null,
            run);
}
