namespace SchemaBench.Measuring;

/// <summary>What a hot write does when it runs alone.</summary>
/// <param name="Hot">The write.</param>
/// <param name="Sent">Its commands.</param>
/// <param name="Between">What other clients see after each command but the last.</param>
/// <param name="After">What they see in the end.</param>
/// <param name="Changes">The documents that it changed.</param>
internal sealed record Probe(
    HotWrite Hot, Sending Sent, List<Snapshot> Between, Snapshot After, List<DocumentChange> Changes)
{
    public SentWrite Write => new(Hot.Write, Hot.Request);

    public SentWrite Again => new(Hot.Write, Hot.Again);

    /// <summary>The same for writes that take the same way through their code, as far as can be seen.</summary>
    public string Kind => string.Join(", ", Changes
        .Select(change => $"{change.Collection} {change.IsInEarlier} {change.IsInLater}")
        .Distinct()
        .Order(StringComparer.Ordinal)
        .Concat(Sent.Commands.Distinct()));

    public static async Task<Probe> RunAsync(HotWrite hot, SmallDatabase database)
    {
        var between = new List<Snapshot>();
        var (after, sent) = await database.WriteAsync(database.Start, team => team.AloneAsync(
            new(hot.Write, hot.Request), async changed => between.Add(await database.ReadAsync(changed))));
        return new(hot, sent, between, after, database.Start.ChangesIn(after));
    }
}
