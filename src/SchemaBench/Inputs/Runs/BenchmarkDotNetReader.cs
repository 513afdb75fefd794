using System.Text.Json;
using System.Text.RegularExpressions;
using SchemaBench.Results;

namespace SchemaBench.Inputs;

/// <summary>Reads BenchmarkDotNet's JSON reports: full, compressed or brief, from version 0.9 on.</summary>
internal static partial class BenchmarkDotNetReader
{
    public static ComparedRun Read(JsonElement json, string path)
    {
        var benchmarks = json.Field("Benchmarks").Items().ToList();
        if (benchmarks.Count == 0 || benchmarks.Exists(benchmark => Name(benchmark) is null))
        {
            throw new InputException(
                $"{path} is neither a SchemaBench result nor a BenchmarkDotNet JSON report with benchmarks.");
        }

        var host = json.Field("HostEnvironmentInfo");
        var processor = host.Field("ProcessorName").AsText() ?? host.Field("ProcessorName").Field("Value").AsText();
        var cores = host.Field("LogicalCoreCount").AsNumber() ?? host.Field("ProcessorCount").AsNumber();
        var machine = string.IsNullOrEmpty(processor)
            ? null
            : $"{processor} {cores} {host.Field("OsVersion").AsText()}";
        return new ComparedRun(path, benchmarks.ConvertAll(Read), machine, null);
    }

    public static ComparedRun ReadFolder(string folder)
    {
        var files = Directory
            .GetFiles(folder, "*.json", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .ToList();
        var (reports, notes) = (new List<ComparedRun>(), new List<string>());
        foreach (var file in files)
        {
            try
            {
                reports.Add(Read(JsonFile.Read(file), file));
            }
            catch (InputException) when (!Path.GetFileName(file).Contains("report", StringComparison.OrdinalIgnoreCase))
            {
                notes.Add($"{file} is not a BenchmarkDotNet report and was left out.");
            }
        }

        if (reports.Count == 0)
        {
            throw new InputException(
                $"{folder} holds neither a result.json nor a BenchmarkDotNet JSON report. "
                + "Run with --exporters json to get one.");
        }

        // The exporters each write the same benchmarks, and later runs add files with later names.
        var merged = new List<ComparedCase>();
        foreach (var report in reports)
        {
            var again = merged.FindAll(old => report.Measurements.Any(m => (m.Name, m.Job) == (old.Name, old.Job)));
            bool IsRepeated(ComparedCase old) =>
                report.Measurements.Any(m => m.Name == old.Name && m.Time?.MeanNs == old.Time?.MeanNs);

            if (!again.TrueForAll(IsRepeated))
            {
                notes.Add($"{report.Name} has other figures for benchmarks of an earlier file; its own were used.");
            }

            merged = [.. merged.Where(old => !again.Contains(old)), .. report.Measurements];
        }

        var machines = reports.Select(report => report.Machine).Distinct().ToList();
        return new ComparedRun(folder, merged, machines.Count == 1 ? machines[0] : null, null) { Notes = notes };
    }

    private static ComparedCase Read(JsonElement benchmark)
    {
        var statistics = benchmark.Field("Statistics");
        var mean = statistics.Field("Mean").AsNumber();
        var median = statistics.Field("Median").AsNumber() ?? mean;
        var job = JobText().Match(benchmark.Field("DisplayInfo").AsText() ?? "").Groups[1].Value;
        var measurement = new ComparedCase(Name(benchmark)!, CaseStatus.Correct)
        {
            Job = GeneratedId().Replace(job, "Job"),
        };
        if (median is not { } medianNs)
        {
            return measurement with { Status = CaseStatus.Failed, Message = "The report has no statistics for it." };
        }

        return measurement with
        {
            Time = new TimeResult { MedianNs = medianNs, MeanNs = mean ?? medianNs, SamplesNs = Samples(benchmark) },
            AllocatedBytes = benchmark.Field("Memory").Field("BytesAllocatedPerOperation").AsNumber(),
        };
    }

    /// <summary>Where a report has no samples, its percentiles are real values from them, only fewer.</summary>
    private static List<double> Samples(JsonElement benchmark)
    {
        var statistics = benchmark.Field("Statistics");
        var samples = statistics.Field("OriginalValues").Items().ToList();
        if (samples.Count == 0 && statistics.Field("N").AsNumber() >= 5)
        {
            samples = [.. ((string[])["Min", "Q1", "Median", "Q3", "Max"]).Select(name => statistics.Field(name))];
        }

        return [.. samples.Select(sample => sample.AsNumber()).OfType<double>()];
    }

    private static string? Name(JsonElement benchmark)
    {
        if (benchmark.Field("FullName").AsText() is { } fullName)
        {
            return fullName;
        }

        if (benchmark.Field("Method").AsText() is not { } method)
        {
            return null;
        }

        string?[] parts = [benchmark.Field("Namespace").AsText(), benchmark.Field("Type").AsText(), method];
        var name = string.Join('.', parts.Where(part => !string.IsNullOrEmpty(part)));
        var parameters = benchmark.Field("Parameters").AsText();
        return string.IsNullOrEmpty(parameters) ? name : $"{name}({parameters})";
    }

    /// <summary>The job in <c>Type.Method: Job(settings) [parameters]</c>.</summary>
    [GeneratedRegex(@"^(?:[^':]|'[^']*')*: (.*?)(?: \[.*\])?$", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex JobText();

    [GeneratedRegex(@"^Job-[A-Z]{6}")]
    private static partial Regex GeneratedId();
}
