using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>A study file as plain data. It can be changed with <c>with</c>, run, and written back as YAML.</summary>
internal sealed record StudySpec(
    string Name,
    string Description,
    IReadOnlyList<DataSetSpec> Data,
    IReadOnlyList<OperationSpec> Operations,
    IReadOnlyList<DesignSpec> Designs)
{
    public bool IsWrite(OperationSpec operation) => CommandsOf(operation).Any(command => command.Writes);

    /// <summary>The statements of every design that does it.</summary>
    public IEnumerable<MongoCommand> CommandsOf(OperationSpec operation) =>
        Designs.SelectMany(design => design.Operations.GetValueOrDefault(operation.Name) ?? []);
}
