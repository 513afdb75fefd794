namespace SchemaBench.Measuring;

/// <summary>How much time the turns get.</summary>
/// <param name="WarmUp">The longest that an operation's designs are warmed up.</param>
/// <param name="Lap">The time for a lap, which up to five designs divide between them.</param>
/// <param name="WholeRotation">A design gets all of a read's rotation if that takes no longer.</param>
/// <param name="Races">For telling close designs apart, in the whole study.</param>
internal sealed record TurnPlan(TimeSpan WarmUp, TimeSpan Lap, TimeSpan WholeRotation, TimeSpan Races)
{
    /// <summary>A study that is quick otherwise may race until it has run for this long.</summary>
    public TimeSpan Whole { get; init; } = 3 * Races;

    /// <summary>For the two sides of a case, in a round of <c>check</c>.</summary>
    public TimeSpan CheckedCase { get; init; } = Races / 4;

    public static TurnPlan For(Scale scale) => scale switch
    {
        Scale.Smoke => Of(0.3, 0.02, 3, 1),
        Scale.Small => Of(3, 0.12, 3, 9) with
        {
            Whole = TimeSpan.FromSeconds(54),
            CheckedCase = TimeSpan.FromSeconds(4.5),
        },
        _ => Of(5, 1, 15, 120),
    };

    /// <summary>One operation's part of the time that is left. In a long study each still gets some.</summary>
    /// <param name="spent">On the races so far.</param>
    /// <param name="elapsed">On the whole study so far.</param>
    /// <param name="operationsLeft">With this one.</param>
    public TimeSpan RaceShare(TimeSpan spent, TimeSpan elapsed, int operationsLeft) =>
        new[] { (Races - spent) / operationsLeft, (Whole - elapsed) / operationsLeft, Races / 10 }.Max();

    private static TurnPlan Of(double warmUp, double lap, double rotation, double races) => new(
        TimeSpan.FromSeconds(warmUp),
        TimeSpan.FromSeconds(lap),
        TimeSpan.FromSeconds(rotation),
        TimeSpan.FromSeconds(races));
}
