namespace SchemaBench;

/// <summary>A few records of a study file, with requests that are steered to meet on them.</summary>
/// <param name="Source">Seeds a database with those records alone.</param>
/// <param name="Rounds">Each has requests of every write, for other records than the round before.</param>
/// <param name="Reads">Requests of every read that select the records.</param>
internal sealed record HotSpot(
    object Source, IReadOnlyList<IReadOnlyList<HotWrite>> Rounds, IReadOnlyList<ReadCheck> Reads);

/// <summary>A request of a write that is aimed at a hot record.</summary>
/// <param name="Write">The operation.</param>
/// <param name="Request">The request.</param>
/// <param name="Again">The same once more, but for values that must be new each time, such as an id.</param>
/// <param name="Target">The same number for requests that are aimed at the same record.</param>
internal sealed record HotWrite(IWrite Write, FileRequest Request, FileRequest Again, int Target);
