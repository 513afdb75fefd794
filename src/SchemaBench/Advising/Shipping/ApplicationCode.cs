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
           select Describe(alike.First() with { Paths = paths?.ToList() }),
    ];

    private AdvisedDuty Describe(Duty duty)
    {
        var priced = Start.Operations
            .Where(each => each.Value.Writes && Extender(each.Value, each.Key).Writes().Any(duty.AppliesTo))
            .Select(each => each.Key)
            .ToList();
        return new($"{duty}", priced, priced.Count == 0 ? Example(duty) : null);
    }

    private string Example(Duty duty)
    {
        var scope = UpkeepCode.Scope(["id", "document", "changes"], advice.Design);
        var text = ShellWriter.Collection(duty.Collection) + duty.Kind switch
        {
            WriteKind.Insert => ".insertOne(params.document)",
            WriteKind.Update => ".updateOne({ _id: params.id }, { $set: params.changes })",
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
