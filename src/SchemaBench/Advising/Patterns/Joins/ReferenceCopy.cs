using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>A field that holds part of the one document that a join finds; missing or empty if there is none.</summary>
/// <param name="Name">The field's.</param>
/// <param name="Stored">The join.</param>
/// <param name="Projection">What it keeps of a match.</param>
/// <param name="Input">The read.</param>
internal sealed record ReferenceCopy(string Name, StoredJoin Stored, Stage Projection, PatternInput Input)
{
    private const int MostFields = 6;

    /// <summary>The paths that it copies.</summary>
    public List<string> Paths => [.. Projection.Reads!];

    /// <summary>Whether it is the match itself, and not a list of it.</summary>
    public bool IsSingle => Stored.Join.Kind != JoinKind.List;

    private string Holder => Stored.Holder.Name;

    /// <summary>The read's joins that look like following a reference, as opposed to collecting many rows.</summary>
    public static IEnumerable<Join> JoinsIn(PatternInput input) => input.Joins.Where(join =>
        join.Key.Count > 0
        && !join.Stages.Any(stage => stage.Name is "$group" or "$count" or "$sort" or "$limit")
        && !IsOneToMany(join, input));

    /// <summary>The match's own fields that the paths lie in; an empty name for the match as a whole.</summary>
    public static List<string> FieldsAt(IEnumerable<string> paths, Join join) =>
        [.. paths.Select(path => path.Below(join.As).Head()).Distinct()];

    /// <summary>A copy of what the join picks, or else of these paths in its field. Null where it declines.</summary>
    public static ReferenceCopy? Of(Join join, IEnumerable<string> paths, PatternInput input)
    {
        if (StoredJoin.Of(join, input) is not { } stored || ProjectionOf(join, paths, input) is not { } projection)
        {
            return null;
        }

        if (stored.Local.Find(field => input.GeneratorOf(stored.Holder, field.Path.Head()) is ArraySpec) is { } list)
        {
            return input.Decline<ReferenceCopy>($"{list} holds a list of references");
        }

        return new(NameFor(stored, projection, input), stored, projection, input);
    }

    /// <summary>The change by which the read filters, sorts and pages on the copy. Null where it declines.</summary>
    /// <param name="inPlaceOfJoin">The stages that come after those.</param>
    /// <param name="gain">What that spares, to follow "the query ".</param>
    public SchemaChange? Change(Stage[] inPlaceOfJoin, string gain)
    {
        var join = Stored.Join;
        var (early, late) = EarlyStages.After(join, Input.Stages);
        Stage[] read =
        [
            .. Stored.Before,
            .. join.Kind == JoinKind.Inner ? Filters.Match(new Predicate(Name, "$exists", true)) : [],
            .. early.Select(stage => Renaming.Moving(join.As, Name).Apply(stage)!),
            .. inPlaceOfJoin,
            .. late,
        ];
        var lookup = Stored.SeedingLookup(Name, Projection);
        Stage[] seeding = IsSingle ? [lookup, new("$set", Doc(Name, Doc("$first", "$" + Name)))] : [lookup];
        var upkeep = new ReferenceUpkeep(this);
        if (Stored.Store(upkeep, seeding, read) is not { } design)
        {
            return null;
        }

        var change = new SchemaChange(
            design,
            $"Each document of {Holder} keeps the {NewNames.List(Paths)} of its match in {join.From} as {Name}, so "
            + $"that the query {gain}.",
            KeyAssumptions(),
            [upkeep]);
        return change.Needing(Stored.Indexes());
    }

    /// <summary>A join from an <c>_id</c> finds many, unless each document of the target has another.</summary>
    private static bool IsOneToMany(Join join, PatternInput input)
    {
        if (join.Key.Exists(part => part.Foreign == "_id") || join.Key.Find(part => part.Local == "_id") is not { } id)
        {
            return false;
        }

        var target = input.Design.Collections.FirstOrDefault(collection => collection.Name == join.From);
        return target is null || input.GeneratorOf(target, id.Foreign) is not RefSpec { IsUnique: true };
    }

    private static Stage? ProjectionOf(Join join, IEnumerable<string> paths, PatternInput input)
    {
        if (join.StagesAfterKey is [{ Projection: { IsInclusion: true, OnlyPicks: true } } own])
        {
            return own;
        }

        if (join.StagesAfterKey.Length > 0)
        {
            return input.Decline<Stage>($"the join to {join.From} does more than pick fields of its match");
        }

        var fields = FieldsAt(paths, join);
        if (fields.Exists(field => field == "" || field.All(char.IsAsciiDigit)))
        {
            return input.Decline<Stage>($"the query uses the match in {join.From} as a whole");
        }

        if (fields.Count > MostFields)
        {
            return input.Decline<Stage>($"it would copy more than {MostFields} fields of {join.From}");
        }

        var kept = Doc("_id", 0);
        fields.ForEach(field => kept[field] = 1);
        return new("$project", kept);
    }

    /// <summary>The join's own name if that is free, and otherwise such as <c>authorCopy</c>.</summary>
    private static string NameFor(StoredJoin stored, Stage projection, PatternInput input)
    {
        var join = stored.Join;
        var writes = input.Design.Operations.Values.Where(code => code.Writes).SelectMany(code => code.Commands)
            .Where(command => command.Collection == stored.Holder.Name);
        if (stored.FreeName($"{string.Join(' ', writes)} {new Pipeline(stored.Before)}", join.As) == join.As)
        {
            return join.As;
        }

        // A name of a letter or two serves in a query, but not in a document.
        var stem = NewNames.Word(join.As.Length > 2 ? join.As : stored.Local[^1].Path);
        return stored.FreeName(stored.AllCode, $"{stem}Copy", stem + NewNames.Joined(projection.Reads!));
    }

    /// <summary>That the key finds one document at most, and the same one however it is compared.</summary>
    private List<Assumption> KeyAssumptions()
    {
        var all = Stored.Local.Where(field => field.Path != "_id").Select(Assumptions.NoArray).ToList();
        if (Stored.Join.Key is [{ Foreign: "_id", Written: null }])
        {
            return all;
        }

        var foreign = Stored.Foreign;
        all.AddRange(foreign.Select(Assumptions.NeverNull));
        all.AddRange(foreign.Where(field => field.Path != "_id").Select(Assumptions.NoArray));
        if (!foreign.Exists(field => field.Path == "_id"))
        {
            all.Add(Assumptions.Unique(foreign));
        }

        return all;
    }
}
