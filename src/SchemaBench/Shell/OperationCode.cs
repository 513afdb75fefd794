using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>How a study file's design does an operation.</summary>
/// <param name="Commands">Its plain statements, or what a script's text shows of the commands that it sends.</param>
/// <param name="Script">Null for plain statements.</param>
internal sealed record OperationCode(IReadOnlyList<MongoCommand> Commands, ShellScript? Script = null)
{
    public bool Writes => Script?.Writes ?? Commands.Any(command => command.Writes);

    /// <summary>As a study file has it.</summary>
    public override string ToString() => Script is null
        ? string.Join('\n', Commands)
        : string.Join('\n', Script.Text.Split('\n').Select(line => line.TrimEnd())).Trim();
}
