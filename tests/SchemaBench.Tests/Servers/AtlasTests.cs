using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Servers;

/// <summary>The replies are those in Atlas's list of limits for free clusters, and in its users' bug reports.</summary>
public class AtlasTests
{
    private const string ReplicaSet = "{ setName: 'atlas-shard-0', logicalSessionTimeoutMinutes: 30 }";

    [Fact]
    public async Task SharedTier_KeepsUncompressedSizesSkipsStorageOptionsAndLeavesNothing()
    {
        await using var real = await TestServer.StartOwnAsync();
        using var atlas = new ScriptedServer(ReplicaSet, FreeTier, real.Uri);
        using var sandbox = new Sandbox();
        var leftover = real.Client.GetDatabase(OwnDatabases.NewName("killed"));
        await DatabaseMarker.WriteAsync(leftover, "events", "v1", default);
        await leftover.GetCollection<BsonDocument>(DatabaseMarker.CollectionName)
            .UpdateOneAsync("{}", "{ $set: { processStarted: 1, processStartTicks: '1' } }");

        var outcome = await sandbox.RunAsync(
            $"verify events --scale smoke --design v4 --design v6r4 --operation report --uri {atlas.Uri} --out out");

        outcome.Expect(0, "storageEngine is disallowed").Expect(0, "Sizes on disk are left out");
        var study = sandbox.Result().Studies[0];
        Assert.Equal([CaseStatus.Correct, CaseStatus.Skipped], study.Cases.Select(item => item.Status));
        Assert.True(study.Designs[0].Storage is { DataBytes: > 0, Documents: > 0, StorageBytes: null });
        Assert.NotNull(study.Cases[0].Work.DocsExamined);
        Assert.DoesNotContain(real.Client.ListDatabaseNames().ToList(), name => name.Contains("schemabench"));
    }

    [Fact]
    public async Task SharedTier_IsTimedInBurstsUnderItsThrottle()
    {
        using var atlas = new ScriptedServer(ReplicaSet, FreeTier);
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);

        var outcome = await sandbox.RunAsync(
            $"run shop.yaml --design joined --operation by-price --uri {atlas.Uri} --out out");

        outcome.Expect(0, "short bursts");
        Assert.NotNull(sandbox.Result().Studies[0].Cases[0].Time);
        var requests = atlas.Received.Where(entry => entry.Command.Text("aggregate") == "items").ToList();
        var busiest = requests.Max(first => requests.Count(other =>
            other.At >= first.At && other.At < first.At + TimeSpan.FromSeconds(1)));
        Assert.InRange(busiest, 1, 99);
        Assert.Null(SchemaBench.Measuring.SharedTier.Fit(new(1, 1, 5), roundTrips: 100));
    }

    [Theory]
    [InlineData("user is not allowed to do action [insert] on [schemabench_x.items]", "may not create and use")]
    [InlineData("you are over your space quota, using 513 MB of 512 MB", "quota is used up")]
    [InlineData("cannot create a new collection -- already using 500 collections of 500", "quota is used up")]
    public async Task SharedTier_ThatRefusesTheData_EndsTheRunWithTheCause(string refusal, string message)
    {
        using var atlas = new ScriptedServer(
            ReplicaSet,
            (command, pass) => command.Text("insert") == "items" ? Refuse(refusal) : FreeTier(command, pass));
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);

        (await sandbox.RunAsync($"verify shop.yaml --design joined --uri {atlas.Uri}")).Expect(3, message);
    }

    private static BsonDocument FreeTier(BsonDocument command, Func<BsonDocument, BsonDocument> pass) =>
        command.FirstName() switch
        {
            "dropDatabase" => Refuse($"user is not allowed to do action [dropDatabase] on [{command["$db"]}.]"),
            "fsync" or "currentOp" => Refuse($"CMD_NOT_ALLOWED: {command.FirstName()}"),
            "create" when command.Contains("storageEngine") =>
                Refuse("parameter storageEngine is disallowed in create command"),
            "listDatabases" when command.Contains("authorizedDatabases") =>
                Refuse("Unallowed argument in listDatabases command: authorizedDatabases"),
            _ when command.Number("maxTimeMS") > 300_000 => Refuse("maxTimeMS is over the limit"),
            "serverStatus" => BsonDocument.Parse(
                "{ atlasVersion: { version: '20250603.0.0', gitVersion: '0' }, extra_info: { page_faults: 0 }, ok: 1 }"),
            _ => pass(command),
        };

    private static BsonDocument Refuse(string message) => ScriptedServer.Error(8000, "AtlasError", message);
}
