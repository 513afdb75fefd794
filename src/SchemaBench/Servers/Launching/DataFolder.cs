namespace SchemaBench.Servers;

/// <summary>A working folder, locked for as long as its owner lives, so that a later run can tell a leftover.</summary>
internal sealed class DataFolder : IDisposable
{
    private const string Prefix = "schemabench-data-";
    private const string LockName = "schemabench.lock";
    private readonly FileStream lockFile;

    private DataFolder(string path, bool isTemporary)
    {
        (Path, IsTemporary) = (path, isTemporary);
        lockFile = Lock(path, FileMode.OpenOrCreate);

        // An empty lock file is one whose owner may not have locked it yet.
        lockFile.WriteByte(1);
        lockFile.Flush();
    }

    public string Path { get; }

    public bool IsTemporary { get; }

    /// <summary>How the helper process is told whether to delete the folder.</summary>
    public string Lifetime => IsTemporary ? "temporary" : "kept";

    private static string KeptRoot => System.IO.Path.Combine(CacheFolder.Location, "kept");

    public static DataFolder Temporary() =>
        new(RealPath.Of(Directory.CreateTempSubdirectory(Prefix).FullName), isTemporary: true);

    public static DataFolder ForServer(string kind, bool keep)
    {
        try
        {
            return keep
                ? new DataFolder(Directory.CreateDirectory(System.IO.Path.Combine(KeptRoot, kind)).FullName, false)
                : Temporary();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ServerException(
                $"the data folder for {kind} is unwritable, or in use by another run. {error.Message}");
        }
    }

    /// <summary>Deletes temporary folders whose owners were killed, and returns how many.</summary>
    public static int SweepLeftovers() => Sweep(System.IO.Path.GetTempPath(), Prefix + "*");

    /// <summary>Deletes the folders of <c>--keep</c> that aren't in use, and returns how many.</summary>
    public static int DeleteKept() => Sweep(KeptRoot, "*");

    public void Dispose()
    {
        lockFile.Dispose();
        if (IsTemporary)
        {
            TryDelete(Path);
        }
    }

    private static int Sweep(string parent, string pattern) =>
        Directory.Exists(parent) ? Directory.GetDirectories(parent, pattern).Count(TryDeleteAbandoned) : 0;

    private static bool TryDeleteAbandoned(string path)
    {
        try
        {
            var marker = new FileInfo(System.IO.Path.Combine(path, LockName));
            if (marker.Length == 0 || new DirectoryInfo(path).LinkTarget is not null)
            {
                return false;
            }

            Lock(path, FileMode.Open).Dispose();
            return TryDelete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static bool TryDelete(string path)
    {
        try
        {
            Directory.Delete(path, recursive: true);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static FileStream Lock(string folder, FileMode mode) =>
        new(System.IO.Path.Combine(folder, LockName), mode, FileAccess.ReadWrite, FileShare.None);
}
