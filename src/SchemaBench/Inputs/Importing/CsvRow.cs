namespace SchemaBench.Inputs;

/// <summary>A row of a delimited file, with the line on which it starts.</summary>
internal sealed record CsvRow(int Line, string[] Cells, bool HasStrayQuote)
{
    public int Filled { get; } = Cells.Count(cell => cell.Length > 0);
}
