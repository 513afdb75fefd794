using System.Text;

namespace SchemaBench;

/// <summary>What a study file says about a data file. What is null is worked out from the file.</summary>
internal sealed record ImportOptions
{
    /// <summary>In an archive of mongodump, with or without its database.</summary>
    public string? Collection { get; init; }

    public Encoding? Encoding { get; init; }

    public char? Delimiter { get; init; }

    /// <summary><c>point</c> or <c>comma</c>.</summary>
    public string? Decimal { get; init; }

    /// <summary><c>dmy</c> or <c>mdy</c>.</summary>
    public string? Dates { get; init; }

    public int? HeaderLine { get; init; }

    /// <summary>By column.</summary>
    public IReadOnlyDictionary<string, string> Types { get; init; } = new Dictionary<string, string>();
}
