namespace SchemaBench.Testing;

/// <summary>Fails a test from <see cref="MeasuredWork.AssertEfficient"/>. Its message says what to change.</summary>
public sealed class InefficientWorkException : Exception
{
    internal InefficientWorkException(string message)
        : base(message)
    {
    }
}
