namespace SchemaBench.Servers;

internal enum ServerKind
{
    Auto,
    Docker,
    Mongod,
    Embedded,
}

/// <summary>Which server to use.</summary>
internal sealed record ServerOptions
{
    public const string UriVariable = "SCHEMABENCH_URI";

    /// <summary>Set by <c>check</c>, so that both of its sides get a replica set if one of them needs it.</summary>
    public const string WantsTransactionsVariable = "SCHEMABENCH_WANTS_TRANSACTIONS";

    /// <summary>
    /// It has the fix for CVE-2025-14847, and not yet the check that <see cref="KernelClash"/> names.
    /// </summary>
    public const string DefaultImage = "mongo:8.0.20";

    public static string? UriFromEnvironment =>
        Environment.GetEnvironmentVariable(UriVariable) is { Length: > 0 } uri ? uri : null;

    public ServerKind Kind { get; init; }

    /// <summary>The user's own server. With it, nothing is started.</summary>
    public string? Uri { get; init; }

    public string Image { get; init; } = DefaultImage;

    /// <summary>The full path of the <c>mongod</c> to start; null for the one on PATH.</summary>
    public string? Mongod { get; init; }

    /// <summary>Whether a started server must be a replica set, of one member.</summary>
    public bool ReplicaSet { get; init; }

    /// <summary>Whether it is to be a replica set where that can be had, as a design uses transactions.</summary>
    public bool WantsTransactions { get; init; } =
        Environment.GetEnvironmentVariable(WantsTransactionsVariable) is not null;

    public bool StartsReplicaSet => ReplicaSet || WantsTransactions;

    /// <summary>WiredTiger's cache; null for MongoDB's own default.</summary>
    public int? CacheMb { get; init; }

    /// <summary>
    /// Whether seeded data outlives the run. A server that the tool starts then has a lasting data folder.
    /// </summary>
    public bool Keep { get; init; }

    /// <summary>Null for any free port.</summary>
    public int? Port { get; init; }

    /// <summary>The arguments that make <c>mongod</c> the member of a replica set, if it is to be one.</summary>
    public string[] ReplicaSetArguments => StartsReplicaSet ? ["--replSet", LoneMember.SetName] : [];

    /// <summary>The arguments that give <c>mongod</c> the cache size.</summary>
    public string[] CacheArguments =>
        CacheMb switch
        {
            null => [],
            < 256 => throw new ServerException("mongod needs a cache of at least 256 MB. Raise --cache-mb."),
            _ => ["--wiredTigerCacheSizeGB", FormattableString.Invariant($"{CacheMb / 1024.0}")],
        };

    /// <summary>These options, with a replica set if one of the designs needs its transactions.</summary>
    public ServerOptions For(IEnumerable<Design> designs) =>
        this with { WantsTransactions = WantsTransactions || designs.Any(design => design.UsesTransactions) };

    /// <summary>
    /// The name under which <c>--keep</c> stores data. A server may convert or refuse another version's files, and a
    /// replica set's log would miss what a standalone wrote to them.
    /// </summary>
    public string KeptName(string server) =>
        string.Concat(server.Select(c => char.IsAsciiLetterOrDigit(c) || c == '.' ? c : '-'))
        + (StartsReplicaSet ? "-replica-set" : "");
}
