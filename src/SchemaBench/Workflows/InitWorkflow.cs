using System.Text;
using SchemaBench.Analysis;
using SchemaBench.Inputs;
using SchemaBench.Queries;

namespace SchemaBench.Workflows;

/// <summary>The steps of <c>init --from</c>: list the dump, sample the log, and write the study.</summary>
/// <param name="Dump">A folder or an archive.</param>
/// <param name="Log">Null if there is none.</param>
/// <param name="Database">Null to work it out.</param>
/// <param name="Top">How many shapes become operations.</param>
/// <param name="CopiesValues">Whether logged values may stand in the study.</param>
internal sealed record InitWorkflow(string Dump, string? Log, string? Database, int Top, bool CopiesValues)
{
    public StudyDraft Write(string path, Action<string> notice, CancellationToken token)
    {
        StarterStudy.RefuseBadName(path);
        var collections = DumpFiles.List(Dump);
        var log = Log is null ? null : Sample(Log, notice, token);
        var database = DatabaseChoice.Choose(Dump, collections, Database, log?.Shapes ?? []);
        var draft = new StudyDrafter(path, database).Draft(log, Top, CopiesValues);
        var text = $"# yaml-language-server: $schema={StarterStudy.SchemaName}\n{StudyWriter.Write(draft.Study)}";
        RefuseIfUnreadable(text);
        token.ThrowIfCancellationRequested();
        StarterStudy.Write(path, text);
        return draft;
    }

    private static SampledLog Sample(string path, Action<string> notice, CancellationToken token)
    {
        var tally = new SlowLogTally();
        var sampler = new LogSampler(tally);
        SlowLogReader.ReadFile(path, new(tally.Add, tally.AddUnreadable) { Seen = sampler.Add }, notice, token);
        var summary = tally.Summary();
        if (summary.Unreadable > 0)
        {
            notice($"{path}: {Units.Count(summary.Unreadable, "line")} could not be read; "
                + $"the first is line {summary.FirstUnreadableLine}.");
        }

        if (summary.Shapes.Count == 0)
        {
            notice($"{path} has no slow query of an application. Lower the server's slowms to log some.");
        }

        return sampler.Finish();
    }

    private static void RefuseIfUnreadable(string text)
    {
        const string Remedy = "Ask for fewer operations with --top, or for fewer collections with --log.";
        if (Encoding.UTF8.GetByteCount(text) > YamlReader.MostMegabytes << 20)
        {
            throw new InputException($"The study would be over the limit of {YamlReader.MostMegabytes} MB. {Remedy}");
        }

        try
        {
            YamlReader.Parse(text, new Mistakes("The study"));
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message}\n{Remedy}");
        }
    }
}
