namespace SchemaBench.Queries;

/// <summary>Hands out names, and numbers those that have been given already.</summary>
/// <param name="separator">What stands before the number.</param>
/// <param name="reserved">Names that count as given.</param>
internal sealed class UniqueNames(string separator, params IEnumerable<string> reserved)
{
    private readonly HashSet<string> taken = [.. reserved];

    /// <summary>The name itself, or with the first number from 2 on that makes it free.</summary>
    public static string Free(string wanted, Func<string, bool> isTaken, string separator = "")
    {
        var name = wanted;
        for (var number = 2; isTaken(name); number++)
        {
            name = $"{wanted}{separator}{number}";
        }

        return name;
    }

    public string Take(string wanted)
    {
        var name = Free(wanted, taken.Contains, separator);
        taken.Add(name);
        return name;
    }
}
