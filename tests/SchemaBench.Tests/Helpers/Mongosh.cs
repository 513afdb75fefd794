using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;

[assembly: AssemblyFixture(typeof(SchemaBench.Tests.Mongosh))]

namespace SchemaBench.Tests;

/// <summary>Real mongosh processes that load one file after another, as a new one takes seconds to start.</summary>
public sealed class Mongosh : IDisposable
{
    private const string End = "=== ended with ";

    private const string Loop = $$"""
        (async () => {
          for await (const line of require("readline").createInterface({ input: process.stdin })) {
            const [database, file] = JSON.parse(line)
            let code = 0
            try {
              db = db.getSiblingDB(database)
              load(file)
            } catch (error) {
              print(error.message)
              code = 1
            }
            print("{{End}}" + code)
          }
        })()
        """;

    private static readonly DirectoryInfo Home = Directory.CreateTempSubdirectory("sb-test-mongosh-");
    private static readonly ConcurrentDictionary<string, ConcurrentStack<Process>> Idle = [];

    /// <summary>The exit code is 1 if the script threw, and -1 if the process died.</summary>
    internal static async Task<Outcome> LoadAsync(string uri, IMongoDatabase database, string script)
    {
        var idle = Idle.GetOrAdd(uri, _ => []);
        var shell = idle.TryPop(out var waiting) ? waiting : Start(uri);
        var printed = new List<string>();
        try
        {
            await shell.StandardInput.WriteLineAsync(JsonSerializer.Serialize(new[] { database.DatabaseNamespace.DatabaseName, Save(script) }));
            while (await shell.StandardOutput.ReadLineAsync().WaitAsync(ToolProcess.Patience) is { } line)
            {
                if (line.StartsWith(End, StringComparison.Ordinal))
                {
                    idle.Push(shell);
                    shell = null;
                    return new(line[^1] - '0', string.Join('\n', printed), "");
                }

                printed.Add(line);
            }

            return new(-1, string.Join('\n', printed), await shell.StandardError.ReadToEndAsync());
        }
        finally
        {
            Stop(shell);
        }
    }

    /// <summary>Gives the path of a file with the script in it.</summary>
    internal static string Save(string script)
    {
        var path = Path.Combine(Home.FullName, $"{Guid.NewGuid()}.js");
        File.WriteAllText(path, script);
        return path;
    }

    public void Dispose()
    {
        foreach (var shell in Idle.Values.SelectMany(stack => stack))
        {
            Stop(shell);
        }

        Home.Refresh();
        Home.Delete(recursive: true);
    }

    private static Process Start(string uri) => Process.Start(new ProcessStartInfo(StockMongo.Mongosh, ["--quiet", uri, Save(Loop)])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment = { ["HOME"] = Home.FullName, ["MONGOSH_FORCE_DISABLE_TELEMETRY_FOR_TESTING"] = "1" },
    });

    private static void Stop(Process shell)
    {
        shell?.Kill(entireProcessTree: true);
        shell?.WaitForExit();
        shell?.Dispose();
    }
}
