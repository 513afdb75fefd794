using Fastenshtein;

namespace SchemaBench;

/// <summary>Puts names into labels and messages.</summary>
internal static class Names
{
    private const int MostListed = 20;

    /// <summary>Such as <c>report window=month</c>.</summary>
    public static string WithValues(string name, IReadOnlyDictionary<string, string> values) =>
        name + string.Concat(values.Select(pair => $" {pair.Key}={pair.Value}"));

    /// <summary>The message for a name that doesn't exist.</summary>
    public static string Unknown(string kind, string name, IEnumerable<string> known)
    {
        var names = known.Distinct().ToList();
        var hint = Nearest(name, names) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        var list = names.Count switch
        {
            0 => " There are none here.",
            <= MostListed => $" Known: {string.Join(", ", names)}.",
            _ => hint == "" ? $" Known: {string.Join(", ", names.Take(MostListed))} and more." : "",
        };
        return $"Unknown {kind} '{name}'.{hint}{list}";
    }

    /// <summary>The known name that is fewest edits away, unless even that one is mostly different.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        var typed = new Levenshtein(name.ToUpperInvariant());
        return known
            .Select(candidate => (candidate, edits: typed.DistanceFrom(candidate.ToUpperInvariant())))
            .Where(x => x.edits <= Math.Max(2, name.Length / 2)
                || (name.Length >= 3 && x.candidate.Contains(name, StringComparison.OrdinalIgnoreCase)))
            .OrderBy(x => x.edits)
            .Select(x => x.candidate)
            .FirstOrDefault();
    }
}
