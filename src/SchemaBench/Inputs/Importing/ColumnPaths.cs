using System.Globalization;
using System.Text.RegularExpressions;
using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>
/// Says where in a document each column goes. Exports write a nested field as <c>a.b</c>, and an array's item as
/// <c>a[0]</c> or <c>a.0</c>.
/// </summary>
internal sealed partial class ColumnPaths
{
    private readonly IReadOnlyList<string> names;
    private readonly Step[][] paths;

    /// <summary>Columns that can't all have a value in one document, such as <c>a</c> and <c>a.b</c>.</summary>
    private readonly List<int> rivals;

    public ColumnPaths(IReadOnlyList<string> names)
    {
        this.names = names;
        var nested = names.Where(name => PlainPath().IsMatch(name)).Select(Root).ToHashSet();
        var steps = names
            .Select(name => LoosePath().IsMatch(name) && (nested.Contains(Root(name)) || name.Contains('['))
                ? StepText().Matches(name).Select(step => step.Value).ToArray()
                : [name])
            .ToList();
        var top = new Node();
        var routes = steps.ConvertAll(top.Add);
        paths = [.. steps.Select((texts, column) => ToPath(names[column], texts, routes[column]))];
        rivals = [.. Enumerable.Range(0, names.Count).Where(column => routes[column].Exists(node => node.IsContested))];
    }

    /// <summary>What the columns of one array's items share, such as <c>items[].sku</c>.</summary>
    public string SharedName(int column) =>
        string.Concat(paths[column].Select(step => step.Name is null ? "[]" : $".{step.Name}"))[1..];

    /// <summary>A column that meets its rival in a row is, in every row, one field with its header's name.</summary>
    public void See(string[] cells)
    {
        var trial = new BsonDocument();
        foreach (var column in rivals.Where(c => c < cells.Length && cells[c] != "").OrderBy(c => paths[c].Length))
        {
            if (!TrySet(trial, column, true))
            {
                paths[column] = [new(names[column], 0)];
            }
        }
    }

    /// <summary>False if another value is in the way. An array's items before this one are null until set.</summary>
    public bool TrySet(BsonDocument document, int column, BsonValue value)
    {
        var path = paths[column];
        BsonValue parent = document;
        for (var i = 0; i < path.Length; i++)
        {
            var (step, isLast) = (path[i], i == path.Length - 1);
            BsonValue Made() => isLast ? value : path[i + 1].Name is null ? new BsonArray() : new BsonDocument();
            if (parent is BsonDocument fields && step.Name is { } name)
            {
                parent = fields.GetValue(name, null) ?? (fields[name] = Made());
            }
            else if (parent is BsonArray items && step.Name is null)
            {
                items.AddRange(Enumerable.Repeat(BsonNull.Value, Math.Max(0, step.Index + 1 - items.Count)));
                parent = items[step.Index].IsBsonNull ? items[step.Index] = Made() : items[step.Index];
            }
            else
            {
                return false;
            }
        }

        return ReferenceEquals(parent, value);
    }

    private static string Root(string name) => name.Split('.', '[')[0];

    private static int? IndexIn(string step) =>
        int.TryParse(step.Trim('[', ']'), NumberStyles.None, CultureInfo.InvariantCulture, out var index)
        && step.Trim('[', ']') is not ['0', _, ..]
            ? index
            : null;

    /// <summary>An array's numbers count from 0 without a gap: a lone <c>weight[1]</c> has a footnote.</summary>
    private static Step[] ToPath(string name, string[] steps, List<Node> route)
    {
        Step[] path = [.. steps.Select((step, i) =>
            i > 0 && route[i].IsArray && IndexIn(step) is { } index ? new Step(null, index) : new Step(step, 0))];
        return path.Skip(1).Any(step => step.Name is ['[', ..]) ? [new(name, 0)] : path;
    }

    [GeneratedRegex(@"^\w+(\.\w+|\[[0-9]{1,6}\]){1,20}\z")]
    private static partial Regex PlainPath();

    /// <summary>Such a name is a path only with an index or beside plain ones: "No.of items" is none.</summary>
    [GeneratedRegex(@"^[^.\[\]]*[^.\[\]\s](\.[^.\[\]\s][^.\[\]]*|\[[0-9]{1,6}\]){1,20}\z")]
    private static partial Regex LoosePath();

    [GeneratedRegex(@"[^.\[\]]+|\[[0-9]+\]")]
    private static partial Regex StepText();

    /// <summary>A field's name, or else an array's index.</summary>
    private readonly record struct Step(string? Name, int Index);

    /// <summary>A place in the tree of all the columns' paths.</summary>
    private sealed class Node
    {
        private Dictionary<string, Node>? children;
        private bool holdsValue;
        private int indexes;
        private int length;

        public bool IsArray => indexes > 0 && indexes == length;

        public bool IsContested => children is not null && (holdsValue || (IsArray && indexes < children.Count));

        /// <summary>Returns the nodes on the way, from this one to the last step's.</summary>
        public List<Node> Add(string[] steps)
        {
            List<Node> route = [this];
            foreach (var step in steps)
            {
                route.Add(route[^1].Child(step, route.Count > 1 ? IndexIn(step) : null));
            }

            route[^1].holdsValue = true;
            return route;
        }

        private Node Child(string step, int? index)
        {
            children ??= [];
            if (children.TryAdd(step, new Node()) && index is { } number)
            {
                (indexes, length) = (indexes + 1, Math.Max(length, number + 1));
            }

            return children[step];
        }
    }
}
