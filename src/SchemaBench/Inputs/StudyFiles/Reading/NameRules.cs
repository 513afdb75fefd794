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

    public static string CollectionName(YamlScalar node, Mistakes mistakes)
    {
        var name = node.Text;
        if (name is "" or ['.', ..] or CollectionPlan.ReservedName or { Length: > 120 }
            || name.Contains('$')
            || name.StartsWith("system.", StringComparison.Ordinal))
        {
            mistakes.Add(
                node,
                $"'{name}' can't name a collection: it must not be empty or very long, hold a $, "
                    + "or be one of the server's or the tool's own.");
        }

        return name;
    }
}
