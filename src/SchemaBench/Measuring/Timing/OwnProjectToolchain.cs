using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Versioning;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Toolchains;
using BenchmarkDotNet.Toolchains.CsProj;
using BenchmarkDotNet.Toolchains.DotNetCli;

namespace SchemaBench.Measuring;

/// <summary>
/// Builds a benchmark's own process from the project that the running program came from. BenchmarkDotNet looks for
/// that by name under the solution, and gives up when a second checkout there has one too.
/// </summary>
internal static class OwnProjectToolchain
{
    /// <summary>Benchmarks share a build only if they share the toolchain.</summary>
    private static readonly ConcurrentDictionary<IToolchain, IToolchain> Known = new();

    public static IToolchain For(Job job) => Known.GetOrAdd(job.Infrastructure.Toolchain ?? Usual(job), stock =>
        stock.Generator is CsProjGenerator generator && generator.GetType() == typeof(CsProjGenerator)
            ? new Toolchain(stock.Name, new Generator(generator), stock.Builder, stock.Executor)
            : stock);

    /// <summary>The nearest to a folder: inside it, or else inside what lies around it, up to its checkout.</summary>
    public static FileInfo? FindProject(string name, string start)
    {
        List<DirectoryInfo> around = [new(start)];
        while (around[^1].Parent is { } parent)
        {
            around.Add(parent);
        }

        var top = around.FindIndex(IsCheckout);
        return top < 0
            ? around.SelectMany(folder => ProjectsIn(folder, name)).FirstOrDefault()
            : around[..(top + 1)].SelectMany(folder => ProjectsUnder(folder, name)).FirstOrDefault();
    }

    private static IEnumerable<FileInfo> ProjectsIn(DirectoryInfo folder, string name) =>
        ((string[])["csproj", "fsproj", "vbproj"])
            .Select(ending => new FileInfo(Path.Combine(folder.FullName, $"{name}.{ending}")))
            .Where(file => file.Exists);

    private static IEnumerable<FileInfo> ProjectsUnder(DirectoryInfo folder, string name) =>
        ProjectsIn(folder, name).Concat(
            folder.EnumerateDirectories("*", new EnumerationOptions())
                .Where(inner => inner.LinkTarget is null && !IsCheckout(inner))
                .SelectMany(inner => ProjectsUnder(inner, name)));

    /// <summary>In a worktree, <c>.git</c> is a file.</summary>
    private static bool IsCheckout(DirectoryInfo folder) => Path.Exists(Path.Combine(folder.FullName, ".git"));

    private static IToolchain Usual(Job job)
    {
        var built = Assembly.GetEntryAssembly()?.GetCustomAttribute<TargetFrameworkAttribute>()?.FrameworkName;
        var version = built is null ? Environment.Version : new FrameworkName(built).Version;
        var moniker = job.Environment.Runtime?.MsBuildMoniker ?? $"net{version.ToString(2)}";
        return CsProjCoreToolchain.From(new NetCoreAppSettings(moniker, null, moniker));
    }

    private sealed class Generator(CsProjGenerator stock) : CsProjGenerator(
        stock.TargetFrameworkMoniker, stock.CliPath, stock.PackagesPath, stock.RuntimeFrameworkVersion)
    {
        protected override FileInfo GetProjectFilePath(Type benchmarkTarget, ILogger logger)
        {
            var name = benchmarkTarget.Assembly.GetName().Name!;
            return FindProject(name, AppContext.BaseDirectory)
                ?? FindProject(name, Environment.CurrentDirectory)
                ?? base.GetProjectFilePath(benchmarkTarget, logger);
        }
    }
}
