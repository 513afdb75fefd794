using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>Decides what an exception from a design means for its case.</summary>
internal static class FaultJudge
{
    /// <summary>Throws if it is the whole run that can't go on.</summary>
    public static async Task<(CaseStatus Status, string Message)> JudgeAsync(
        Exception error, Server server, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        await server.EnsureAliveAsync();
        if (error is ServerException or InputException)
        {
            throw error;
        }

        var refusal = Refusal.Of(error);

        // What the tool itself stops for running too long has become a timeout by now.
        if (Outage.IsCauseOf(error) || refusal is { IsInterruption: true })
        {
            throw new OutageException(error);
        }

        if (refusal is { IsDenial: true })
        {
            var command = (error as MongoCommandException)?.Command?.FirstName() ?? "a command";
            throw new ServerException(
                $"The URI's user may not create and use databases named schemabench_*: {command} was refused.");
        }

        if (refusal is { IsOutOfRoom: true })
        {
            var cause = server.Info.SharedTier
                ? $"The cluster's quota is used up: {refusal.Message}"
                : "The server's disk is full";
            throw new ServerException($"{cause}. Free some space, or use a smaller --scale.");
        }

        if (WhyServerCannot(error, server) is { } reason)
        {
            return (CaseStatus.Skipped, reason);
        }

        return (CaseStatus.Failed, error switch
        {
            MongoCommandException refused => $"The server refused it: {refused.ErrorMessage}",
            MongoException or TimeoutException => Secrets.Hide(error.Message),
            _ => Secrets.Hide($"{error.GetType().Name}: {error.Message}"),
        });
    }

    /// <summary>Whether the server or a script refused the request for what it asked, such as a used key.</summary>
    public static bool IsRequestsOwn(Exception error) =>
        Refusal.Of(error) is { IsInterruption: false, IsDenial: false, IsOutOfRoom: false }
        || error.GetBaseException() is ScriptException { IsOwn: true };

    /// <summary>Null unless the design is sound, as far as this shows, and needs another server.</summary>
    private static string? WhyServerCannot(Exception error, Server server)
    {
        var reason = server.Info.EmbeddedEngine ? EngineGaps.Describe(error) : null;
        if (Refusal.Of(error) is { IsBeyondTier: true } refusal)
        {
            reason = $"Atlas's shared tiers refuse this: {refusal.Message}. "
                + "Use a dedicated cluster or --server docker.";
        }

        return reason is not null && error is ReferenceFailedException { Design: var reference }
            ? $"Nothing to compare with, as the reference design '{reference}' can't run here. {reason}"
            : reason;
    }
}
