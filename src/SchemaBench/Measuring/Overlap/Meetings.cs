namespace SchemaBench.Measuring;

/// <summary>Two writes that are to overlap. With one probe in both places, the same write is sent twice.</summary>
internal sealed record Meeting(Probe First, Probe Second)
{
    public bool IsRepeat => ReferenceEquals(First, Second);

    public bool IsOfOneOperation => First.Hot.Write == Second.Hot.Write;

    public SentWrite[] Writes => [First.Write, IsRepeat ? First.Again : Second.Write];
}

/// <summary>Chooses the writes that are most likely to get in each other's way, by what each did alone.</summary>
internal static class Meetings
{
    private const int MostForTwoOperations = 3;
    private const int MostForEachOperation = 8;

    /// <param name="operations">The probes of each write.</param>
    public static List<Meeting> Pairs(List<List<Probe>> operations)
    {
        var repeats = operations.Select(probes => Telling(probes).Select(probe => new Meeting(probe, probe)));
        var others =
            from first in operations.Index()
            from second in operations.Skip(first.Index)
            select Likeliest(first.Item, second);
        return [.. repeats.Concat(others).InTurns().Take(MostForEachOperation * operations.Count)];
    }

    /// <summary>One of each kind, those that change the most collections first.</summary>
    public static IEnumerable<Probe> Telling(List<Probe> probes) =>
        probes.OrderByDescending(Reach).DistinctBy(probe => probe.Kind).Take(MostForTwoOperations);

    /// <summary>A write of one operation, and others of all operations in turn, first those on its record.</summary>
    public static List<SentWrite> Crowd(List<Probe> own, List<List<Probe>> operations, int size)
    {
        var leader = Telling(own).First();
        var others = operations.Select(probes => probes
            .OrderBy(probe => probe.Hot.Target != leader.Hot.Target)
            .ThenByDescending(Reach)
            .SelectMany(probe => (SentWrite[])[probe.Write, probe.Again]));
        return [.. others.InTurns().Prepend(leader.Write).Distinct().Take(size)];
    }

    private static IEnumerable<Meeting> Likeliest(List<Probe> firsts, List<Probe> seconds)
    {
        var pairs =
            from first in firsts
            from second in ReferenceEquals(firsts, seconds) ? seconds.Skip(firsts.IndexOf(first) + 1) : seconds
            where first.Sent.Collections.Overlaps(second.Sent.Collections)
            let onOneRecord = first.Hot.Target == second.Hot.Target
            let sharesValue = first.Hot.Request.Params.Values.Intersect(second.Hot.Request.Params.Values).Any()
            let shared = string.Join(' ', SharedCollections(first, second))
            orderby onOneRecord descending, Reach(first) + Reach(second) descending, shared.Length descending,
                sharesValue descending
            where onOneRecord || sharesValue || shared != ""
            select (Meeting: new Meeting(first, second), Kind: (first.Kind, second.Kind, shared, onOneRecord));
        return pairs.DistinctBy(pair => pair.Kind).Select(pair => pair.Meeting).Take(MostForTwoOperations);
    }

    private static int Reach(Probe probe) => probe.Changes.DistinctBy(change => change.Collection).Count();

    /// <summary>Those in which both change the same document.</summary>
    private static IEnumerable<string> SharedCollections(Probe first, Probe second) => first.Changes
        .IntersectBy(second.Changes.Select(change => (change.Collection, change.Id)), own => (own.Collection, own.Id))
        .Select(change => change.Collection)
        .Distinct();
}
