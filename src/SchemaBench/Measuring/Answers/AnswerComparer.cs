using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>Finds the first difference between two answers. Field order and numeric type don't count.</summary>
internal static class AnswerComparer
{
    /// <summary>Relative. Sums of doubles depend on the order in which the server adds them.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>Where and how they differ, or null if they don't.</summary>
    public static string? FirstDifference(
        BsonValue expected, BsonValue actual, AnswerOrder order, string name = "answer") =>
        Compare(expected, actual, order) is var (path, problem) ? $"at {name}{path}, {problem}" : null;

    private static (string Path, string Problem)? Compare(BsonValue expected, BsonValue actual, AnswerOrder order) =>
        (expected, actual) switch
        {
            (BsonDocument a, BsonDocument b) => CompareFields(a, b, Inner(order)),
            (BsonArray a, BsonArray b) when order == AnswerOrder.Exact => CompareInOrder(a, b),
            (BsonArray a, BsonArray b) => CompareInAnyOrder(a, b, Inner(order)),
            ({ IsNumeric: true }, { IsNumeric: true }) when AreClose(expected, actual) => null,
            ({ IsNumeric: false }, _) when expected.Equals(actual) => null,
            _ => ("", $"expected {Show(expected)} but got {Show(actual)}"),
        };

    /// <summary>Nearly always equal for values that don't differ.</summary>
    public static int RoughHash(BsonValue value) => Hash(value, 1e2);

    /// <summary>The order that counts one level down.</summary>
    public static AnswerOrder Inner(AnswerOrder order) => order == AnswerOrder.Any ? order : AnswerOrder.Exact;

    private static (string, string)? CompareFields(BsonDocument expected, BsonDocument actual, AnswerOrder order)
    {
        foreach (var field in expected)
        {
            if (!actual.TryGetValue(field.Name, out var value))
            {
                return ($".{field.Name}", $"expected {Show(field.Value)} but the field is missing");
            }

            if (Compare(field.Value, value, order) is var (path, problem))
            {
                return ($".{field.Name}{path}", problem);
            }
        }

        return actual.Names.FirstOrDefault(name => !expected.Contains(name)) is { } extra
            ? ($".{extra}", $"expected no such field but got {Show(actual[extra])}")
            : null;
    }

    private static (string, string)? CompareInOrder(BsonArray expected, BsonArray actual)
    {
        for (var i = 0; i < Math.Min(expected.Count, actual.Count); i++)
        {
            if (Compare(expected[i], actual[i], AnswerOrder.Exact) is var (path, problem))
            {
                return ($"[{i}]{path}", problem + Counts(expected, actual));
            }
        }

        return Leftover(expected.Skip(actual.Count), actual.Skip(expected.Count), Counts(expected, actual));
    }

    private static (string, string)? CompareInAnyOrder(BsonArray expected, BsonArray actual, AnswerOrder inner)
    {
        // Rows are paired by hash. Fine buckets pair nearly all, and coarse ones those that rounding put across
        // an edge.
        List<BsonValue> missing = [.. expected];
        List<BsonValue> unexpected = [.. actual];
        foreach (var buckets in (double[])[1e7, 1e2])
        {
            var candidates = unexpected
                .GroupBy(row => Hash(row, buckets))
                .ToDictionary(rows => rows.Key, rows => new LinkedList<BsonValue>(rows));
            missing = missing.FindAll(row => !TakeMatch(candidates.GetValueOrDefault(Hash(row, buckets)), row, inner));
            unexpected = [.. candidates.Values.SelectMany(rows => rows)];

            // So many can't be the work of rounding, and pairing them coarsely would take quadratic time.
            if (missing.Count > 1000 + (expected.Count / 20))
            {
                break;
            }
        }

        return CompareLikelyPair(missing, unexpected, inner) ?? Leftover(missing, unexpected, Counts(expected, actual));
    }

    /// <summary>A row with the same first field is most likely the same row, gone wrong.</summary>
    private static (string, string)? CompareLikelyPair(
        List<BsonValue> missing, List<BsonValue> unexpected, AnswerOrder order)
    {
        if (missing.FirstOrDefault() is not BsonDocument { ElementCount: > 0 } wanted)
        {
            return null;
        }

        var key = wanted.FirstName();
        var got = unexpected.OfType<BsonDocument>().FirstOrDefault(row => row.GetValue(key, null) == wanted[0]);
        return got is not null && Compare(wanted, got, order) is var (path, problem)
            ? ($"[{key}={Show(wanted[0])}]{path}", problem)
            : null;
    }

    private static bool TakeMatch(LinkedList<BsonValue>? candidates, BsonValue row, AnswerOrder order)
    {
        for (var node = candidates?.First; node is not null; node = node.Next)
        {
            if (Compare(row, node.Value, order) is null)
            {
                candidates!.Remove(node);
                return true;
            }
        }

        return false;
    }

    private static (string, string)? Leftover(
        IEnumerable<BsonValue> missing,
        IEnumerable<BsonValue> unexpected,
        string counts) =>
        (missing.FirstOrDefault(), unexpected.FirstOrDefault()) switch
        {
            (null, null) => null,
            ({ } row, null) => ("", $"{Show(row)} is missing{counts}"),
            (null, { } row) => ("", $"{Show(row)} should not be there{counts}"),
            var (wanted, got) => ("", $"expected {Show(wanted)} but got {Show(got)}{counts}"),
        };

    private static string Counts(BsonArray expected, BsonArray actual) =>
        expected.Count == actual.Count ? "" : $" (expected {Units.Count(expected.Count, "item")}, got {actual.Count})";

    /// <summary>
    /// Blind to order and numeric type. Numbers fall into <paramref name="buckets"/> for each factor of e.
    /// </summary>
    private static int Hash(BsonValue value, double buckets) =>
        value switch
        {
            BsonDocument document => document.Aggregate(1, (sum, f) =>
                sum + HashCode.Combine(f.Name, Hash(f.Value, buckets))),
            BsonArray array => array.Aggregate(2, (sum, item) => sum + HashCode.Combine(Hash(item, buckets))),

            // The odd offset keeps round numbers, which real data is full of, away from the edges of the buckets.
            { IsNumeric: true } => Math.Floor((Math.Asinh(value.ToDouble()) * buckets) + 0.318309886).GetHashCode(),
            _ => value.GetHashCode(),
        };

    private static bool AreClose(BsonValue expected, BsonValue actual)
    {
        if (!expected.IsDouble && !actual.IsDouble)
        {
            return Decimal128.Compare(expected.ToDecimal128(), actual.ToDecimal128()) == 0;
        }

        // Whole numbers are counts and ids, where off by one is wrong however large they are.
        var (a, b) = (expected.ToDouble(), actual.ToDouble());
        var areWhole = double.IsInteger(a) && double.IsInteger(b) && Math.Abs(a) < 1e15;
        var allowed = Math.Max(1e-12, Tolerance * Math.Max(Math.Abs(a), Math.Abs(b)));
        return a.Equals(b) || (double.IsFinite(a - b) && !areWhole && Math.Abs(a - b) <= allowed);
    }

    private static string Show(BsonValue value) => ShellWriter.Brief(value);
}
