namespace SchemaBench.Advising;

/// <summary>Another way to ask the same.</summary>
/// <param name="Code">The new form.</param>
/// <param name="Rules">The ids of the rewrites that went into it, in order and each once.</param>
/// <param name="Reasons">For each step, a sentence on what it changes and why that helps.</param>
/// <param name="Assumptions">Empty if it is right for any data.</param>
internal sealed record Rewritten(
    OperationCode Code,
    IReadOnlyList<string> Rules,
    IReadOnlyList<string> Reasons,
    IReadOnlyList<Assumption> Assumptions);
