using SchemaBench.Studies.ApiMonitor;
using SchemaBench.Studies.Client;
using SchemaBench.Studies.Events;
using SchemaBench.Studies.Indexing;
using SchemaBench.Studies.Portfolio;
using SchemaBench.Studies.Queries;

namespace SchemaBench.Studies;

/// <summary>The studies that ship with the tool.</summary>
public static class BuiltInStudies
{
    /// <summary>The first is the one that runs by default.</summary>
    public static Study[] All() =>
    [
        new PortfolioStudy(),
        new EventsStudy(),
        new ApiMonitorStudy(),
        new IndexingStudy(),
        new QueriesStudy(),
        new ClientStudy(),
    ];
}
