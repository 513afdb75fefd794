using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>
/// Decides whether one case, or one design's storage, got better or worse, and whether that fails the gate.
/// </summary>
/// <param name="gate">The thresholds.</param>
/// <param name="timeCounts">Whether both sides ran on the same machine and server.</param>
/// <param name="wholeProcess">Whether allocations include the driver's heartbeats, as those of a run do.</param>
internal sealed class ChangeJudge(Gate gate, bool timeCounts, bool wholeProcess)
{
    private const double HeartbeatBytes = 32 * 1024;

    public Change Case(string id, ComparedCase? old, ComparedCase? now, PairedTime? paired)
    {
        var time = new TimeJudge(gate.TimePercent, old?.Time, now?.Time, paired);
        var metrics = Metrics(old, now, time.Judge());
        (ChangeStatus Status, string? Cause)? outcome = (old?.Status, now?.Status) switch
        {
            (_, CaseStatus.Wrong) => (ChangeStatus.Failed, $"Wrong answer. {now!.Message}"),
            (_, CaseStatus.Failed) => (ChangeStatus.Failed, now!.Message),
            (_, null) => (ChangeStatus.Missing, "It is not in the new run."),
            (null, _) => (ChangeStatus.Added, now!.Message),
            (CaseStatus.Skipped, CaseStatus.Skipped) => (ChangeStatus.Same, $"Skipped on both sides. {now!.Message}"),
            (_, CaseStatus.Skipped) => (ChangeStatus.Missing, $"It was skipped. {now!.Message}"),
            (CaseStatus.Skipped, _) => (ChangeStatus.Added, "It was skipped before."),
            (not CaseStatus.Correct, _) => (ChangeStatus.Better, "It was wrong or failed before."),
            _ => null,
        };
        if (outcome is not var (status, cause))
        {
            var excuse = time.Excuse();
            var causes = ChangeCauses.Of(old!, now!, metrics, timeCounts, excuse);
            var change = Judge(id, metrics, causes, timeCounts && excuse is null) with { Unchecked = now!.IsUnchecked };
            return gate.FailOn.Contains(Regression.Answers) && now.AnswersDifferFrom(old!)
                ? change with { Status = ChangeStatus.Failed, FailsGate = true, Cause = "Its answers changed." }
                : change;
        }

        var fails =
            (status == ChangeStatus.Failed && gate.FailOn.Contains(Regression.Failed))
            || (status == ChangeStatus.Missing && gate.FailOn.Contains(Regression.Missing));
        return new Change
        {
            Id = id,
            Status = status,
            Cause = cause,
            Metrics = metrics,
            FailsGate = fails,
            Unchecked = now?.IsUnchecked == true,
        };
    }

    /// <summary>A run that was cut short may hold every case and yet lack their times.</summary>
    public Change Unfinished(string reason) =>
        new()
        {
            Id = "the rest of the new run",
            Status = ChangeStatus.Missing,
            Cause = reason,
            FailsGate = gate.FailOn.Contains(Regression.Missing),
        };

    /// <summary>Only uncompressed data is judged. Sizes on disk depend on when pages happened to be written.</summary>
    public Change Storage(string id, StorageResult? old, StorageResult? now)
    {
        var metrics = new Dictionary<string, Metric>
        {
            [Metric.Data] = new Metric(old?.DataBytes, now?.DataBytes).Judged(gate.StoragePercent),
            [Metric.Disk] = new(old?.StorageBytes, now?.StorageBytes),
            [Metric.Index] = new(old?.IndexBytes, now?.IndexBytes),
        };

        // A design that is gone fails the gate through its cases.
        return old is null || now is null
            ? new Change
            {
                Id = id,
                Status = old is null ? ChangeStatus.Added : ChangeStatus.Missing,
                Metrics = metrics,
            }
            : Judge(id, metrics, ChangeCauses.Of(old, now), judgesTime: false);
    }

