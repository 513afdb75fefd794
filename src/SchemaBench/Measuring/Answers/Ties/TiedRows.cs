using System.Globalization;
using MongoDB.Bson;

namespace SchemaBench.Measuring;

/// <summary>The runs of rows that tie in a sort, and how many of each run a page takes.</summary>
internal sealed class TiedRows
{
    private readonly List<(List<BsonArray> Outputs, int Taken)> runs = [];
    private readonly SortedQuery query;

    public TiedRows(SortedQuery query, List<SortedRow> rows)
    {
        this.query = query;
        for (int start = 0, end = 1; start < rows.Count; start = end++)
        {
            while (end < rows.Count && Tie(rows[start].Key, rows[end].Key))
            {
                end++;
            }

            var taken = Math.Min(end, query.End ?? end) - Math.Max(start, query.Start);
            if (taken > 0)
            {
                runs.Add((rows[start..end].ConvertAll(row => row.Output), (int)taken));
                LastTieRunsOn = end == rows.Count;
            }
        }
    }

    /// <summary>Whether more rows than were given may tie with the page's last.</summary>
    public bool LastTieRunsOn { get; }

    public bool AllowInOrder(BsonArray actual)
    {
        var at = 0;
        foreach (var (outputs, taken) in runs)
        {
            var (left, places) = (ByFirstRow(outputs), taken);
            for (; places > 0 && at < actual.Count; places--)
            {
                var alike = left.GetValueOrDefault(AnswerComparer.RoughHash(actual[at])) ?? [];
                var match = alike.FindIndex(rows => Same(rows, new BsonArray(actual.Skip(at).Take(rows.Count))));
                if (match < 0)
                {
                    break;
                }

                at += alike[match].Count;
                alike.RemoveAt(match);
            }

            // The other places must have gone to documents that later stages drop.
            if (places > outputs.Count(rows => rows.Count == 0))
            {
                return false;
            }
        }

        return at == actual.Count;
    }

    public bool AllowInAnyOrder(BsonArray actual)
    {
        var left = ByFirstRow(actual.Select(row => new BsonArray { row }));
        bool Take(BsonValue row) => left.GetValueOrDefault(AnswerComparer.RoughHash(row)) is { } alike
            && alike.FindIndex(other => Same(row, other[0])) is >= 0 and var match
            && alike.Remove(alike[match]);

        // The runs that the page takes whole come first, as they have no choice.
        foreach (var (outputs, taken) in runs.OrderBy(run => run.Outputs.Count - run.Taken))
        {
            var found = outputs.Where(rows => rows.Count > 0 && Take(rows[0])).Take(taken).ToList();
            if (!found.SelectMany(rows => rows.Skip(1)).All(Take)
                || taken - found.Count > outputs.Count(rows => rows.Count == 0))
            {
                return false;
            }
        }

        return left.Values.All(alike => alike.Count == 0);
    }

    private static Dictionary<int, List<BsonArray>> ByFirstRow(IEnumerable<BsonArray> outputs) => outputs
        .Where(rows => rows.Count > 0)
        .GroupBy(rows => AnswerComparer.RoughHash(rows[0]))
        .ToDictionary(alike => alike.Key, alike => alike.ToList());

    private static bool Same(BsonValue a, BsonValue b) => AnswerComparer.FirstDifference(a, b, default) is null;

    private bool Tie(BsonDocument a, BsonDocument b) => query.Sort.Values.Index().All(part =>
    {
        // A missing field sorts as null does, and an array as its first item in the sort's direction.
        BsonValue Of(BsonDocument key) => key.GetValue($"k{part.Index}", BsonNull.Value) switch
        {
            BsonArray { Count: > 0 } items => part.Item.ToDouble() < 0 ? items.Max()! : items.Min()!,
            var value => value,
        };

        return (Of(a), Of(b), (query.Command.Collation as BsonDocument)?.Number("strength")) switch
        {
            (BsonString x, BsonString y, { } strength and <= 2) => CultureInfo.InvariantCulture.CompareInfo.Compare(
                x.Value, y.Value, CompareOptions.IgnoreCase | (strength == 1 ? CompareOptions.IgnoreNonSpace : 0)) == 0,
            var (x, y, _) => Same(x, y),
        };
    });
}
