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

    /// <summary>Whether the user lacks a privilege.</summary>
    public bool IsDenial => Code == Unauthorized || AtlasSays("user is not allowed to do action", "not authorized");

    /// <summary>Whether the command was killed, or the server is going down.</summary>
    public bool IsInterruption => Code is 11600 or 11601 or 237;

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
        MongoCommandException refused => new(refused.Code, refused.ErrorMessage ?? refused.Message),
        MongoWriteException { WriteError: { } write } => new(write.Code, write.Message),
        MongoBulkWriteException { WriteErrors: [var first, ..] } => new(first.Code, first.Message),
        RefusalException refused => refused.Refusal,
        _ => Of(error.InnerException),
    };

    /// <summary>A write that is sent as a plain command reports its errors inside a reply that says ok.</summary>
    /// <param name="reply">The server's reply to the write.</param>
    /// <param name="lead">What the exception's message starts with.</param>
    public static void ThrowIfIn(BsonDocument reply, string lead)
    {
        if ((reply.Documents("writeErrors").FirstOrDefault() ?? reply.Document("writeConcernError")) is { } error)
        {
            throw new RefusalException(lead, new((int)(error.Number("code") ?? 0), error.Text("errmsg") ?? ""));
        }
    }

    private bool AtlasSays(params string[] phrases) =>
        Code == AtlasError && phrases.Any(phrase => Message.Contains(phrase, StringComparison.OrdinalIgnoreCase));

    private sealed class RefusalException(string lead, Refusal refusal) : MongoException($"{lead}: {refusal.Message}")
    {
        public Refusal Refusal => refusal;
    }
}
