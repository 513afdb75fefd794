using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>What each design's data takes, as seeded.</summary>
internal static class StorageSection
{
    public static IEnumerable<Block> Build(StudyResult study)
    {
        var designs = study
            .Designs.Where(design => design.Storage is not null)
            .Select(d => (d.Name, Size: d.Storage!))
            .ToList();
        if (designs.Count == 0)
        {
            yield break;
        }

        yield return new Heading("storage", 3);
        yield return new ChartGroup([
            new BarChart("Data, uncompressed", Units.Bytes, designs.ConvertAll(d => new Bar(d.Name, d.Size.DataBytes))),
            new BarChart("Data on disk", Units.Bytes, designs.ConvertAll(d => new Bar(d.Name, d.Size.StorageBytes))),
            new BarChart("Indexes on disk", Units.Bytes, designs.ConvertAll(d => new Bar(d.Name, d.Size.IndexBytes))),
        ]);
        string[] headers =
        [
            "design", "documents>", "average>", "data>", "on disk>", "indexes>",
            $"data/{study.RecordName}>", $"disk/{study.RecordName}>", $"index/{study.RecordName}>",
        ];
        yield return new Table(headers, designs.ConvertAll(d => Row(study, d.Name, d.Size))).WithoutEmptyColumns();
        if (designs.TrueForAll(design => design.Size.StorageBytes is null))
        {
            yield return new Paragraph(
                "Sizes on disk are left out: they are only true after an fsync, which this server refused.",
                IsAside: true);
        }

        if (study.RecordName is not null)
        {
            yield return new Paragraph($"The last columns are bytes for each {study.RecordName}.", IsAside: true);
        }
    }

    private static string[] Row(StudyResult study, string design, StorageResult size) =>
    [
        design,
        Units.Count(size.Documents),
        Units.Bytes(size.Documents > 0 ? size.DataBytes / (double?)size.Documents : null),
        Units.Bytes(size.DataBytes),
        Units.Bytes(size.StorageBytes),
        Units.Bytes(size.IndexBytes),
        PerRecord(study, size.DataBytes),
        PerRecord(study, size.StorageBytes),
        PerRecord(study, size.IndexBytes),
    ];

    private static string PerRecord(StudyResult study, long? bytes) =>
        study is { RecordName: not null, SourceRecords: > 0 and var records }
            ? Units.Number(bytes / (double)records)
            : Units.Unknown;
}
