using System.IO.Enumeration;

namespace SchemaBench;

/// <summary>What the user asked to run, at which size.</summary>
internal sealed record Selection
{
    public const int DefaultSeed = 1;

    public Scale Scale { get; init; } = Scale.Small;

    public int Seed { get; init; } = DefaultSeed;

    public IReadOnlyDictionary<string, string> Overrides { get; init; } = new Dictionary<string, string>();

    /// <summary>Globs; none means all.</summary>
    public IReadOnlyList<string> Designs { get; init; } = [];

    /// <summary>Globs; none means all.</summary>
    public IReadOnlyList<string> Operations { get; init; } = [];

    /// <summary>Only these values, of the operations that have these parameters.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>The studies that have a selected case. A name that matches nothing is an error.</summary>
    public IReadOnlyList<Workload> Apply(IReadOnlyList<Study> studies)
    {
        RefuseUnknown("setting", Overrides.Keys, studies.SelectMany(s => s.Settings).Select(s => s.Name));
        RefuseUnknown("design", Designs, studies.SelectMany(s => s.Designs).Select(d => d.Name));
        RefuseUnknown("operation", Operations, studies.SelectMany(s => s.Operations).Select(o => o.Name));
        var parameters = studies
            .SelectMany(s => s.Operations)
            .OfType<IRead>()
            .SelectMany(read => read.Parameters)
            .ToList();
        if (Parameters.Count > 0 && parameters.Count == 0)
        {
            throw new InputException(
                "--parameter picks among the values that `list` shows for an operation, and there are none here. "
                + "To fix a parameter of a study file, give it the generator 'constant'.");
        }

        RefuseUnknown("parameter", Parameters.Keys, parameters.Select(parameter => parameter.Name));
        foreach (var (name, value) in Parameters)
        {
            var values = parameters.Where(parameter => parameter.Name == name).SelectMany(p => p.Values);
            RefuseUnknown(name, [value], values);
        }

        if (Overrides.Keys.FirstOrDefault(name => name.AsSpan().ContainsAny('*', '?')) is { } glob)
        {
            throw new InputException($"--set takes a setting's whole name, not '{glob}'.");
        }

        var workloads = studies
            .Select(study => Workload.Of(study, Scale, Seed, Overrides))
            .Select(all => all.Where(Selects))
            .Where(workload => workload.Cases.Count > 0)
            .ToList();
        if (workloads.Count == 0)
        {
            throw new InputException(
                "No case is selected at this scale. `list` shows which design does which operation.");
        }

        return workloads;
    }

    private bool Selects(Case item) =>
        Matches(Designs, item.Design.Name)
        && Matches(Operations, item.Operation.Name)
        && item.Parameters.All(own => !Parameters.TryGetValue(own.Key, out var wanted) || Matches([wanted], own.Value));

    private static bool Matches(IReadOnlyList<string> globs, string name) =>
        globs.Count == 0 || globs.Any(glob => FileSystemName.MatchesSimpleExpression(glob, name, ignoreCase: false));

    private static void RefuseUnknown(string kind, IEnumerable<string> globs, IEnumerable<string> known)
    {
        var names = known.Distinct().ToList();
        if (globs.FirstOrDefault(glob => !names.Exists(name => Matches([glob], name))) is { } unknown)
        {
            throw new InputException(Names.Unknown(kind, unknown, names));
        }
    }
}
