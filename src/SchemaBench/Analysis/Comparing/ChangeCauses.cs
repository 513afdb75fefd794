using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>Says why something changed, from the plans and indexes on both sides.</summary>
internal static class ChangeCauses
{
    public static bool Scans(IReadOnlyList<CommandResult>? commands) =>
        commands?.Any(c => c.CollectionScan == true) == true;

    public static string? Of(
        ComparedCase old,
        ComparedCase now,
        Dictionary<string, Metric> metrics,
        bool timeCounts,
        string? excuse)
    {
        var (time, trips) = (metrics.GetValueOrDefault(Metric.Time), metrics.GetValueOrDefault(Metric.RoundTrips));
        var isSlower = time is { Status: ChangeStatus.Worse };
        string?[] causes =
        [
            old.IsMiscountedBeside(now)
                ? "an older release miscounted the base's keys and documents, so they are not judged; run it again"
                : PlanChange(old.Commands, now.Commands) ?? (old.CountsLike(now) ? WorstPlanChange(old, now) : null),
            .. JoinChange.Causes(old, now, metrics.GetValueOrDefault(Metric.JoinScans)),
            (Sorts(old), Sorts(now)) switch
            {
                (false, true) => "now sorts in memory",
                (true, false) => "no longer sorts in memory",
                _ => null,
            },
            trips is { Status: not ChangeStatus.Same }
                ? $"{Units.Count((long)trips.New!, "round trip")}; was {Units.Count(trips.Old)}"
                : null,
            now.Work?.BytesReceived > old.Work?.BytesReceived * 1.1
                ? $"receives {Units.Bytes(now.Work.BytesReceived)}; was {Units.Bytes(old.Work?.BytesReceived)}"
                : null,
            isSlower && excuse is null && SameWork(old.Work, now.Work)
                && (!old.CountsLike(now) || SameWork(old.WorkMax, now.WorkMax))
                ? "slower with the same keys, documents and round trips"
                : null,
            isSlower && !timeCounts ? "time is advice here" : null,
            isSlower && timeCounts && excuse is not null ? $"time is advice here, as {excuse}" : null,
            time is { Status: ChangeStatus.Same, Ratio: > 2 or < 0.5 }
                ? "the samples are too few or too scattered to show a change of time"
                : null,
            old.AllocatedIsAverage != now.AllocatedIsAverage
                ? "allocations were counted on different requests, so they are not judged"
                : null,
        ];
        return Join(causes);
    }

    public static string? Of(StorageResult old, StorageResult now)
    {
        var (lost, gained) = (Indexes(old).Except(Indexes(now)).ToList(), Indexes(now).Except(Indexes(old)).ToList());
        return Join([
            lost.Count > 0 ? $"dropped {Named(lost)}" : null,
            gained.Count > 0 ? $"added {Named(gained)}" : null,
            old.Documents != now.Documents
                ? $"{Units.Count(now.Documents)} documents; was {Units.Count(old.Documents)}"
                : null,
        ]);
    }

    private static string? WorstPlanChange(ComparedCase old, ComparedCase now) =>
        PlanChange(old.WorstCommands, now.WorstCommands) is { } change ? $"in the worst request, {change}" : null;

    private static string? PlanChange(IReadOnlyList<CommandResult> old, IReadOnlyList<CommandResult> now)
    {
        var lost = Indexes(old).Except(Indexes(now)).ToList();
        var gained = Indexes(now).Except(Indexes(old)).ToList();
        return (Scans(old), Scans(now)) switch
        {
            (false, true) when lost.Count > 0 => $"collection scan; was {Named(lost)}",
            (false, true) => "collection scan",
            (true, false) when gained.Count > 0 => $"{Named(gained)}; was a collection scan",
            (true, false) => "was a collection scan",
            _ when lost.Count > 0 && gained.Count > 0 => $"{Named(gained)}; was {Named(lost)}",
            _ when lost.Count > 0 => $"no longer uses {Named(lost)}",
            _ when gained.Count > 0 => $"now also uses {Named(gained)}",
            _ => null,
        };
    }

    private static bool SameWork(WorkResult? old, WorkResult? now) =>
        old is { IsLowerBound: false } && now is not null && (old with { BytesReceived = now.BytesReceived }) == now;

    private static string? Join(string?[] causes) =>
        string.Join("; ", causes.OfType<string>()) is { Length: > 0 } all ? all : null;

    private static bool Sorts(ComparedCase measurement) =>
        measurement.Commands.Any(command => command.BlockingSort == true);

    /// <summary>Before MongoDB 8, a plan that looks up one <c>_id</c> doesn't name its index.</summary>
    private static IEnumerable<string> Indexes(IReadOnlyList<CommandResult> commands) => commands.SelectMany(
        command => command.Plan?.Contains("IDHACK") == true ? command.Indexes.Union(["_id_"]) : command.Indexes);

    private static IEnumerable<string> Indexes(StorageResult storage) =>
        storage.Collections.SelectMany(collection =>
            collection.Indexes.Keys.Select(index => $"{collection.Name}.{index}"));

    public static string Named(List<string> indexes) =>
        $"{(indexes.Count == 1 ? "index" : "indexes")} {string.Join(", ", indexes)}";
}
