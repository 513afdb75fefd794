using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>What a study file's generators, pipelines and statements say about its data.</summary>
internal static class QueryFacts
{
    /// <summary>The numbers and dates that any design spells out.</summary>
    public static HashSet<BsonValue> Constants(StudySpec study)
    {
        var statements = study.Operations.SelectMany(study.CommandsOf).Select(WireFormat.Write);
        var pipelines = study.Designs.SelectMany(design => design.Collections).Select(each => each.Pipeline?.Body);
        return statements.Concat<BsonValue?>(pipelines).OfType<BsonValue>().SelectMany(ConstantsIn)
            .ToHashSet(SameValue.Instance);
    }

    /// <summary>Those that an expression sets against the parameter, as in <c>$gt: [params.score, 100]</c>.</summary>
    public static IEnumerable<BsonValue> ConstantsBeside(string parameter, IEnumerable<MongoCommand> commands)
    {
        IEnumerable<BsonValue> In(BsonValue value) =>
            value is BsonArray operands && operands.Contains(Placeholder.For(parameter))
                ? ConstantsIn(operands)
                : value.Children().SelectMany(In);

        return commands.Select(WireFormat.Write).SelectMany(In).Distinct();
    }

    public static List<ParameterUse> Uses(StudySpec study, OperationSpec operation) =>
        [.. study.CommandsOf(operation).SelectMany(ParameterUses.In)];

    /// <summary>The last names of the fields that an operation's filters test in any way.</summary>
    public static IEnumerable<string> Tested(StudySpec study, OperationSpec operation) => study.CommandsOf(operation)
        .SelectMany(Predicates).SelectMany(predicate => predicate.Paths).Select(LastName);

    /// <summary>The fields in which the operation's first design looks for exactly the parameter's value.</summary>
    public static IEnumerable<string> MatchedExactly(string parameter, StudySpec study, OperationSpec operation) =>
        from design in study.Designs.Where(design => design.Operations.ContainsKey(operation.Name)).Take(1)
        from predicate in design.Operations[operation.Name].Commands.SelectMany(Predicates)
        where predicate is { Field: not null, Operator: "$eq" or "$in" or "$all" or "$ne" or "$nin" }
        where Placeholder.NamesIn(predicate.Value).Contains(parameter)
        select LastName(predicate.Field!);

    /// <summary>Pairs of fields that hold the same keys: by a <c>ref</c>, or as a design joins them.</summary>
    public static IEnumerable<(FieldPath From, FieldPath To)> Links(StudySpec study) => study.Data
        .SelectMany(set => Refs(set.Fields).Select(link => (new FieldPath(set.Name, link.Path), link.Target)))
        .Concat(study.Designs.SelectMany(Joins))
        .Distinct();

    /// <summary>Each <c>ref</c> among the generators, with its dotted path.</summary>
    public static IEnumerable<(string Path, FieldPath Target)> Refs(IReadOnlyDictionary<string, GeneratorSpec> all) =>
        all.SelectMany(field => field.Value.Innermost switch
        {
            RefSpec link => [(field.Key, link.Target)],
            ObjectSpec nested => Refs(nested.Fields).Select(inner => ($"{field.Key}.{inner.Path}", inner.Target)),
            _ => [],
        });

    /// <summary>A design may move a field into or out of a nested document, but seldom renames it.</summary>
    public static string LastName(string path) => path[(path.LastIndexOf('.') + 1)..];

    private static IEnumerable<Predicate> Predicates(MongoCommand command) => command.Pipeline.AllStages
        .Where(stage => stage.Name == "$match").Select(stage => stage.Argument).Prepend(command.Filter)
        .SelectMany(Filters.Leaves);

    private static IEnumerable<BsonValue> ConstantsIn(BsonValue value) =>
        value.IsNumeric || value is BsonDateTime ? [value] : value.Children().SelectMany(ConstantsIn);

    private static IEnumerable<(FieldPath, FieldPath)> Joins(DesignSpec design)
    {
        string? SetOf(string collection) => design.Collections.FirstOrDefault(each => each.Name == collection)?.From;

        var reshaping = design.Collections.SelectMany(each => Joins(each.From, each.Pipeline, set => set));
        var reading = design.Operations.Values.SelectMany(code => code.Commands)
            .SelectMany(command => Joins(SetOf(command.Collection), command.Pipeline, SetOf));
        return reshaping.Concat(reading);
    }

    private static IEnumerable<(FieldPath, FieldPath)> Joins(string? set, Pipeline? stages, Func<string, string?> of) =>
        from stage in stages?.Stages ?? []
        let local = stage.Name == "$lookup" ? stage.Reads?.FirstOrDefault() : null
        let other = stage.OtherCollection is BsonString name ? of(name.Value) : null
        where set is not null && local is not null && other is not null && stage.ForeignField is not null
        select (new FieldPath(set!, local), new FieldPath(other, stage.ForeignField!));
}
