using System.Diagnostics;
using System.Text.Json;
using SchemaBench.Inputs;
using SchemaBench.Results;
using SchemaBench.Servers;

// Many tests spend their time waiting for a process, so more run at once than there are cores.
[assembly: Xunit.v3.Parallelization(MaxThreads = 6)]

namespace SchemaBench.Tests;

/// <summary>A folder in which the real program is run, with a temporary folder of its own to look into.</summary>
internal sealed class Sandbox : IDisposable
{
    private readonly List<ToolProcess> started = [];

    public Sandbox()
    {
        Directory.CreateDirectory(Temp);
        Environment["TMPDIR"] = Environment["TMP"] = Environment["TEMP"] = Temp;
    }

    public static string Repository { get; } = FindRepository();

    public static string Program { get; } =
        System.IO.Path.Combine(AppContext.BaseDirectory, "SchemaBench.Benchmarks.dll");

    public string Folder { get; } = Directory.CreateTempSubdirectory("sb-test-").FullName;

    /// <summary>Where programs start, if not in <see cref="Folder"/>.</summary>
    public string WorkingDirectory { get; init; }

    public string Temp => Path("tmp");

    public Dictionary<string, string> Environment { get; } = new() { [ServerOptions.UriVariable] = null };

    public IEnumerable<string> Leftovers => Directory.GetFileSystemEntries(Temp, "schemabench*");

    /// <summary>A path under the samples of other people's files. The test is skipped where they are absent.</summary>
    public static string Sample(string name)
    {
        var samples = System.IO.Path.GetFullPath(System.IO.Path.Combine(Repository, "../shared/samples"));
        Assert.SkipUnless(Directory.Exists(samples), "There is no ../shared/samples beside the repository.");
        return System.IO.Path.Combine(samples, name);
    }

    public static string InRepository(string name) => System.IO.Path.Combine(Repository, name);

    public string Path(string name) => System.IO.Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Path(name)));
        File.WriteAllBytes(Path(name), bytes);
        return Path(name);
    }

    /// <summary>Puts a shell script first on the program's PATH.</summary>
    public void AddProgram(string name, string script)
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("It stands in for a program with a shell script.");
            return;
        }

        File.SetUnixFileMode(
            Write($"bin/{name}", $"#!/bin/sh\n{script}\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Environment["PATH"] =
            Path("bin") + System.IO.Path.PathSeparator + System.Environment.GetEnvironmentVariable("PATH");
    }

    /// <summary>These processes live for seconds, which the runtime would otherwise spend on optimizing them.</summary>
    public static void SpareTheOptimizer(ProcessStartInfo start)
    {
        start.Environment["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0";
        start.Environment["DOTNET_TieredPGO"] = "0";
        start.Environment["DOTNET_TC_CallCountThreshold"] = "FFFF";
    }

    /// <summary>In a process of its own, which a test can watch and signal.</summary>
    public ToolProcess Start(string arguments) => Start(Executables.Dotnet, [Program, .. Words(arguments)]);

    public ToolProcess Start(string program, params string[] arguments)
    {
        // Windows doesn't find npm.cmd by itself.
        var start = new ProcessStartInfo(Executables.Find(program) ?? program, arguments)
        {
            WorkingDirectory = WorkingDirectory ?? Folder,
        };
        SpareTheOptimizer(start);
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        started.Add(new ToolProcess(start));
        return started[^1];
    }

    public Task<Outcome> RunAsync(string arguments) => RunAsync(Words(arguments));

    public Task<Outcome> RunAsync(string[] arguments)
    {
        var call = new StartupHook.Call(arguments, WorkingDirectory ?? Folder, Environment);
        return WarmTools.CanRun(call) ? WarmTools.RunAsync(call) : Start(Executables.Dotnet, [Program, .. arguments]).EndAsync();
    }

    public RunResult Result(string folder = "out") => ResultReader.Read(Path(folder));

    public void Dispose()
    {
        started.ForEach(process => process.Dispose());

        // Windows refuses to delete git's read-only files.
        foreach (var file in OperatingSystem.IsWindows() ? Directory.GetFiles(Folder, "*", SearchOption.AllDirectories) : [])
        {
            File.SetAttributes(file, FileAttributes.Normal);
        }

        Directory.Delete(Folder, recursive: true);
    }

    /// <summary>The arguments are split at spaces. Where they ask for an engine that isn't there, it skips.</summary>
    private static string[] Words(string arguments)
    {
        if (arguments.Contains("--server embedded"))
        {
            TestServer.SkipWithoutEngine();
        }

        // Edge cases take time, and have tests of their own.
        var words = arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] brief = words is ["verify" or "run" or "load" or "check", _, ..] ? ["--edge-cases=0"] : [];
        return [.. words.Take(1), .. brief, .. words.Skip(1)];
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(System.IO.Path.Combine(folder.FullName, "SchemaBench.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public JsonElement Json() => JsonElement.Parse(Output);

    public Outcome Expect(int exitCode, string message = "")
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}.\n{Errors}\n{Output}");
        Assert.True(
            $"{Errors} {Output}".Replace("\n  ", " ").Replace('\n', ' ').Contains(message),
            $"'{message}' is not in:\n{Errors}\n{Output}");
        Assert.DoesNotContain("   at ", Errors);
        return this;
    }
}
