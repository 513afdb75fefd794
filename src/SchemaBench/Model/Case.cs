namespace SchemaBench;

/// <summary>A design, an operation and parameter values.</summary>
internal sealed record Case(
    Study Study, Design Design, Operation Operation, IReadOnlyDictionary<string, string> Parameters)
{
    /// <summary>Such as <c>portfolio/computed/report window=month</c>.</summary>
    public string Id => $"{Study.Name}/{Design.Name}/{Label}";

    public Handler Handler => Design.Handlers[Operation.Name];

    /// <summary>Such as <c>report window=month</c>: what the competing designs have in common.</summary>
    public string Label => Names.WithValues(Operation.Name, Parameters);

    /// <summary>Every case of a study, by operation, then parameter values, then design.</summary>
    public static IEnumerable<Case> AllOf(Study study, object source) =>
        from operation in study.Operations
        from values in Combinations((operation as IRead)?.Parameters ?? [])
        where operation is not IRead read || read.RequestsFor(source, values).Length > 0
        from design in study.Designs
        where design.Handlers.ContainsKey(operation.Name)
        select new Case(study, design, operation, values);

    private static IEnumerable<Dictionary<string, string>> Combinations(IEnumerable<Parameter> parameters) =>
        parameters.Aggregate<Parameter, IEnumerable<Dictionary<string, string>>>(
            [[]],
            (sofar, parameter) => sofar.SelectMany(
                values => parameter.Values.Select(value => new Dictionary<string, string>(values)
                {
                    [parameter.Name] = value,
                })));
}
