namespace SchemaBench;

/// <summary>A read and a request whose answer shows whether writes were stored correctly.</summary>
public sealed class ReadCheck
{
    internal ReadCheck(IRead read, object request) => (Read, Request) = (read, request);

    internal IRead Read { get; }

    internal object Request { get; }

    /// <summary>The request of a write that it is aimed at, if any one.</summary>
    internal object? Write { get; init; }
}
