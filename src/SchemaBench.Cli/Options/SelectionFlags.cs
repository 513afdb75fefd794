using System.CommandLine;

namespace SchemaBench.Cli;

/// <summary>The options that say what to run.</summary>
internal static class SelectionFlags
{
    public static readonly Option<Scale> Scale =
        Parsers.Choice("--scale", SchemaBench.Scale.Small, "The size: seconds, minutes, or the published sizes.");

    public static readonly Option<Dictionary<string, string>> Set =
        Parsers.Pairs("--set", "NAME=VALUE", "Overrides a setting of the study; `list` shows them. Repeatable.");

    private static readonly Option<string[]> Design =
        new("--design") { Description = "Only these designs. Repeatable.", HelpName = "GLOB" };

    private static readonly Option<string[]> Operation =
        new("--operation") { Description = "Only these operations. Repeatable.", HelpName = "GLOB" };

    private static readonly Option<Dictionary<string, string>> Parameter =
        Parsers.Pairs("--parameter", "NAME=VALUE", "Only this value of an operation's parameter, such as window=day.");

    public static readonly Option<int?> Seed =
        Parsers.Whole("--seed", $"The seed of the data and the requests. [default: {Selection.DefaultSeed}]", min: 0);

    public static Argument<string[]> Studies { get; } = new("study")
    {
        Description = "Names of studies, or study files. [default: the first study that `list` shows]",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static Option[] All => [Scale, Set, Design, Operation, Parameter, Seed];

    public static Selection Read(ParseResult parsed) => new()
    {
        Scale = parsed.GetResult(Scale) is null ? SchemaBench.Scale.Small : parsed.GetValue(Scale),
        Seed = parsed.GetValue(Seed) ?? Selection.DefaultSeed,
        Overrides = parsed.GetValue(Set) ?? [],
        Parameters = parsed.GetValue(Parameter) ?? [],
        Designs = parsed.GetValue(Design) ?? [],
        Operations = parsed.GetValue(Operation) ?? [],
    };
}
