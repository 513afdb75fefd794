using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using MongoDB.Bson.Serialization;
using SchemaBench.Embedded;

namespace SchemaBench.Tests;

/// <summary>
/// Stands in front of the tests' real server and gives the documented replies of a deployment that can't be started
/// here, such as Atlas. It tests the tool's side of the exchange, and is behind no figure and no test of a design.
/// </summary>
internal sealed class ScriptedServer : IDisposable
{
    private const int OpReply = 1;
    private const int OpQuery = 2004;
    private const int OpMsg = 2013;

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly MongoUrl behind;
    private readonly Script script;

    /// <param name="hello">Fields to add to the handshake, which make it a replica set or a router.</param>
    /// <param name="script">Gives each reply.</param>
    /// <param name="uri">The real server, if not the shared one.</param>
    public ScriptedServer(string hello, Script script = null, string uri = null)
    {
        behind = new MongoUrl(uri ?? TestServer.Uri);
        Assert.SkipWhen(behind.Username is not null, "It needs a server without a password.");
        Hello = BsonDocument.Parse(hello);
        this.script = script ?? ((command, pass) => pass(command));
        listener.Start();
        _ = AcceptAsync();
    }

    /// <param name="command">As it came, with <c>$db</c>.</param>
    /// <param name="pass">Sends a command on to the real server.</param>
    public delegate BsonDocument Script(BsonDocument command, Func<BsonDocument, BsonDocument> pass);

    public string Uri => $"mongodb://{listener.LocalEndpoint}/?directConnection=true";

    public ConcurrentQueue<(TimeSpan At, BsonDocument Command)> Received { get; } = new();

    private BsonDocument Hello { get; }

    public static BsonDocument Error(int code, string codeName, string message) =>
        new() { ["ok"] = 0, ["errmsg"] = message, ["code"] = code, ["codeName"] = codeName };

    public List<BsonDocument> Commands(params string[] names) =>
        [.. Received.Select(entry => entry.Command).Where(command => names.Contains(command.FirstName()))];

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            var client = await listener.AcceptTcpClientAsync();
            new Thread(() => Serve(client)) { IsBackground = true }.Start();
        }
    }

    private void Serve(TcpClient client)
    {
        try
        {
            using var front = client.GetStream();
            using var back = new TcpClient(behind.Server.Host, behind.Server.Port).GetStream();
            BsonDocument Pass(BsonDocument command)
            {
                // The real server is a standalone, and may have no sessions.
                var plain = new BsonDocument(command.Where(field => field.Name is not ("lsid" or "txnNumber")));
                Write(back, 0, OpMsg, new byte[5], plain);
                return BsonSerializer.Deserialize<BsonDocument>(Read(back).Body[5..]);
            }

            while (true)
            {
                var (id, opCode, body) = Read(front);
                var command = opCode == OpQuery ? new BsonDocument("hello", 1) : Parse(body);
                var reply = Answer(command, Pass);
                if (opCode == OpQuery)
                {
                    Write(front, id, OpReply, [.. new byte[16], 1, 0, 0, 0], reply);
                }
                else if ((body[0] & 2) == 0)
                {
                    Write(front, id, OpMsg, new byte[5], reply);
                }
            }
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            // One side has closed.
        }
    }

    private BsonDocument Answer(BsonDocument command, Func<BsonDocument, BsonDocument> pass)
    {
        if (command.FirstName() is not ("hello" or "isMaster"))
        {
            Received.Enqueue((clock.Elapsed, command));
            return script(command, pass);
        }

        var hello = pass(new() { ["hello"] = 1, ["$db"] = "admin" });
        hello.Remove("topologyVersion");
        hello.Remove("embeddedEngine");
        return hello.Set("ismaster", true).Merge(Hello, overwriteExistingElements: true);
    }

    private static BsonDocument Parse(byte[] body)
    {
        using var folded = new MemoryStream();
        var database = System.Text.Encoding.UTF8.GetString(Sections.Fold(body.AsSpan(4), folded));
        return BsonSerializer.Deserialize<BsonDocument>(folded.ToArray()).Add("$db", database);
    }

    private static (int Id, int OpCode, byte[] Body) Read(Stream stream)
    {
        var header = new byte[16];
        stream.ReadExactly(header);
        var body = new byte[BitConverter.ToInt32(header) - header.Length];
        stream.ReadExactly(body);
        return (BitConverter.ToInt32(header, 4), BitConverter.ToInt32(header, 12), body);
    }

    private static void Write(Stream stream, int responseTo, int opCode, byte[] preamble, BsonDocument document)
    {
        byte[] body = [.. preamble, .. document.ToBson()];
        stream.Write([.. ((int[])[16 + body.Length, 0, responseTo, opCode]).SelectMany(BitConverter.GetBytes), .. body]);
    }
}
