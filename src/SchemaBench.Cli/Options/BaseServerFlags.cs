using System.CommandLine;
using SchemaBench.Servers;

namespace SchemaBench.Cli;

/// <summary>The options that give the base side of a <c>check</c> a server of its own.</summary>
internal static class BaseServerFlags
{
    private const string UriVariable = "SCHEMABENCH_BASE_URI";

    private static readonly Option<string> Mongod = new("--base-mongod")
    {
        Description = "The old server's mongod program, to see what an upgrade to --mongod, --image or --uri changes.",
        HelpName = "PATH",
    };

    private static readonly Option<string> Image = new("--base-image")
    {
        Description = "The same, with the old server's Docker image.",
        HelpName = "NAME",
    };

    private static readonly Option<string> Uri = new("--base-uri")
    {
        Description = $"The same, with a running server. Give a URI with a password in {UriVariable} instead.",
        HelpName = "URI",
    };

    public static Option[] All => [Mongod, Image, Uri];

    /// <summary>Null if the base side has the same server as the new one.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="server">The new side's, whose cache and topology a server that is started gets too.</param>
    /// <param name="hasBaseRef">Whether a git ref was given, without which there must be such a server.</param>
    public static ServerOptions? Read(ParseResult parsed, ServerOptions server, bool hasBaseRef)
    {
        if (All.Count(option => parsed.GetResult(option) is not null) > 1)
        {
            throw new InputException("Give only one of --base-mongod, --base-image and --base-uri.");
        }

        var started = server with { Uri = null, Mongod = null, Image = ServerOptions.DefaultImage };
        if (parsed.GetValue(Mongod) is { } mongod)
        {
            return started with { Kind = ServerKind.Mongod, Mongod = MongodProgram.Find(mongod, Mongod.Name) };
        }

        if (parsed.GetValue(Image) is { } image)
        {
            return started with { Kind = ServerKind.Docker, Image = image };
        }

        var uri = parsed.GetValue(Uri) ?? (hasBaseRef ? null : Environment.GetEnvironmentVariable(UriVariable));
        if (!string.IsNullOrEmpty(uri))
        {
            return new ServerOptions { Uri = ServerFlags.Checked(uri) };
        }

        return hasBaseRef ? null : throw new InputException(
            "Option '--base' is required, or for an upgrade --base-mongod, --base-image or --base-uri. "
            + "See `check --help`.");
    }
}
