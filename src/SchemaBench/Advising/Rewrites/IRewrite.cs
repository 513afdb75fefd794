using SchemaBench.Queries;
namespace SchemaBench.Advising.Rewrites;

/// <summary>One way to change a pipeline without changing its answer.</summary>
internal interface IRewrite
{
    /// <summary>Null if it doesn't apply to the stage at this place, or the data doesn't allow it.</summary>
    Step? At(Query query, int at, Premises data);
}

/// <summary>What a rewrite made.</summary>
/// <param name="Query">The whole new pipeline.</param>
/// <param name="Reason">A sentence on what it changes and why that helps.</param>
internal sealed record Step(Query Query, string Reason)
{
    /// <summary>Where a rewrite applies at several places, the highest is tried first.</summary>
    public int Promise { get; init; }

    public string Rule { get; init; } = "";
}
