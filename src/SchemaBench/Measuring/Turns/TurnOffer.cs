using System.Text.Json;

namespace SchemaBench.Measuring;

/// <summary>
/// Lets <c>check</c> tell this process's cases when to take their turns, through standard input and output. The other
/// end may be another release, so the lines may gain fields but never lose or change one.
/// </summary>
/// <param name="Study">Its name.</param>
/// <param name="Scale">Its scale.</param>
/// <param name="Cases">The ids of those that can take turns.</param>
internal sealed record TurnOffer(string Study, Scale Scale, List<string> Cases)
{
    /// <summary>Set by <c>check</c> for its sides. A release from before the turns ignores it.</summary>
    public const string Variable = "SCHEMABENCH_TURNS";

    /// <summary>Starts each of our lines, as a study may print lines of its own.</summary>
    public const string Mark = "schemabench-turns ";

    public static bool IsWanted => Environment.GetEnvironmentVariable(Variable) is not null;

    /// <summary>Answers each <see cref="Request"/> with a <see cref="Reply"/>, up to an empty line.</summary>
    public static async Task ServeAsync(StudyRun run, List<Case> cases, Func<Case, Task<CaseRunner>> open)
    {
        Say(new TurnOffer(run.Result.Name, run.Result.Scale, cases.ConvertAll(item => item.Id)));
        CaseRunner? runner = null;
        while (Console.In.ReadLine() is { Length: > 0 } line)
        {
            var request = JsonSerializer.Deserialize<Request>(line)!;
            if (runner?.Case.Id != request.Case)
            {
                runner?.Dispose();
                runner = await open(cases.Single(item => item.Id == request.Case));
                runner.Shape = runner.Shape with { RequestNs = run.Correct[runner.Case].Result.Time!.MedianNs };
            }

            Say(new Reply(await TakeAsync(run, runner, request), runner.Position, runner.Shape));
        }

        runner?.Dispose();
    }

    private static async Task<double[]?> TakeAsync(StudyRun run, CaseRunner runner, Request request)
    {
        try
        {
            return await runner.TakeAsync(request.First ?? runner.Position, request.Count);
        }
        catch (TurnFailedException failure)
        {
            await failure.ReportAsync(run);
            return null;
        }
    }

    private static void Say<T>(T message) => Console.Out.WriteLine($"\n{Mark}{JsonSerializer.Serialize(message)}");

    /// <summary>Without <paramref name="First"/>, the case goes on from where it is.</summary>
    public sealed record Request(string Case, long? First, int Count);

    /// <summary><paramref name="Times"/> is null where the case failed, which its run's result then tells.</summary>
    public sealed record Reply(double[]? Times, long Position, TurnShape Shape);
}
