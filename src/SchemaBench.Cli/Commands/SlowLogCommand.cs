using System.CommandLine;
using SchemaBench.Analysis;
using SchemaBench.Reports;
using SchemaBench.Servers;
using SchemaBench.Workflows;

namespace SchemaBench.Cli.Commands;

internal static class SlowLogCommand
{
    private const int DefaultTop = 10;

    private static readonly Argument<string?> File = new("file")
    {
        Description = "A mongod log, gzipped or not, or a dump of system.profile; - for standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Base = new("--base")
    {
        Description = "A log or a profile's dump from before a change: say which shapes got better or worse since.",
        HelpName = "FILE",
    };

    private static readonly Option<string> Database = new("--database")
    {
        Description = "With --uri: read this database's system.profile in place. Nothing is written.",
        HelpName = "NAME",
    };

    private static readonly Option<int?> Top = Parsers.Whole(
        "--top", $"How many shapes to show; JSON has them all. [default: {DefaultTop}]");

    public static Command Create(App app)
    {
        var command = new Command("slowlog", "Rank slow queries by shape and total time, and suggest indexes.")
        {
            File,
            Base,
            ServerFlags.Uri,
            Database,
            Top,
            OutputFlags.Format,
        };
        command.SetAction((parsed, _) =>
            parsed.GetValue(Base) is { } baseFile ? CompareAsync(app, parsed, baseFile) : RankAsync(app, parsed));
        return command;
    }

    private static async Task RankAsync(App app, ParseResult parsed)
    {
        var summary = ProfileOf(parsed) is var (uri, database)
            ? await SlowLogWorkflow.ReadProfileAsync(uri, database, app.Progress.Say, app.Token)
            : SlowLogWorkflow.ReadFile(Reading(app, parsed.GetValue(File)!), app.Progress.Say, app.Token);
        var report = SlowLogReport.Build(summary, parsed.GetValue(Top) ?? DefaultTop);
        app.Print(parsed.GetValue(OutputFlags.Format), summary, report);
    }

    private static async Task CompareAsync(App app, ParseResult parsed, string baseFile)
    {
        var (file, profile) = (parsed.GetValue(File), ProfileOf(parsed));
        if (baseFile == "")
        {
            throw new InputException("--base is empty. Give it the log from before the change.");
        }

        if (baseFile == TextFile.StandardInput && file == baseFile)
        {
            throw new InputException("Standard input can hold only one of the two logs. Name a file for the other.");
        }

        var before = SlowLogWorkflow.MeasureFile(Reading(app, baseFile), app.Progress.Say, app.Token);
        var after = profile is var (uri, database)
            ? await SlowLogWorkflow.MeasureProfileAsync(uri, database, app.Progress.Say, app.Token)
            : SlowLogWorkflow.MeasureFile(Reading(app, file!), app.Progress.Say, app.Token);
        var comparison = LogComparison.Of(before, after);
        var report = LogComparisonReport.Build(comparison, parsed.GetValue(Top) ?? DefaultTop);
        app.Print(parsed.GetValue(OutputFlags.Format), comparison, report);
    }

    private static string Reading(App app, string file)
    {
        app.Progress.Detail($"Reading {file}");
        return file;
    }

    /// <summary>The profile to read in place; null where a file is named instead.</summary>
    private static (string Uri, string Database)? ProfileOf(ParseResult parsed)
    {
        var file = parsed.GetValue(File);
        var database = parsed.GetValue(Database);
        var uri = parsed.GetValue(ServerFlags.Uri);
        if (file is not null && database is null && uri is null)
        {
            return null;
        }

        uri ??= ServerOptions.UriFromEnvironment;
        if (file is not null || uri is null || database is not { Length: > 0 } || database.Contains('.'))
        {
            var what = parsed.GetValue(Base) is null ? "" : "--base needs one later log to compare with. ";
            throw new InputException($"{what}Give either a file, or --uri and the name of a --database.");
        }

        return (uri, database);
    }
}
