namespace SchemaBench.Advising;

/// <summary>A rule or a pattern that nearly applied to a query.</summary>
/// <param name="Rule">Its id, such as <c>page-then-join</c>.</param>
/// <param name="Reason">
/// Why it didn't, as a clause that is true of this query: "the sort reads author, which the join adds".
/// </param>
internal sealed record Declined(string Rule, string Reason);
