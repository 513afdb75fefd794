using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>Writes a tree of joins as a pipeline that starts from another of its tables.</summary>
internal sealed class JoinWriter(JoinTree tree, JoinOrder order, JoinTable start)
{
    /// <summary>Null if the later stages need what can't be given to them.</summary>
    public Query? Write() => WithNewPaths() ?? WithOldRows();

    /// <summary>The later stages read each field where it now is. That takes one which makes all new rows.</summary>
    private Query? WithNewPaths()
    {
        HashSet<string> written = [], read = [];
        var inTree = new Renaming(path => written.Contains(path.Head()) ? path : tree.Resolve(path));
        var head = new List<Stage>();
        var last = tree.Rest.FindIndex(stage => stage.Name is "$group" or "$count" or "$project");
        foreach (var stage in tree.Rest.Take(last + 1))
        {
            if (Spelled(stage) is not { } spelled || inTree.Apply(spelled) is not { } renamed)
            {
                return null;
            }

            head.Add(renamed);
            read.UnionWith(renamed.Reads ?? new HashSet<string>());
            written.UnionWith(stage.IsSet || stage.Name == "$lookup" ? stage.Writes! : []);
        }

        var own = read.Concat(order.Conjuncts.SelectMany(conjunct => conjunct.Paths))
            .Concat(order.Links.Select(link => link.From.Id.Then(link.Local)))
            .Where(path => path.IsWithin(start.Id))
            .Select(path => path.Below(start.Id).Head())
            .ToHashSet();
        if (last < 0 || own.Overlaps(written))
        {
            return null;
        }

        var names = Names([.. own, .. written], start);
        var naming = Naming(names);
        var rest = head.Select(stage => Tidied(naming.Apply(stage)!)).Concat(tree.Rest.Skip(head.Count));
        return new(start.Collection, [.. Joins(names), .. rest]);
    }

    /// <summary>The rows are put back into their old shape, for the later stages as they are.</summary>
    private Query? WithOldRows()
    {
        var names = Names([], unnamed: null);
        BsonValue Shape(JoinTable table)
        {
            var parts = new BsonDocument(tree.Tables.Skip(1).Where(each => each.Place.Parent() == table.Place)
                .Select(each => new BsonElement(each.Place.LastName(), Shape(each))));
            var whole = "$" + names[table.Id];
            var document = parts.ElementCount > 0 ? Call("$mergeObjects", whole, parts) : (BsonValue)whole;
            return table.IsList ? new BsonArray { document } : document;
        }

        return tree.Tables.Exists(table => table.Projection is not null)
            ? null
            : new(start.Collection, [.. Joins(names), new("$replaceWith", Shape(tree.Tables[0])), .. tree.Rest]);
    }

    private List<Stage> Joins(Dictionary<string, string> names)
    {
        var (waiting, present) = (order.Conjuncts.ToList(), new HashSet<string> { start.Id });
        Stage[] Ready(Renaming naming)
        {
            var ready = waiting.FindAll(conjunct => present.IsSupersetOf(JoinTree.TablesOf(conjunct)));
            waiting.RemoveAll(ready.Contains);
            return Filters.Match(naming.Apply(ready)!);
        }

        List<Stage> stages = [.. Ready(Naming(new() { [start.Id] = "" }))];
        stages.AddRange(names[start.Id] == "" ? [] : [new Stage("$replaceWith", Doc(names[start.Id], "$$ROOT"))]);
        foreach (var (from, local, to, foreign) in order.Links)
        {
            present.Add(to.Id);
            stages.Add(Join.Lookup(to.Collection, names[from.Id].Then(local), foreign, names[to.Id]));
            stages.AddRange([new("$unwind", "$" + names[to.Id]), .. Ready(Naming(names))]);
        }

        return stages;
    }

    /// <summary>By each table's id, the field that holds its document: the one it had, where it had one.</summary>
    private Dictionary<string, string> Names(string[] taken, JoinTable? unnamed)
    {
        var names = new Dictionary<string, string>();
        foreach (var table in tree.Tables.OrderBy(table => table.Place == ""))
        {
            var singular = CodeNames.Singular(table.Collection);
            var name = table.Place == "" ? singular : table.Place.LastName();
            string[] wanted = [name, singular, $"{name}Document"];
            names[table.Id] = table == unnamed ? "" : CodeNames.FirstFree([.. taken, .. names.Values, "_id"], wanted);
        }

        return names;
    }

    private static Renaming Naming(Dictionary<string, string> names) =>
        new(path => names.TryGetValue(path.Head(), out var name) ? name.Then(path.Below(path.Head())) : path);

    /// <summary>The stage with every field that it reads written as a path; null if it can't be.</summary>
    private static Stage? Spelled(Stage stage) => stage.Name switch
    {
        "$match" or "$sort" or "$skip" or "$limit" or "$count" or "$group" => stage,
        "$unwind" when stage.UnwoundPath is not null => stage,
        _ when stage.MergedInto().Any() => null,
        "$set" or "$addFields" or "$lookup" when !stage.Writes!.Any(path => path.Contains('.')) => stage,
        "$project" when stage.Projection!.IsInclusion && !stage.Fields.Names.Any(name => name.Contains('.')) =>
            new(stage.Name, new BsonDocument(Doc("_id", 1).Merge(stage.Fields, overwriteExistingElements: true).Select(
                field => Projection.IsOn(field.Value) ? new(field.Name, "$" + field.Name) : field))),
        _ => null,
    };

    private static Stage Tidied(Stage stage) => stage.Name != "$project"
        ? stage
        : new(stage.Name, new BsonDocument(
            stage.Fields.Select(field => field.Value.AsPath() == field.Name ? new(field.Name, 1) : field)));
}
