using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>What rules and patterns may ask about the server and the data.</summary>
/// <param name="server">The server's version.</param>
/// <param name="whyFalse">
/// Checks an assumption on the data. It gives null if that holds, and otherwise a clause with a counter-example, such
/// as "that is false for { _id: 7 }". It is asked the same many times.
/// </param>
internal sealed class Facts(Version server, Func<Assumption, string?> whyFalse)
{
    public Version Server => server;

    public bool HasTransactions { get; init; } = true;

    public string? WhyFalse(Assumption assumption) => whyFalse(assumption);

    /// <summary>Null if the server can run the pipeline; otherwise a clause that names what it lacks.</summary>
    public string? WhyUnsupported(Pipeline pipeline) => ServerFeatures.UsedBy(pipeline)
        .Where(used => used.Since > server)
        .Select(used => $"{used.Feature} needs MongoDB {used.Since}, and the server is {server.ToString(2)}")
        .FirstOrDefault();
}
