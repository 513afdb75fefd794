using CsCheck;
using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Studies.Events;

namespace SchemaBench.Tests.Measuring;

public class LoadTests
{
    [Fact]
    public void Schedule_SendsTheIntegralOfItsRatesInOrder() =>
        Gen.Select(Gen.Int[0, 400].Array[1, 8], Gen.Int[10, 2000])
            .Check(sample =>
            {
                var schedule = new Schedule(
                    [.. sample.Item1.Select(rate => rate / 4.0)],
                    TimeSpan.FromMilliseconds(sample.Item2));

                var due = schedule.Requests().ToList();

                Assert.Equal(Math.Ceiling((schedule.Rates.Sum() * schedule.StepLength.TotalSeconds) - 1e-6), due.Count);
                Assert.Equal(due.OrderBy(request => request.Time), due);
                Assert.All(due, request =>
                    Assert.InRange(
                        request.Time,
                        schedule.StepLength * request.Step,
                        schedule.StepLength * (request.Step + 1)));
            });

    [Fact]
    public void Latencies_GiveNearestRankPercentiles()
    {
        var latencies = new Latencies();
        Enumerable.Range(1, 30).ToList().ForEach(n => latencies.Add(TimeSpan.FromMicroseconds(n * 10)));

        Assert.Equal(new Percentiles(0.15, 0.29, 0.3, 0.3, 0.3), latencies.InMilliseconds());
    }

    [Fact]
    public async Task OpenLoop_SlowRequests_QueueVisiblyAndEveryDueRequestIsAccountedFor()
    {
        var lane = new LoadedOperation("d", "op", _ => Task.Delay(100), Workers: 1, new Schedule([100], TimeSpan.FromSeconds(1)));

        var load = Assert.Single(await new LoadDriver(Progress.Silent, default).RunAsync("", [lane]));

        Assert.Equal(100, load.Completed + load.NotSent);
        Assert.InRange(load.NotSent, 55, 99);
        Assert.True(load.LatencyMs.Max > 1000 && load.LatencyMs.Max > 2 * load.ServiceMs.P50);
        Assert.Contains("never sent", load.Notes[0]);
    }

    [Theory]
    [InlineData(true, "SchemaBench's own limit", "d reached SchemaBench's limit of one write at a time")]
    [InlineData(false, "The server fell behind", "d fell behind")]
    public async Task OpenLoop_ThatFallsBehind_NamesWhoseLimitItWas(bool isOneAtATime, string note, string verdict)
    {
        // One request was answered and one never sent, and then the load was stopped.
        var lane = new LoadedOperation("d", "op", _ => Task.CompletedTask, Workers: 1, new Schedule([1], TimeSpan.FromSeconds(1)))
        {
            Writers = isOneAtATime ? 1 : null,
        };
        lane.Recorder.Completed(default, TimeSpan.Zero, TimeSpan.FromMilliseconds(100));
        lane.Drop(default);
        var study = Made.Run().Studies[0];

        study.Loads.AddRange(await new LoadDriver(Progress.Silent, new CancellationToken(true)).RunAsync("", [lane]));

        Assert.StartsWith(note, study.Loads[0].Notes[0]);
        Assert.EndsWith($"{verdict}.", Assert.Single(SchemaBench.Reports.LoadSection.Verdicts(study)).Sentence);
    }

    [Fact]
    public async Task RateSearch_ClosesInOnTheLimit()
    {
        static Task<LoadResult> Trial(double rate) =>
            Task.FromResult(
                new LoadResult
                {
                    Design = "d",
                    Operation = "op",
                    RequestedPerSecond = rate,
                    AchievedPerSecond = rate,
                    LatencyMs = new(1, 1, rate <= 700 ? 50 : 500, 1, 1),
                    Steps = [new LoadFigures()],
                });

        Assert.InRange(
            (await RateSearch.RunAsync(Trial, 30, TimeSpan.FromMilliseconds(100), default)).MaxPerSecond.Value,
            636,
            700);
        Assert.InRange(
            (await RateSearch.RunAsync(Trial, 9000, TimeSpan.FromMilliseconds(100), default)).MaxPerSecond.Value,
            636,
            700);
        Assert.Null((await RateSearch.RunAsync(Trial, 30, TimeSpan.FromMilliseconds(10), default)).MaxPerSecond);
    }

    [Fact]
    public async Task Audit_DesignThatLosesALateWrite_IsWrong()
    {
        var workload = TestServer
            .Smoke(new EventsStudy())
            .Where(item => item is { Design.Name: "v6r4", Operation.Name: "upsert" });
        var (design, calls) = (workload.Cases[0].Design, 0);
        var honest = design.Handlers["upsert"];
        design.Handlers["upsert"] = new Handler(
            (database, request) =>
                Interlocked.Increment(ref calls) == 12 ? Task.CompletedTask : honest.Run(database, request));
        var plan = new LoadPlan { Closed = new ClosedLoop(4, 5, null), WarmUp = TimeSpan.Zero };

        var result = await TestServer.VerifyAsync(workload, run => new StudyLoader(run, plan).RunAsync());

        Assert.Equal(CaseStatus.Correct, result.Cases[0].Status);
        Assert.Equal((20, CaseStatus.Wrong), (result.Loads[0].Completed, result.Loads[0].Check.Status));
    }

    [Fact]
    public async Task Command_ProfileWithMetricsAndAResultsCollection()
    {
        using var sandbox = new Sandbox();
        using var http = new HttpClient();
        using var free = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        free.Start();
        var port = ((System.Net.IPEndPoint)free.LocalEndpoint).Port;
        free.Stop();
        var load = sandbox.Start(
            $"load events --scale smoke --design yearly --profile published --duration 4s --warmup 0.2s --metrics-port {port} "
                + $"--uri {TestServer.Uri} --results-uri {TestServer.Uri}/load-results --label tier=M10 --out out");
        await load.LineAsync("Loading yearly");

        Assert.Matches(
            @"schemabench_latency_seconds_count\{design=""yearly"",operation=""report""\} [1-9]",
            await http.GetStringAsync($"http://localhost:{port}/metrics"));

        (await load.EndAsync()).Expect(0, "The data is right");
        var report = sandbox.Result().Studies[0].Loads.Single(result => result.Operation == "report");
        Assert.Equal(
            (40, 137.5, 550),
            (report.Steps.Count, report.RequestedPerSecond, report.Completed + report.NotSent));
        Assert.Contains("p99 latency, from the scheduled start", File.ReadAllText(sandbox.Path("out/report.html")));
        var stored = (await TestServer.GetAsync())
            .Client.GetDatabase("load-results")
            .GetCollection<BsonDocument>("results");
        Assert.Equal(
            2,
            await stored.CountDocumentsAsync(
                "{ type: 'load', 'labels.tier': 'M10', design: 'yearly', 'latencyMs.p99': { $gt: 0 } }"));
    }

    [Fact]
    public async Task Command_FindMax_ReportsARateThatHeld()
    {
        using var sandbox = new Sandbox();

        (await sandbox.RunAsync(
            $"load events --scale smoke --design v0 --find-max report --p99 2s --duration 0.3s --warmup 0.2s --uri {TestServer.Uri} --out out"))
            .Expect(0);

        var load = Assert.Single(sandbox.Result().Studies[0].Loads);
        Assert.Equal(
            (2000, load.MaxPerSecond),
            (load.P99LimitMs, load.MaxPerSecond is null ? null : load.RequestedPerSecond));

        // On a starved machine even the first rate may not hold, and then there is no other step.
        Assert.True(load.Steps.Count > (load.MaxPerSecond is null ? 0 : 1));
    }
}
