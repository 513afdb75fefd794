namespace SchemaBench.FileStudies;

internal static class Zipf
{
    /// <summary>
    /// From 0 to below <paramref name="count"/>, with the chance of k in proportion to (k + 1)^-exponent.
    /// </summary>
    public static long Next(SeededRandom random, long count, double exponent)
    {
        if (exponent == 0)
        {
            return random.NextLong(count);
        }

        // Draws from the continuous curve by inverting its integral, then rejects what the steps lack.
        var power = 1 - exponent;
        var isLog = Math.Abs(power) < 1e-9;
        double Integral(double x) => isLog ? Math.Log(x) : (Math.Pow(x, power) - 1) / power;
        double Inverse(double y) => isLog ? Math.Exp(y) : Math.Pow(1 + (y * power), 1 / power);
        double Excess(double rank) => Math.Pow(rank, -exponent) / (Integral(rank + 1) - Integral(rank));

        while (true)
        {
            var rank = Math.Clamp(Math.Floor(Inverse(random.NextDouble() * Integral(count + 1))), 1, count);
            if (random.NextDouble() * Excess(1) <= Excess(rank))
            {
                return (long)rank - 1;
            }
        }
    }
}
