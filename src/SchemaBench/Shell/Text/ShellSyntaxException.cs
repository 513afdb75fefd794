using Acornima.Ast;

namespace SchemaBench;

/// <summary>A mistake in shell syntax, at a line and column of the text that count from 1.</summary>
internal sealed class ShellSyntaxException(string message, int line, int column) : Exception(message)
{
    public ShellSyntaxException(string message, Node at)
        : this(message, at.Location.Start.Line, at.Location.Start.Column + 1)
    {
    }

    public int Line { get; } = line;

    public int Column { get; } = column;
}
