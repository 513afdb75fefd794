using MongoDB.Driver;
using MongoDB.Driver.Core.Events;
using SchemaBench.Queries;

namespace SchemaBench.Servers;

/// <summary>
/// Notes the outages that a server's clients meet, even those that the driver retries or a design catches. Either
/// would change the work that is counted, or the answer, with no error to show for it.
/// </summary>
internal sealed class OutageLog
{
    private OutageException? first;

    /// <summary>Listening costs the driver a little for each command, so a client that is timed doesn't.</summary>
    public void Attach(MongoClientSettings settings) =>
        settings.ClusterConfigurator += cluster =>
            cluster.Subscribe<CommandFailedEvent>(failed => Note(failed.Failure))
                .Subscribe<CommandSucceededEvent>(succeeded => Note(Refusal.ErrorIn(succeeded.Reply, "")));

    public void Clear() => Volatile.Write(ref first, null);

    /// <exception cref="OutageException">There has been one since the log was last cleared.</exception>
    public void ThrowIfAny()
    {
        if (Volatile.Read(ref first) is { } outage)
        {
            throw outage;
        }
    }

    /// <summary>The error's reply can be read only during the event.</summary>
    private void Note(Exception? error)
    {
        if (Outage.IsCauseOf(error))
        {
            Interlocked.CompareExchange(ref first, new OutageException(error), null);
        }
    }
}
