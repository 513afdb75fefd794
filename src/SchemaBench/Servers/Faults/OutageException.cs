using SchemaBench.Queries;

namespace SchemaBench.Servers;

/// <summary>The server or the network failed for a moment, so the step that met it shows nothing of a design.</summary>
internal sealed class OutageException(Exception cause)
    : ServerException($"{Lead} {Words(cause)} No design is at fault. Run again once the server is steady.")
{
    public const string Lead = "The server or the network failed:";

    /// <summary>What the server or the driver said, as a sentence.</summary>
    public string Cause { get; } = Words(cause);

    private static string Words(Exception cause) =>
        Secrets.Hide(Refusal.Of(cause)?.Message ?? cause.Message).Split(" using ")[0].TrimEnd('.') + ".";
}
