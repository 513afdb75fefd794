using System.CommandLine;
using SchemaBench.Servers;

namespace SchemaBench.Cli.Commands;

internal static class ServeCommand
{
    private static readonly Option<int?> Port = Parsers.Whole(
        "--port", "The port, on loopback. [default: a free one]", 1, 65535);

    public static Command Create(App app)
    {
        var command = new Command("serve", "Start a server, print its URI, and keep it until Ctrl-C.");
        command.AddOptions([Port, .. ServerFlags.Choice, ServerFlags.CacheMb, ServerFlags.Keep]);
        command.SetAction((parsed, _) => RunAsync(app, parsed));
        return command;
    }

    private static async Task<int> RunAsync(App app, ParseResult parsed)
    {
        var options = ServerFlags.Read(parsed, startsOne: true) with { Port = parsed.GetValue(Port) };
        if (options.Port is { } port)
        {
            Loopback.RefuseTakenPort(port, "--port");
        }

        await using var server = await ServerLauncher.StartAsync(options, app.Progress, app.Token);
        Console.Out.WriteLine(server.Uri);
        app.Progress.Say("Press Ctrl-C to stop it.");
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(5), app.Token);
            await server.EnsureAliveAsync();
        }
    }
}
