using MongoDB.Bson;

namespace SchemaBench.FileStudies;

/// <summary>What one field of a data set holds, record by record. Arrays on its path count as their items.</summary>
internal sealed class SourceField(FieldPath path)
{
    private readonly List<int> records = [];
    private readonly List<BsonValue> values = [];

    public FieldPath Path => path;

    /// <summary>Without nulls, in the order of the records.</summary>
    public IReadOnlyList<BsonValue> Values => values;

    /// <summary>The numbers of the records that hold each value. Ask only once all have been added.</summary>
    public ILookup<BsonValue, int> Holders =>
        field ??= values.Index().ToLookup(cell => cell.Item, cell => records[cell.Index], SameValue.Instance);

    public void Add(int record, BsonValue value)
    {
        records.Add(record);
        values.Add(value);
    }

    public IEnumerable<BsonValue> ValuesOf(int record)
    {
        var at = records.BinarySearch(record);
        while (at > 0 && records[at - 1] == record)
        {
            at--;
        }

        for (; at >= 0 && at < records.Count && records[at] == record; at++)
        {
            yield return values[at];
        }
    }
}
