namespace SchemaBench.Results;

/// <summary>Where and when a run took place.</summary>
internal sealed record RunEnvironment
{
    public required ServerInfo Server { get; init; }

    public MachineInfo? Machine { get; init; }

    public string? Runtime { get; init; }

    /// <summary>False for a Debug build, whose times mean little.</summary>
    public bool? Optimized { get; init; }

    public string? Driver { get; init; }

    public string? Tool { get; init; }

    /// <summary>The git commit of the current folder, with <c>-dirty</c> if tracked files had changed.</summary>
    public string? Commit { get; init; }

    public DateTime? StartedAt { get; init; }
}

internal enum Topology
{
    Standalone,
    ReplicaSet,
    Sharded,
}

internal sealed record ServerInfo
{
    /// <summary><c>docker</c>, <c>mongod</c>, <c>embedded</c> or <c>uri</c>.</summary>
    public required string Kind { get; init; }

    public required string Version { get; init; }

    /// <summary>Whether MongoDB itself was built for debugging, which makes some stages many times slower.</summary>
    public bool IsDebugBuild { get; init; }

    /// <summary>
    /// Also true for the kind <c>uri</c>, when that leads to an embedded engine started by <c>serve</c>.
    /// </summary>
    public bool EmbeddedEngine { get; init; }

    public Topology? Topology { get; init; }

    /// <summary>A free or Flex cluster of Atlas, which throttles its clients.</summary>
    public bool SharedTier { get; init; }

    public long? CacheMb { get; init; }

    /// <summary>For <c>uri</c>, a digest of the host names.</summary>
    public string? AddressId { get; init; }

    public string Name() => $"MongoDB {Version}{(IsDebugBuild ? ", a debug build" : "")}";

    public string Describe() =>
        $"MongoDB {Version} ({Kind}"
        + (IsDebugBuild ? ", debug build" : "")
        + (Topology == Results.Topology.Sharded ? ", sharded" : "")
        + (Topology == Results.Topology.ReplicaSet ? ", replica set" : "")
        + (CacheMb is { } cache ? $", {Units.Count(cache)} MB cache)" : ")");
}

internal sealed record MachineInfo
{
    /// <summary>A digest that tells machines apart without naming them.</summary>
    public string? Id { get; init; }

    public string? Os { get; init; }

    public string? Processor { get; init; }

    public int? Cores { get; init; }

    public long? MemoryMb { get; init; }
}
