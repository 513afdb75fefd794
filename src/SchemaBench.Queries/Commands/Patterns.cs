using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Regular expressions in a filter, and which of them an index can narrow down.</summary>
internal static class Patterns
{
    /// <summary>The pattern among a field's operators, with its <c>$options</c>; null if there is none.</summary>
    public static BsonRegularExpression? In(BsonDocument operators) => operators.GetValue("$regex", null) switch
    {
        BsonString text => new(text.Value, operators.Text("$options") ?? ""),
        BsonRegularExpression regex => new(regex.Pattern, operators.Text("$options") ?? regex.Options),
        _ => null,
    };

    public static bool HasPrefix(BsonRegularExpression regex) => HasPrefix(regex.Pattern, regex.Options);

    /// <summary>
    /// Whether the server sees that every match starts with the same text. For any other pattern it walks all the
    /// strings in the index.
    /// </summary>
    public static bool HasPrefix(ReadOnlySpan<char> pattern, ReadOnlySpan<char> options) => pattern switch
    {
        ['^', .. var rest] => !options.ContainsAnyExcept('s') && StartsWithText(rest),
        ['\\', 'A', .. var rest] => !options.ContainsAnyExcept('s', 'm') && StartsWithText(rest),
        _ => false,
    };

    private static bool StartsWithText(ReadOnlySpan<char> pattern)
    {
        var first = pattern switch
        {
            ['\\', 'Q', not '\\', ..] => 3,
            ['\\', var escaped, ..] when !char.IsAsciiLetterOrDigit(escaped) => 2,
            [var plain, ..] when !@"\^$.[()+{*?".Contains(plain) => 1,
            _ => 0,
        };
        return first > 0 && pattern[first..] is not ['*' or '?', ..] && !HasAlternatives(pattern);
    }

    /// <summary>The server gives up at any bar without a backslash, even inside brackets.</summary>
    private static bool HasAlternatives(ReadOnlySpan<char> pattern) =>
        pattern.Count('|') > pattern.Count(@"\|") || pattern.Contains(@"\\|", StringComparison.Ordinal);
}
