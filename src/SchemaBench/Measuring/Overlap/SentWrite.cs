using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>One request of a write.</summary>
internal sealed record SentWrite(IWrite Write, object Request)
{
    public string Values => ShellWriter.Line(RepeatCommand.ValueOf(Request), mostItems: 5);

    public override string ToString() => $"{Write.Name} with {Values}";
}
