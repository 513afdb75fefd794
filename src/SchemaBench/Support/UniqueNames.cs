namespace SchemaBench;

/// <summary>Hands out names, and numbers those that have been given already.</summary>
/// <param name="separator">What stands before the number.</param>
/// <param name="reserved">Names that count as given.</param>
internal sealed class UniqueNames(string separator, params IEnumerable<string> reserved)
{
    private readonly HashSet<string> taken = [.. reserved];

    public string Take(string wanted) =>
        Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? wanted : $"{wanted}{separator}{n}").First(taken.Add);
}
