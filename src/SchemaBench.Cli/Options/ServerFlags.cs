using System.CommandLine;
using SchemaBench.Servers;

namespace SchemaBench.Cli;

/// <summary>The options that say which server to use.</summary>
internal static class ServerFlags
{
    public static Option<ServerKind> Kind { get; } =
        Parsers.Choice("--server", ServerKind.Auto, "The kind of server to start; auto takes the first that works.");

    public static Option<string> Uri { get; } =
        new("--uri")
        {
            Description =
                $"A running server to use. Give a URI with a password in {ServerOptions.UriVariable} instead.",
            HelpName = "URI",
        };

    public static Option<string> Image { get; } =
        new("--image")
        {
            Description = $"The Docker image. [default: {ServerOptions.DefaultImage}]",
            HelpName = "NAME",
        };

    public static Option<string> Mongod { get; } =
        new("--mongod") { Description = "The mongod program to start. [default: the one on PATH]", HelpName = "PATH" };

    public static Option<bool> ReplicaSet { get; } =
        new("--replica-set")
        {
            Description = "Start a replica set of one member. [default: only where a design uses transactions]",
        };

    public static Option<int?> CacheMb { get; } =
        Parsers.Whole(
            "--cache-mb",
            "The started server's cache; mongod needs 256 or more. [default: MongoDB's own rule]",
            8,
            10_000_000);

    public static Option<bool> Keep { get; } =
        new("--keep")
        {
            Description = "Leave the seeded data on the server, for a later run with the same settings to reuse.",
        };

    /// <summary>Those that say which kind of server to start.</summary>
    public static Option[] Choice => [Kind, Image, Mongod, ReplicaSet];

    public static Option[] All => [.. Choice, Uri, CacheMb, Keep];

    public static ServerOptions Read(ParseResult parsed, bool startsOne = false)
    {
        var (image, mongod) = (parsed.GetValue(Image), parsed.GetValue(Mongod));
        startsOne |= parsed.GetResult(Kind) is not null || image is not null || mongod is not null;
        var uri = parsed.GetValue(Uri) ?? (startsOne ? null : ServerOptions.UriFromEnvironment);
        if (uri is not null && (startsOne || parsed.GetValue(CacheMb) is not null || parsed.GetValue(ReplicaSet)))
        {
            throw new InputException(
                "--server, --image, --mongod, --replica-set and --cache-mb are for a server that the tool starts; it "
                + $"changes nothing on the one in --uri or {ServerOptions.UriVariable}. Leave out one or the other.");
        }

        return new ServerOptions
        {
            Kind = ReadKind(parsed),
            Uri = uri is null ? null : Checked(uri),
            Image = image ?? ServerOptions.DefaultImage,
            Mongod = mongod is null ? null : MongodProgram.Find(mongod, Mongod.Name),
            ReplicaSet = parsed.GetValue(ReplicaSet),
            CacheMb = parsed.GetValue(CacheMb),
            Keep = parsed.GetValue(Keep),
        };
    }

    /// <summary>Refuses a malformed URI before anything is written, and makes it fit for a child process.</summary>
    public static string Checked(string uri)
    {
        // The other form would be looked up.
        if (!uri.StartsWith("mongodb+srv:", StringComparison.Ordinal))
        {
            Connection.Parse(uri);
        }

        return TlsOptions.WithFullPaths(uri);
    }

    private static ServerKind ReadKind(ParseResult parsed)
    {
        var kind = parsed.GetValue(Kind);
        foreach (var (option, own) in new[] { (Image, ServerKind.Docker), (Mongod, ServerKind.Mongod) })
        {
            if (parsed.GetValue(option) is not null)
            {
                kind = kind == ServerKind.Auto || kind == own ? own : throw new InputException(
                    $"{option.Name} is for --server {own.ToString().ToLowerInvariant()}. Leave out one or the other.");
            }
        }

        return kind == ServerKind.Embedded && parsed.GetValue(ReplicaSet)
            ? throw new InputException("The embedded engine can't be a replica set. Use --server docker or mongod.")
            : kind;
    }
}
