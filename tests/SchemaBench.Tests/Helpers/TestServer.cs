using System.Collections.Concurrent;
using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Servers;
using SchemaBench.Workflows;

[assembly: AssemblyFixture(typeof(SchemaBench.Tests.TestServer))]

namespace SchemaBench.Tests;

/// <summary>
/// One server for all tests that leave theirs alive: the <c>mongod</c> on PATH, or else the image in
/// SCHEMABENCH_TEST_IMAGE, or else whichever kind the machine has. It starts on first use.
/// </summary>
public sealed class TestServer : IAsyncDisposable
{
    /// <summary>A smaller cache is enlarged during each seeding, and other tests would see the server change.</summary>
    private const int RoomyCacheMb = 1024;

    private static readonly Lazy<Task<Server>> Shared = new(() => StartAsync(UsualKind));

    private static readonly ConcurrentDictionary<string, Task<Server>> ByUri = [];

    public static string Image =>
        Environment.GetEnvironmentVariable("SCHEMABENCH_TEST_IMAGE") is { Length: > 0 } image ? image : null;

    public static string Uri => Shared.Value.GetAwaiter().GetResult().Uri;

    private static ServerKind UsualKind =>
        Executables.Find("mongod") is not null ? ServerKind.Mongod : Image is null ? ServerKind.Auto : ServerKind.Docker;

    public async ValueTask DisposeAsync()
    {
        if (Shared.IsValueCreated)
        {
            await (await Shared.Value).DisposeAsync();
        }
    }

    /// <summary>With a URI, it is that of another server which the tests share.</summary>
    internal static Task<Server> GetAsync(string uri = null) =>
        uri is null ? Shared.Value : ByUri.GetOrAdd(uri, _ => ServerLauncher.StartAsync(new() { Uri = uri }, Progress.Silent, default));

    /// <summary>For a test that kills, pauses or inspects a whole server.</summary>
    internal static async Task<Server> StartOwnAsync(int cacheMb = RoomyCacheMb) =>
        await StartAsync(Enum.Parse<ServerKind>((await GetAsync()).Info.Kind, ignoreCase: true), cacheMb);

    /// <summary>For a test of the embedded engine itself, or one that needs the server's process.</summary>
    internal static Task<Server> StartEmbeddedAsync()
    {
        SkipWithoutEngine();
        return StartAsync(ServerKind.Embedded);
    }

    internal static void SkipWithoutEngine() => Assert.SkipUnless(
        Record.Exception(EnginePackage.ForThisMachine) is null && Executables.Find("npm") is not null,
        "It needs the embedded engine, and so npm, and Linux or macOS on Arm.");

    /// <summary>A study at smoke scale, with settings such as <c>users=200</c>.</summary>
    internal static Workload Smoke(Study study, params string[] settings) =>
        Workload.Of(
            study,
            Scale.Smoke,
            Selection.DefaultSeed,
            settings.Select(s => s.Split('=')).ToDictionary(s => s[0], s => s[1]));

    /// <summary>What <c>verify</c> does, and then <paramref name="measure"/>. Edge cases and sizes on disk take time, so a test asks for them.</summary>
    internal static async Task<StudyResult> VerifyAsync(
        Workload workload, Func<StudyRun, Task> measure = null, string uri = null, int? edgeCases = 0, bool sizesOnDisk = false)
    {
        var options = new RunOptions
        {
            Server = new() { Uri = uri ?? (await GetAsync()).Uri },
            EdgeCases = edgeCases,
            WantsSizesOnDisk = sizesOnDisk,
        };
        return (await MeasuringWorkflow.RunAsync([workload], options, measure, _ => { }, default)).Studies[0];
    }

    /// <summary>A database of the design's own, seeded from the workload's source and dropped on disposal.</summary>
    internal static async Task<Seeded> SeedAsync(Workload workload, Design design, string uri = null)
    {
        var fixture = new Fixture(await GetAsync(uri), workload, keep: false, Progress.Silent);
        var seeded = await fixture.ForReadsAsync(design, default);
        return new Seeded(fixture, design, fixture.Server.Client.GetDatabase(seeded.Name));
    }

    private static Task<Server> StartAsync(ServerKind kind, int cacheMb = RoomyCacheMb) => ServerLauncher.StartAsync(
        new() { Kind = kind, Image = Image ?? ServerOptions.DefaultImage, CacheMb = cacheMb }, Progress.Silent, default);

    internal sealed record Seeded(Fixture Fixture, Design Design, IMongoDatabase Database) : IAsyncDisposable
    {
        /// <summary>Sends one request, after its preparation if it has any.</summary>
        public async Task<object> AskAsync(Operation operation, object request)
        {
            var handler = Design.Handlers[operation.Name];
            await (handler.Prepare?.Invoke(Database, request) ?? Task.CompletedTask);
            return await handler.AskAsync(Database, request);
        }

        public ValueTask DisposeAsync() => Fixture.DisposeAsync();
    }
}
