using System.Collections.Immutable;

namespace SchemaBench.Queries;

/// <summary>Which arrays in a value are sets, whose items the server may give in any order.</summary>
internal sealed record OpenOrder
{
    /// <summary>In a path, it stands for a field of any name.</summary>
    public const string AnyField = "*";

    public static OpenOrder None { get; } = new();

    /// <summary>Whether the value itself is a set.</summary>
    public bool IsSet { get; init; }

    /// <summary>For a set of documents that was sorted: the sort's paths. Items that tie have no order.</summary>
    public IReadOnlyList<string>? SortedBy { get; init; }

    public bool IsNone => !Paths().Any();

    /// <summary>Of each item, where the value is an array. As in a dotted path, fields reach through arrays.</summary>
    public OpenOrder Item => Items ?? new() { Fields = Fields };

    /// <summary>Null unless the value is known to be an array.</summary>
    private OpenOrder? Items { get; init; }

    private ImmutableDictionary<string, OpenOrder> Fields { get; init; } = ImmutableDictionary<string, OpenOrder>.Empty;

    public static OpenOrder ArrayOf(OpenOrder item, bool isSet = false) => new() { Items = item, IsSet = isSet };

    /// <summary>A document with a set at each of the dotted paths.</summary>
    public static OpenOrder SetsAt(IEnumerable<string> paths) =>
        AnyOf(paths.Select(path => None.With(path, new() { IsSet = true })));

    /// <summary>Of a value that may be any of these.</summary>
    public static OpenOrder AnyOf(params IEnumerable<OpenOrder> values) => values.Aggregate(None, Either);

    /// <summary>Of what the expression <c>"$path"</c> gives.</summary>
    public OpenOrder At(string path) => path.Split('.', StringSplitOptions.RemoveEmptyEntries).Aggregate(
        this, (parent, name) => parent.Items is { } items ? ArrayOf(items.At(name), parent.IsSet) : parent.Field(name));

    /// <summary>Of one field, where the value is a document.</summary>
    public OpenOrder Field(string name) => Fields.GetValueOrDefault(name) ?? Fields.GetValueOrDefault(AnyField, None);

    /// <summary>After a <c>$set</c> of the dotted path.</summary>
    public OpenOrder With(string path, OpenOrder value)
    {
        if (path == "")
        {
            return value;
        }

        if (Items is not null)
        {
            return this with { Items = Items.With(path, value) };
        }

        var name = path.Head();
        return this with { Fields = Fields.SetItem(name, Field(name).With(path[name.Length..].TrimStart('.'), value)) };
    }

    /// <summary>After the other's fields have replaced its own of the same names.</summary>
    public OpenOrder MergedWith(OpenOrder other) => new() { Fields = Fields.SetItems(other.Fields) };

    /// <summary>The dotted path of each array that has no order, or only a part of one.</summary>
    public IEnumerable<string> Paths() => Fields
        .SelectMany(field => field.Value.Paths().Select(field.Key.Then))
        .Concat(Items?.Paths() ?? [])
        .Concat(IsSet || SortedBy is not null ? [""] : []);

    private static OpenOrder Either(OpenOrder a, OpenOrder b) => new()
    {
        IsSet = a.IsSet || b.IsSet,
        SortedBy = a.SortedBy ?? b.SortedBy,
        Items = (a.Items ?? b.Items) is null ? null : Either(a.Item, b.Item),
        Fields = a.Fields.Keys.Union(b.Fields.Keys)
            .ToImmutableDictionary(name => name, name => Either(a.Field(name), b.Field(name))),
    };
}
