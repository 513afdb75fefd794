using Microsoft.Extensions.Caching.Memory;

namespace SchemaBench.Studies.Client.Designs;

// Fast, because a hit never leaves the process. The price is an answer that may be 30 seconds old.
internal sealed class MemoryCached : ProductsDesign
{
    private static readonly MemoryCache Cache = new(new MemoryCacheOptions());

    public MemoryCached()
        : base("memory-cached", "Keeps answers in a MemoryCache. Work is counted on a miss, and time on hits.") =>
        Handle(Operations.HotRead, (database, id) => Cache.GetOrCreateAsync((database.DatabaseNamespace, id), entry =>
        {
            entry.AbsoluteExpirationRelativeToNow = TimeSpan.FromSeconds(30);
            return FindAsync(database, id);
        }));
}
