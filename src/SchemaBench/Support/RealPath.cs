namespace SchemaBench;

/// <summary>
/// Resolves symbolic links, such as macOS's /var and /tmp. Git and MSBuild report resolved paths, and take two
/// spellings of one folder for two folders.
/// </summary>
internal static class RealPath
{
    /// <summary>The full path with no link in it. Parts that don't exist stay as they are.</summary>
    public static string Of(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var entry = new DirectoryInfo(Path.Combine(Of(parent), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : Of(entry.ResolveLinkTarget(true)!.FullName);
    }

    /// <summary>The same for a file's folder only, so that a file which is a link stays where it is.</summary>
    public static string OfFolderOf(string file) =>
        Path.Combine(Of(Path.GetDirectoryName(Path.GetFullPath(file))!), Path.GetFileName(file));
}
