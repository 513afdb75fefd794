using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>Pools several runs of the same code into one.</summary>
internal static class RoundPooling
{
    /// <summary>
    /// The first run, with all rounds' samples, their least allocation, and a fault from any of them.
    /// </summary>
    public static RunResult Pool(IReadOnlyList<RunResult> rounds) =>
        rounds[0] with { Studies = rounds[0].Studies.ConvertAll(study => PoolStudy(study, rounds)) };

    private static StudyResult PoolStudy(StudyResult study, IReadOnlyList<RunResult> rounds)
    {
        var cases = rounds.SelectMany(round => round.Studies)
            .Where(other => other.Name == study.Name)
            .SelectMany(other => other.Cases)
            .ToLookup(item => (item.Design, item.Label()));
        return study with { Cases = study.Cases.ConvertAll(item => PoolCase([.. cases[(item.Design, item.Label())]])) };
    }

    private static CaseResult PoolCase(List<CaseResult> rounds)
    {
        if (rounds.Find(round => round.IsFault()) is { } fault)
        {
            return fault;
        }

        var alike = rounds.Where(round => round.AllocatedIsAverage == rounds[0].AllocatedIsAverage);
        return rounds[0] with { AllocatedBytes = alike.Min(round => round.AllocatedBytes), Time = PoolTime(rounds) };
    }

    private static TimeResult? PoolTime(List<CaseResult> rounds)
    {
        var samples = rounds.SelectMany(round => round.Time?.SamplesNs ?? []).ToList();
        if (rounds[0].Time is not { } time || samples.Count == 0)
        {
            return null;
        }

        // Each round's ratios go with its own medians, so they are left out.
        return new TimeResult
        {
            MedianNs = Averages.Median(samples),
            MeanNs = samples.Average(),
            SamplesNs = samples,
            RequestsPerSample = time.RequestsPerSample,
            ReferenceNs = rounds.Average(round => round.Time?.ReferenceNs),
            OtherCores = rounds.Min(round => round.Time?.OtherCores),
        };
    }
}
