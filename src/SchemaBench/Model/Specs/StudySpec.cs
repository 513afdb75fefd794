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
    /// <summary>2026-01-01, in milliseconds since 1970.</summary>
    public const long UsualNow = 1_767_225_600_000;

    /// <summary>What the scripts' clock shows; null for <see cref="UsualNow"/>.</summary>
    public long? Now { get; init; }

    public bool IsWrite(OperationSpec operation) => CodeOf(operation).Any(code => code.Writes);

    /// <summary>The statements of every design that does it.</summary>
    public IEnumerable<MongoCommand> CommandsOf(OperationSpec operation) =>
        CodeOf(operation).SelectMany(code => code.Commands);

    private IEnumerable<OperationCode> CodeOf(OperationSpec operation) =>
        Designs.Select(design => design.Operations.GetValueOrDefault(operation.Name)).OfType<OperationCode>();
}
