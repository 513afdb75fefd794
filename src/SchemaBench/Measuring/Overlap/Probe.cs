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
        .Concat(Sent.Commands.Select(step => step.Text).Distinct()));

    /// <summary>Whether a command added a document only as it found none, and no transaction guarded that.</summary>
    public bool UpsertsUnguarded => !Sent.Commands.Exists(step => step.ContinuesTransaction)
        && Changes.Exists(change =>
            !change.IsInEarlier && !Sent.Commands.Exists(step => step.Text == $"insert on {change.Collection}"));

    /// <summary>
    /// After how many commands it is worth holding. A transaction reads one snapshot and shows nothing until it
    /// commits, so the place after its first command stands for all the others in it.
    /// </summary>
    public List<int> Holds =>
    [
        .. Enumerable.Range(1, Between.Count)
            .Where(sent => !Sent.Commands.Skip(sent - 1).Take(2).All(step => step.ContinuesTransaction)),
    ];

    public static async Task<Probe> RunAsync(HotWrite hot, SmallDatabase database)
    {
        var between = new List<Snapshot>();
        var (after, sent) = await database.WriteAsync(database.Start, team => team.AloneAsync(
            new(hot.Write, hot.Request), async changed => between.Add(await database.ReadAsync(changed))));
        return new(hot, sent, between, after, database.Start.ChangesIn(after));
    }
}
