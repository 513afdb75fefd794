namespace SchemaBench.Results;

/// <summary>What the interval of a ratio shows.</summary>
internal enum Speed
{
    Faster,
    Slower,

    /// <summary>Shown to be within 5% of each other.</summary>
    Tied,

    /// <summary>The interval is too wide for any of the others.</summary>
    Unsure,
}

/// <summary>One time over another, with the bounds that hold it with 95% confidence.</summary>
internal sealed record TimeRatio(double Ratio, double Low, double High)
{
    private const double TieGap = 1.05;

    /// <summary>Identical designs that are timed one after another come out this far apart.</summary>
    private const double Drift = 1.25;

    public static TimeRatio One { get; } = new(1, 1, 1);

    /// <param name="ratio">The estimate.</param>
    /// <param name="margin">Half of the interval's width, as a natural logarithm.</param>
    public static TimeRatio Around(double ratio, double margin) =>
        new(ratio, ratio / Math.Exp(margin), ratio * Math.Exp(margin));

    /// <summary>For times taken one after another, between which the machine's speed may have moved.</summary>
    public static TimeRatio OfSeparate(TimeResult time, TimeResult other) => Around(
        Math.Max(1, time.MedianNs) / Math.Max(1, other.MedianNs),
        double.Hypot(Math.Log(Drift), double.Hypot(MarginOf(time), MarginOf(other))));

    /// <summary>Such as <c>1.10x (1.08–1.12)</c>.</summary>
    public string Describe() => $"{Units.Ratio(Ratio)} ({Bounds()})";

    public string Bounds() => $"{Units.Number(Low)}–{Units.Number(High)}";

    public double Margin() => Math.Log(High / Low) / 2;

    public TimeRatio Inverse() => new(1 / Ratio, 1 / High, 1 / Low);

    public Speed Verdict() => (Low, High) switch
    {
        ( >= 1 / TieGap, <= TieGap) => Speed.Tied,
        ( > 1, _) => Speed.Slower,
        (_, < 1) => Speed.Faster,
        _ => Speed.Unsure,
    };

    /// <summary>A single sample says nothing of its spread, and is taken to be right within a factor of two.</summary>
    private static double MarginOf(TimeResult time) => time.SamplesNs.Count < 2
        ? Math.Log(2)
        : Confidence.MarginOfMean([.. time.SamplesNs.Select(sample => Math.Log(Math.Max(1, sample)))]);
}
