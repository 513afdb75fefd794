using System.CommandLine;
using MongoDB.Bson;
using SchemaBench.Measuring;

namespace SchemaBench.Cli.Commands;

internal static class VerifyCommand
{
    private static readonly Option<string> Request = new("--request")
    {
        Description = "Check only this request of one case, as a report gives it for a wrong answer.",
        HelpName = "VALUES",
    };

    private static readonly Option<int?> Writers = Parsers.Whole(
        "--writers",
        "Also let up to this many writes overlap on a few hot keys, with a reader beside them.",
        max: WriterOverlap.MostWriters);

    public static Command Create(App app)
    {
        var command = MeasuringCommand.Create(
            "verify",
            "Seed a server, check every design's answers and count its work, without timing.",
            [.. SelectionFlags.All, MeasuringCommand.SuggestIndexes, Request, Writers]);
        command.Add(SelectionFlags.Studies);
        command.SetAction((parsed, _) =>
        {
            var studies = app.FindStudies(parsed.GetValue(SelectionFlags.Studies) ?? []);
            var workloads = SelectionFlags.Read(parsed).Apply(studies);
            var options = MeasuringCommand.ReadOptions(app, parsed) with
            {
                Request = parsed.GetValue(Request) is { } text ? ReadRequest(text, workloads) : null,
            };
            if (parsed.GetValue(Writers) is not { } writers)
            {
                return MeasuringCommand.RunAsync(app, parsed, workloads, options: options);
            }

            return options.Request is null
                ? MeasuringCommand.RunAsync(
                    app, parsed, workloads, (run, _) => OverlapVerifier.RunAsync(run, writers), options)
                : throw new InputException("--writers chooses its own requests, so leave --request out.");
        });
        return command;
    }

    private static BsonValue ReadRequest(string text, IReadOnlyList<Workload> workloads)
    {
        if (workloads is not [var workload] || workload.Cases.DistinctBy(item => item.Label).Count() > 1)
        {
            throw new InputException("--request is for one operation. Copy the whole command from the report.");
        }

        try
        {
            return ShellReader.ReadValue(text);
        }
        catch (ShellSyntaxException error)
        {
            throw new InputException($"--request, at column {error.Column}: {error.Message}");
        }
    }
}
