using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Terms;

namespace SchemaBench.Advising;

/// <summary>
/// The computed pattern for a join that is only counted or totalled: each document holds its own totals. Unlike a
/// summary in another collection, they can be filtered and sorted by with an index.
/// </summary>
internal static class TotalInDocument
{
    public static IEnumerable<SchemaChange> For(PatternInput input)
    {
        List<Stage> stages = [.. input.Command?.Pipeline.Stages ?? []];
        return Enumerable.Range(0, stages.Count).Select(at => At(input, stages, at)).OfType<SchemaChange>();
    }

    private static SchemaChange? At(PatternInput input, List<Stage> stages, int at)
    {
        var (read, join, after) = (input.Command!, stages[at], stages[(at + 1)..]);
        if (!IsFromId(join) || !stages[..at].TrueForAll(Passes) || CountedJoin.Grouped(stages, at) is null
            || input.Ordinary(read.Collection) is not { ShardKey: null } holder
            || input.Ordinary(join.Fields["from"].AsString) is not { From: { } set, Pipeline: null } target
            || target.Name == holder.Name)
        {
            return null;
        }

        var rows = join.Fields["as"].AsString;
        var known = $"{string.Join(' ', [.. input.Design.Operations.Values, .. input.FieldsOf(holder).Keys])} "
            + holder.Pipeline;
        var (fields, list) = (new BsonDocument(), UniqueNames.Free("joined", name => NewNames.IsIn(known, name)));
        BsonValue Kept(string total, string? path)
        {
            var value = path is null ? Doc(("$size", "$" + list)) : Doc((total, $"${list}.{path}"));
            var name = UniqueNames.Free(
                NewNames.Word(path is null ? $"{target.Name}.count" : $"{target.Name}.{total[1..]}.{path}"),
                each => NewNames.IsIn(known, each) || fields.GetValue(each, value) != value);
            fields[name] = value;
            return "$" + name;
        }

        var length = FieldReach.Of(after, rows)!.Length;
        List<Stage> users = [.. after[..length].Select(stage => CountedJoin.Replaced(stage, rows, Kept))];
        var totals = new KeptTotals(holder.Name, new("$lookup", join.Fields.With("as", list)), fields);
        Stage[] unset = fields.Names.All(users[^1].Drops) ? [] : [new("$unset", new BsonArray(fields.Names))];
        var (early, late) = EarlyOnes(users[0], [.. users[1..], .. after[length..]], fields);
        var seen = users.Count - 1 - Math.Min(early.Count, users.Count - 1);
        Pipeline? pipeline =
            new(Tidy([.. stages[..at], .. early, users[0], .. late[..seen], .. unset, .. late[seen..]]));
        var design = input.Design;
        foreach (var hiding in fields.Names.Select(name => new CopyHiding(holder.Name, name)))
        {
            (pipeline, design) = (hiding.InJoins(pipeline), hiding.In(design, except: input.Read.Name));
            if (pipeline is null || design is null)
            {
                return null;
            }
        }

        if (WriteExtender.Extend(design, input.Study, totals.Extend) is not { } extended)
        {
            return null;
        }

        // Only the fields of generated data are known.
        var unknown = input.FieldsOf(holder).Count == 0 ? fields.Names.Append(list) : [];
        var change = new SchemaChange(
            extended.WithCollection(holder with { Pipeline = holder.PipelineWith(totals.Stages(set)) })
                .With(input.Read.Name,
                    new([read with { Pipeline = pipeline, Options = read.Options.With("hint", null) }])),
            $"Each document of {holder.Name} keeps its {NewNames.List(fields.Names)} ready, so that the query needs "
            + $"no join to {target.Name}.",
            [
                .. new CopyAssumptions(target.Name, []).NoArrays([totals.Foreign]),
                Assumptions.NeverNull(new(holder.Name, "_id")),
                .. unknown.Select(new CopyAssumptions(holder.Name, []).Absent),
            ],
            [totals.Refresh(new BsonDocument())],
            [.. fields.Names.Select(name => new NewName(holder.Name, name))],
            totals.Sentence);
        return change.Needing(CollectionEdits.IndexOn(target.Name, totals.Foreign));
    }

    private static bool IsFromId(Stage join) => join.Name == "$lookup"
        && join.Fields.Text("localField") == "_id" && !join.Fields.Contains("let")
        && join.Fields.Text("from") is not null && join.Fields.Text("foreignField") is not null
        && !Placeholder.NamesIn(join.Body).Any() && IsRepeatable(join.Body)
        && join.Pipelines.SelectMany(inner => inner.Stages).All(filter => filter.Reads is not null);

    private static bool Passes(Stage stage) =>
        stage is { Reads: not null, Writes: not null, Name: not "$unionWith" } && !FieldUse.Changes(stage, "_id");

    /// <summary>The filters, sorts and paging that can go before the stage that first uses the totals.</summary>
    private static (List<Stage> Early, List<Stage> Late) EarlyOnes(Stage first, List<Stage> rest, BsonDocument totals)
    {
        var aliases =
            first.Fields.Where(field => !field.Name.Contains('.') && totals.Contains(field.Value.AsPath() ?? ""))
            .ToDictionary(field => field.Name, field => field.Value.AsPath()!);
        var early = rest
            .TakeWhile(stage => (first.IsSet || first.Name == "$project") && (stage.Name is "$skip" or "$limit"
                || (stage is { Name: "$match" or "$sort", Argument.IsBsonDocument: true, Reads: { } paths }
                    && IsRepeatable(stage.Body) && paths.All(path => aliases.ContainsKey(path) || first.Preserves(path)))))
            .Select(stage => stage.Name is "$skip" or "$limit"
                ? stage
                : aliases.Aggregate(stage, (sofar, alias) => FieldUse.Renamed(sofar, alias.Key, alias.Value)))
            .ToList();
        return (early, rest[early.Count..]);
    }
}
