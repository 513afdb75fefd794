using MongoDB.Bson;
using SchemaBench.Inputs;

namespace SchemaBench.FileStudies;

/// <summary>What a generator may use.</summary>
/// <param name="Number">Of the record or the request, from 0.</param>
/// <param name="Random">A stream that belongs to this one field of it.</param>
/// <param name="Data">For references.</param>
/// <param name="Size">Of the record so far.</param>
/// <param name="Owner">The data set, or the operation's parameters.</param>
/// <param name="Stream">A number that is the same for this field in every record.</param>
internal readonly record struct Draw(
    long Number, SeededRandom Random, FileData Data, RecordSize? Size = null, string Owner = "", long Stream = 0);

/// <summary>Makes values. The order in which it takes random numbers is part of every seed's data.</summary>
internal static class Generators
{
    /// <summary>Null to leave the field out.</summary>
    public static BsonValue? Make(GeneratorSpec spec, Draw draw)
    {
        var empty = spec.MissingRate + spec.NullRate;
        if (empty > 0 && draw.Random.NextDouble() is var roll && roll < empty)
        {
            return roll < spec.MissingRate ? null : BsonNull.Value;
        }

        var made = spec switch
        {
            SequenceSpec { Start: BsonDateTime start, Step: var step } =>
                new BsonDateTime(start.MillisecondsSinceEpoch + (draw.Number * step * 1000)),
            SequenceSpec(var start, var step) => YamlLiterals.Integer(start.ToInt64() + (draw.Number * step)),
            FakeSpec fake => FakeGenerator.Make(fake.Method, draw.Random),
            OneOfSpec oneOf => Choose(oneOf, draw.Random.NextDouble()),
            RefSpec { IsUnique: true } once => draw.Data.DrawOnce(once.Target, draw),
            RefSpec(var target, var skew) => draw.Data.Draw(target, skew, draw.Random),
            DateSpec date => new BsonDateTime(date.From + (draw.Random.NextLong(date.Count) * date.Step)),
            WholeSpec whole => Whole(whole, whole.Min + draw.Random.NextLong(whole.Max - whole.Min + 1)),
            FractionSpec fraction => Fraction(fraction, Between(draw, fraction.Min, fraction.Max)),
            BoolSpec(var share) => draw.Random.NextDouble() < share,
            ConstantSpec(var value) => value,
            ObjectIdSpec => new ObjectId(draw.Random.NextBytes(12)),
            UuidSpec => draw.Random.NextUuid(),
            HexSpec(var digits) => Convert.ToHexStringLower(draw.Random.NextBytes((digits + 1) / 2))[..digits],
            PointSpec box => Point(box, draw),
            ArraySpec array => Array(array, draw),
            _ => Object((ObjectSpec)spec, draw),
        };
        draw.Size?.Add(spec, made);
        return made;
    }

    /// <summary>The number with the generator's type.</summary>
    public static BsonValue Whole(WholeSpec spec, long number) =>
        spec.IsLong ? new BsonInt64(number) : new BsonInt32((int)number);

    /// <summary>The number with the generator's type and places.</summary>
    public static BsonValue Fraction(FractionSpec spec, double number)
    {
        var rounded = spec.Places is { } places ? Math.Round(number, places) : number;
        return spec.IsDecimal ? new BsonDecimal128((decimal)rounded) : new BsonDouble(rounded);
    }

    private static BsonValue Choose(OneOfSpec spec, double roll)
    {
        if (spec.Weights is not { } weights)
        {
            return spec.Choices[(int)(roll * spec.Choices.Count)];
        }

        var (target, sum) = (roll * weights.Sum(), 0.0);
        return spec.Choices.Where((_, i) => (sum += weights[i]) > target).FirstOrDefault(spec.Choices[^1]);
    }

    private static BsonDocument Point(PointSpec box, Draw draw) => new()
    {
        ["type"] = "Point",
        ["coordinates"] = new BsonArray
        {
            Math.Round(Between(draw, box.West, box.East), 6),
            Math.Round(Between(draw, box.South, box.North), 6),
        },
    };

    /// <summary>Items are numbered apart from all others, so that a sequence in an array repeats nothing.</summary>
    private static BsonArray Array(ArraySpec spec, Draw draw) => new(Enumerable
        .Range(0, draw.Random.Next(spec.Least, spec.Most + 1))
        .Select(i => Make(spec.Item, draw with { Number = (draw.Number * spec.Most) + i }))
        .OfType<BsonValue>());

    private static BsonDocument Object(ObjectSpec spec, Draw draw)
    {
        var document = new BsonDocument();
        foreach (var (name, field) in spec.Fields)
        {
            var value = Make(field, draw with { Stream = (draw.Stream * 31) + SeededRandom.Hash(name) });
            document.Add(name, value, value is not null);
        }

        return document;
    }

    private static double Between(Draw draw, double min, double max) => min + (draw.Random.NextDouble() * (max - min));
}
