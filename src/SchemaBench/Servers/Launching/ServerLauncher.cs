using SchemaBench.Results;

namespace SchemaBench.Servers;

/// <summary>Gets a server: the user's own, the kind that was named, or the first kind that works.</summary>
internal static class ServerLauncher
{
    public static async Task<Server> StartAsync(ServerOptions options, Progress progress, CancellationToken token)
    {
        if (options.Uri is { } uri)
        {
            var own = await Server.ConnectAsync("uri", uri, null, isTemporary: false, token);
            progress.Say($"Server: your own, {own.Info.Name()}.");
            return own;
        }

        DataFolder.SweepLeftovers();
        var refusals = new List<string>();
        foreach (var (kind, start) in Candidates(options, progress, token))
        {
            try
            {
                var process = await start();
                var server = await Server.ConnectAsync(kind, process.Uri, process, !options.Keep, token);
                if (options.CacheMb is < SmallCache.RoomyMb and var cacheMb)
                {
                    server.SmallCache = new SmallCache(server.Admin, cacheMb);
                }

                // What isn't installed takes a few words. What is there and would not start gets all of its reason.
                foreach (var reason in refusals.Where(reason => reason.TrimEnd('.') != FirstSentence(reason)))
                {
                    progress.Say(Secrets.Hide(reason));
                }

                progress.Say($"Server: {kind}, {server.Info.Name()} ({WhyChosen(options.Kind, refusals)}).");
                if (!options.ReplicaSet && server.Info.Topology == Topology.ReplicaSet)
                {
                    progress.Say("It is a replica set of one member, for the sake of transactions.");
                }

                return server;
            }
            catch (ServerException refusal)
            {
                refusals.Add(refusal.Message);
            }
            catch (Exception error) when (error is not (InputException or OperationCanceledException))
            {
                // Testcontainers and EphemeralMongo throw what they like, and the next kind may still work.
                refusals.Add($"{kind} did not start. {error.GetBaseException().Message}");
            }
        }

        throw new ServerException(
            $"No usable server.\n  {string.Join("\n  ", refusals)}\n"
            + $"Start Docker, put mongod{(options.ReplicaSet ? "" : " or npm")} on PATH, or give --uri; "
            + "--server picks the kind.");
    }

    private static IEnumerable<(string Kind, Func<Task<IServerProcess>> Start)> Candidates(
        ServerOptions options, Progress progress, CancellationToken token)
    {
        var any = options.Kind == ServerKind.Auto;
        var mongod = options.Mongod ?? Executables.Find("mongod");
        if (any || options.Kind == ServerKind.Docker)
        {
            yield return ("docker", () => DockerServer.StartAsync(options, progress, token));
        }

        if (any || (options.Kind == ServerKind.Mongod && mongod is not null))
        {
            yield return ("mongod", () => MongodServer.StartAsync(
                mongod ?? throw new ServerException("no mongod on PATH."), options, progress, token));
        }

        // The embedded engine saves a download, but can't be a replica set.
        (string, Func<Task<IServerProcess>>) embedded =
            ("embedded", () => EmbeddedServer.StartAsync(options, progress, token));
        if (options.Kind == ServerKind.Embedded || (any && !options.StartsReplicaSet))
        {
            yield return embedded;
        }

        if ((any || options.Kind == ServerKind.Mongod) && mongod is null)
        {
            yield return ("mongod", () => MongodServer.StartAsync(null, options, progress, token));
        }

        if (any && options is { WantsTransactions: true, ReplicaSet: false })
        {
            yield return embedded;
        }
    }

    private static string WhyChosen(ServerKind asked, List<string> refusals)
    {
        if (refusals.Count > 0)
        {
            return string.Join("; ", refusals.Select(FirstSentence));
        }

        return asked == ServerKind.Auto ? "the first choice" : "as asked";
    }

    private static string FirstSentence(string message) => message.Split([". ", "\n"], 2, default)[0].TrimEnd('.');
}
