using System.CommandLine;
using System.Globalization;
using System.Reflection;
using System.Text;
using SchemaBench.Cli;
using SchemaBench.Cli.Commands;
using SchemaBench.Measuring;
using SchemaBench.Servers;

namespace SchemaBench;

/// <summary>The whole command line, for the <c>Program.cs</c> of any benchmark project.</summary>
public static class SchemaBenchApp
{
    /// <summary>Runs one command and returns its exit code.</summary>
    /// <param name="args">The program's arguments.</param>
    /// <param name="studies">The studies to offer. The first is run when none is named.</param>
    public static async Task<int> RunAsync(string[] args, params Study[] studies)
    {
        OwnCommandLine.HideCredentials(args);
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var interrupted = new Interruption();
        var app = new App(studies, new BenchmarkCatalog(Assembly.GetEntryAssembly()), interrupted.Token);
        try
        {
            return await InvokeAsync(app, args);
        }
        catch (Exception) when (interrupted.Token.IsCancellationRequested)
        {
            return app.Fail(ExitCode.Interrupted, "Interrupted.");
        }
        catch (InputException error)
        {
            return app.Fail(ExitCode.BadInput, error.Message);
        }
        catch (ServerException error)
        {
            return app.Fail(ExitCode.NoServer, error.Message);
        }
        catch (Exception error) when (error is MongoDB.Driver.MongoException or TimeoutException)
        {
            return app.Fail(ExitCode.NoServer, $"The server can't be used: {error.Message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return app.Fail(
                ExitCode.BadInput,
                $"{error.Message.TrimEnd('.')}. Check the path, its permissions and the free space.");
        }
    }

    internal static Command CreateRoot(App app)
    {
        var usual = app.Studies is [var first, ..] ? $"the study {first.Name}" : "the study files that are named";
        return new Command(
            "schemabench",
            "Measures competing MongoDB schema designs on a real server. "
                + $"Without a command, it runs {usual}.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            RunCommand.Create(app),
            AdviseCommand.Create(app),
            VerifyCommand.Create(app),
            LoadCommand.Create(app),
            ListCommand.Create(app),
            CompareCommand.Create(app),
            CheckCommand.Create(app),
            ReportCommand.Create(app),
            ExplainCommand.Create(app),
            SlowLogCommand.Create(app),
            PerfBenchCommand.Create(app),
            InitCommand.Create(app),
            ServeCommand.Create(app),
            CleanCommand.Create(app),
        };
    }

    private static Task<int> InvokeAsync(App app, string[] args)
    {
        var root = CreateRoot(app);
        var parsed = root.Parse(
            Arguments.Prepare(app, root, args), new ParserConfiguration { ResponseFileTokenReplacer = null });
        Arguments.RefuseMistakes(parsed);
        return parsed.InvokeAsync(
            new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }
}
