namespace SchemaBench.Servers;

/// <summary>Estimates how many bytes a workload's databases hold, uncompressed and without indexes.</summary>
internal static class SeedSize
{
    /// <summary>With fewer records than this, encoding a whole sample isn't worth its time.</summary>
    private const long ManyRecords = 2_000_000;

    /// <summary>Zero where it can't be told.</summary>
    public static double Estimate(Workload workload)
    {
        if (!workload.Designs.SelectMany(design => design.Collections).All(plan => plan.EstimateBytes is not null))
        {
            return ScaledUpFromSmoke(workload);
        }

        double Bytes(Design design) => design.Collections.Sum(plan => plan.EstimateBytes!(workload.Source));
        var staged = workload.Designs.Select(design => design.Staging).OfType<Design>().Distinct().Sum(Bytes);
        return staged + workload.Designs.Sum(design => Copies(workload, design) * Bytes(design));
    }

    /// <summary>A design in C# doesn't count its documents, so they are taken to grow as the records do.</summary>
    private static double ScaledUpFromSmoke(Workload workload)
    {
        var (study, settings, source, _) = workload;
        var records = study.CountAnyRecords(source);
        if (records < ManyRecords)
        {
            return 0;
        }

        var sample = study.CreateAnySource(new(study, Scale.Smoke, settings.Seed, new Dictionary<string, string>()));
        var sampleRecords = Math.Max(1, study.CountAnyRecords(sample));
        long Bytes(Design design) => design.Collections
            .SelectMany(plan => plan.Documents(sample, null).Batches)
            .Sum(batch => (long)batch.Array.Length);
        return sampleRecords < ManyRecords
            ? workload.Designs.Sum(design => Copies(workload, design) * Bytes(design)) * records / sampleRecords
            : 0;
    }

    /// <summary>A design has one database for its reads, and one more for each write.</summary>
    private static double Copies(Workload workload, Design design) =>
        1 + workload.Cases.Count(item => item.Design == design && item.Operation is IWrite);
}
