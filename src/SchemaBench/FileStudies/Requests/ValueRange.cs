using MongoDB.Bson;

namespace SchemaBench.FileStudies;

/// <summary>The values that a generator can draw, in order, each at a position from 0. Null isn't among them.</summary>
internal sealed class ValueRange(Int128 count, Func<Int128, BsonValue> at)
{
    public Int128 Count => count;

    /// <summary>False where the generator can draw others too.</summary>
    public bool IsWhole { get; private init; } = true;

    /// <summary>Whether it is a stretch of numbers or dates, as opposed to a list of keys.</summary>
    public bool IsStretch { get; private init; } = true;

    public BsonValue Lowest => at(0);

    public BsonValue Highest => at(count - 1);

    /// <summary>A position outside the range gives its nearer end.</summary>
    public BsonValue this[Int128 position] => at(Int128.Clamp(position, 0, count - 1));

    /// <summary>Null where nothing is known to be drawable but what was drawn.</summary>
    public static ValueRange? Of(GeneratorSpec spec, SourceSurvey survey) => spec switch
    {
        WholeSpec whole => new((Int128)whole.Max - whole.Min + 1, i => Generators.Whole(whole, whole.Min + (long)i)),
        DateSpec date => new(date.Count, i => new BsonDateTime(date.From + ((long)i * date.Step))),
        FractionSpec fraction => fraction.Places is { } places ? Rounded(fraction, places) : Unrounded(fraction),
        OneOfSpec oneOf => Of(oneOf.Choices.Where((_, i) => oneOf.Weights?[i] is not 0), isWhole: true),
        BoolSpec(var share) => Of(share switch { 0 => [false], 1 => [true], _ => [false, true] }, isWhole: true),
        ConstantSpec(var value) => Of([value], isWhole: true),
        RefSpec(var target, _) => Of(survey.Field(target)?.Values ?? [], survey.SawAllOf(target.Set)),
        _ => null,
    };

    /// <summary>Null if there are none.</summary>
    public static ValueRange? Of(IEnumerable<BsonValue> values, bool isWhole) =>
        values.Distinct(SameValue.Instance).Order().ToList() is { Count: > 0 } list
            ? new(list.Count, i => list[(int)i]) { IsWhole = isWhole, IsStretch = false }
            : null;

    /// <summary>The position of the highest value that isn't above the given one; -1 if all are.</summary>
    public Int128 Floor(BsonValue value)
    {
        (Int128 low, Int128 high) = (-1, count - 1);
        while (low < high)
        {
            var middle = low + ((high - low + 1) / 2);
            (low, high) = at(middle).CompareTo(value) <= 0 ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    public bool Allows(BsonValue value) => this[Floor(value)].CompareTo(value) == 0;

    public bool Spans(BsonValue value) => Lowest.CompareTo(value) <= 0 && Highest.CompareTo(value) >= 0;

    public IEnumerable<BsonValue> All()
    {
        for (Int128 position = 0; position < count; position++)
        {
            yield return at(position);
        }
    }

    private static ValueRange Rounded(FractionSpec spec, int places)
    {
        var scale = Math.Pow(10, places);
        var (first, last) = ((Int128)Math.Round(spec.Min * scale), (Int128)Math.Round(spec.Max * scale));
        return new(last - first + 1, i => Generators.Fraction(spec, (double)(first + i) / scale));
    }

    /// <summary>Doubles are in the order of their bits, mirrored at zero. The upper bound is never drawn.</summary>
    private static ValueRange Unrounded(FractionSpec spec)
    {
        static Int128 Position(double n) => Math.Sign(n) * BitConverter.DoubleToInt64Bits(Math.Abs(n));

        static double Number(Int128 at) => Int128.Sign(at) * BitConverter.Int64BitsToDouble((long)Int128.Abs(at));

        var first = Position(spec.Min);
        return new(Int128.Max(1, Position(spec.Max) - first), i => Number(first + i));
    }
}
