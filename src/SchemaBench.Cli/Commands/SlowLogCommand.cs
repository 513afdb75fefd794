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
            ServerFlags.Uri,
            Database,
            Top,
            OutputFlags.Format,
        };
        command.SetAction(async (parsed, _) =>
        {
            var summary = await ReadAsync(app, parsed);
            var report = SlowLogReport.Build(summary, parsed.GetValue(Top) ?? DefaultTop);
            app.Print(parsed.GetValue(OutputFlags.Format), summary, report);
        });
        return command;
    }

    private static async Task<SlowLogSummary> ReadAsync(App app, ParseResult parsed)
    {
        var file = parsed.GetValue(File);
        var database = parsed.GetValue(Database);
        var uri = parsed.GetValue(ServerFlags.Uri);
        if (file is not null && database is null && uri is null)
        {
            app.Progress.Detail($"Reading {file}");
            return SlowLogWorkflow.ReadFile(file, app.Progress.Say, app.Token);
        }

        uri ??= ServerOptions.UriFromEnvironment;
        if (file is not null || uri is null || database is not { Length: > 0 } || database.Contains('.'))
        {
            throw new InputException("Give either a file, or --uri and the name of a --database.");
        }

        return await SlowLogWorkflow.ReadProfileAsync(uri, database, app.Progress.Say, app.Token);
    }
}
