namespace SchemaBench.Analysis;

/// <summary>The changes of schema that may speed up a read.</summary>
internal static class SchemaPatterns
{
    /// <summary>For the read's code in the design, the most promising first.</summary>
    public static IEnumerable<SchemaChange> For(OperationSpec read, DesignSpec design, StudySpec study) => [];
}
