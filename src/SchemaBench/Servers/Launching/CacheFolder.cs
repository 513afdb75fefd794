namespace SchemaBench.Servers;

/// <summary>Where downloads and kept data live.</summary>
internal static class CacheFolder
{
    public static string Location =>
        Environment.GetEnvironmentVariable("SCHEMABENCH_CACHE") is { Length: > 0 } own
            ? Path.GetFullPath(own)
            : Path.Combine(UsersOwn(), "schemabench");

    private static string UsersOwn()
    {
        static string Special(Environment.SpecialFolder folder) =>
            Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);

        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } xdg)
        {
            return xdg;
        }

        return OperatingSystem.IsWindows()
            ? Special(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Special(Environment.SpecialFolder.UserProfile), ".cache");
    }
}
