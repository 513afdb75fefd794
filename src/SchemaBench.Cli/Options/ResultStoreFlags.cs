using System.CommandLine;
using SchemaBench.Workflows;

namespace SchemaBench.Cli;

/// <summary>The options that send results to a collection as well.</summary>
internal static class ResultStoreFlags
{
    public static Option<string> Uri { get; } =
        new("--results-uri")
        {
            Description = "Also store the results on this server, in the URI's database or else "
                + $"'{ResultStore.DefaultDatabase}'. Also {ResultStore.UriVariable}.",
            HelpName = "URI",
        };

    private static Option<string> Collection { get; } =
        new("--results-collection")
        {
            Description = $"The collection for --results-uri. [default: {ResultStore.DefaultCollection}]",
            HelpName = "NAME",
        };

    public static Option[] All => [Uri, Collection];

    public static string? ReadUri(ParseResult parsed) =>
        parsed.GetValue(Uri)
        ?? (Environment.GetEnvironmentVariable(ResultStore.UriVariable) is { Length: > 0 } uri ? uri : null);

    /// <summary>Null where none was asked for, or the command doesn't offer it.</summary>
    public static async Task<ResultStore?> OpenAsync(ParseResult parsed, CancellationToken token)
    {
        if (!parsed.CommandResult.Command.Options.Contains(Collection) || ReadUri(parsed) is not { } uri)
        {
            return null;
        }

        var collection = parsed.GetValue(Collection) ?? ResultStore.DefaultCollection;
        return await ResultStore.OpenAsync(uri, null, collection, token);
    }
}
