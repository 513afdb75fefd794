namespace SchemaBench.Analysis;

/// <summary>Finds other ways to ask what a read asks.</summary>
internal static class Rewriter
{
    public static IEnumerable<Rewritten> Candidates(
        OperationCode code, DesignSpec design, Func<Assumption, bool> holds) => [];
}
