using System.Net.Sockets;
using CsCheck;

namespace SchemaBench.Tests.Embedded;

public class WireTests
{
    private static readonly byte[] Insert = Message(
        BsonDocument.Parse(
            "{ insert: 'c', documents: [{ a: 'text', b: [1, 2.5, { c: /x/i }], d: BinData(0, 'AAAA') }], $db: 'wire' }"));

    [Fact]
    public async Task Host_SurvivesMalformedOversizedAndDroppedMessages()
    {
        await using var server = await TestServer.StartEmbeddedAsync();
        var port = new MongoUrl(server.Uri).Server.Port;
        byte[] Length(int length) => [.. BitConverter.GetBytes(length), .. Insert[4..]];

        foreach (
            var bytes in (byte[][])
                [
                    [],
                    [1, 2, 3],
                    Length(-1),
                    Length(0),
                    Length(17),
                    Length(int.MaxValue),
                    Insert[..30],
                    "GET / HTTP/1.1\r\nHost: x\r\n\r\n"u8.ToArray(),
                ])
        {
            Send(port, bytes);
        }

        Gen.Select(Gen.Int[12, Insert.Length - 1], Gen.Byte)
            .Array[1, 3]
            .Check(
                edits =>
                {
                    var bytes = Insert.ToArray();
                    Array.ForEach(edits, edit => bytes[edit.Item1] = edit.Item2);
                    Send(port, bytes);
                },
                count: 3000);
        Send(port, Message(new BsonDocument("$db", "wire")));

        Assert.NotEmpty(Send(port, Insert));
        await server.EnsureAliveAsync();
    }

    [Theory]
    [InlineData("startSession")]
    [InlineData("killAllSessions")]
    [InlineData("saslStart")]
    public async Task Command_ThatWouldCrashTheEngine_IsNotFound(string name)
    {
        await using var server = await TestServer.StartEmbeddedAsync();

        var error = await Assert.ThrowsAsync<MongoCommandException>(() =>
            server.Admin.RunCommandAsync<BsonDocument>(new BsonDocument(name, 1)));

        Assert.Equal("CommandNotFound", error.CodeName);
    }

    [Theory]
    [InlineData("{ ping: 1, clientOperationKey: UUID('00000000-0000-4000-8000-000000000001') }")]
    [InlineData("{ serverStatus: 1, all: true }")]
    [InlineData("{ serverStatus: 1, http_client: 1 }")]
    [InlineData("{ fsync: 1, lock: true }")]
    public async Task Option_ThatWouldEndTheEngine_IsRefused(string command)
    {
        await using var server = await TestServer.StartEmbeddedAsync();

        var error = await Assert.ThrowsAsync<MongoCommandException>(() =>
            server.Admin.RunCommandAsync<BsonDocument>(new Mql(command).ToDocument()));

        Assert.Equal("CommandNotSupported", error.CodeName);
        Assert.True((await server.Admin.RunCommandAsync<BsonDocument>("{ serverStatus: 1, all: 0 }")).Contains("pid"));
    }

    [Fact]
    public async Task Insert_BatchesPast16Megabytes_AreStored()
    {
        await using var server = await TestServer.StartEmbeddedAsync();
        var collection = server.Client.GetDatabase("wire").GetCollection<BsonDocument>("big");

        await collection.InsertManyAsync(
            Enumerable.Range(0, 40_000).Select(_ => new BsonDocument("text", new string('x', 500))));

        Assert.Equal(40_000, await collection.EstimatedDocumentCountAsync());
    }

    [Fact]
    public async Task NodeDriver_ConnectsAndCloses()
    {
        Assert.SkipWhen(Executables.Find("node") is null || Executables.Find("npm") is null, "It needs Node.js.");
        using var sandbox = new Sandbox();
        await using var server = await TestServer.StartEmbeddedAsync();
        sandbox.Write("package.json", "{}");
        (await sandbox
            .Start("npm", "install", "--prefer-offline", "--no-audit", "--ignore-scripts", "mongodb@6")
            .EndAsync())
            .Expect(0);
        sandbox.Write(
            "use.js",
            """
            const client = new (require("mongodb").MongoClient)(process.argv[2]);
            const rows = client.db("node").collection("rows");
            rows.insertOne({ a: 1 }).then(() => rows.countDocuments()).then(n => console.log("rows:", n)).finally(() => client.close());
            """);

        (await sandbox.Start("node", "use.js", server.Uri).EndAsync()).Expect(0, "rows: 1");

        await server.EnsureAliveAsync();
    }

    private static byte[] Message(BsonDocument command)
    {
        var body = command.ToBson();
        return [.. new[] { 21 + body.Length, 1, 0, 2013, 0 }.SelectMany(BitConverter.GetBytes), 0, .. body];
    }

    private static byte[] Send(int port, byte[] bytes)
    {
        using var client = new TcpClient("127.0.0.1", port) { ReceiveTimeout = 20_000 };
        using var reply = new MemoryStream();
        try
        {
            var stream = client.GetStream();
            stream.Write(bytes);
            client.Client.Shutdown(SocketShutdown.Send);
            stream.CopyTo(reply);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            // The host hung up, as it should on garbage.
        }

        return reply.ToArray();
    }
}
