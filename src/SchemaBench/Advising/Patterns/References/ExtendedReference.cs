using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Terms;

namespace SchemaBench.Advising;

/// <summary>
/// The extended reference pattern: a document holds a few fields of the one that it refers to. The join then goes,
/// or where the query returns more than those, comes after its filter and its page.
/// </summary>
internal static class ExtendedReference
{
    private const int MostFields = 6;

    public static IEnumerable<SchemaChange> For(PatternInput input) => Joins(input)
        .OrderByDescending(join => EarlyFields(join) is not null)
        .SelectMany(join => AllFields(join) == EarlyFields(join)
            ? [Change(input, join, keepsJoin: false)]
            : (SchemaChange?[])[Change(input, join, keepsJoin: false), Change(input, join, keepsJoin: true)])
        .OfType<SchemaChange>();

    /// <summary>
    /// The changes that remove a join and can be made together. A join from a copied field can't be among them, as
    /// its checks would run before that field is there.
    /// </summary>
    public static IEnumerable<SchemaChange> WithoutJoin(PatternInput input) => Joins(input)
        .Where(join => input.Ordinary(input.Command!.Collection)?.Pipeline?.Stages
            .Any(stage => FieldUse.Changes(stage, join.Local)) != true)
        .Select(join => Change(input, join, keepsJoin: false))
        .OfType<SchemaChange>();

    private static IEnumerable<ReferenceJoin> Joins(PatternInput input) =>
        input.Command is { } read ? ReferenceJoin.In(read.Pipeline).Where(join => join.Target != read.Collection) : [];

    /// <summary>The projection of all that the query uses of a match.</summary>
    private static BsonDocument? AllFields(ReferenceJoin join) =>
        join.Projection ?? Keeping(FieldReach.Of(join.After, join.As)?.Paths, join.As);

    /// <summary>The projection of what it filters and sorts by.</summary>
    private static BsonDocument? EarlyFields(ReferenceJoin join) =>
        join.Projection ?? Keeping(EarlyStages.After(join).Early.SelectMany(stage => stage.Reads!), join.As);

    /// <summary>Null for none, for many, and for the match as a whole.</summary>
    private static BsonDocument? Keeping(IEnumerable<string>? paths, string joined)
    {
        var fields = paths?.Where(path => Dotted.IsWithin(path, joined))
            .Select(path => path.Split('.').ElementAtOrDefault(1) ?? "")
            .Distinct()
            .ToList();
        return fields is { Count: > 0 and <= MostFields } && !fields.Exists(field => field.All(char.IsAsciiDigit))
            ? Doc(("_id", 0)).Merge(Doc(fields.Select(field => (field, (BsonValue)1))), true)
            : null;
    }

    private static SchemaChange? Change(PatternInput input, ReferenceJoin join, bool keepsJoin)
    {
        var read = input.Command!;
        if ((keepsJoin ? EarlyFields(join) : AllFields(join)) is not { } projection
            || input.Ordinary(read.Collection) is not { ShardKey: null } holder
            || input.Ordinary(join.Target) is not { From: { } set } target
            || !LeadsToOne(join, holder, target, input))
        {
            return null;
        }

        var copy = new ReferenceCopy(NameFor(join, holder, input), holder.Name, join, projection);
        var (hiding, upkeep) = (new CopyHiding(holder.Name, copy.Name), new ReferenceUpkeep(copy));
        if (hiding.InJoins(new(Tidy(Stages(copy, keepsJoin)))) is not { } pipeline
            || hiding.In(input.Design, except: input.Read.Name) is not { } hidden
            || WriteExtender.Extend(hidden, input.Study, upkeep.Extend) is not { } design)
        {
            return null;
        }

        var seeded = holder with { Pipeline = holder.PipelineWith(copy.Seeding(set, target.Pipeline?.Stages ?? [])) };
        var options = new BsonDocument(read.Options.Where(option => option.Name != "hint"));
        var change = new SchemaChange(
            design.WithCollection(seeded)
                .With(input.Read.Name, new([read with { Pipeline = pipeline, Options = options }])),
            $"Each document of {holder.Name} keeps the {NewNames.List(copy.Paths)} of its match in {target.Name} as "
            + $"{copy.Name}, so that the query {(keepsJoin ? "joins only the rows that it keeps" : "needs no join")}.",
            Assumptions(copy, holder, input),
            [copy.Refresh(new BsonDocument())],
            [new(holder.Name, copy.Name)],
            upkeep.Sentence);
        return change.Needing(CollectionEdits.IndexOn(target.Name, join.Foreign))
            .Needing(upkeep.SearchesHolders ? CollectionEdits.IndexOn(holder.Name, join.Local) : []);
    }

    /// <summary>Whether it looks like a join to one document, which its key finds in the data set too.</summary>
    private static bool LeadsToOne(
        ReferenceJoin join, CollectionSpec holder, CollectionSpec target, PatternInput input) =>
        (join.Local != "_id" || join.Foreign == "_id"
            || input.GeneratorOf(target, join.Foreign) is RefSpec { IsUnique: true })
        && input.GeneratorOf(holder, Dotted.Head(join.Local)) is not ArraySpec
        && (target.Pipeline?.Stages ?? []).All(stage =>
            stage.Name is "$match" or "$set" or "$addFields" or "$unset" or "$lookup" or "$project"
            && !FieldUse.Changes(stage, join.Foreign));

    /// <summary>The join's own name, unless the documents or the code use that for something else.</summary>
    private static string NameFor(ReferenceJoin join, CollectionSpec holder, PatternInput input)
    {
        var code = string.Join('\n', input.Design.Operations.Values);
        var stored = input.Design.Operations.Values.Where(each => each.Writes).SelectMany(each => each.Commands)
            .Where(command => command.Collection == holder.Name);
        var known = $"{holder.Pipeline} {string.Join(' ', input.FieldsOf(holder).Keys)} {join.Local} "
            + $"{string.Join(' ', stored)} {new Pipeline(join.Before)}";
        return NewNames.IsIn(known, join.As) || join.As == "_id"
            ? UniqueNames.Free($"{NewNames.Word(join.As)}Copy", name => NewNames.IsIn($"{known} {code}", name))
            : join.As;
    }

    private static IEnumerable<Stage> Stages(ReferenceCopy copy, bool keepsJoin)
    {
        var (join, name) = (copy.Join, copy.Name);
        var (early, late) = EarlyStages.After(join);
        Stage[] unset = name == join.As ? [] : [new("$unset", name)];
        Stage[] rename = name == join.As ? [] : [new("$set", Doc((join.As, "$" + name)))];
        return
        [
            .. join.Before,
            Match(join.DropsUnmatched ? Doc((name, Doc(("$exists", true)))) : []),
            .. early.Select(stage => FieldUse.Renamed(stage, join.As, name)),
            .. keepsJoin ? [.. unset, .. join.Own] : (Stage[])[.. rename, .. unset],
            .. late,
        ];
    }

    private static List<Assumption> Assumptions(ReferenceCopy copy, CollectionSpec holder, PatternInput input)
    {
        var (join, holders) = (copy.Join, new CopyAssumptions(holder.Name, []));
        var all = holders.NoArrays([join.Local]).ToList();
        if (join.Foreign != "_id" || join.UsesLet)
        {
            all.Add(new CopyAssumptions(join.Target, []).IsKey(join.Foreign));
        }

        // Only the fields of generated data are known.
        return input.FieldsOf(holder).Count == 0 ? [.. all, holders.Absent(copy.Name)] : all;
    }
}
