namespace SchemaBench.Measuring;

/// <summary>Gives benchmark classes that run in the tool's own process their cases, one at a time.</summary>
internal sealed class CaseHost : IDisposable
{
    private readonly StudyRun run;
    private bool stopped;

    public CaseHost(StudyRun run)
    {
        (this.run, Clients) = (run, new SharedClients(run.Server));
        Current = this;
    }

    /// <summary>BenchmarkDotNet creates the classes itself, so there is no way to pass them anything.</summary>
    public static CaseHost? Current { get; private set; }

    public SharedClients Clients { get; }

    /// <summary>For each case that BenchmarkDotNet is to run, by id.</summary>
    public Dictionary<string, TimeBudget> Budgets { get; } = [];

    public CaseRunner? Runner { get; private set; }

    /// <summary>BenchmarkDotNet can't be stopped, so from then on its remaining cases fail at once.</summary>
    public bool IsStopped => stopped || run.Token.IsCancellationRequested;

    public void Stop() => stopped = true;

    public async Task<CaseRunner> OpenAsync(string caseId)
    {
        if (IsStopped)
        {
            throw new OperationCanceledException();
        }

        CloseCase();
        var item = run.Workload.Cases.Single(candidate => candidate.Id == caseId);
        Runner = await CaseRunner.OpenAsync(run, item, Clients);
        Runner.Rewind(Budgets[caseId].Requests);
        return Runner;
    }

    public void CloseCase()
    {
        Runner?.Dispose();
        Runner = null;
    }

    public void Dispose()
    {
        CloseCase();
        Clients.Dispose();

        // After Ctrl-C, BenchmarkDotNet's thread goes on to the next class, which without a host would start a server.
        if (!run.Token.IsCancellationRequested)
        {
            Current = null;
        }
    }
}
