using System.Collections.Concurrent;
using System.Diagnostics;
using MongoDB.Driver;

namespace SchemaBench.Servers;

/// <summary>
/// Hands out seeded databases for one workload and drops them at the end. Each design has one that is only read,
/// and one more for each write.
/// </summary>
internal sealed class Fixture(Server server, Workload workload, bool keep, Progress progress) : IAsyncDisposable
{
    private static readonly TimeSpan DropTimeout = TimeSpan.FromSeconds(30);
    private readonly ConcurrentDictionary<(Design, string? Write), Lazy<Task<SeededDatabase>>> databases = new();
    private readonly ConcurrentDictionary<string, bool> toDrop = new();
    private readonly ConcurrentBag<string> reused = [];

    /// <summary>How many databases are seeded, or checked, at the same time.</summary>
    public static int AtOnce { get; } = Math.Min(4, Environment.ProcessorCount);

    public Server Server => server;

    public Workload Workload => workload;

    public Task<SeededDatabase> ForCaseAsync(Case item, CancellationToken token) =>
        item.Operation is IWrite write
            ? ForWriteAsync(item.Design, write.Name, token)
            : ForReadsAsync(item.Design, token);

    public Task<SeededDatabase> ForReadsAsync(Design design, CancellationToken token) =>
        databases.GetOrAdd((design, null), new Lazy<Task<SeededDatabase>>(() => ReuseOrSeedAsync(design, token))).Value;

    /// <summary>The same database for the same <paramref name="purpose"/>, until it is dropped.</summary>
    public Task<SeededDatabase> ForWriteAsync(Design design, string purpose, CancellationToken token) =>
        databases.GetOrAdd((design, purpose), new Lazy<Task<SeededDatabase>>(() => SeedAsync(design, token))).Value;

    /// <summary>Drops a write's database, so that the next use starts from freshly seeded data.</summary>
    public async Task DropWrittenAsync(Design design, string purpose)
    {
        if (databases.TryRemove((design, purpose), out var entry) && entry.Value.IsCompletedSuccessfully)
        {
            var name = (await entry.Value).Name;
            await EnsureWholeAsync(name, []);
            await DropAsync(name);
        }
    }

    /// <summary>A query on a database that someone has dropped is quick, and gives no error.</summary>
    /// <exception cref="DataLostException">One of the databases is not as it was seeded.</exception>
    public async Task EnsureWholeAsync()
    {
        foreach (var ((design, write), seeding) in databases.Where(entry => entry.Value.Value.IsCompletedSuccessfully))
        {
            // A write may drop a collection of its own database.
            var collections = write is null ? design.Collections.ConvertAll(collection => collection.Name) : [];
            await EnsureWholeAsync((await seeding.Value).Name, collections);
        }
    }

    /// <summary>Uses a database that another process seeded and will drop.</summary>
    public void Borrow(Design design, string database) =>
        databases[(design, null)] = new(Task.FromResult(new SeededDatabase(database, TimeSpan.Zero)));

    /// <summary>Drops its databases. Any that is asked for later is seeded again.</summary>
    public async ValueTask DisposeAsync()
    {
        databases.Clear();
        try
        {
            foreach (var name in server.IsLost ? [] : toDrop.Keys)
            {
                await DropAsync(name).WaitAsync(DropTimeout);
            }

            foreach (var name in server.IsLost ? [] : reused)
            {
                await DatabaseMarker.LeaveAsync(server.Client.GetDatabase(name)).WaitAsync(DropTimeout);
            }
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            // Said below, where it matters.
        }

        if (!toDrop.IsEmpty && !server.IsTemporary)
        {
            progress.Say($"{toDrop.Count} databases could not be dropped. The next run, or `clean`, will drop them.");
        }
    }

    /// <summary>Stands for everything that the design's data is made from.</summary>
    private string Fingerprint(Design design) => Digest.Of([
        workload.Study.Name,
        design.Name,
        design.Description,
        $"{workload.Settings.Scale} {workload.Settings.Seed}",
        workload.Study.Version,
        $"{design.GetType().Module.ModuleVersionId} {typeof(Fixture).Module.ModuleVersionId}",
        .. workload.Settings.AsText.Select(pair => $"{pair.Key}={pair.Value}"),
    ]);

    private async Task<SeededDatabase> ReuseOrSeedAsync(Design design, CancellationToken token)
    {
        var fingerprint = Fingerprint(design);
        var markers = server.IsTemporary ? [] : await OwnDatabases.FindAllAsync(server.Client, token);
        if (markers.Find(marker => marker.KeptAs == fingerprint) is { } kept
            && await DatabaseMarker.JoinAsync(server.Client.GetDatabase(kept.Database), token))
        {
            reused.Add(kept.Database);
            progress.Say($"Reusing the kept data of {workload.Study.Name}/{design.Name}.");
            return new SeededDatabase(kept.Database, TimeSpan.Zero);
        }

        var seeded = await SeedAsync(design, token);
        if (keep)
        {
            await DatabaseMarker.KeepAsync(server.Client.GetDatabase(seeded.Name), fingerprint, token);
            toDrop.TryRemove(seeded.Name, out _);
        }

        return seeded;
    }

    private async Task<SeededDatabase> SeedAsync(Design design, CancellationToken token)
    {
        IMongoDatabase? staging = null;
        if (design.Staging is not null)
        {
            var staged = await ForWriteAsync(design.Staging, "staging", token);
            staging = server.Client.GetDatabase(staged.Name);
        }

        var started = Stopwatch.GetTimestamp();
        var name = OwnDatabases.NewName(design.Name);
        var database = server.Client.GetDatabase(name);
        toDrop[name] = true;
        await DatabaseMarker.WriteAsync(database, workload.Study.Name, design.Name, token);
        var seeder = new Seeder(server, progress);
        Task<Dictionary<string, int>> Seed() => Task
            .Run(() => seeder.SeedAsync(database, design, workload.Source, staging, token), token)
            .WaitAsync(token);
        var largest = await (server.SmallCache?.EnlargeDuringAsync(Seed) ?? Seed());
        return new SeededDatabase(name, Stopwatch.GetElapsedTime(started)) { LargestDocuments = largest };
    }

    private async Task EnsureWholeAsync(string name, List<string> collections)
    {
        var present = await (await server.Client.GetDatabase(name).ListCollectionNamesAsync()).ToListAsync();
        if (collections.Append(DatabaseMarker.CollectionName).Except(present).Any())
        {
            throw new DataLostException(name);
        }
    }

    private async Task DropAsync(string name)
    {
        try
        {
            await server.KillOperationsAsync(name);
        }
        catch (MongoCommandException)
        {
            // Shared clusters don't allow it. Dropping ends the operations too, only later.
        }

        await OwnDatabases.DropAsync(server.Client.GetDatabase(name));
        toDrop.TryRemove(name, out _);
    }
}
