using System.Collections.Concurrent;
using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Clusters;
using MongoDB.Driver.Core.Connections;
using MongoDB.Driver.Core.Events;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>
/// Collects the commands of one call. The driver raises a command's events in the asynchronous flow that sent it,
/// which is how they are told from those of other tests.
/// </summary>
internal sealed class Recording(IMongoClient client, Recording? outer)
{
    private static readonly AsyncLocal<Recording?> Innermost = new();

    private readonly Recording? outer = outer;
    private readonly ClusterId cluster = client.Cluster.ClusterId;
    private readonly Inspector inspector = new(client.Settings);
    private readonly ConcurrentQueue<RoundTrip> trips = new();
    private long bytesReceived;

    /// <summary>A task that the call started may go on after it, in the same flow.</summary>
    private volatile bool hasEnded;

    public static async Task<MeasuredWork> RunAsync(IMongoClient client, Func<Task> call)
    {
        var recording = Innermost.Value = new Recording(client, Innermost.Value);
        try
        {
            await call().ConfigureAwait(false);
        }
        finally
        {
            recording.hasEnded = true;
        }

        return new MeasuredWork([.. recording.trips], Interlocked.Read(ref recording.bytesReceived));
    }

    /// <summary>A command is explained before it leaves, while the data is as the command will find it.</summary>
    public static void Started(CommandStartedEvent started)
    {
        if (Innermost.Value?.ThatCount(started.CommandName, started.ConnectionId) is [var first, ..] recordings)
        {
            var trip = first.inspector.Inspect(started);
            foreach (var recording in recordings)
            {
                recording.trips.Enqueue(trip);
            }
        }
    }

    public static void Succeeded(CommandSucceededEvent succeeded)
    {
        if (Innermost.Value?.ThatCount(succeeded.CommandName, succeeded.ConnectionId) is [_, ..] recordings)
        {
            var bytes = succeeded.Reply.ToBson().Length;
            foreach (var recording in recordings)
            {
                Interlocked.Add(ref recording.bytesReceived, bytes);
            }
        }
    }

    /// <summary>Of this recording and those around it, the ones that a command belongs to.</summary>
    private List<Recording> ThatCount(string command, ConnectionId connection)
    {
        var recordings = outer?.ThatCount(command, connection) ?? [];
        if (!hasEnded && !SentCommand.IsHandshake(command) && cluster.Equals(connection.ServerId.ClusterId))
        {
            recordings.Add(this);
        }

        return recordings;
    }
}
