using System.Runtime.InteropServices;
using System.Text;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>
/// Finds the odd ones among documents that stream by: for each path, those where it is missing, null, empty, of
/// another type, of a rare value, repeated, at an extreme, at midnight, or equal to a constant that a query has.
/// </summary>
/// <param name="constants">The numbers and dates that are written in the queries.</param>
/// <param name="found">Gets each value that is neither null nor an array, with its dotted path.</param>
internal sealed class RecordTraits(IReadOnlySet<BsonValue> constants, Action<string, int, BsonValue>? found = null)
{
    private const int MostPaths = 2000;
    private const int MostKept = 200;

    /// <summary>A field with more values than this has no rare ones: they all are.</summary>
    private const int FewValues = 64;

    private readonly PathNode root = new("");
    private readonly List<PathNode> paths = [];
    private int record = -1;

    /// <summary>For each trait that not all share, the numbers of some that have it. The rarest come first.</summary>
    public IEnumerable<IReadOnlyList<int>> All => new[]
    {
        RarestFirst(paths.SelectMany(path => path.Kinds.Values)),
        RarestFirst(paths.SelectMany(path => path.Values?.Values.AsEnumerable() ?? [])),
        RarestFirst(paths.SelectMany(path => path.Extremes)),
    }.InTurns();

    public void Add(BsonDocument document)
    {
        record++;
        VisitFields(root, document);
    }

    private IEnumerable<IReadOnlyList<int>> RarestFirst(IEnumerable<Trait> traits) => traits
        .Where(trait => trait.Count > 0 && trait.Count <= record)
        .OrderBy(trait => trait.Count)
        .Select(trait => trait.Records);

    private void VisitFields(PathNode parent, BsonDocument document)
    {
        foreach (var field in document.Where(field => !parent.Children.ContainsKey(field.Name)))
        {
            if (paths.Count < MostPaths)
            {
                paths.Add(parent.Children[field.Name] = new PathNode($"{parent.Path}.{field.Name}".TrimStart('.')));
            }
        }

        foreach (var (name, node) in parent.Children)
        {
            if (document.TryGetValue(name, out var value))
            {
                Visit(node, value);
            }
            else
            {
                Note(node.Kinds, "missing");
            }
        }
    }

    private void Visit(PathNode node, BsonValue value)
    {
        Note(node.Kinds, KindOf(value));
        if (value is BsonArray items)
        {
            node.Longest.Offer(record, items.Count);
            foreach (var item in items)
            {
                Visit(node, item);
            }

            return;
        }

        if (value is BsonDocument nested)
        {
            VisitFields(node, nested);
        }
        else if (!value.IsBsonNull)
        {
            VisitScalar(node, value);
        }

        if (!value.IsBsonNull)
        {
            found?.Invoke(node.Path, record, value);
        }
    }

    private void VisitScalar(PathNode node, BsonValue value)
    {
        node.Values = node.Values?.Count > FewValues ? null : node.Values;
        if (node.Values is not null)
        {
            Note(node.Values, value);
        }

        if (node.Repeats(record, value))
        {
            Note(node.Kinds, "repeated");
        }

        if (constants.Contains(value))
        {
            Note(node.Kinds, value);
        }

        var size = value switch
        {
            BsonString text => text.Value.Length,
            BsonDateTime time => time.MillisecondsSinceEpoch,
            _ => value.IsNumeric ? value.ToDouble() : 0,
        };
        node.Highest.Offer(record, size);
        node.Lowest.Offer(record, -size);
    }

    private static string KindOf(BsonValue value) => value switch
    {
        BsonArray { Count: 0 } => "no items",
        BsonArray { Count: 1 } => "one item",
        BsonString { Value: "" } => "no text",
        BsonString { Value: var text } when text.Trim().Length < text.Length => "padded text",
        BsonString { Value: var text } when !Ascii.IsValid(text) => "text beyond ASCII",
        BsonString { Value: var text } when text.AsSpan().ContainsAnyInRange('A', 'Z') => "text with capitals",
        BsonDateTime time when time.MillisecondsSinceEpoch % 86_400_000 == 0 => "midnight",
        { IsNumeric: true } when value.ToDouble() <= 0 => value.ToDouble() < 0 ? "negative" : "zero",
        _ => value.BsonType.ToString(),
    };

    private void Note<TKey>(Dictionary<TKey, Trait> traits, TKey key)
        where TKey : notnull =>
        (CollectionsMarshal.GetValueRefOrAddDefault(traits, key, out _) ??= new()).Add(record);

    private sealed class PathNode(string path)
    {
        private readonly HashSet<BsonValue> inRecord = [];
        private int current = -1;

        public string Path => path;

        public Dictionary<string, PathNode> Children { get; } = [];

        public Dictionary<object, Trait> Kinds { get; } = [];

        public Dictionary<BsonValue, Trait>? Values { get; set; } = [];

        public Trait Longest { get; } = new();

        public Trait Highest { get; } = new();

        public Trait Lowest { get; } = new();

        public Trait[] Extremes => [Longest, Highest, Lowest];

        /// <summary>Whether the record has had this value here before, in another item of an array.</summary>
        public bool Repeats(int record, BsonValue value)
        {
            if (record != current)
            {
                current = record;
                inRecord.Clear();
            }

            return !inRecord.Add(value);
        }
    }

    private sealed class Trait
    {
        private double best = double.NegativeInfinity;
        private int last = -1;

        public List<int> Records { get; } = [];

        public int Count { get; private set; }

        public void Add(int number)
        {
            if (number != last && ++Count <= MostKept)
            {
                Records.Add(number);
            }

            last = number;
        }

        /// <summary>Keeps those with the highest score.</summary>
        public void Offer(int number, double score)
        {
            if (score > best)
            {
                (best, last, Count) = (score, -1, 0);
                Records.Clear();
            }

            if (score == best)
            {
                Add(number);
            }
        }
    }
}
