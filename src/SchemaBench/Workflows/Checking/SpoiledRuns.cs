using System.Text.RegularExpressions;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>Keeps a saved run that its server spoiled from deciding a comparison.</summary>
internal static partial class SpoiledRuns
{
    /// <exception cref="ServerException">An outage took figures that the gate would have judged.</exception>
    public static void Refuse(ComparedRun old, ComparedRun now)
    {
        // Earlier releases stored an outage as the failure of whichever case met it.
        foreach (var side in (ComparedRun[])[old, now])
        {
            if (side.Measurements.FirstOrDefault(IsOutage) is { } hit)
            {
                throw new ServerException(
                    $"{side.Name} can't be compared, because its server or the network failed during {hit.Name}. "
                    + $"{hit.Message} Run it again.");
            }
        }

        // A new side that ended early fails the gate by itself. A base would leave the rest unjudged.
        if (old.Run?.Incomplete is { } reason && OutageWords().IsMatch(reason))
        {
            throw new ServerException($"{old.Name} can't be compared, because it ended early. {reason}");
        }
    }

    private static bool IsOutage(ComparedCase item) =>
        item is { Status: CaseStatus.Failed, Message: { } message } && OutageWords().IsMatch(message);

    [GeneratedRegex(
        $"{OutageException.Lead}|{DataLostException.Lead}|The server died or stopped answering"
        + "|An exception occurred while (sending|receiving|opening)|selecting a server|connection pool is in paused"
        + "|not primary|node is recovering|replica set state change|interrupted at shutdown|[Pp]rimary stepped down")]
    private static partial Regex OutageWords();
}
