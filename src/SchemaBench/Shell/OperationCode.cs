using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>How a study file's design does an operation.</summary>
/// <param name="Commands">Its plain statements, or what a script's text shows of the commands that it sends.</param>
/// <param name="Script">Null for plain statements.</param>
internal record OperationCode(IReadOnlyList<MongoCommand> Commands, ShellScript? Script = null)
{
    public bool Writes => Script?.Writes ?? Commands.Any(command => command.Writes);

    /// <summary>Sentences that are written above it as comments.</summary>
    public IReadOnlyList<string> Comments { get; init; } = [];

    private string Text => Script is null
        ? string.Join('\n', Commands)
        : string.Join('\n', Script.Text.Split('\n').Select(line => line.TrimEnd())).Trim();

    /// <summary>As a study file has it.</summary>
    public sealed override string ToString() => string.Join('\n', [.. Comments.Select(ShellWriter.Comment), Text]);
}
