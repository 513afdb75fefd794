using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Queries;

/// <summary>A server's error reply, whichever exception carried it.</summary>
/// <param name="Code">The server's number for it.</param>
/// <param name="Message">The server's own words.</param>
internal sealed record Refusal(int Code, string Message)
{
    private const int Unauthorized = 13;
    private const int OutOfDiskSpace = 14031;

    /// <summary>Atlas's shared tiers give this one code to all that they refuse, so only the words tell.</summary>
    private const int AtlasError = 8000;

    private const int WriteConcernFailed = 64;
    private const int ShardWithoutPrimary = 133;

    /// <summary>The server's codes for a member that is out of reach, stepping down, starting or stopping.</summary>
    public static IReadOnlyList<int> RetryableCodes { get; } =
        [6, 7, 89, 91, 134, 189, 262, 9001, 10107, 11600, 11602, 13435, 13436];

    /// <summary>Whether the user lacks a privilege.</summary>
    public bool IsDenial => Code == Unauthorized || AtlasSays("user is not allowed to do action", "not authorized");

    /// <summary>Whether a transaction met another write on the same document.</summary>
    public bool IsWriteConflict => Code == 112;

    /// <summary>Whether the command, its cursor, its plan or its index build was killed, or met an outage.</summary>
    public bool IsInterruption => Code is 11601 or 237 or 43 or 175 or 276 || IsOutage;

    /// <summary>Whether a member stepped down, is shutting down, lags, or couldn't be reached by another.</summary>
    public bool IsOutage => RetryableCodes.Contains(Code) || Code is WriteConcernFailed or ShardWithoutPrimary;

    /// <summary>Whether a shared tier of Atlas has no such command or option, for any user.</summary>
    public bool IsBeyondTier => !IsDenial && AtlasSays("not allowed", "not_allowed", "disallowed", "unallowed");

    /// <summary>Whether the disk, or a shared tier's quota of bytes, collections or databases, is used up.</summary>
    public bool IsOutOfRoom =>
        Code == OutOfDiskSpace
        || Message.Contains("No space left", StringComparison.Ordinal)
        || AtlasSays("space quota", "already using");

    /// <summary>Null for an error that is no reply of the server, nor caused by one.</summary>
    public static Refusal? Of(Exception? error) => error switch
    {
        null => null,
        MongoWriteConcernException { Result: var reply } when FaultIn(reply) is { } fault => fault,
        MongoCommandException refused => new(refused.Code, refused.ErrorMessage ?? refused.Message),
        MongoWriteException { WriteError: { } write } => new(write.Code, write.Message),
        MongoBulkWriteException { WriteErrors: [var first, ..] } => new(first.Code, first.Message),
        MongoWriteException { WriteConcernError: { } concern } => new(concern.Code, concern.Message),
        MongoBulkWriteException { WriteConcernError: { } concern } => new(concern.Code, concern.Message),
        RefusalException refused => refused.Refusal,
        _ => Of(error.InnerException),
    };

    /// <summary>A write that is sent as a plain command reports its errors inside a reply that says ok.</summary>
    /// <param name="reply">The server's reply to the write.</param>
    /// <param name="lead">What the exception's message starts with.</param>
    public static void ThrowIfIn(BsonDocument reply, string lead)
    {
        if (ErrorIn(reply, lead) is { } error)
        {
            throw error;
        }
    }

    /// <summary>What <see cref="ThrowIfIn"/> would throw, or null.</summary>
    public static MongoException? ErrorIn(BsonDocument reply, string lead) =>
        FaultIn(reply) is { } fault ? new RefusalException(lead, fault) : null;

    private static Refusal? FaultIn(BsonDocument reply) =>
        (reply.Documents("writeErrors").FirstOrDefault() ?? reply.Document("writeConcernError")) is { } error
            ? new((int)(error.Number("code") ?? 0), error.Text("errmsg") ?? "")
            : null;

    private bool AtlasSays(params string[] phrases) =>
        Code == AtlasError && phrases.Any(phrase => Message.Contains(phrase, StringComparison.OrdinalIgnoreCase));

    private sealed class RefusalException(string lead, Refusal refusal) : MongoException($"{lead}: {refusal.Message}")
    {
        public Refusal Refusal => refusal;
    }
}
