using MongoDB.Bson;
using YamlDotNet.RepresentationModel;
using static SchemaBench.Inputs.YamlText;

namespace SchemaBench.Inputs;

/// <summary>Writes generators as a study file has them, without the options that are at their defaults.</summary>
internal static class GeneratorWriter
{
    /// <summary>Null if there are none.</summary>
    public static YamlNode? Fields(IReadOnlyDictionary<string, GeneratorSpec> fields) =>
        fields.Count == 0 ? null : Block(fields.Select(field => (field.Key, (YamlNode?)Write(field.Value))));

    private static YamlMappingNode Write(GeneratorSpec spec)
    {
        (string, YamlNode?)[] entries =
            [.. Own(spec), ("missingRate", Unless(0, spec.MissingRate)), ("nullRate", Unless(0, spec.NullRate))];
        return spec.Innermost is ObjectSpec ? Block(entries) : Line(entries);
    }

    private static (string, YamlNode?)[] Own(GeneratorSpec spec) => spec switch
    {
        SequenceSpec { Start: BsonDateTime start, Step: var step } =>
            [("sequence", Instant(start.MillisecondsSinceEpoch)), ("step", Unless(1, step))],
        SequenceSpec(var start, var step) => [("sequence", Number(start.ToInt64())), ("step", Unless(1, step))],
        FakeSpec(var method) => [("fake", Text(method))],
        OneOfSpec(var choices, var weights) =>
            [("oneOf", List(choices.Select(Literal))), ("weights", weights is null ? null : Numbers([.. weights]))],
        RefSpec { IsUnique: true } once => [("ref", Text($"{once.Target}")), ("unique", Literal(true))],
        RefSpec(var target, var skew) => [("ref", Text($"{target}")), ("skew", Unless(0, skew))],
        DateSpec(var from, var until, var unit) =>
            [("date", List(Instant(from), Instant(until))), ("unit", unit == DateSpec.UsualUnit ? null : Text(unit))],
        WholeSpec(var min, var max, var isLong) => [(isLong ? "long" : "int", List(Number(min), Number(max)))],
        FractionSpec(var min, var max, var places, var isDecimal) =>
            [(isDecimal ? "decimal" : "double", Numbers(min, max)), ("places", places is { } n ? Number(n) : null)],
        BoolSpec(var share) => [("bool", Number(share))],
        ConstantSpec(var value) => [("constant", Literal(value))],
        ObjectIdSpec => [("objectId", Literal(true))],
        UuidSpec => [("uuid", Literal(true))],
        HexSpec(var digits) => [("hex", Number(digits))],
        PointSpec box => [("point", List(Numbers(box.West, box.East), Numbers(box.South, box.North)))],
        ArraySpec(var least, var most, var item) => [("array", Numbers(least, most)), ("of", Write(item))],
        _ => [("object", Fields(((ObjectSpec)spec).Fields) ?? Line())],
    };

    private static YamlSequenceNode Numbers(params double[] numbers) => List(numbers.Select(n => Number(n)));

    private static YamlScalarNode? Unless(double usual, double number) => number == usual ? null : Number(number);
}
