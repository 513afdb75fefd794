using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// Decides whether an answer differs from the reference's only in what its sort leaves open: rows that tie may come
/// in any order, and any of them may take the last places under a limit. It asks the reference which rows tie.
/// </summary>
internal sealed class TieJudge(DesignSession reference, AnsweringQuery query, AnswerOrder order)
{
    private const int FirstExtraRows = 100;

    /// <summary>Bounds how many rows that tie are fetched.</summary>
    private const int MostExtraRows = 200_000;

    private readonly MongoCommand command = InnerSorts.SpelledOut(query.Command);

    public async Task<bool> AcceptsAsync(BsonValue expected, BsonValue actual)
    {
        if (expected is not BsonArray || actual is not BsonArray rows)
        {
            return false;
        }

        try
        {
            var sorted = SortedQuery.Of(command);
            return (sorted is not null && await FitsAsync(sorted, rows)) || await DiffersWhereOpenAsync(expected, rows);
        }
        catch (MongoCommandException error) when (Refusal.Of(error) is { IsInterruption: false })
        {
            // The server can't say which rows tie, so the difference stands.
            return false;
        }
    }

    private async Task<bool> FitsAsync(SortedQuery sorted, BsonArray actual)
    {
        TiedRows? tied = null;
        foreach (var extra in (int[])[FirstExtraRows, MostExtraRows])
        {
            var fetched = sorted.End + extra;
            var rows = await sorted.RowsAsync(fetched, SendAsync);
            tied = new TiedRows(sorted, rows.ConvertAll(row => row with { Output = Answer(row.Output) }));
            if (rows.Count != fetched || !tied.LastTieRunsOn)
            {
                break;
            }
        }

        return order == AnswerOrder.Exact ? tied!.AllowInOrder(actual) : tied!.AllowInAnyOrder(actual);
    }

    /// <summary>
    /// For sorts further inside: what changes when their ties are broken one way or the other is open.
    /// </summary>
    private async Task<bool> DiffersWhereOpenAsync(BsonValue expected, BsonArray actual)
    {
        var (up, down) = (InnerSorts.WithTiesBroken(command, 1), InnerSorts.WithTiesBroken(command, -1));
        return up != down
            && OpenParts.Allow([Answer(await SendAsync(up)), Answer(await SendAsync(down)), expected], actual, order);
    }

    private BsonArray Answer(BsonArray rows) => query.ToAnswer(rows).AsBsonArray;

    private async Task<BsonArray> SendAsync(MongoCommand asked)
    {
        var handler = new Handler(
            (database, _) => CommandSender.SendAsync(database, asked), task => ((Task<BsonValue>)task).Result);
        return (BsonArray)(await reference.AskAsync(handler, asked))!;
    }
}
