using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace SchemaBench.Servers;

/// <summary>What there is to know about a <c>mongod</c> program before it runs as a server.</summary>
internal static partial class MongodProgram
{
    private static string FileName => OperatingSystem.IsWindows() ? "mongod.exe" : "mongod";

    /// <summary>The full path of the program at, or in, a path that the user gave.</summary>
    public static string Find(string path, string option)
    {
        string[] places = [path, Path.Combine(path, FileName), Path.Combine(path, "bin", FileName)];
        var found = Array.Find(places, File.Exists) ?? (Path.GetFileName(path) == path ? Executables.Find(path) : null);
        return found is null
            ? throw new InputException(
                $"{option} {path} is no file, nor a folder with {FileName} in it. Check the path.")
            : Path.GetFullPath(found);
    }

    /// <summary>Such as <c>7.0.34</c>; null if it doesn't say.</summary>
    public static async Task<string?> VersionAsync(string program, CancellationToken token)
    {
        try
        {
            var (_, output, _) = await Executables.RunAsync(new ProcessStartInfo(program, ["--version"]), token);
            return Version().Match(output) is { Success: true } version ? version.Value : null;
        }
        catch (Win32Exception)
        {
            // Starting it as a server fails too, and says why.
            return null;
        }
    }

    /// <summary>A folder in which the program has its usual name, which is all that EphemeralMongo takes.</summary>
    public static string FolderFor(string program, DataFolder scratch)
    {
        if (Path.GetFileName(program) == FileName)
        {
            return Path.GetDirectoryName(program)!;
        }

        var link = Path.Combine(scratch.Path, FileName);
        File.Delete(link);
        File.CreateSymbolicLink(link, program);
        return scratch.Path;
    }

    [GeneratedRegex(@"(?<=db version v)[\w.-]+")]
    private static partial Regex Version();
}
