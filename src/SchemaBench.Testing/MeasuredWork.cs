using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>What one call asked of the server, and what is wrong with that.</summary>
public sealed class MeasuredWork
{
    internal MeasuredWork(IReadOnlyList<RoundTrip> trips, long bytesReceived)
    {
        var statements = trips.SelectMany(trip => trip.Statements).ToList();
        var plans = statements.Select(statement => statement.Plan).OfType<Plan>().ToList();
        var isComplete = trips.All(trip => trip.NotExplained is null) && !plans.Exists(plan => plan.IsLowerBound);
        long? Total(Func<Plan, long?> count) =>
            isComplete && plans.TrueForAll(plan => count(plan) is not null) ? plans.Sum(count) : null;

        KeysExamined = Total(plan => plan.KeysExamined);
        DocsExamined = Total(plan => plan.SteadyDocsExamined);
        BytesReceived = bytesReceived;
        Commands = [.. trips.Select(trip => trip.Text)];
        Findings = [.. CallFindings.Of(trips)];
    }

    /// <summary>How many commands were sent. Each further batch of a cursor is one, and so is a bulk write.</summary>
    public int RoundTrips => Commands.Count;

    /// <summary>The index keys that the server examined; null if it doesn't tell that of every command.</summary>
    public long? KeysExamined { get; }

    /// <summary>The documents that the server examined; null if it doesn't tell that of every command.</summary>
    public long? DocsExamined { get; }

    /// <summary>The size of the server's replies, as uncompressed BSON.</summary>
    public long BytesReceived { get; }

    /// <summary>Each round trip's command as mongosh, in the order sent. A long one is cut short.</summary>
    public IReadOnlyList<string> Commands { get; }

    /// <summary>What would be slow with more data, and what could not be checked. Empty if all is well.</summary>
    public IReadOnlyList<WorkFinding> Findings { get; }

    /// <summary>Throws if there is a finding, with the command, the cause and the remedy of each.</summary>
    /// <param name="allow">Rules that this call may break, by their names in <see cref="WorkFinding.Rule"/>.</param>
    /// <exception cref="InefficientWorkException">There is a finding whose rule isn't allowed.</exception>
    /// <exception cref="ArgumentException">No rule has one of the names.</exception>
    public void AssertEfficient(params string[] allow)
    {
        ArgumentNullException.ThrowIfNull(allow);
        if (allow.Except(RuleNames.All).ToList() is [var unknown, ..])
        {
            throw new ArgumentException(
                $"There is no rule \"{unknown}\". The rules are {string.Join(", ", RuleNames.All)}.", nameof(allow));
        }

        if (Findings.Any(finding => !allow.Contains(finding.Rule)))
        {
            throw new InefficientWorkException(FailureMessage.Write(this, allow));
        }
    }
}
