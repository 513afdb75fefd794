using SchemaBench.Measuring;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Cli;

/// <summary>What every command needs: the studies, the two output streams, and Ctrl-C.</summary>
internal sealed class App(IReadOnlyList<Study> studies, BenchmarkCatalog catalog, CancellationToken token)
{
    public IReadOnlyList<Study> Studies => studies;

    public BenchmarkCatalog Catalog => catalog;

    public CancellationToken Token => token;

    public BenchmarkFlags BenchmarkFlags { get; set; } = new();

    public Progress Progress { get; } = new(Console.Error, Terminal.IsOnError);

    /// <summary>The named studies and study files; with no names, the first study.</summary>
    public IReadOnlyList<Study> FindStudies(IReadOnlyList<string> names)
    {
        List<Study> found = names.Count > 0 ? [.. names.Distinct().Select(FindStudy)] : [.. studies.Take(1)];
        if (found.Count == 0)
        {
            throw new InputException("Name a study file.");
        }

        if (found.CountBy(study => study.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new InputException(
                $"Two of the studies are called '{twice}'. Change one's name, or run them apart.");
        }

        return found;
    }

    /// <summary>Writes a command's outcome to standard output.</summary>
    public void Print<T>(OutputFormat format, T json, IEnumerable<Block> report)
    {
        Progress.Clear();
        var text = format switch
        {
            OutputFormat.Json => ResultJson.Write(json),
            OutputFormat.Markdown => MarkdownWriter.Write(report),
            _ => TerminalWriter.Write(report, Terminal.IsOnOutput),
        };
        Console.Out.Write(text);
    }

    public int Fail(int exitCode, string message)
    {
        Progress.Say(Secrets.Hide(message));
        return exitCode;
    }

    private Study FindStudy(string name)
    {
        if (studies.FirstOrDefault(study => study.Name == name) is { } known)
        {
            return known;
        }

        if (File.Exists(name) || name.AsSpan().ContainsAny('.', '/'))
        {
            return StudyFile.Load(name, Progress.Say, token);
        }

        var names = studies.Select(study => study.Name);
        throw new InputException($"{Names.Unknown("study", name, names)} Name a study file by its whole path.");
    }
}
