namespace SchemaBench.Advising;

/// <summary>One way to store more, so that a read has less to do. <see cref="SchemaPatterns"/> lists them.</summary>
internal interface ISchemaPattern
{
    /// <summary>In kebab case. Results and tests name the pattern by it, so it never changes.</summary>
    string Id { get; }

    /// <summary>
    /// A change for each place in the read where it fits, the most promising first. Where it nearly fits, it tells
    /// <see cref="PatternInput.Decline"/> why not. The caller checks a change's assumptions and the server's version.
    /// </summary>
    IEnumerable<SchemaChange> Changes(PatternInput input);
}
