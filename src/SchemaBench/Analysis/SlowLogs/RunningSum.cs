namespace SchemaBench.Analysis;

/// <summary>Adds up values, and keeps enough of their scatter to say how sure the sum is.</summary>
internal sealed class RunningSum
{
    private long count;
    private double sum;
    private double squares;

    public void Add(double value) => (count, sum, squares) = (count + 1, sum + value, squares + (value * value));

    /// <summary>Null if nothing was added. A request may have added several values, one for each batch.</summary>
    public Estimate? Per(long requests) => count switch
    {
        0 => null,
        1 => new(sum / requests, double.PositiveInfinity),
        _ => new(sum / requests, Confidence.MarginOfSum(count, sum, squares) / requests),
    };
}

/// <summary>A mean, and half of the width of its 95% confidence interval.</summary>
internal sealed record Estimate(double Mean, double Margin);
