namespace SchemaBench;

/// <summary>Requests of a read that are only checked, and never timed. Both lists are made as they are read.</summary>
/// <param name="Edges">Those most likely to show a fault, the most telling first.</param>
/// <param name="All">Every request that can be sent; none where they can't be listed.</param>
/// <param name="Possible">How many those are.</param>
internal sealed record ChosenRequests(IEnumerable<object> Edges, IEnumerable<object> All, long? Possible);

/// <summary>Requests of a write that are only checked, in the order in which to send them.</summary>
/// <param name="Requests">The requests.</param>
/// <param name="NeedFreshData">Whether earlier writes may have used up what these are aimed at.</param>
internal sealed record ChosenWrites(IReadOnlyList<object> Requests, bool NeedFreshData);
