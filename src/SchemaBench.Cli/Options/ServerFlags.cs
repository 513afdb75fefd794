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

    public static Option[] All => [Kind, Uri, Image, CacheMb, Keep];

    public static ServerOptions Read(ParseResult parsed, bool startsOne = false)
    {
        var (kind, image) = (parsed.GetValue(Kind), parsed.GetValue(Image));
        startsOne |= parsed.GetResult(Kind) is not null || image is not null;
        var uri = parsed.GetValue(Uri) ?? (startsOne ? null : ServerOptions.UriFromEnvironment);
        if (uri is not null && (startsOne || parsed.GetValue(CacheMb) is not null))
        {
            throw new InputException(
                "--server, --image and --cache-mb are for a server that the tool starts; it changes nothing on the "
                    + $"one in --uri or {ServerOptions.UriVariable}. Leave out one or the other.");
        }

        if (uri?.StartsWith("mongodb+srv:", StringComparison.Ordinal) == false)
        {
            // Refuses a malformed one before anything is written. The other form would be looked up.
            Connection.Parse(uri);
        }

        if (image is not null && kind is not (ServerKind.Auto or ServerKind.Docker))
        {
            throw new InputException("--image is for --server docker. Leave out one or the other.");
        }

        return new ServerOptions
        {
            Kind = image is null ? kind : ServerKind.Docker,
            Uri = uri,
            Image = image ?? ServerOptions.DefaultImage,
            CacheMb = parsed.GetValue(CacheMb),
            Keep = parsed.GetValue(Keep),
        };
    }
}
