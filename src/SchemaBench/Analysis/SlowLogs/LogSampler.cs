using SchemaBench.Queries;

namespace SchemaBench.Analysis;

/// <summary>Keeps a few whole entries of each shape that a tally counts, in bounded memory.</summary>
internal sealed class LogSampler(SlowLogTally tally)
{
    private const int MostEntries = 100;
    private const int MostBytes = 32 << 20;

    /// <summary>So many of the costliest shapes are the last to lose entries.</summary>
    private const int Favoured = 20;

    private readonly Dictionary<ShapeTally, Sample> samples = [];
    private readonly RequestCounter requests = new(tally);
    private readonly SeededRandom random = new(1);
    private long bytes;

    public void Add(LogEntry entry, ReadOnlySpan<byte> content)
    {
        requests.Add(entry);
        if (entry.Operation?.Query is not { } query)
        {
            return;
        }

        var shape = tally.TallyOf(query);
        var sample = samples.GetValueOrDefault(shape) ?? (samples[shape] = new());
        Offer(sample, content);
    }

    /// <summary>Call it after the tally's own summary, which counts the last writes.</summary>
    public SampledLog Finish()
    {
        var shapes =
            from pair in samples
            where pair.Key.Count > 0
            let count = requests.Of(pair.Key)
            orderby pair.Key.TotalMs descending, count descending
            select new SampledShape(pair.Key.Query, count, pair.Key.TotalMs, pair.Value.Entries);
        return new([.. shapes], requests.Span);
    }

    /// <summary>Reservoir sampling: every entry so far is as likely to be among those kept.</summary>
    private void Offer(Sample sample, ReadOnlySpan<byte> content)
    {
        var (entries, place) = (sample.Entries, random.NextLong(++sample.Offered));
        if (entries.Count < MostEntries)
        {
            entries.Add(content.ToArray());
            bytes += content.Length;
        }
        else if (place < MostEntries)
        {
            bytes += content.Length - entries[(int)place].Length;
            entries[(int)place] = content.ToArray();
        }

        if (bytes > MostBytes)
        {
            // The shapes that have cost least so far give up their entries first.
            var all = samples.OrderBy(pair => pair.Key.TotalMs).Select(pair => pair.Value).ToList();
            Shrink(all.SkipLast(Favoured), keep: 1);
            Shrink(all.SkipLast(Favoured), keep: 0);
            Shrink(all, keep: 1);
            Shrink(all, keep: 0);
        }
    }

    private void Shrink(IEnumerable<Sample> some, int keep)
    {
        foreach (var sample in some.TakeWhile(_ => bytes > MostBytes * 0.75))
        {
            while (sample.Entries.Count > keep)
            {
                bytes -= sample.Entries[^1].Length;
                sample.Entries.RemoveAt(sample.Entries.Count - 1);
            }

            sample.Offered = sample.Entries.Count;
        }
    }

    private sealed class Sample
    {
        public List<byte[]> Entries { get; } = [];

        public long Offered { get; set; }
    }
}
