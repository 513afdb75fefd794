using System.Diagnostics;
using System.Text.Json;
using SchemaBench.Inputs;
using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>One side of a <c>check</c>: a benchmark program, the folder to run it in, and its server.</summary>
internal sealed record CheckedProgram(string Name, string Program, string Folder, ServerOptions Server)
{
    /// <summary>The folder in which it keeps its answers, if it is to.</summary>
    public string? Answers { get; init; }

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

        var (exitCode, output, errors) =
            await Executables.RunAsync(StartInfo(["list", "--format", "json"]), token);
        ThrowIfFailed(exitCode, errors);
        return JsonElement.Parse(output).Field("studies").Items().Any(listed => listed.Field("name").AsText() == study);
    }

    /// <summary>A run into <paramref name="folder"/>, which starts when it is first asked to go on.</summary>
    public RunningSide Prepare(IEnumerable<string> arguments, string folder, CancellationToken token) =>
        new(StartInfo([.. arguments, .. ServerArguments(), "--out", folder]), token);

    public async Task<RunResult> FinishAsync(RunningSide side, string folder)
    {
        var (exitCode, errors) = await side.EndAsync();
        ThrowIfFailed(exitCode, errors);
        return ResultReader.Read(folder);
    }

    /// <summary>Only those that differ from the default, as the program may be of an earlier release.</summary>
    private IEnumerable<string> ServerArguments()
    {
        string?[] arguments =
        [
            Server.Kind == ServerKind.Auto ? null : $"--server={Server.Kind.ToString().ToLowerInvariant()}",
            Server.Image == ServerOptions.DefaultImage ? null : $"--image={Server.Image}",
            Server.Mongod is null ? null : $"--mongod={Server.Mongod}",
            Server.CacheMb is null ? null : $"--cache-mb={Server.CacheMb}",
            Server.ReplicaSet ? "--replica-set" : null,
        ];
        return Server.Uri is null ? arguments.OfType<string>() : [];
    }

    private ProcessStartInfo StartInfo(string[] arguments) =>
        new(Executables.Dotnet, [Program, .. arguments])
        {
            WorkingDirectory = Folder,
            Environment =
            {
                [ServerOptions.UriVariable] = Server.Uri,
                [ServerOptions.WantsTransactionsVariable] = Server.WantsTransactions ? "1" : null,
                [AnswerLog.Variable] = Answers,
                [ResultStore.UriVariable] = null,
                [ParentProcess.Variable] = $"{Environment.ProcessId}",
            },
        };

    /// <summary>Code 1 is a wrong or failed case, which the result records.</summary>
    private void ThrowIfFailed(int exitCode, string errors)
    {
        if (exitCode is not (0 or 1))
        {
            throw exitCode == 3
                ? new ServerException($"{Name}: {Tail(errors)}")
                : new InputException($"{Name} could not be run (exit code {exitCode}):\n{Tail(errors)}");
        }
    }

    private static string Tail(string output) => string.Join('\n', output.Trim().Split('\n').Distinct().TakeLast(6));
}
