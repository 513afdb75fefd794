namespace SchemaBench.Servers;

/// <summary>
/// MongoDB 8 crashes after about 30 seconds on Linux 6.19 to 7.0.13 (SERVER-121912), as its allocator relies on
/// restartable sequences in a way that those kernels broke. Later patch releases refuse to start there.
/// </summary>
internal static class KernelClash
{
    public const string Variable = "GLIBC_TUNABLES";

    /// <summary>
    /// Gives the sequences to the C library, so the allocator does without. It is set on every kernel: a daemon's
    /// may not be this machine's, and a distribution's version number doesn't say which patches it has.
    /// </summary>
    public const string Tunable = "glibc.pthread.rseq=1";

    /// <summary>The user's own tunables, with ours last so that it wins.</summary>
    public static string AddTo(string? tunables) =>
        string.Join(':', (tunables ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries).Union([Tunable]));

    /// <summary>The remedy, if a server's output says that it refused the kernel; else nothing.</summary>
    public static string Remedy(string output) => output.Contains("6.19", StringComparison.Ordinal)
        && output.Contains("kernel", StringComparison.OrdinalIgnoreCase)
            ? "\nThis MongoDB won't start on Linux 6.19 to 7.0.13. Use 8.0.20 or 7.0, or upgrade the kernel."
            : "";
}
