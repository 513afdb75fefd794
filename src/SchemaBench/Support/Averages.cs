namespace SchemaBench;

internal static class Averages
{
    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }

    /// <summary>
    /// The mean without the lowest and the highest fifth. Like a median it ignores stalls, but it wobbles less.
    /// </summary>
    public static double Middle(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        var (from, to) = (sorted.Count * 0.2, sorted.Count * 0.8);
        double Share(int place) => Math.Max(0, Math.Min(place + 1, to) - Math.Max(place, from));

        return sorted.Select((value, place) => value * Share(place)).Sum() / (to - from);
    }
}
