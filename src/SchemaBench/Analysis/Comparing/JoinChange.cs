using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>Compares the joins whose keys and documents a case's counts leave out.</summary>
internal static class JoinChange
{
    /// <summary>The collection scans of those joins. A first one is worse, whatever the threshold.</summary>
    public static Metric Scans(ComparedCase? old, ComparedCase? now, double percent) =>
        new Metric(Scans(old, now), Scans(now, old)).Judged(percent);

    /// <summary>What became of each joined collection's scans and indexes.</summary>
    public static IEnumerable<string> Causes(ComparedCase old, ComparedCase now, Metric? scans)
    {
        foreach (var join in now.Joins)
        {
            var before = old.Joins.FirstOrDefault(each => each.Collection == join.Collection);
            var areKnown = before?.Indexes is not null && join.Indexes is not null;
            List<string> lost = areKnown ? [.. before!.Indexes!.Except(join.Indexes!)] : [];
            List<string> gained = areKnown ? [.. join.Indexes!.Except(before!.Indexes!)] : [];
            var was = lost.Count > 0 ? $"; was {ChangeCauses.Named(lost)}" : "";
            if (scans?.Status == ChangeStatus.Worse && join.CollectionScans > (before?.CollectionScans ?? 0))
            {
                yield return $"a join scans {join.Collection}{(before?.CollectionScans > 0 ? " more often" : "")}{was}";
            }
            else if (before?.CollectionScans > 0 && join.CollectionScans == 0)
            {
                yield return $"a join no longer scans {join.Collection}";
            }
            else if (lost.Count > 0)
            {
                var uses = gained.Count > 0 ? ChangeCauses.Named(gained) : "fewer indexes";
                yield return $"a join uses {uses} of {join.Collection}{was}, and only time can tell if that is worse";
            }
        }

        var bothHideJoins = old.Work?.IsLowerBound == true && now.Work?.IsLowerBound == true;
        if (bothHideJoins && (scans?.Old is null || scans.New is null))
        {
            yield return "a join's work is not known on both sides, so only time can show a change in it";
        }
    }

    private static double? Scans(ComparedCase? side, ComparedCase? other)
    {
        if (side?.Joins is [_, ..] joins)
        {
            return joins.All(join => join.CollectionScans is not null) ? joins.Sum(join => join.CollectionScans) : null;
        }

        // A side whose counts are whole, and smaller than the other's scans, can't have made those scans.
        var work = side?.WorkMean ?? (side?.Work is { } first ? MeanWork.Of(first) : null);
        var scanned = other?.Joins.Sum(join => join.DocsScanned);
        return work is { IsLowerBound: false } && work.DocsExamined < scanned / 2 ? 0 : null;
    }
}
