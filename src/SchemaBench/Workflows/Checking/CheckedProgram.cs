using System.Diagnostics;
using System.Text.Json;
using SchemaBench.Inputs;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>One side of a <c>check</c>: a benchmark program, and the folder to run it in.</summary>
internal sealed record CheckedProgram(string Name, string Program, string Folder)
{
    /// <summary>Builds a project in Release and returns its program.</summary>
    public static async Task<string> BuildAsync(string name, string project, string? artifacts, CancellationToken token)
    {
        List<string> arguments =
            ["build", project, "-c", "Release", "-t:Build", "--getProperty:TargetPath", "-nodeReuse:false"];
        if (artifacts is not null)
        {
            arguments.AddRange(["--artifacts-path", artifacts]);
        }

        var start = new ProcessStartInfo(Executables.Dotnet, arguments)
        {
            WorkingDirectory = Path.GetDirectoryName(project),
        };
        var (exitCode, output, errors) = await Executables.RunAsync(start, token);
        var program = output.Trim().Split('\n')[^1].Trim();
        if (exitCode != 0 || !File.Exists(program))
        {
            throw new InputException($"{name} does not build:\n{Tail(errors + output)}");
        }

        return program;
    }

    /// <summary>Whether this side has the named study or study file at all.</summary>
    public async Task<bool> HasAsync(string study, CancellationToken token)
    {
        if (File.Exists(Path.Combine(Folder, study)))
        {
            return true;
        }

        var listing = JsonElement.Parse(await RunAsync(["list", "--format", "json"], null, token));
        return listing.Field("studies").Items().Any(listed => listed.Field("name").AsText() == study);
    }

    public async Task<RunResult> MeasureAsync(
        IEnumerable<string> arguments,
        string? uri,
        string folder,
        CancellationToken token)
    {
        await RunAsync([.. arguments, "--out", folder], uri, token);
        return ResultReader.Read(folder);
    }

    private async Task<string> RunAsync(string[] arguments, string? uri, CancellationToken token)
    {
        var start = new ProcessStartInfo(Executables.Dotnet, [Program, .. arguments])
        {
            WorkingDirectory = Folder,
            Environment =
            {
                [ServerOptions.UriVariable] = uri,
                [ResultStore.UriVariable] = null,
                [ParentProcess.Variable] = $"{Environment.ProcessId}",
            },
        };
        var (exitCode, output, errors) = await Executables.RunAsync(start, token);

        // Code 1 is a wrong or failed case, which the result records.
        return exitCode switch
        {
            0 or 1 => output,
            3 => throw new ServerException($"{Name}: {Tail(errors)}"),
            _ => throw new InputException($"{Name} could not be run (exit code {exitCode}):\n{Tail(errors)}"),
        };
    }

    private static string Tail(string output) => string.Join('\n', output.Trim().Split('\n').Distinct().TakeLast(6));
}
