using System.Globalization;
using SchemaBench.Analysis;
using SchemaBench.Reports;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>Where a run's files go. It is claimed before the work starts, and never holds two runs.</summary>
internal sealed class RunFolder : IDisposable
{
    public const string MarkdownName = "report.md";
    public const string PageName = "report.html";
    private readonly FileStream claim;
    private readonly bool isNew;

    private RunFolder(string path)
    {
        Path = path;
        isNew = !Directory.Exists(path);
        Directory.CreateDirectory(path);
        claim = new FileStream(
            File(".running"),
            FileMode.OpenOrCreate,
            FileAccess.Write,
            FileShare.None,
            1,
            FileOptions.DeleteOnClose);
        claim.WriteByte(1);
        claim.Flush(flushToDisk: true);
        var taken = Array.Find([RunResult.FileName, Comparison.FileName], name => System.IO.File.Exists(File(name)));
        if (taken is not null)
        {
            claim.Dispose();
            throw new InputException($"{path} already holds a {taken}. Choose another --out, or delete that one.");
        }
    }

    public string Path { get; }

    /// <summary>Claims <paramref name="path"/>, or with null a new folder under <c>artifacts/runs</c>.</summary>
    public static RunFolder Claim(string? path)
    {
        var stamp = DateTime.UtcNow.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        path ??= System.IO.Path.Combine("artifacts", "runs", $"{stamp}-{Random.Shared.Next(0x10000):x4}");
        try
        {
            return new RunFolder(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Can't write to {path}: {error.Message} Choose another folder with --out.");
        }
    }

    public string File(string name) => System.IO.Path.Combine(Path, name);

    public void Write(string name, string text) => AtomicFile.Write(File(name), text);

    public void Save(RunResult result)
    {
        Write(RunResult.FileName, ResultJson.Write(result));
        Write(MarkdownName, MarkdownWriter.Write(RunReport.Build(result)));
        Write(PageName, RunPage.Write(result));
    }

    /// <summary>Releases the folder, and removes a new one in which nothing was saved.</summary>
    public void Dispose()
    {
        claim.Dispose();
        if (isNew && Directory.Exists(Path) && !Directory.EnumerateFileSystemEntries(Path).Any())
        {
            Directory.Delete(Path);
        }
    }
}
