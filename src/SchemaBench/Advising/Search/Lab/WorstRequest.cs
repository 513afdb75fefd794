using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Looks among all of a read's requests for one that a change makes much worse, whatever the mean.</summary>
internal sealed class WorstRequest(Lab lab, WorkCounter counter)
{
    private const double MostGrowth = 2;

    /// <summary>So many more documents go unnoticed.</summary>
    private const double Slack = 1000;

    /// <summary>How many are run on the old design, which may be slow.</summary>
    private const int MostCompared = 3;

    /// <summary>Null if there is none; otherwise a sentence with the request and its figures.</summary>
    public async Task<string?> LossAsync(DesignSpec old, DesignSpec now, string read)
    {
        string? loss = null;
        return await lab.FailureOfAsync(async () => loss = await FindAsync(old, now, read)) ?? loss;
    }

    private async Task<string?> FindAsync(DesignSpec old, DesignSpec now, string read)
    {
        var after = await counter.SurveyAsync(now, read);
        var costly = Enumerable.Range(0, after.Count).Where(number => after[number].Cost > Slack).ToList();
        var sampled = (await counter.SampleAsync(read)).Select(each => each.Number);
        var compared = costly.OrderByDescending(number => after[number].Cost).Take(MostCompared)
            .Union(costly.Intersect(sampled))
            .ToList();
        var before = await counter.ReadAsync(old, read, compared, lab.Run.Timeout);
        foreach (var (number, was) in compared.Zip(before))
        {
            if (after[number].Cost <= (MostGrowth * was.Cost) + Slack)
            {
                continue;
            }

            // More work may still be quicker, as when it spares many round trips.
            var request = lab.Requests(read)[number];
            var (oldNs, newNs) = (await TimeAsync(old, read, request), await TimeAsync(now, read, request));
            if (newNs > MostGrowth * oldNs)
            {
                return $"It makes {read} with {ShellWriter.Line(BsonTree.From(request))} take {Units.Time(newNs)}, "
                    + $"against {Units.Time(oldNs)}.";
            }
        }

        return null;
    }

    private async Task<double> TimeAsync(DesignSpec design, string read, object request)
    {
        var runnable = lab.Runnable(design);
        using var session = lab.Run.Open(runnable, await lab.DatabaseAsync(design, Copy.Frozen));
        await session.AskAsync(runnable.Handlers[read], request);
        return await Racer.BestTimeAsync(session, runnable.Handlers[read], request);
    }
}
