using System.CommandLine;
using SchemaBench.Analysis;

namespace SchemaBench.Cli;

/// <summary>The options that say what fails a comparison.</summary>
internal static class GateFlags
{
    private static readonly Gate Defaults = new();
    private static readonly Option<double?> Time = Percent("--time-threshold", "time", Defaults.TimePercent);
    private static readonly Option<double?> Allocation = Percent(
        "--allocation-threshold", "allocations", Defaults.AllocationPercent);
    private static readonly Option<double?> Work = Percent(
        "--work-threshold", "keys or documents examined", Defaults.WorkPercent);
    private static readonly Option<double?> Storage = Percent(
        "--storage-threshold", "uncompressed data", Defaults.StoragePercent);

    private static readonly Option<string[]> FailOn = new("--fail-on")
    {
        Description =
            "What fails the check, separated by commas: failed (or wrong), missing, work, allocations, "
            + "storage, time; or all, or none. Add answers to fail when a read's answers change. [default: all]",
        HelpName = "KINDS",
    };

    public static Option[] All => [Time, Allocation, Work, Storage, FailOn];

    /// <summary>In an upgrade nobody means an answer to change, so by default that fails too.</summary>
    public static Gate Read(ParseResult parsed, bool isUpgrade = false) =>
        new()
        {
            IsUpgrade = isUpgrade,
            TimePercent = parsed.GetValue(Time) ?? Defaults.TimePercent,
            AllocationPercent = parsed.GetValue(Allocation) ?? Defaults.AllocationPercent,
            WorkPercent = parsed.GetValue(Work) ?? Defaults.WorkPercent,
            StoragePercent = parsed.GetValue(Storage) ?? Defaults.StoragePercent,
            FailOn = parsed.GetValue(FailOn) is { Length: > 0 } lists
                ? [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).SelectMany(Kinds)]
                : isUpgrade ? Enum.GetValues<Regression>() : Defaults.FailOn,
        };

    private static IEnumerable<Regression> Kinds(string word)
    {
        var known = Enum.GetValues<Regression>().ToDictionary(
            kind => kind.ToString().ToLowerInvariant(), kind => (Regression[])[kind]);
        known["wrong"] = [Regression.Failed];
        known["all"] = [.. Defaults.FailOn];
        known["none"] = [];
        return known.GetValueOrDefault(word) ?? throw new InputException(Names.Unknown("--fail-on", word, known.Keys));
    }

    private static Option<double?> Percent(string name, string what, double fallback) =>
        Parsers.Percent(name, $"The growth in {what} that is allowed. [default: {fallback}%]");
}
