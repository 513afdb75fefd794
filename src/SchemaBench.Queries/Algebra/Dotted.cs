namespace SchemaBench.Queries;

/// <summary>Dotted paths, of which the empty one is the whole document.</summary>
internal static class Dotted
{
    public static bool IsWithin(this string path, string parent) =>
        parent == "" || path == parent || path.StartsWith(parent + ".", StringComparison.Ordinal);

    public static bool IsBelow(this string path, string parent) => path != parent && path.IsWithin(parent);

    /// <summary>Whether a change at one may show at the other. A number may be a place in an array.</summary>
    public static bool Overlaps(this string path, string other) =>
        Named(path).IsWithin(Named(other)) || Named(other).IsWithin(Named(path));

    public static bool HasNumber(this string path) => Named(path) != path;

    /// <summary>What is left of it inside the parent.</summary>
    public static string Below(this string path, string parent) => path[parent.Length..].TrimStart('.');

    public static string Then(this string parent, string path) => $"{parent}.{path}".Trim('.');

    public static string Head(this string path) => path.Split('.')[0];

    public static string LastName(this string path) => path.Split('.')[^1];

    /// <summary>Empty for a field at the top.</summary>
    public static string Parent(this string path) => path[..Math.Max(0, path.LastIndexOf('.'))];

    /// <summary>An update's path without its places in arrays, such as <c>$</c>, <c>$[i]</c> or a number.</summary>
    public static string WithoutPositions(this string path) => string.Join(
        '.', path.Split('.').Where((step, i) => i == 0 || !(step.StartsWith('$') || step.All(char.IsAsciiDigit))));

    private static string Named(string path) => string.Join(
        '.', path.Split('.').TakeWhile((step, index) => index == 0 || !step.All(char.IsAsciiDigit)));
}
