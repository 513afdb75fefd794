using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Reads the generators that hold no others. Null stands for one with a mistake in it.</summary>
internal sealed class ValueGeneratorReader(Mistakes mistakes)
{
    public GeneratorSpec? Read(string kind, YamlMap map)
    {
        var argument = map[kind]!;
        var isBare =
            argument is YamlScalar { IsNull: true } or YamlScalar { Text: "true" } or YamlMap { Entries.Count: 0 };
        return kind switch
        {
            "sequence" => Sequence(argument, map["step"]),
            "fake" => Fake(argument),
            "oneOf" => OneOf(argument, map["weights"]),
            "date" => Date(argument, map["unit"]),
            "int" or "long" => Whole(argument, isLong: kind == "long"),
            "double" or "decimal" => Fraction(argument, map["places"], isDecimal: kind == "decimal"),
            "bool" => new BoolSpec((isBare ? null : mistakes.Number(argument, "The share of true", 0, 1)) ?? 0.5),
            "constant" => new ConstantSpec(YamlLiterals.Read(argument, mistakes)),
            "objectId" => new ObjectIdSpec(),
            "uuid" => new UuidSpec(),
            "hex" => new HexSpec(
                (int?)(isBare ? null : mistakes.Whole(argument, "The number of digits", 1, 16_000_000)) ?? 32),
            "point" => Point(isBare ? null : argument),
            _ => null,
        };
    }

    /// <summary>A list of two bounds in order, or one value for both.</summary>
    public (T Min, T Max)? Range<T>(YamlValue? node, Func<YamlValue, T?> read)
        where T : struct, IComparable<T>
    {
        var bounds = node is YamlScalar ? [node, node] : (node as YamlList)?.Items;
        if (bounds is not [var first, var second])
        {
            mistakes.AddIfPresent(node, "A range is a list of two bounds, such as [1, 9].");
            return null;
        }

        if ((read(first), read(second)) is not ({ } min, { } max))
        {
            return null;
        }

        if (min.CompareTo(max) > 0)
        {
            mistakes.AddIfPresent(node, "The range's lower bound must come first.");
        }

        return (min, max);
    }

    private SequenceSpec? Sequence(YamlValue start, YamlValue? stepNode)
    {
        var step = mistakes.Whole(stepNode, "'step'", -1_000_000_000, 1_000_000_000) ?? 1;
        if (YamlLiterals.Instant(start) is { } time)
        {
            return new(new BsonDateTime(time), step);
        }

        var first = start is YamlScalar { IsNull: true }
            ? 1
            : mistakes.Whole(start, "A sequence's start, unless it is a date,", long.MinValue / 2, long.MaxValue / 2);
        return first is null ? null : new(YamlLiterals.Integer(first.Value), step);
    }

    private FakeSpec? Fake(YamlValue node) => mistakes.Text(node, "'fake'") switch
    {
        null => null,
        var name when FakeGenerator.Knows(name) => new(name),
        var name => mistakes.Wrong<FakeSpec>(node, Names.Unknown("fake", name, FakeGenerator.KnownNames)),
    };

    private OneOfSpec? OneOf(YamlValue list, YamlValue? weightList)
    {
        var choices = mistakes.List(list, "'oneOf'").Select(item => YamlLiterals.Read(item, mistakes)).ToList();
        var weights = weightList is null
            ? null
            : mistakes.List(weightList, "'weights'").Select(w => mistakes.Number(w, "A weight", 0) ?? 1).ToList();
        return choices.Count > 0 && (weights is null || (weights.Count == choices.Count && weights.Sum() > 0))
            ? new(choices, weights)
            : mistakes.Wrong<OneOfSpec>(
                weightList ?? list,
                "'oneOf' needs at least one choice, and any 'weights' a number for each, not all 0.");
    }

    private DateSpec? Date(YamlValue range, YamlValue? unitNode)
    {
        var unit = mistakes.OneOf(unitNode, "unit", DateSpec.MillisecondsIn.Keys) ?? DateSpec.UsualUnit;
        return Range(range, Instant) is var (from, until) ? new(from, until, unit) : null;
    }

    private long? Instant(YamlValue node)
    {
        var time = YamlLiterals.Instant(node);
        if (time is null)
        {
            mistakes.Add(node, "A date looks like 2025-03-31 or 2025-03-31T09:00:00Z.");
        }

        return time;
    }

    private WholeSpec? Whole(YamlValue range, bool isLong)
    {
        var limit = isLong ? long.MaxValue / 4 : int.MaxValue;
        return Range(range, node => mistakes.Whole(node, "A bound", -limit - 1, limit)) is var (min, max)
            ? new(min, max, isLong)
            : null;
    }

    private FractionSpec? Fraction(YamlValue range, YamlValue? placesNode, bool isDecimal)
    {
        var places = (int?)mistakes.Whole(placesNode, "'places'", 0, 15) ?? (isDecimal ? 2 : null);
        return Range(range, node => mistakes.Number(node, "A bound")) is var (min, max)
            ? new(min, max, places, isDecimal)
            : null;
    }

    private PointSpec? Point(YamlValue? box)
    {
        YamlValue?[] ranges = box is null ? [null, null] : [.. mistakes.List(box, "'point'")];
        if (ranges is not [var longitudes, var latitudes])
        {
            return mistakes.Wrong<PointSpec>(
                box as YamlList, "A point takes ranges of longitude and latitude: [[-10, 2], [50, 59]].");
        }

        (double, double) Degrees(YamlValue? range, int limit) =>
            Range(range, node => mistakes.Number(node, "A degree", -limit, limit)) ?? (-limit, limit);

        var ((west, east), (south, north)) = (Degrees(longitudes, 180), Degrees(latitudes, 90));
        return new(west, east, south, north);
    }
}
