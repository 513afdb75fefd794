using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>The lines that say what a report's numbers were measured on.</summary>
internal static class ProvenanceSection
{
    public static string Size(StudyResult study) => string.Join(", ", [
        $"Scale {study.Scale.ToString().ToLowerInvariant()}",
        $"seed {study.Seed}",
        .. study.Settings.Select(setting => $"{setting.Key}={setting.Value}"),
    ]) + $": {Units.Count(study.SourceRecords)} source records.";

    public static IEnumerable<Block> Build(RunResult run)
    {
        var environment = run.Environment;
        string?[] facts =
        [
            environment.Server.Describe(),
            environment.Machine is { } machine ? $"{machine.Processor}, {machine.Cores} cores" : null,
            environment.Runtime,
            environment.Driver is { } driver ? $"driver {driver}" : null,
            environment.Commit is { } commit ? $"commit {commit}" : null,
            .. run.Labels.Select(label => $"{label.Key}={label.Value}"),
        ];
        yield return new Paragraph(string.Join("; ", facts.OfType<string>()) + ".", IsAside: true);
        if (environment.Server.EmbeddedEngine)
        {
            yield return new Paragraph(
                "The embedded engine is experimental. Confirm a decision on a stock server, with --uri or --image.",
                IsAside: true);
        }

        if (environment.Server.IsDebugBuild)
        {
            yield return new Paragraph(
                "This server is a debug build of MongoDB, in which $group spills to disk on purpose. Its answers, "
                + "plans and counts hold, but its times may rank designs wrongly. Take times from a release build.");
        }

        if (environment.Server.SharedTier)
        {
            yield return new Paragraph(
                "This shared tier of Atlas throttles its clients, so any times were taken in short bursts under its "
                + "limit. Other tenants affect them too.",
                IsAside: true);
        }

        if (environment.Optimized == false && run.Studies.Exists(study => study.Cases.Exists(c => c.Time is not null)))
        {
            yield return new Paragraph("This was a Debug build, so its times mean little. Run with -c Release.");
        }

        if (run.Incomplete is { } reason)
        {
            yield return new Paragraph($"This run ended early, and shows only what had finished. {reason}");
        }
    }
}
