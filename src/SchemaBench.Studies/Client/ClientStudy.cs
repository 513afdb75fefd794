using SchemaBench.Studies.Client.Designs;
using static SchemaBench.Studies.Client.Operations;

namespace SchemaBench.Studies.Client;

/// <summary>Common advice on using the C# driver, put to the test. See docs/studies/client.md.</summary>
public sealed class ClientStudy() : Study<Warehouse>(
    "client", "Choices in the application: decoding, caching, batching, write concern and pool size.")
{
    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings { get; } =
    [
        Setting.Number("products", "Products.", 1100, 10_000, 100_000, min: PageSize),
    ];

    /// <inheritdoc/>
    public override IReadOnlyList<Operation<Warehouse>> Operations { get; } =
        [ReadMany, HotRead, Updates, Write, ConcurrentReads];

    /// <inheritdoc/>
    public override IReadOnlyList<Design<Warehouse>> Designs { get; } =
    [
        .. ReadManyDesign.All(),
        new Direct(),
        new MemoryCached(),
        new SecondaryPreferred(),
        .. UpdatesDesign.All(),
        .. WriteDesign.All(),
        .. PoolDesign.All(),
    ];

    /// <inheritdoc/>
    public override Warehouse CreateSource(StudySettings settings) =>
        new(settings.Seed, settings.Number("products"), delivered: []);

    /// <inheritdoc/>
    public override long CountRecords(Warehouse source) => source.ProductCount;
}
