using System.CommandLine;
using SchemaBench.Servers;

namespace SchemaBench.Cli.Commands;

internal static class CleanCommand
{
    public static Command Create(App app)
    {
        var command = new Command(
            "clean",
            "Drop the tool's own databases from a server, but for those that a run on this machine is using. "
                + "With no server named, delete the data that --keep and killed runs left on this machine.");
        command.AddOptions([ServerFlags.Uri, .. ServerFlags.Choice]);
        command.SetAction((parsed, _) => RunAsync(app, parsed));
        return command;
    }

    private static async Task<int> RunAsync(App app, ParseResult parsed)
    {
        var options = ServerFlags.Read(parsed) with { Keep = true };
        if (options is { Uri: null, Kind: ServerKind.Auto })
        {
            var folders = DataFolder.SweepLeftovers() + DataFolder.DeleteKept();
            Console.Out.WriteLine(
                $"Deleted {Units.Count(folders, "data folder")}. To clean a server, give --uri or --server.");
            return ExitCode.Fine;
        }

        await using var server = await ServerLauncher.StartAsync(options, app.Progress, app.Token);
        var dropped = await OwnDatabases.DropAllAsync(server.Client, marker => !marker.IsInUse, app.Token);
        Console.Out.WriteLine(
            string.Join("\n  ", dropped.Prepend($"Dropped {Units.Count(dropped.Count, "database")}.")));
        return ExitCode.Fine;
    }
}
