using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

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
        foreach (var stage in tree.Rest.TakeWhile(_ => head is not [.., { Name: "$group" or "$count" or "$project" }]))
        {
            if (Spelled(stage) is not { } spelled || inTree.Stage(spelled) is not { } renamed)
            {
                return null;
            }

            head.Add(renamed);
            read.UnionWith(renamed.Reads ?? new HashSet<string>());
            written.UnionWith(stage.IsSet() || stage.Name == "$lookup" ? stage.Writes! : []);
        }

        var own = read.Concat(order.Tests.SelectMany(test => test.Paths()))
            .Concat(order.Links.Select(link => link.From.Id.Then(link.Local)))
            .Where(path => path.IsWithin(start.Id))
            .Select(path => path.Below(start.Id).Head())
            .ToHashSet();
        if (head is not [.., { Name: "$group" or "$count" or "$project" }] || own.Overlaps(written))
        {
            return null;
        }

        var names = Names([.. own, .. written], start);
        var naming = Naming(names);
        var rest = head.Select(stage => Tidied(naming.Stage(stage)!)).Concat(tree.Rest.Skip(head.Count));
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
        var (waiting, present) = (order.Tests.ToList(), new HashSet<string> { start.Id });
        Stage[] Ready(Renaming naming)
        {
            var ready = waiting.FindAll(test => present.IsSupersetOf(JoinTree.TablesOf(test)));
            waiting.RemoveAll(ready.Contains);
            return Filters.Match(ready.Select(test => naming.Filter(test)!));
        }

        List<Stage> stages = [.. Ready(Naming(new() { [start.Id] = "" }))];
        stages.AddRange(names[start.Id] == "" ? [] : [new Stage("$replaceWith", Doc(names[start.Id], "$$ROOT"))]);
        foreach (var (from, local, to, foreign) in order.Links)
        {
            present.Add(to.Id);
            stages.Add(Join.Plain(to.Collection, names[from.Id].Then(local), foreign, names[to.Id]));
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
            var name = table.Place == "" ? Singular(table.Collection) : table.Place.LastName();
            names[table.Id] = table == unnamed ? "" : name.Unlike([.. taken, .. names.Values, "_id"]);
        }

        return names;
    }

    private static Renaming Naming(Dictionary<string, string> names) =>
        new(path => names.TryGetValue(path.Head(), out var name) ? name.Then(path.Below(path.Head())) : path);

    private static string Singular(string collection) => collection switch
    {
        _ when !collection.All(letter => char.IsLetter(letter) || letter == '_') => "row",
        [_, .., 'i', 'e', 's'] => collection[..^3] + "y",
        [.., 's' or 'x' or 'h', 'e', 's'] => collection[..^2],
        [.., not 's', 's'] => collection[..^1],
        _ => collection,
    };

    /// <summary>The stage with every field that it reads written as a path; null if it can't be.</summary>
    private static Stage? Spelled(Stage stage) => stage.Name switch
    {
        "$match" or "$sort" or "$skip" or "$limit" or "$count" or "$group" => stage,
        "$unwind" when stage.Unwound() is not null => stage,
        _ when stage.MergedInto().Any() => null,
        "$set" or "$addFields" or "$lookup" when !stage.Writes!.Any(path => path.Contains('.')) => stage,
        "$project" when stage.Includes() && !stage.Fields.Names.Any(name => name.Contains('.')) =>
            new(stage.Name, new BsonDocument(Doc("_id", 1).Merge(stage.Fields, overwriteExistingElements: true).Select(
                field => StageEffects.IsOn(field.Value) ? new(field.Name, "$" + field.Name) : field))),
        _ => null,
    };

    private static Stage Tidied(Stage stage) => stage.Name != "$project"
        ? stage
        : new(stage.Name, new BsonDocument(
            stage.Fields.Select(field => field.Value.AsPath() == field.Name ? new(field.Name, 1) : field)));
}
