using System.Reflection;
using System.Text.Json;

#pragma warning disable CA1050 // The runtime looks for this name, outside any namespace.

/// <summary>
/// Runs inside the tool's process, in place of its <c>Main</c>, and calls that once for each line of input. See
/// <see cref="SchemaBench.Tests.WarmTools"/>.
/// </summary>
internal static class StartupHook
{
    public const string Variable = "DOTNET_STARTUP_HOOKS";

    public static void Initialize()
    {
        // The tool's own children are to start as usual.
        Environment.SetEnvironmentVariable(Variable, null);
        var (requests, replies) = (new StreamReader(Console.OpenStandardInput()), new StreamWriter(Console.OpenStandardOutput()));
        while (requests.ReadLine() is { } line)
        {
            replies.WriteLine(JsonSerializer.Serialize(Run(JsonSerializer.Deserialize<Call>(line))));
            replies.Flush();
        }

        Environment.Exit(0);
    }

    private static SchemaBench.Tests.Outcome Run(Call call)
    {
        var (output, errors) = (new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        Console.SetOut(output);
        Console.SetError(errors);
        var usual = Enter(call.Folder, call.Variables);
        var exitCode = (int)Assembly.GetEntryAssembly().EntryPoint.Invoke(null, [call.Arguments]);
        Enter(AppContext.BaseDirectory, usual);
        return new(exitCode, output.ToString(), errors.ToString());
    }

    /// <summary>Returns the values that the variables had.</summary>
    private static Dictionary<string, string> Enter(string folder, Dictionary<string, string> variables)
    {
        var before = variables.Keys.ToDictionary(name => name, Environment.GetEnvironmentVariable);
        Environment.CurrentDirectory = folder;
        foreach (var (name, value) in variables)
        {
            Environment.SetEnvironmentVariable(name, value);
        }

        return before;
    }

    internal sealed record Call(string[] Arguments, string Folder, Dictionary<string, string> Variables);
}
