namespace SchemaBench.Inputs;

/// <summary>Checks the names that a study file gives to things.</summary>
internal static class NameRules
{
    /// <summary>The name of a study, a design or an operation, which becomes part of a case's id.</summary>
    public static string Name(YamlScalar node, Mistakes mistakes)
    {
        if (string.IsNullOrWhiteSpace(node.Text) || node.Text.Length > 100 || node.Text.Any(char.IsControl))
        {
            mistakes.Add(node, "A name must be one line of at most 100 characters.");
        }

        return node.Text;
    }

    public static bool IsCollectionName(string name) =>
        name is not ("" or ['.', ..] or CollectionPlan.ReservedName or { Length: > 120 })
        && !name.AsSpan().ContainsAny('$', '\0')
        && !name.StartsWith("system.", StringComparison.Ordinal);

    public static string CollectionName(YamlScalar node, Mistakes mistakes)
    {
        var name = node.Text;
        if (!IsCollectionName(name))
        {
            mistakes.Add(
                node,
                $"'{name}' can't name a collection: it must not be empty or very long, hold a $, "
                    + "or be one of the server's or the tool's own.");
        }

        return name;
    }
}
