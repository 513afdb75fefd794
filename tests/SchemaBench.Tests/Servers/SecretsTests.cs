using SchemaBench.Servers;

namespace SchemaBench.Tests.Servers;

public class SecretsTests
{
    private const string Password = "hunter2-Xq9";

    [Theory]
    [InlineData("at mongodb://ann:p%40ss@host/db now", "at mongodb://***@host/db now")]
    [InlineData(
        "mongodb+srv://ann:p@ss@host/?tlsCertificateKeyFilePassword=abc&w=1",
        "mongodb+srv://***@host/?tlsCertificateKeyFilePassword=***&w=1")]
    public void Hide_RemovesCredentials(string text, string expected) => Assert.Equal(expected, Secrets.Hide(text));

    [Theory]
    [InlineData("verify --uri mongodb://ann:PASSWORD@127.0.0.1:PORT", 3)]
    [InlineData("verify --uri mongodb://ann:PASSWORD@127.0.0.1:notaport", 2)]
    [InlineData("verify --uri ann:PASSWORD@127.0.0.1", 2)]
    [InlineData("verify mongodb://ann:PASSWORD@127.0.0.1", 2)]
    [InlineData("list --uri=mongodb://ann:PASSWORD@127.0.0.1", 2)]
    public async Task Errors_NeverShowThePassword(string command, int exitCode)
    {
        using var sandbox = new Sandbox();

        var outcome = await sandbox.RunAsync(
            command.Replace("PASSWORD", Password).Replace("PORT", $"{new MongoUrl(TestServer.Uri).Server.Port}"));

        Assert.DoesNotContain(Password, outcome.Expect(exitCode).Errors + outcome.Output);
    }

    /// <summary>The embedded engine has no logins, so the secret rides in an option that a server ignores.</summary>
    [Fact]
    public async Task Check_PutsTheUriInNoFileAndOnNoCommandLine()
    {
        using var sandbox = await Workflows.CheckTests.RepositoryAsync();
        var check = sandbox.Start(
            "check --base HEAD shop.yaml --scale smoke --rounds 1 --operation by-price --fail-on failed --out out "
                + $"--uri {TestServer.Uri}/?tlsCertificateKeyFilePassword={Password}");
        await check.LineAsync("Running HEAD");
        var commandLines = new HashSet<string>();
        var ending = check.EndAsync();

        await ToolProcess.UntilAsync(
            () =>
            {
                commandLines.UnionWith(check.Descendants().Append(check.Id).Select(CommandLine));
                return ending.IsCompleted;
            },
            "it ends");

        var outcome = (await ending).Expect(0);
        Assert.Contains(commandLines, line => line.Contains("\0run\0"));
        Assert.All(
            [
                outcome.Output,
                outcome.Errors,
                .. commandLines,
                .. Directory.GetFiles(sandbox.Path("out")).Select(File.ReadAllText),
            ],
            text => Assert.DoesNotContain(Password, text));
    }

    private static string CommandLine(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/cmdline");
        }
        catch (IOException)
        {
            return "";
        }
    }
}
