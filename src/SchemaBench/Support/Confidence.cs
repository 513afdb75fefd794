using Perfolizer.Mathematics.Distributions.ContinuousDistributions;

namespace SchemaBench;

/// <summary>Half of the width of an estimate's 95% confidence interval.</summary>
internal static class Confidence
{
    /// <summary>For the mean of two or more independent values.</summary>
    public static double MarginOfMean(IReadOnlyList<double> values) =>
        Student(values.Count - 1) * Math.Sqrt(Scatter(values) / (values.Count - 1) / values.Count);

    /// <summary>For the sum of two or more independent values, of which only the totals were kept.</summary>
    public static double MarginOfSum(long count, double sum, double sumOfSquares) =>
        Student((int)Math.Min(count - 1, 1000))
        * Math.Sqrt(Math.Max(0, sumOfSquares - (sum * sum / count)) * count / (count - 1));

    /// <summary>For any estimate, from how it moves when each batch of its data is left out: the jackknife.</summary>
    /// <param name="batches">How many batches there are, two or more.</param>
    /// <param name="without">The estimate without the batch of this number.</param>
    public static double MarginOf(int batches, Func<int, double> without) => Student(batches - 1)
        * Math.Sqrt(Scatter([.. Enumerable.Range(0, batches).Select(without)]) * (batches - 1) / batches);

    private static double Student(int degreesOfFreedom) => new StudentDistribution(degreesOfFreedom).Quantile(0.975);

    private static double Scatter(IReadOnlyList<double> values)
    {
        var mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }
}
