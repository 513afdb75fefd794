using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>One thing that is wrong with a command, or that kept it from being checked.</summary>
public sealed class WorkFinding
{
    internal WorkFinding(string command, Finding finding) =>
        (Command, Rule, Message, Remedy) = (command, finding.Rule, finding.Message, finding.Remedy ?? "");

    /// <summary>
    /// A stable name: <c>collection-scan</c>, <c>lookup-scan</c>, <c>blocking-sort</c>, <c>many-round-trips</c>,
    /// <c>nothing-checked</c> or <c>not-explained</c>.
    /// </summary>
    public string Rule { get; }

    /// <summary>The command as mongosh. Of several that differ only in their values, it is the first.</summary>
    public string Command { get; }

    /// <summary>What was seen. Its wording may change.</summary>
    public string Message { get; }

    /// <summary>What to change, with the index to create if one would help. Its wording may change.</summary>
    public string Remedy { get; }

    /// <summary>The rule, the message and the remedy, on one line.</summary>
    public override string ToString() => $"{Rule}: {Message} {Remedy}";
}
