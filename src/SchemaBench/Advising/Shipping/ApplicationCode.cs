using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>The code that an application needs for some advice, as it is printed.</summary>
internal sealed class ApplicationCode(StudySpec study, Advice advice)
{
    private DesignSpec Start => study.Designs[0];

    /// <summary>
    /// An operation's new code under its limits. Upkeep is in its transaction, also where the server had none.
    /// </summary>
    public string After(string operation) => advice.Design.Operations[operation] is ExtendedWrite write
        ? $"{Extender(write.Plain, operation).With(write.Upkeeps)}"
        : $"{advice.Annotated.Operations[operation]}";

    /// <summary>
    /// The old code, changed to leave the new fields out of its answer while they are being filled. Null if it never
    /// shows them.
    /// </summary>
    public string? Interim(string operation)
    {
        var old = Start.Operations[operation].Commands;
        var hidings = advice.Upkeeps.SelectMany(upkeep => upkeep.AddedNames)
            .Where(name => name.Field is not null)
            .Select(name => new CopyHiding(name.Collection, name.Field!));
        var hidden = old.Select(command => hidings.Aggregate(command, (sofar, hiding) => hiding.In(sofar))).ToList();
        return hidden.SequenceEqual(old) ? null : string.Join('\n', hidden);
    }

    /// <summary>Every kind of write that must be extended, with an example for those that the study lacks.</summary>
    public List<AdvisedDuty> Duties() =>
    [
        .. from duty in advice.Upkeeps.SelectMany(upkeep => upkeep.Duties)
           group duty by (duty.Collection, duty.Kind) into alike
           let paths = alike.Any(each => each.Paths is null) ? null : alike.SelectMany(each => each.Paths!).Distinct()
           from described in Describe(alike.First() with { Paths = paths?.ToList() })
           select described,
    ];

    /// <summary>The code for an update covers only the paths that it changes, so the others are listed apart.</summary>
    private IEnumerable<AdvisedDuty> Describe(Duty duty)
    {
        var parts = duty.Paths?.GroupBy(path => PricedBy(duty with { Paths = [path] }).Count > 0)
            .Select(paths => duty with { Paths = [.. paths] });
        foreach (var part in parts ?? [duty])
        {
            var priced = PricedBy(part);
            var isShown = priced.Count > 0 && part is not { Kind: WriteKind.Update, Paths: null };
            yield return new($"{part}", priced, isShown ? null : Example(part));
        }
    }

    private List<string> PricedBy(Duty duty) =>
    [
        .. from each in Start.Operations
           where each.Value.Writes && Extender(each.Value, each.Key).Writes().Any(duty.AppliesTo)
           select each.Key,
    ];

    private string Example(Duty duty)
    {
        var scope = UpkeepCode.Scope(["id", "document", "changes"], advice.Design);
        var text = ShellWriter.Collection(duty.Collection) + duty.Kind switch
        {
            WriteKind.Insert => ".insertOne(params.document)",
            WriteKind.Update => ".updateOne({ _id: params.id }, { $set: params.changes })",
            WriteKind.Replace => ".replaceOne({ _id: params.id }, { ...params.document })",
            _ => ".deleteOne({ _id: params.id })",
        };
        return $"{new WriteExtender(UpkeepCode.Read(text, scope), scope, inTransactions: true).With(advice.Upkeeps)}";
    }

    private WriteExtender Extender(OperationCode plain, string operation)
    {
        var parameters = study.Operations.Single(each => each.Name == operation).Parameters.Keys;
        return new(plain, UpkeepCode.Scope(parameters, advice.Design), inTransactions: true);
    }
}
