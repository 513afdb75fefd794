namespace SchemaBench;

/// <summary>One workload: source data, operations, and the designs that compete on it.</summary>
public abstract class Study
{
    private protected Study(string name, string description) => (Name, Description) = (name, description);

    /// <summary>What the command line and the reports call it.</summary>
    public string Name { get; }

    /// <summary>A sentence on the workload, for <c>list</c> and the reports.</summary>
    public string Description { get; }

    /// <summary>The sizes and other choices that <c>--set</c> can override. By default none.</summary>
    public virtual IReadOnlyList<Setting> Settings => [];

    /// <summary>The reads and writes, in the order of the report.</summary>
    public abstract IReadOnlyList<Operation> Operations { get; }

    /// <summary>For each operation, the first design that does it is the baseline of the speed-ups.</summary>
    public abstract IReadOnlyList<Design> Designs { get; }

    /// <summary>
    /// What one source record is called, such as "event". With it, storage is also shown for each record.
    /// </summary>
    public virtual string? RecordName => null;

    /// <summary>
    /// How often each operation runs in a day of real use. With it, reports name the cheapest design.
    /// </summary>
    public virtual IReadOnlyDictionary<string, double> DailyMix => new Dictionary<string, double>();

    /// <summary>The loads that <c>load --profile</c> can run.</summary>
    public virtual IReadOnlyList<LoadProfile> LoadProfiles => [];

    /// <summary>
    /// Changes whenever the code or files that define the data change. Kept data is reused only if equal.
    /// </summary>
    internal virtual string Version => GetType().Module.ModuleVersionId.ToString();

    /// <summary>Of a study file, as the user gave it.</summary>
    internal string? FilePath { get; init; }

    /// <summary>Null for a study in C#, whose requests can't be steered.</summary>
    internal virtual HotSpot? HotSpotOf(object source) => null;

    internal abstract object CreateAnySource(StudySettings settings);

    internal abstract long CountAnyRecords(object source);
}

/// <typeparam name="TSource">
/// The data before any schema. It streams its records lazily, is immutable and safe to share between threads, and
/// is the same for a seed on any machine, culture and time zone.
/// </typeparam>
public abstract class Study<TSource>(string name, string description) : Study(name, description)
    where TSource : class
{
    /// <inheritdoc/>
    public abstract override IReadOnlyList<Operation<TSource>> Operations { get; }

    /// <inheritdoc/>
    public abstract override IReadOnlyList<Design<TSource>> Designs { get; }

    /// <summary>Must be quick. Throws <see cref="InputException"/> for settings that don't go together.</summary>
    public abstract TSource CreateSource(StudySettings settings);

    /// <summary>How many records the source has. Must be quick, so work it out from the settings.</summary>
    public abstract long CountRecords(TSource source);

    internal sealed override object CreateAnySource(StudySettings settings) => CreateSource(settings);

    internal sealed override long CountAnyRecords(object source) => CountRecords((TSource)source);
}
