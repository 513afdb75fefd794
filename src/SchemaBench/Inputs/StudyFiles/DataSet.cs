namespace SchemaBench.Inputs;

/// <summary>A study file's set of records, with its file's content if it is imported.</summary>
internal sealed record DataSet(DataSetSpec Spec, ImportedData? Imported)
{
    public string Name => Spec.Name;

    public IReadOnlyDictionary<string, GeneratorSpec> Fields => Spec.Fields;

    /// <summary>Whether a mistake kept it from being read, so that nothing can be said about its fields.</summary>
    public bool IsBroken => Fields.Count == 0 && Imported is null;

    public Setting? CountSetting => Imported is not null
        ? null
        : Setting.Number(
            $"{Name}.count",
            $"Records in {Name}.",
            Math.Max(Math.Min(Spec.Count, 10), Spec.Count / 10),
            Spec.Count,
            (int)Math.Min(int.MaxValue, Spec.Count * 10L));
}
