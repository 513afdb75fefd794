using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>Puts advice into the words and the code that <c>result.json</c> holds.</summary>
/// <param name="study">With the starting design first.</param>
/// <param name="advice">The furthest that was found.</param>
/// <param name="purposeOf">What an index does, to follow "It "; null for one that a pattern asked for.</param>
internal sealed class AdviceDescription(StudySpec study, Advice advice, Func<IndexSpec, string?> purposeOf)
{
    private readonly ApplicationCode code = new(study, advice);

    private DesignSpec Start => study.Designs[0];

    public AdviceResult Result() => new()
    {
        Start = Start.Name,
        Changes = [.. Start.Operations.Keys.Select(Change).OfType<AdvisedChange>()],
        Drops = Start.IndexesBeyond(advice.Design).ConvertAll(index =>
            $"{ShellWriter.Collection(index.Collection)}.dropIndex({ShellWriter.Quote(index.Name)})"),
        Scripts = [.. ShippingScripts.FileNames],
        Duties = code.Duties(),
        Overlaps = advice.Overlaps,
        NewFields =
        [
            .. from name in advice.Upkeeps.SelectMany(upkeep => upkeep.AddedNames)
               where name.Field is not null
               select $"{name.Collection}.{name.Field}",
        ],
    };

    private AdvisedChange? Change(string operation)
    {
        var (before, after) = ($"{Start.Operations[operation]}", code.After(operation));
        var steps = advice.StepsOf(operation);
        var schemas = steps.Select(step => step.Schema).OfType<SchemaChange>().ToList();

        // An index that only the backfill or a write outside the study uses is shown with the read that it is for.
        var unused = schemas.SelectMany(schema => schema.NeededIndexes)
            .Intersect(advice.Design.IndexesBeyond(Start))
            .Except(advice.Uses.Select(use => use.Index));
        var used = advice.Uses.Where(use => use.Operation == operation).Select(use => use.Index);
        var indexes = used.Concat(unused).ToList();
        if (before == after && indexes.Count == 0)
        {
            return null;
        }

        var reasons = steps.SelectMany(step => step.Reasons).ToList();
        if (before != after && reasons.Count == 0)
        {
            reasons.Add(advice.Design.Operations[operation] is ExtendedWrite write
                ? $"It now also keeps {NewNames.List(write.Upkeeps.Select(upkeep => upkeep.Name))} true."
                : "It leaves the new fields out of its answer.");
        }

        return new AdvisedChange
        {
            Operation = operation,
            Rules = [.. steps.SelectMany(step => step.Rules)],
            Reasons = reasons,
            Before = before,
            Interim = code.Interim(operation),
            After = before == after ? null : after,
            Limits = advice.LimitsOf(operation),
            Indexes = indexes.ConvertAll(Describe),
            Assumptions = advice.AssumptionsOf(operation)
                .ConvertAll(each => new AdvisedAssumption(each.Text, $"{each.Check}")),
            Upkeep = [.. schemas.SelectMany(schema => schema.Upkeeps).Select(upkeep => upkeep.Sentence)],
        };
    }

    private AdvisedIndex Describe(IndexSpec index)
    {
        var purpose = purposeOf(index) ?? (Start.HasCollection(index.Collection)
            ? "lets the upkeep and apply.js find the documents that have a key"
            : "finds the stored rows, however many there come to be");
        return new(index.Collection, index.Name, $"{index}", $"It {purpose}.");
    }
}
