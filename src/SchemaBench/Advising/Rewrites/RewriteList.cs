namespace SchemaBench.Advising;

/// <summary>Every rewrite. Where several apply to a read, the earlier one goes first.</summary>
internal static class RewriteList
{
    public static IReadOnlyList<Rewrite> All { get; } =
    [
        new DropUnusedJoin(),
        new DropUnusedSort(),
        new DropUnusedFields(),
        new UnwindAfterJoin(),
        new FilterThenJoin(),
        new FilterThenGroup(),
        new ExprToLocalField(),
        new FilterThenDatePart(),
        new DatePartToRange(),
        new ExprToFilter(),
        new FilterThenUnwind(),
        new PushToFirst(),
        new StartFromFilteredSide(),
        new SplitFacet(),
        new UnwindToArrayOperators(),
        new FilterInsideJoin(),
        new ExistsInsideJoin(),
        new SortInsideJoin(),
        new LimitInsideJoin(),
        new TotalInsideJoin(),
        new FirstRowInsideJoin(),
        new FilteringJoinsFirst(),
        new GroupThenJoin(),
        new PageThenJoin(),
        new SortThenJoin(),
        new FirstOfEachGroup(),
        new ExistsAfterJoin(),
        new StageBeforeFacet(),
        new SortToTop(),
        new BatchReadsInLoop(),
    ];
}
