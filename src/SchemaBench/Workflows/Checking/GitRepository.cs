using System.Diagnostics;

namespace SchemaBench.Workflows;

/// <summary>The git repository around the current folder. Nothing here writes to it.</summary>
internal sealed class GitRepository(string root, string prefix, CancellationToken token)
{
    public string Root => root;

    /// <summary>The current folder, from the root.</summary>
    public string Prefix => prefix;

    public static async Task<GitRepository> OpenAsync(CancellationToken token)
    {
        if (Executables.Find("git") is null)
        {
            throw new InputException("`check` needs git on PATH.");
        }

        var (exitCode, output, _) = await Executables.RunAsync(
            new("git", ["rev-parse", "--show-toplevel", "--show-prefix"]),
            token);
        var lines = output.ReplaceLineEndings("\n").Split('\n');
        return exitCode == 0
            ? new GitRepository(RealPath.Of(lines[0]), lines[1], token)
            : throw new InputException(
                "`check` must run inside a git repository. To compare two saved runs, use `compare`.");
    }

    public async Task<string> ResolveAsync(string reference)
    {
        var commit = await GitAsync(
            null, "rev-parse", "--verify", "--quiet", "--end-of-options", $"{reference}^{{commit}}");
        return commit?.Trim() ?? throw new InputException(
            $"--base '{reference}' is not a commit here. In CI, fetch it first: a shallow clone has only the newest.");
    }

    /// <summary>Tracked and new files that match a glob, from the root.</summary>
    public async Task<string[]> FindAsync(string glob)
    {
        var files = await GitAsync(
            null, "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", $":(glob){glob}");
        return (files ?? "").Split('\0', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>
    /// Copies a commit's files out. It uses an index of its own, where a worktree would leave a record.
    /// </summary>
    public async Task ExportAsync(string commit, string folder)
    {
        Directory.CreateDirectory(Path.Combine(folder, prefix));
        var index = folder + ".index";
        if (await GitAsync(index, "read-tree", commit) is null
            || await GitAsync(index, "checkout-index", "--all", $"--prefix={folder}/") is null)
        {
            throw new InputException($"git could not copy out {commit}. Check the repository and the free space.");
        }
    }

    private async Task<string?> GitAsync(string? index, params string[] arguments)
    {
        var start = new ProcessStartInfo("git", arguments) { WorkingDirectory = root };
        if (index is not null)
        {
            start.Environment["GIT_INDEX_FILE"] = index;
        }

        var (exitCode, output, _) = await Executables.RunAsync(start, token);
        return exitCode == 0 ? output : null;
    }
}
