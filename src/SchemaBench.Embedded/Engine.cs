using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using MongoDB.Bson;
using MongoDB.Bson.Serialization;

namespace SchemaBench.Embedded;

/// <summary>The engine's C interface. A process opens one engine; a session runs one command at a time.</summary>
internal sealed unsafe partial class Engine
{
    private const string Library = "embedded_mongodb_native";
    private readonly nint handle;

    private Engine(nint handle) => this.handle = handle;

    public static Engine Open(string libraryPath, string dataFolder, uint cacheMb)
    {
        var library = NativeLibrary.Load(libraryPath);
        NativeLibrary.SetDllImportResolver(typeof(Engine).Assembly, (name, _, _) => name == Library ? library : 0);

        Check(Initialize(&Log, out var error), error);
        var path = Encoding.UTF8.GetBytes(dataFolder);
        var options = new OpenOptions { Size = (nuint)sizeof(OpenOptions), CacheMb = cacheMb };
        Check(OpenWithOptions(path, (nuint)path.Length, &options, out var handle, out error), error);
        var engine = new Engine(handle);

        // Left alone, it ranks close plans by sampling in the slot-based engine, which this build lacks. Trying
        // each plan for a while is how released servers choose.
        engine.RunOnce(new BsonDocument { ["setParameter"] = 1, ["internalQueryPlanRanker"] = "multiPlanning" });
        return engine;
    }

    /// <summary>Runs an admin command that must succeed, in a session of its own.</summary>
    public BsonDocument RunOnce(BsonDocument command)
    {
        var session = OpenSession();
        using var bytes = new MemoryStream();
        Run(session, "admin"u8, command.ToBson(), bytes);
        CloseSession(session);
        var reply = BsonSerializer.Deserialize<BsonDocument>(bytes.ToArray());
        return reply["ok"].ToBoolean() ? reply : throw new EngineException($"The engine refused {command}: {reply}");
    }

    /// <summary>
    /// Ends the process without running the engine's destructors, which would wait for running commands.
    /// Data that is meant to be kept has been flushed by then.
    /// </summary>
    public static int Exit()
    {
        Process.GetCurrentProcess().Kill();
        return 0;
    }

    public nint OpenSession()
    {
        Check(SessionOpen(handle, out var session, out var error), error);
        return session;
    }

    public static void CloseSession(nint session) => Check(SessionClose(session, out var error), error);

    /// <summary>Runs a BSON command and appends the BSON reply to <paramref name="reply"/>.</summary>
    public static void Run(nint session, ReadOnlySpan<byte> database, ReadOnlySpan<byte> command, Stream reply)
    {
        var status = SessionRunCommand(
            session, database, (nuint)database.Length, command, (nuint)command.Length, out var buffer, out var error);
        Check(status, error);
        reply.Write(new ReadOnlySpan<byte>((void*)buffer.Data, (int)buffer.Length));
        Free(buffer.Data);
    }

    private static void Check(int status, nint error)
    {
        if (status != 0)
        {
            var message = Marshal.PtrToStringUTF8(error) ?? $"The engine failed with status {status}.";
            Free(error);
            throw new EngineException(message);
        }
    }

    /// <summary>Passes on errors and fatal records, which explain why a server died.</summary>
    [UnmanagedCallersOnly]
    private static void Log(
        int severity, int id, byte* component, nuint componentLength, byte* context, nuint contextLength,
        byte* message, nuint messageLength, byte* record, nuint recordLength)
    {
        var json = new ReadOnlySpan<byte>(record, (int)recordLength);
        if (json.IndexOf("\"s\":\"F\""u8) >= 0 || json.IndexOf("\"s\":\"E\""u8) >= 0)
        {
            Console.Error.WriteLine(Encoding.UTF8.GetString(json));
        }
    }

    [LibraryImport(Library, EntryPoint = "embedded_mongodb_initialize")]
    private static partial int Initialize(
        delegate* unmanaged<int, int, byte*, nuint, byte*, nuint, byte*, nuint, byte*, nuint, void> log,
        out nint error);

    [LibraryImport(Library, EntryPoint = "embedded_mongodb_open_with_options")]
    private static partial int OpenWithOptions(
        ReadOnlySpan<byte> path, nuint length, OpenOptions* options, out nint handle, out nint error);

    [LibraryImport(Library, EntryPoint = "embedded_mongodb_session_open")]
    private static partial int SessionOpen(nint handle, out nint session, out nint error);

    [LibraryImport(Library, EntryPoint = "embedded_mongodb_session_close")]
    private static partial int SessionClose(nint session, out nint error);

    [LibraryImport(Library, EntryPoint = "embedded_mongodb_session_run_command")]
    private static partial int SessionRunCommand(
        nint session, ReadOnlySpan<byte> database, nuint databaseLength, ReadOnlySpan<byte> command,
        nuint commandLength, out ReplyBuffer reply, out nint error);

    [LibraryImport(Library, EntryPoint = "embedded_mongodb_free")]
    private static partial void Free(nint pointer);

    [StructLayout(LayoutKind.Sequential)]
    private struct OpenOptions
    {
        public nuint Size;
        public uint CacheMb;
        public uint JournalFileKb;
        public uint JournalPreallocation;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct ReplyBuffer
    {
        public nint Data;
        public nuint Length;
    }
}
