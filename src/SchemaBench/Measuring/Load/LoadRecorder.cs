using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Collects one operation's timings: overall, by the step in which each was due, and over time.</summary>
/// <param name="schedule">Null for a closed loop.</param>
internal sealed class LoadRecorder(Schedule? schedule)
{
    private const int MostMoments = 60;
    private readonly Lock gate = new();
    private readonly Tally overall = new();
    private readonly Tally[] steps = [.. (schedule?.Rates ?? []).Select(_ => new Tally())];
    private readonly Latencies delays = new();
    private readonly Latencies recent = new();
    private readonly List<LoadMoment> timeline = [];
    private readonly TimeSpan slice = TimeSpan.FromSeconds(
        Math.Max(0.5, (schedule?.Length.TotalSeconds ?? 0) / MostMoments));
    private TimeSpan lastEnd;

    public string? FirstError { get; private set; }

    public LoadMoment? Latest
    {
        get
        {
            lock (gate)
            {
                return timeline.LastOrDefault();
            }
        }
    }

    public void Dispatched(TimeSpan late)
    {
        lock (gate)
        {
            delays.Add(late);
        }
    }

    public void NotSent(DueRequest due) => Count(due, tally => tally.NotSent++);

    public void Failed(DueRequest due, string message)
    {
        FirstError ??= message;
        Count(due, tally => tally.Errors++);
    }

    public void Completed(DueRequest due, TimeSpan sent, TimeSpan ended)
    {
        lock (gate)
        {
            AdvanceTo(ended);
            lastEnd = ended > lastEnd ? ended : lastEnd;
            recent.Add(ended - due.Time);
            overall.Add(ended - due.Time, ended - sent);
            if (schedule is not null)
            {
                steps[due.Step].Add(ended - due.Time, ended - sent);
                steps.ElementAtOrDefault((int)(ended / schedule.StepLength))?.EndedDuring += 1;
            }
        }
    }

    /// <summary>Closes the slices of time that are over, also those in which nothing ended.</summary>
    public void AdvanceTo(TimeSpan now)
    {
        lock (gate)
        {
            while (slice * (timeline.Count + 1) <= now)
            {
                var end = slice * (timeline.Count + 1);
                timeline.Add(new LoadMoment(
                    Math.Round(end.TotalSeconds, 2),
                    schedule?.RateAt(end - (slice / 2)),
                    Math.Round(recent.Count / slice.TotalSeconds, 2),
                    recent.InMilliseconds()?.P99));
                recent.Reset();
            }
        }
    }

    /// <param name="design">Whose load it was.</param>
    /// <param name="operation">Which operation.</param>
    /// <param name="elapsed">How long it ran, which is less than the schedule if it was cut short.</param>
    public LoadResult Result(string design, string operation, TimeSpan elapsed)
    {
        lock (gate)
        {
            var planned = schedule is null || elapsed < schedule.Length ? elapsed : schedule.Length;
            var begun = schedule is null
                ? 0
                : Math.Clamp((int)Math.Ceiling(planned / schedule.StepLength), 1, steps.Length);
            var seconds = Math.Max(1e-6, (lastEnd > planned ? lastEnd : planned).TotalSeconds);
            var figures = overall.Figures(schedule?.Rates.Take(begun).Average(), overall.Latency.Count / seconds);
            return new LoadResult(figures)
            {
                Design = design,
                Operation = operation,
                SchedulingDelayMs = delays.InMilliseconds(),
                Steps = [.. steps.Take(begun).Select(StepFigures)],
                Timeline = [.. timeline],
            };
        }
    }

    private LoadFigures StepFigures(Tally step, int index) =>
        step.Figures(schedule!.Rates[index], step.EndedDuring / schedule.StepLength.TotalSeconds);

    private void Count(DueRequest due, Action<Tally> count)
    {
        lock (gate)
        {
            count(overall);
            if (schedule is not null)
            {
                count(steps[due.Step]);
            }
        }
    }

    private sealed class Tally
    {
        public Latencies Latency { get; } = new();

        public Latencies Service { get; } = new();

        public long Errors { get; set; }

        public long NotSent { get; set; }

        public long EndedDuring { get; set; }

        public void Add(TimeSpan latency, TimeSpan service)
        {
            Latency.Add(latency);
            Service.Add(service);
        }

        public LoadFigures Figures(double? requested, double achieved) =>
            new()
            {
                RequestedPerSecond = requested,
                AchievedPerSecond = Math.Round(achieved, 2),
                Completed = Latency.Count,
                Errors = Errors,
                NotSent = NotSent,
                LatencyMs = Latency.InMilliseconds(),
                ServiceMs = Service.InMilliseconds(),
            };
    }
}
