using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SchemaBench;

/// <summary>
/// Parses YAML, and so JSON, into nodes that know their place. It refuses what would take long to walk.
/// </summary>
internal sealed class YamlReader
{
    public const int MostMegabytes = 2;
    public const int MaxDepth = 50;

    /// <summary>Counting each alias as all that it stands for.</summary>
    public const int MostNodes = 200_000;

    private readonly Dictionary<AnchorName, (YamlValue Node, int Size, int Height)> anchors = [];
    private readonly IParser parser;
    private readonly string[] lines;
    private readonly Mistakes mistakes;
    private int count;
    private int deepest;

    private YamlReader(string text, Mistakes mistakes) =>
        (parser, lines, this.mistakes) = (new Parser(new StringReader(text)), text.Split('\n'), mistakes);

    /// <exception cref="InputException">The text is not YAML, or is past a limit.</exception>
    public static YamlValue Parse(string text, Mistakes mistakes)
    {
        text = text.ReplaceLineEndings("\n");

        // JSON may be indented with tabs, which YAML forbids, and has none inside its strings.
        var reader = new YamlReader(text.TrimStart().StartsWith('{') ? text.Replace('\t', ' ') : text, mistakes);
        try
        {
            reader.parser.Consume<StreamStart>();
            if (!reader.parser.TryConsume<DocumentStart>(out _))
            {
                throw mistakes.Fatal(1, 1, "The file is empty.");
            }

            var root = reader.Read(0);
            reader.parser.Consume<DocumentEnd>();
            if (reader.parser.Current is DocumentStart second)
            {
                throw mistakes.Fatal((int)second.Start.Line, 1, "A second document starts here. Keep one in a file.");
            }

            return root;
        }
        catch (YamlException error)
        {
            var hint =
                reader.lines.ElementAtOrDefault((int)error.Start.Line - 1) is { } line && line.Contains("db.")
                    ? "Put a query under `|` on its own lines."
                    : "Check the indentation, and put quotes around text that holds : or #.";
            throw mistakes.Fatal(
                (int)error.Start.Line,
                (int)error.Start.Column,
                $"{error.Message.TrimEnd('.')}. {hint}");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // The scanner's own answer to some malformed input.
            throw mistakes.Fatal(
                (int)(reader.parser.Current?.End.Line ?? 1),
                1,
                "The YAML is malformed from here on. Check its brackets.");
        }
    }

    private YamlValue Read(int depth)
    {
        var start = parser.Current!;
        var (line, column) = ((int)start.Start.Line, (int)start.Start.Column);
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value, out var anchor))
            {
                var known = anchors.Keys.Select(name => name.Value);
                throw mistakes.Fatal(line, column, Names.Unknown("anchor", alias.Value.Value, known));
            }

            Grow(anchor.Size, depth + anchor.Height, line, column);
            return anchor.Node;
        }

        var (countBefore, deepestBefore) = (count, deepest);
        deepest = 0;
        Grow(1, depth, line, column);
        YamlValue node = parser.Consume<NodeEvent>() switch
        {
            Scalar scalar => ToNode(scalar, line, column),
            SequenceStart => new YamlList(line, column, ReadItems(depth)),
            _ => new YamlMap(line, column, ReadEntries(depth)),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = (node, count - countBefore, deepest - depth);
        }

        deepest = Math.Max(deepest, deepestBefore);
        return node;
    }

    private void Grow(int size, int depth, int line, int column)
    {
        count += size;
        if (count > MostNodes)
        {
            throw mistakes.Fatal(
                line,
                column,
                $"With its aliases spelled out, the file has more than the limit of {MostNodes:N0} values.");
        }

        deepest = Math.Max(deepest, depth);
        if (deepest > MaxDepth)
        {
            throw mistakes.Fatal(line, column, $"This nests deeper than the limit of {MaxDepth} levels.");
        }
    }

    private YamlScalar ToNode(Scalar scalar, int line, int column)
    {
        var isBlock = scalar.Style is ScalarStyle.Literal or ScalarStyle.Folded;
        var body = isBlock ? lines.Skip(line).FirstOrDefault(text => text.Trim() != "", "") : "";
        return new YamlScalar(line, column, scalar.Value, scalar is { Style: ScalarStyle.Plain, Tag.IsEmpty: true })
        {
            TextStart = isBlock
                ? (line + 1, body.Length - body.TrimStart().Length + 1)
                : (line, scalar.Style == ScalarStyle.Plain ? column : column + 1),
        };
    }

    private List<YamlValue> ReadItems(int depth)
    {
        var items = new List<YamlValue>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        return items;
    }

    private List<(YamlScalar, YamlValue)> ReadEntries(int depth)
    {
        List<(YamlScalar Key, YamlValue Value)> entries = [];
        List<(YamlScalar Key, YamlValue Value)> merged = [];
        var seen = new HashSet<string>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (Read(depth + 1), Read(depth + 1));
            if (key is not YamlScalar name || name.Text.Contains('\0'))
            {
                mistakes.Add(key, "A key must be a plain name.");
            }
            else if (name is { Text: "<<", IsPlain: true })
            {
                merged.AddRange(
                    ((value as YamlList)?.Items ?? [value]).OfType<YamlMap>().SelectMany(map => map.Entries));
            }
            else if (seen.Add(name.Text))
            {
                entries.Add((name, value));
            }
            else
            {
                mistakes.Add(name, $"'{name.Text}' is here twice. Remove or rename one.");
            }
        }

        return [.. merged.Where(entry => seen.Add(entry.Key.Text)), .. entries];
    }
}
