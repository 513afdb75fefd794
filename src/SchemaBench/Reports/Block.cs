namespace SchemaBench.Reports;

/// <summary>A part of a report. All text in it is plain; each writer escapes it for its own format.</summary>
internal abstract record Block;

internal sealed record Heading(string Text, int Level = 2) : Block;

/// <summary>With <paramref name="IsAside"/>, background that a reader may skip.</summary>
internal sealed record Paragraph(string Text, bool IsAside = false) : Block;

/// <summary>With <paramref name="AreSteps"/>, the items are numbered.</summary>
internal sealed record Bullets(IReadOnlyList<string> Items, bool AreSteps = false) : Block
{
    /// <summary>Each item with what stands before it in plain text.</summary>
    public IEnumerable<(string Mark, string Text)> Marked =>
        Items.Select((item, i) => (AreSteps ? $"{i + 1}." : "-", item));
}

/// <summary>The sentences that a page opens with.</summary>
internal sealed record Verdicts(IReadOnlyList<(string Subject, string Sentence)> Items) : Block;

internal sealed record Code(string Text) : Block;

/// <summary>Code before and after a change. A page shows the two side by side.</summary>
internal sealed record CodeChange(string Before, string After) : Block
{
    public Code InOne => new($"// Before\n{Before}\n\n// After\n{After}");
}

/// <summary>A header that ends in <c>&gt;</c> marks a column of figures, which is aligned right.</summary>
internal sealed record Table(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows) : Block
{
    public IEnumerable<(string Title, bool IsFigure)> Columns =>
        Headers.Select(header => (header.TrimEnd('>'), header.EndsWith('>')));

    /// <summary>Without the columns in which nothing is known.</summary>
    public Table WithoutEmptyColumns()
    {
        var kept = Enumerable.Range(0, Headers.Count)
            .Where(column => Rows.Any(row => row[column] is not ("" or Units.Unknown))).ToList();
        return new([.. kept.Select(i => Headers[i])], [.. Rows.Select(row => kept.ConvertAll(i => row[i]))]);
    }
}

/// <summary>Detail that starts folded away, and that a terminal leaves out.</summary>
internal sealed record Details(string Summary, IReadOnlyList<Block> Blocks) : Block;
