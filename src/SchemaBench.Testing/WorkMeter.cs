using MongoDB.Driver;

namespace SchemaBench.Testing;

/// <summary>Measures what an application's own code asks of MongoDB, for a test to assert.</summary>
public static class WorkMeter
{
    /// <summary>
    /// Makes settings for a client that <see cref="MeasureAsync"/> can measure. Call it after setting
    /// <see cref="MongoClientSettings.ClusterConfigurator"/>, whose event subscribers keep working.
    /// </summary>
    /// <param name="settings">The application's settings, which are left as they are.</param>
    /// <returns>A copy with the meter.</returns>
    public static MongoClientSettings WithWorkMeter(this MongoClientSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        var metered = settings.Clone();
        metered.ClusterConfigurator = CommandListener.AddTo(settings.ClusterConfigurator);
        return metered;
    }

    /// <summary>
    /// Runs a call once, and explains each command that it sends through the client. Tasks that the call starts
    /// count while it runs, and other users of the client don't. Explaining changes no data.
    /// </summary>
    /// <param name="client">A client whose settings came from <see cref="WithWorkMeter"/>.</param>
    /// <param name="call">The code to measure. Wrap synchronous code in <see cref="Task.Run(Action)"/>.</param>
    /// <returns>The call's counts and findings. If the call throws, so does this.</returns>
    /// <exception cref="InvalidOperationException">The client has no meter, or the call sent nothing.</exception>
    public static async Task<MeasuredWork> MeasureAsync(IMongoClient client, Func<Task> call)
    {
        ArgumentNullException.ThrowIfNull(client);
        ArgumentNullException.ThrowIfNull(call);
        if (!CommandListener.ListensTo(client))
        {
            throw new InvalidOperationException(
                "This client has no work meter. Create it with new MongoClient(settings.WithWorkMeter()), and if "
                + "you set the settings' ClusterConfigurator, do that first.");
        }

        var work = await Recording.RunAsync(client, call).ConfigureAwait(false);
        return work.RoundTrips > 0 ? work : throw new InvalidOperationException(
            "The call sent no command through this client, so there is nothing to check. See that the code uses "
            + "this client, and that the call awaits its result: a query is not sent until it is read, as by "
            + "ToListAsync. For a request to ASP.NET Core's TestServer, set its PreserveExecutionContext to true.");
    }
}
