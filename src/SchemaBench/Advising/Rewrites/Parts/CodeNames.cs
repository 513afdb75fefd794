using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Names for the fields and variables that a rule adds, as a person would choose them.</summary>
internal static class CodeNames
{
    /// <summary>The first of the names that isn't taken. Only if all are does the first get a number.</summary>
    public static string FirstFree(IEnumerable<string> taken, params string[] names) =>
        names.Except(taken).FirstOrDefault() ?? UniqueNames.Free(names[0], taken.Contains);

    /// <summary>A word for one document of a collection, such as <c>category</c> for <c>categories</c>.</summary>
    public static string Singular(string collection)
    {
        var word = NewNames.Word(collection);
        return word switch
        {
            [_, .., 'i', 'e', 's'] => word[..^3] + "y",
            [.., 's', 's', 'e', 's'] or [.., 'x' or 'h', 'e', 's'] or [.., 't', 'u', 's', 'e', 's'] => word[..^2],
            [.., not 's', 's'] => word[..^1],
            _ => word,
        };
    }
}
