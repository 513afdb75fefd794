using MongoDB.Bson;

namespace SchemaBench;

/// <summary>How a study file says that a field's or a parameter's values are made.</summary>
internal abstract record GeneratorSpec
{
    /// <summary>The share of records without the field, from 0 to 1. A parameter is null instead.</summary>
    public double MissingRate { get; init; }

    /// <summary>The share of nulls, from 0 to 1.</summary>
    public double NullRate { get; init; }

    /// <summary>The generator of its single values: itself, or that of an array's items.</summary>
    public GeneratorSpec Innermost => this is ArraySpec array ? array.Item.Innermost : this;
}

/// <summary>Counts on from a whole number, or in seconds from a date.</summary>
internal sealed record SequenceSpec(BsonValue Start, long Step) : GeneratorSpec;

/// <summary>A method of Bogus, such as <c>name.fullName</c>.</summary>
internal sealed record FakeSpec(string Method) : GeneratorSpec;

/// <summary>Without weights, the choices are equally likely.</summary>
internal sealed record OneOfSpec(IReadOnlyList<BsonValue> Choices, IReadOnlyList<double>? Weights) : GeneratorSpec;

/// <summary>A value that a data set holds. The skew is a Zipf exponent over its records.</summary>
internal sealed record RefSpec(FieldPath Target, double Skew) : GeneratorSpec
{
    /// <summary>Whether each value is drawn at most once.</summary>
    public bool IsUnique { get; init; }
}

/// <summary>Whole units from one time to before another, both in milliseconds since 1970.</summary>
internal sealed record DateSpec(long From, long Until, string Unit) : GeneratorSpec
{
    public const string UsualUnit = "second";

    public static IReadOnlyDictionary<string, long> MillisecondsIn { get; } = new Dictionary<string, long>
    {
        ["millisecond"] = 1,
        ["second"] = 1000,
        ["minute"] = 60_000,
        ["hour"] = 3_600_000,
        ["day"] = 86_400_000,
    };

    /// <summary>In milliseconds.</summary>
    public long Step => MillisecondsIn[Unit];

    /// <summary>How many times it can give.</summary>
    public long Count => Math.Max(1, (Until - From + Step - 1) / Step);
}

/// <summary>Both bounds are included.</summary>
internal sealed record WholeSpec(long Min, long Max, bool IsLong) : GeneratorSpec;

/// <summary>A double or a decimal, rounded if there are <paramref name="Places"/>.</summary>
internal sealed record FractionSpec(double Min, double Max, int? Places, bool IsDecimal) : GeneratorSpec;

/// <summary>True with the given chance.</summary>
internal sealed record BoolSpec(double Share) : GeneratorSpec;

internal sealed record ConstantSpec(BsonValue Value) : GeneratorSpec;

internal sealed record ObjectIdSpec : GeneratorSpec;

internal sealed record UuidSpec : GeneratorSpec;

internal sealed record HexSpec(int Digits) : GeneratorSpec;

/// <summary>A GeoJSON point within these degrees.</summary>
internal sealed record PointSpec(double West, double East, double South, double North) : GeneratorSpec;

/// <summary>Both lengths are included.</summary>
internal sealed record ArraySpec(int Least, int Most, GeneratorSpec Item) : GeneratorSpec;

internal sealed record ObjectSpec(IReadOnlyDictionary<string, GeneratorSpec> Fields) : GeneratorSpec;
