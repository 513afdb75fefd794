using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>
/// The fields of a <c>$project</c>, or the projection of a find. <c>{ a: { b: 0 } }</c> is <c>{ "a.b": 0 }</c>.
/// </summary>
internal sealed record Projection(BsonDocument Fields)
{
    /// <summary>Whether it names what stays, as opposed to what is left out.</summary>
    public bool IsInclusion
    {
        get
        {
            var deciding = Leaves(Fields).Where(leaf => !FitsBothKinds(leaf.Value)).ToList();
            var others = deciding.FindAll(leaf => leaf.Name != "_id" || !IsFlag(leaf.Value));
            return (others.Count > 0 ? others : deciding).Exists(leaf => !IsOff(leaf.Value));
        }
    }

    /// <summary>Whether it only keeps or leaves out fields, and computes none.</summary>
    public bool OnlyPicks => Leaves(Fields).All(leaf => IsFlag(leaf.Value));

    /// <summary>The paths that an inclusion passes on or computes from. An exclusion reads none.</summary>
    public IEnumerable<string> Reads => Leaves(Fields).Where(leaf => IsOn(leaf.Value)).Select(leaf => leaf.Name)
        .Concat(Expressions.Paths(Fields))
        .Concat(IsInclusion && !NamesId ? ["_id"] : []);

    /// <summary>The paths that get the value of an expression, each with it.</summary>
    public IEnumerable<BsonElement> Computed => Leaves(Fields)
        .Where(leaf => !IsFlag(leaf.Value) && !FitsBothKinds(leaf.Value) && leaf.Value.AsCall().Name != "$elemMatch");

    private bool NamesId => Fields.Names.Any(name => name.IsWithin("_id"));

    /// <summary>Whether a value such as 1 or true keeps its field.</summary>
    public static bool IsOn(BsonValue value) => IsFlag(value) && value.ToBoolean();

    /// <summary>Whether the value at the path is the same after it.</summary>
    public bool Preserves(string path)
    {
        var named = Leaves(Fields).Where(leaf => leaf.Name.Overlaps(path)).ToList();
        if (named.Count == 0)
        {
            return !IsInclusion || (path.IsWithin("_id") && !NamesId);
        }

        return named.TrueForAll(leaf => IsOn(leaf.Value) && path.IsWithin(leaf.Name));
    }

    /// <summary>Whether it gives 0 or false for the path, or for a field that holds it.</summary>
    public bool Excludes(string path) => Leaves(Fields).Any(leaf => IsOff(leaf.Value) && path.IsWithin(leaf.Name));

    private static bool IsFlag(BsonValue value) => value.IsNumeric || value.IsBoolean;

    private static bool IsOff(BsonValue value) => IsFlag(value) && !value.ToBoolean();

    /// <summary>A parameter may be 0 or 1. A find's <c>$slice</c> takes numbers alone, unlike the expression.</summary>
    private static bool FitsBothKinds(BsonValue value) => value.AsCall() switch
    {
        ("$slice", var operands) => operands.All(operand => operand.IsNumeric || operand.IsParameter()),
        ("$meta", _) => true,
        _ => value.IsParameter(),
    };

    private static IEnumerable<BsonElement> Leaves(BsonDocument fields, string parent = "") =>
        fields.SelectMany(field => field.Value.IsObject()
            ? Leaves(field.Value.AsBsonDocument, parent.Then(field.Name))
            : [new BsonElement(parent.Then(field.Name), field.Value)]);
}
