namespace SchemaBench.Inputs;

/// <summary>A <c>ref</c>: where it is written, in which field (null for a parameter), and what it draws from.</summary>
internal sealed record Reference(YamlValue At, FieldPath? Owner, FieldPath Target);

/// <summary>Checks that every reference leads to a field, and none back to itself.</summary>
internal static class References
{
    /// <summary>A value is made by recursion through its references, so their chains have a limit.</summary>
    private const int LongestChain = 50;

    public static void Check(List<Reference> references, List<DataSet> data, Mistakes mistakes)
    {
        // A top-level field is made whole, so it depends on every reference inside it.
        static string Top(FieldPath path) => $"{path.Set}.{path.Steps[0]}";
        var dependencies = references.Where(r => r.Owner is not null).ToLookup(r => Top(r.Owner!), r => Top(r.Target));
        var sound = new HashSet<string>();
        List<string>? Cycle(List<string> chain)
        {
            if (chain.IndexOf(chain[^1]) < chain.Count - 1 || chain.Count > LongestChain)
            {
                return chain;
            }

            var cycle = dependencies[chain[^1]]
                .Except(sound)
                .Select(next => Cycle([.. chain, next]))
                .FirstOrDefault(found => found is not null);
            if (cycle is null)
            {
                sound.Add(chain[^1]);
            }

            return cycle;
        }

        foreach (var (at, owner, target) in references)
        {
            if (WhyUnknown(target, data) is { } unknown)
            {
                mistakes.Add(at, unknown);
            }
            else if (owner is not null && Cycle([Top(owner), Top(target)]) is { } chain)
            {
                mistakes.Add(
                    at,
                    chain.Count > LongestChain
                        ? $"This starts a chain of more than {LongestChain} refs."
                        : $"These refs form a cycle: {string.Join(" -> ", chain)}. "
                            + "Make one of the fields some other way.");
            }
        }
    }

    private static string? WhyUnknown(FieldPath target, List<DataSet> data)
    {
        if (data.Find(set => set.Name == target.Set) is not { } set)
        {
            return Names.Unknown("data set", target.Set, data.Select(known => known.Name));
        }

        if (set.Imported is { } imported)
        {
            return imported.Sample(target.Path).Count > 0
                ? null
                : Names.Unknown($"field of {set.Name}", target.Path, imported.FieldPaths());
        }

        var fields = set.IsBroken || target.Path == "_id" ? null : set.Fields;
        foreach (var step in target.Steps)
        {
            if (fields is not null && !fields.ContainsKey(step))
            {
                return Names.Unknown($"field of {set.Name}", step, fields.Keys);
            }

            fields = fields?[step].Innermost switch
            {
                ObjectSpec nested => nested.Fields,
                null or RefSpec or OneOfSpec or ConstantSpec or PointSpec => null,
                _ => new Dictionary<string, GeneratorSpec>(),
            };
        }

        return null;
    }
}
