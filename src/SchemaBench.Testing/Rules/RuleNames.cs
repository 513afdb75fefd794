using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>The names by which tests allow rules, so they never change.</summary>
internal static class RuleNames
{
    public const string CollectionScan = "collection-scan";
    public const string LookupScan = "lookup-scan";
    public const string BlockingSort = "blocking-sort";
    public const string ManyRoundTrips = "many-round-trips";
    public const string NothingChecked = Finding.NothingChecked;
    public const string NotExplained = "not-explained";

    public static readonly string[] All =
        [CollectionScan, LookupScan, BlockingSort, ManyRoundTrips, NothingChecked, NotExplained];
}
