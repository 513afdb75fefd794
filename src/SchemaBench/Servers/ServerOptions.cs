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

    /// <summary>WiredTiger's cache; null for MongoDB's own default.</summary>
    public int? CacheMb { get; init; }

    /// <summary>
    /// Whether seeded data outlives the run. A server that the tool starts then has a lasting data folder.
    /// </summary>
    public bool Keep { get; init; }

    /// <summary>Null for any free port.</summary>
    public int? Port { get; init; }

    /// <summary>The arguments that give <c>mongod</c> the cache size.</summary>
    public string[] MongodArguments =>
        CacheMb switch
        {
            null => [],
            < 256 => throw new ServerException("mongod needs a cache of at least 256 MB. Raise --cache-mb."),
            _ => ["--wiredTigerCacheSizeGB", FormattableString.Invariant($"{CacheMb / 1024.0}")],
        };
}
