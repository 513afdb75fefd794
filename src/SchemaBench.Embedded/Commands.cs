using System.Collections.Frozen;
using System.Text;
using MongoDB.Bson;

namespace SchemaBench.Embedded;

/// <summary>Decides which commands reach the engine. Some that don't, such as endSessions, would crash it.</summary>
internal sealed class Commands
{
    private static readonly FrozenSet<string> Allowed = FrozenSet.Create(
        "aggregate", "buildInfo", "buildinfo", "collStats", "count", "create", "createIndexes", "currentOp", "dbStats",
        "dbstats", "delete", "distinct", "drop", "dropDatabase", "dropIndexes", "explain", "find", "findAndModify",
        "findandmodify", "fsync", "getMore", "insert", "killCursors", "killOp", "listCollections", "listDatabases",
        "listIndexes", "ping", "renameCollection", "serverStatus", "setParameter", "update");

    /// <summary>Options that abort the engine, or lock it for good. A null command stands for all.</summary>
    private static readonly (string? Command, byte[] Option)[] Fatal =
    [
        (null, [.. "clientOperationKey"u8]),
        ("serverStatus", [.. "all"u8]),
        ("serverStatus", [.. "http_client"u8]),
        ("fsync", [.. "lock"u8]),
    ];

    private static readonly byte[] Ok = new BsonDocument("ok", 1.0).ToBson();

    public Commands(Engine engine)
    {
        // Without these, drivers use neither sessions nor streaming heartbeats, which the engine lacks.
        var hello = engine.RunOnce(new BsonDocument("hello", 1));
        hello.Remove("logicalSessionTimeoutMinutes");
        hello.Remove("topologyVersion");
        hello.Remove("localTime");
        hello.Remove("connectionId");

        hello["embeddedEngine"] = true;
        hello["helloOk"] = true;
        hello["ismaster"] = true;
        hello["maxMessageSizeBytes"] = Connection.MaxMessageBytes;
        Hello = hello.ToBson();
    }

    public byte[] Hello { get; }

    public void Run(nint session, ReadOnlySpan<byte> database, ReadOnlySpan<byte> command, Stream reply)
    {
        RawBson.Validate(command);
        var name = Encoding.UTF8.GetString(RawBson.CString(command[5..])[..^1]);
        if (name is "hello" or "isMaster" or "ismaster")
        {
            reply.Write(Hello);
        }
        else if (name is "endSessions")
        {
            reply.Write(Ok);
        }
        else if (!Allowed.Contains(name))
        {
            reply.Write(Error(59, "CommandNotFound", $"no such command on the embedded engine: '{name}'"));
        }
        else if (FatalOption(name, command) is { } option)
        {
            reply.Write(Error(115, "CommandNotSupported", $"the embedded engine can't run {name} with '{option}'"));
        }
        else
        {
            try
            {
                Engine.Run(session, database, command, reply);
            }
            catch (EngineException error)
            {
                reply.Write(Error(8, "UnknownError", error.Message));
            }
        }
    }

    private static string? FatalOption(string name, ReadOnlySpan<byte> command)
    {
        for (var rest = command[4..^1]; !rest.IsEmpty;)
        {
            var element = RawBson.Element(rest);
            var field = RawBson.CString(element[1..]);
            foreach (var (only, option) in Fatal)
            {
                if ((only ?? name) == name
                    && field[..^1].SequenceEqual(option)
                    && element[(1 + field.Length)..].ContainsAnyExcept((byte)0))
                {
                    return Encoding.UTF8.GetString(option);
                }
            }

            rest = rest[element.Length..];
        }

        return null;
    }

    private static byte[] Error(int code, string codeName, string message) =>
        new BsonDocument
        {
            ["ok"] = 0.0,
            ["errmsg"] = message,
            ["code"] = code,
            ["codeName"] = codeName,
        }.ToBson();
}
