using SchemaBench.Studies.Indexing.Designs;
using static SchemaBench.Studies.Indexing.Operations;

namespace SchemaBench.Studies.Indexing;

/// <summary>Common advice on indexes, put to the test. See docs/studies/indexing.md.</summary>
public sealed class IndexingStudy() : Study<IndexingSource>(
    "indexing", "Which index serves a query, and what indexes cost an insert.")
{
    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings { get; } =
    [
        Setting.Number("events", "Events that top-ten ranks.", 2400, 100_000, 1_000_000),
        Setting.Number("rows", "Documents for each of the other operations.", 600, 20_000, 50_000, min: 200),
    ];

    /// <inheritdoc/>
    public override IReadOnlyList<Operation<IndexingSource>> Operations { get; } =
        [TopTen, SecondField, RareStatus, WordSearch, PrefixSearch, Radius, Insert];

    /// <inheritdoc/>
    public override IReadOnlyList<Design<IndexingSource>> Designs { get; } =
    [
        .. TopTenDesign.All(),
        .. SecondFieldDesign.All(),
        .. RareStatusDesign.All(),
        .. WordDesign.All(),
        .. PrefixDesign.All(),
        .. RadiusDesign.All(),
        .. InsertDesign.All(),
    ];

    /// <inheritdoc/>
    public override IndexingSource CreateSource(StudySettings settings) =>
        new(settings.Seed, settings.Number("events"), settings.Number("rows"), inserted: []);

    /// <inheritdoc/>
    public override long CountRecords(IndexingSource source) => source.EventCount;
}
