using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Queries;

/// <summary>
/// Sends a command a second time where the drivers' specifications of retryable reads and writes say so. The driver
/// does that for its own methods, but not for <c>RunCommand</c>.
/// </summary>
internal static class Retries
{
    public static Task<BsonDocument> ReadAsync(Func<Task<BsonDocument>> send) => SendAsync(send, error => error switch
    {
        MongoCommandException refused => Refusal.RetryableCodes.Contains(refused.Code),
        MongoExecutionTimeoutException late => Refusal.RetryableCodes.Contains(late.Code),
        _ => false,
    });

    /// <summary>Both attempts must have the same session and <c>txnNumber</c>, so that only one is applied.</summary>
    public static Task<BsonDocument> WriteAsync(Func<Task<BsonDocument>> send) =>
        SendAsync(send, error => error.HasErrorLabel("RetryableWriteError"));

    private static async Task<BsonDocument> SendAsync(
        Func<Task<BsonDocument>> send, Func<MongoException, bool> isPassing)
    {
        MongoException first;
        try
        {
            return await send();
        }
        catch (MongoException error) when (IsOfNetwork(error) || isPassing(error))
        {
            first = error;
        }

        try
        {
            return await send();
        }
        catch (Exception error) when (DidNothing(error))
        {
            // Only the first error says what may have become of the command.
            throw first;
        }
    }

    private static bool IsOfNetwork(MongoException error) =>
        error is MongoConnectionException { IsNetworkException: true } or MongoConnectionPoolPausedException;

    private static bool DidNothing(Exception error) =>
        error is TimeoutException or MongoConnectionPoolPausedException
        || (error is MongoException refused && refused.HasErrorLabel("NoWritesPerformed"));
}