    private Change Judge(string id, Dictionary<string, Metric> metrics, string? cause, bool judgesTime) =>
        new()
        {
            Id = id,
            Status = metrics.Values.Min(metric => (ChangeStatus?)metric.Status) ?? ChangeStatus.Same,
            Cause = cause,
            Metrics = metrics,
            FailsGate = metrics.Any(m => m.Value.Status == ChangeStatus.Worse && Counts(m.Key, judgesTime)),
        };

    private bool Counts(string metric, bool judgesTime) => metric switch
    {
        Metric.Time => judgesTime && gate.FailOn.Contains(Regression.Time),
        Metric.Allocated => gate.FailOn.Contains(Regression.Allocations),
        Metric.Data => gate.FailOn.Contains(Regression.Storage),
        _ => gate.FailOn.Contains(Regression.Work),
    };

    private Dictionary<string, Metric> Metrics(ComparedCase? old, ComparedCase? now, Metric time)
    {
        var slack = wholeProcess ? HeartbeatBytes / Math.Max(1, Math.Min(Requests(old), Requests(now))) : 0;
        var allocationPercent =
            old?.AllocatedIsAverage == now?.AllocatedIsAverage ? gate.AllocationPercent : double.PositiveInfinity;
        var all = new Dictionary<string, Metric>
        {
            [Metric.Time] = time,
            [Metric.MeanTime] = new(old?.Time?.MeanNs, now?.Time?.MeanNs),
            [Metric.Allocated] = new Metric(old?.AllocatedBytes, now?.AllocatedBytes).Judged(allocationPercent, slack),
            [Metric.JoinScans] = JoinChange.Scans(old, now, gate.WorkPercent),
        };
        var newScan = ChangeCauses.Scans(now?.Commands) && !ChangeCauses.Scans(old?.Commands);
        var metrics = all.Concat(Work("", Figures(old?.Work), Figures(now?.Work), newScan));
        if (old?.CountsLike(now) == true)
        {
            newScan = ChangeCauses.Scans(now!.WorstCommands) && !ChangeCauses.Scans(old.WorstCommands);
            metrics = metrics
                .Concat(Work(Metric.Mean, old.WorkMean, now.WorkMean, isNewScan: false))
                .Concat(Work(Metric.Max, Figures(old.WorkMax), Figures(now.WorkMax), newScan));
        }

        if (old is not null && now is not null && old.IsMiscountedBeside(now))
        {
            metrics = metrics.Where(metric => metric.Key.Split('.')[^1] is not (Metric.Keys or Metric.Documents));
        }

        return metrics.Where(metric => (metric.Value.Old ?? metric.Value.New) is not null).ToDictionary();
    }

    private static MeanWork? Figures(WorkResult? work) => work is null ? null : MeanWork.Of(work);

    private Dictionary<string, Metric> Work(string prefix, MeanWork? old, MeanWork? now, bool isNewScan)
    {
        var keys = new Metric(old?.KeysExamined, now?.KeysExamined).Judged(gate.WorkPercent);
        var documents = new Metric(old?.DocsExamined, now?.DocsExamined).Judged(isNewScan ? 0 : gate.WorkPercent);

        // A new index trades documents for keys. More keys are no regression when the sum falls.
        var isTrade = keys.Status == ChangeStatus.Worse && keys.New + documents.New <= keys.Old + documents.Old;

        // A count that has become a lower bound may fall only because it now leaves a join out.
        var hidesMore = now?.IsLowerBound == true && old?.IsLowerBound == false;
        Metric Shown(Metric count) =>
            hidesMore && count.Status == ChangeStatus.Better ? count with { Status = ChangeStatus.Same } : count;

        return new()
        {
            [prefix + Metric.Keys] = isTrade ? keys with { Status = ChangeStatus.Same } : Shown(keys),
            [prefix + Metric.Documents] = Shown(documents),
            [prefix + Metric.RoundTrips] = new Metric(old?.RoundTrips, now?.RoundTrips).Judged(0),
        };
    }

    private static long Requests(ComparedCase? measurement) => measurement?.Time?.RequestsPerSample ?? 1;
}
