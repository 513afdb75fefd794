using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Exporters.Csv;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;

namespace SchemaBench.Measuring;

/// <summary>BenchmarkDotNet's CSV report, except that no name can pass for a formula in a spreadsheet.</summary>
internal sealed class SafeCsvExporter : ExporterBase
{
    protected override string FileExtension => "csv";

    public static string Cell(string text) =>
        CsvHelper.Escape(text.TrimStart() is ['=' or '+' or '-' or '@', _, ..] ? "'" + text : text, ",");

    public override void ExportToLog(Summary summary, ILogger logger)
    {
        var table = summary.Table;
        foreach (var line in table.FullContentWithHeader)
        {
            logger.WriteLine(string.Join(',', line.Select(Cell)));
        }
    }
}
