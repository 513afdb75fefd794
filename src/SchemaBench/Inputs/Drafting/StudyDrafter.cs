using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Puts a dump's data and design, and a log's operations, together into a study.</summary>
/// <param name="path">Where the study will be.</param>
/// <param name="database">Its data.</param>
internal sealed class StudyDrafter(string path, DumpedDatabase database)
{
    private const string DesignName = "current";

    /// <param name="log">Null if there is none.</param>
    /// <param name="top">How many of its shapes become operations.</param>
    /// <param name="copiesValues">Whether its values may stand in the study.</param>
    public StudyDraft Draft(SampledLog? log, int top, bool copiesValues)
    {
        var drafter = new OperationDrafter(database, top, copiesValues);
        if (log is not null)
        {
            drafter.Add(log);
        }

        var (operations, isFromLog) = (drafter.Operations, drafter.Operations.Count > 0);
        var all = database.Collections.Select(each => each.Name).ToList();
        var names = isFromLog
            ? operations.SelectMany(operation => DumpFit.CollectionsOf(operation.Command)).Distinct().ToList()
            : all.FindAll(name => database.WhyUnusable(name) is null);
        var filled = names.FindAll(database.HasRecords);
        var unusable = isFromLog ? [] : all.Select(database.WhyUnusable).OfType<string>();
        if (filled.Count == 0)
        {
            throw new InputException(
                $"The dump has no documents {(isFromLog ? "for the log's queries" : "that a study can use")}. "
                + unusable.FirstOrDefault("Dump the database that the application uses."));
        }

        if (!isFromLog)
        {
            drafter.AddOneToEdit(filled[0]);
        }

        var design = new DesignSpec(
            DesignName,
            "The dump's indexes and options.",
            names.ConvertAll(name => Collection(name, filled.Contains(name))),
            operations.ToDictionary(each => each.Spec.Name, each => new OperationCode([each.Command])));
        var study = new StudySpec(
            StudyName(),
            $"The database {database.Name}.",
            filled.ConvertAll(DataSet),
            operations.ConvertAll(each => each.Spec),
            [design]);
        List<string> notes = [.. drafter.Notes, .. unusable, .. Changes(names)];
        return new(study, isFromLog ? operations : [], drafter.Skipped, notes);
    }

    private string StudyName() =>
        Path.GetFileNameWithoutExtension(path) is { Length: <= 100 } name
        && name.Trim() != ""
        && !name.Any(char.IsControl)
            ? name
            : "study";

    private CollectionSpec Collection(string name, bool isFilled) => database.Find(name) is { } dumped
        ? new(
            name,
            isFilled ? database.SetOf(name) : null,
            Pipeline: null,
            DumpedSettings.Indexes(dumped),
            DumpedSettings.Options(dumped),
            ShardKey: null)
        : new(name, null, null, [], [], null);

    private DataSetSpec DataSet(string name)
    {
        var dumped = database.Find(name)!;
        var folder = RealPath.Of(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return new(database.SetOf(name))
        {
            File = Path.GetRelativePath(folder, RealPath.OfFolderOf(dumped.File!))
                .Replace(Path.DirectorySeparatorChar, '/'),
            Import = new() { Collection = dumped.IsInArchive ? dumped.Namespace : null },
        };
    }

    /// <summary>Where the design isn't what the server had.</summary>
    private IEnumerable<string> Changes(List<string> names)
    {
        var dumped = names.Select(database.Find).OfType<DumpedCollection>().ToList();
        string? Note(Predicate<DumpedCollection> applies, Func<string, string> text) =>
            dumped.FindAll(applies) is { Count: > 0 } some
                ? text(string.Join(", ", some.Select(each => each.Name)))
                : null;

        string?[] notes =
        [
            Note(DumpedSettings.Expires, some => $"The TTL of {some} is put off, so that no data expires in a run."),
            Note(each => each.Options.Contains("validator"), some => $"The validator of {some} only warns here."),
            Note(each => each.MetadataJson == "", some => $"The files give no indexes for {some}. Add any you have."),
        ];
        return notes.OfType<string>();
    }
}
