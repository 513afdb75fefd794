using System.CommandLine;
using System.Globalization;
using SchemaBench.FileStudies;
using SchemaBench.Measuring;

namespace SchemaBench.Cli;

/// <summary>The options that say what load to put on each design.</summary>
internal static class LoadFlags
{
    private const double HighestRate = 1_000_000;

    private static readonly Option<Dictionary<string, string>> Rate = Parsers.Pairs(
        "--rate", "OPERATION=N", "Start this many requests a second, whatever the server does. Repeatable.");

    private static readonly Option<string> Profile = new("--profile")
    {
        Description = "Run one of the study's own loads, squeezed into --duration.",
        HelpName = "NAME",
    };

    private static readonly Option<string> FindMax = new("--find-max")
    {
        Description = "Search for the highest rate of this operation that stays within --p99.",
        HelpName = "OPERATION",
    };

    private static readonly Option<TimeSpan?> P99 = Parsers.Duration(
        "--p99", "The limit for --find-max. [default: 100ms]");
    private static readonly Option<TimeSpan?> Duration = Parsers.Duration(
        "--duration",
        "How long each design is loaded. [default: 30s; 3s for each trial of --find-max; 5s for a closed loop]");

    private static readonly Option<int?> Workers = Parsers.Whole(
        "--workers",
        $"How many requests of each operation may run at once. [default: {LoadPlan.DefaultWorkers}]",
        max: 10_000);

    private static readonly Option<int?> Writers = Parsers.Whole(
        "--writers", "How many of a study file's writes may run at once. [default: 1]", max: 10_000);

    private static readonly Option<int?> Threads = Parsers.Whole(
        "--threads",
        "A closed loop, on each operation in turn: each thread waits for its last request. [default: 4]",
        max: 10_000);

    private static readonly Option<int?> Iterations = Parsers.Whole(
        "--iterations", "Requests for each thread of a closed loop.");
    private static readonly Option<TimeSpan?> ThinkTime = Parsers.Duration(
        "--think-time", "The pause between a thread's requests.", allowZero: true);
    private static readonly Option<TimeSpan?> WarmUp = Parsers.Duration(
        "--warmup", "The longest warm-up for each design. [default: 2s]", allowZero: true);

    public static Option[] All =>
        [Rate, Profile, FindMax, P99, Duration, Workers, Writers, Threads, Iterations, ThinkTime, WarmUp];

    public static LoadPlan Read(ParseResult parsed, Study study)
    {
        if (parsed.GetValue(Writers) is not null && study is not FileStudy)
        {
            throw new InputException(
                $"--writers is for study files. {study.Name} says itself which of its writes may overlap.");
        }

        var plan = ReadPlan(parsed, study);
        return plan with
        {
            WarmUp = parsed.GetValue(WarmUp) ?? plan.WarmUp,
            Workers = parsed.GetValue(Workers) ?? plan.Workers,
            Writers = parsed.GetValue(Writers) ?? plan.Writers,
        };
    }

    private static LoadPlan ReadPlan(ParseResult parsed, Study study)
    {
        var duration = parsed.GetValue(Duration);
        var rates = (parsed.GetValue(Rate) ?? []).ToDictionary(
            pair => pair.Key, pair => ParseRate(pair.Key, pair.Value));
        if (parsed.GetValue(Profile) is { } name)
        {
            RefuseBeside(parsed, "--profile", Rate, FindMax, P99, Threads, Iterations, ThinkTime);
            var profile = study.LoadProfiles.FirstOrDefault(candidate => candidate.Name == name)
                ?? throw new InputException(
                    Names.Unknown("profile", name, study.LoadProfiles.Select(known => known.Name)));
            return new LoadPlan
            {
                Steps = profile.Steps,
                Workers = profile.Workers,
                Duration = duration ?? TimeSpan.FromSeconds(30),
            };
        }

        if (parsed.GetValue(FindMax) is { } searched)
        {
            RefuseBeside(parsed, "--find-max", Threads, Iterations, ThinkTime);
            var limit = parsed.GetValue(P99) ?? TimeSpan.FromMilliseconds(100);
            return new LoadPlan
            {
                Steps = [rates],
                FindMax = (searched, limit),
                Duration = duration ?? TimeSpan.FromSeconds(3),
            };
        }

        if (rates.Count > 0)
        {
            RefuseBeside(parsed, "--rate", P99, Threads, Iterations, ThinkTime);
            return new LoadPlan { Steps = [rates], Duration = duration ?? TimeSpan.FromSeconds(30) };
        }

        RefuseBeside(parsed, "a closed loop; add --rate or --find-max", P99, Workers);
        var iterations = parsed.GetValue(Iterations);
        duration ??= iterations is null ? TimeSpan.FromSeconds(5) : null;
        return new LoadPlan
        {
            Closed = new(parsed.GetValue(Threads) ?? 4, iterations, duration, parsed.GetValue(ThinkTime) ?? default),
        };
    }

    private static double ParseRate(string operation, string text)
    {
        var isNumber = double.TryParse(
            text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var rate);
        if (isNumber && rate is > 0 and <= HighestRate)
        {
            return rate;
        }

        throw new InputException(
            $"--rate {operation}= takes requests a second, above 0 and up to {HighestRate:N0}, not '{text}'.");
    }

    private static void RefuseBeside(ParseResult parsed, string mode, params Option[] others)
    {
        if (Array.Find(others, option => parsed.GetResult(option) is not null) is { } clash)
        {
            throw new InputException($"{clash.Name} doesn't go with {mode}. `load --help` shows the kinds of load.");
        }
    }
}
