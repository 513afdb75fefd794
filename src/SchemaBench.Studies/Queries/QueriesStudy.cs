using SchemaBench.Studies.Queries.Designs;
using static SchemaBench.Studies.Queries.Operations;

namespace SchemaBench.Studies.Queries;

/// <summary>Common advice on writing queries, put to the test. See docs/studies/queries.md.</summary>
public sealed class QueriesStudy() : Study<Shop>(
    "queries", "Ways to ask for the same thing: paging, projecting, filtering, joining and aggregating.")
{
    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings { get; } =
    [
        Setting.Number("orders", "Orders over one year, ten to a user.", 400, 20_000, 200_000, min: 200),
        Setting.Number("profiles", "Large documents, of 500 visits each.", 20, 200, 2000, min: 20),
        Setting.Number("articles", "Tagged articles, in four sections.", 200, 10_000, 100_000),
    ];

    /// <inheritdoc/>
    public override IReadOnlyList<Operation<Shop>> Operations { get; } =
        [DeepPage, TwoFields, ArrayHead, ByStatus, WithCustomer, Revenue, TagsByYear, Dashboard];

    /// <inheritdoc/>
    public override IReadOnlyList<Design<Shop>> Designs { get; } =
    [
        .. DeepPageDesign.All(),
        .. TwoFieldsDesign.All(),
        .. ArrayHeadDesign.All(),
        .. ByStatusDesign.All(),
        .. WithCustomerDesign.All(),
        .. RevenueDesign.All(),
        .. TagsByYearDesign.All(),
        .. DashboardDesign.All(),
    ];

    /// <inheritdoc/>
    public override Shop CreateSource(StudySettings settings) => new(settings);

    /// <inheritdoc/>
    public override long CountRecords(Shop source) => source.OrderCount;
}
