using MongoDB.Bson;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>How to run, as opposed to what.</summary>
internal sealed record RunOptions
{
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromMinutes(5);

    public ServerOptions Server { get; init; } = new();

    /// <summary>The longest that one request may take.</summary>
    public TimeSpan Timeout { get; init; } = DefaultTimeout;

    /// <summary>Whether a design with an index suggestion gets a twin that has the index.</summary>
    public bool SuggestIndexes { get; init; }

    /// <summary>The most requests to choose for a case. With null, counted work decides.</summary>
    public int? EdgeCases { get; init; }

    /// <summary>Sizes on disk take a checkpoint, which writes out every database on the server.</summary>
    public bool WantsSizesOnDisk { get; init; } = true;

    public SharedChecks? Shared { get; init; }

    /// <summary>The longest that an operation's close designs race. With null, the scale decides.</summary>
    public TimeSpan? TimeBudget { get; init; }

    /// <summary>The one request to check, in place of all others.</summary>
    public BsonValue? Request { get; init; }

    public Dictionary<string, string> Labels { get; init; } = [];

    public Progress Progress { get; init; } = Progress.Silent;
}
