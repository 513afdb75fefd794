using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// The inner joins and filters that a pipeline starts with, apart from their order. A path in it starts with a
/// table's id.
/// </summary>
internal sealed class JoinTree
{
    private JoinTree(string collection) => Tables = [new("#0", collection, "")];

    public List<JoinTable> Tables { get; }

    public List<Link> Links { get; } = [];

    public List<Predicate> Conjuncts { get; } = [];

    /// <summary>The stages that are no part of it. They can all come after it.</summary>
    public List<Stage> Rest { get; } = [];

    public static JoinTree Read(Query query, Premises data)
    {
        var tree = new JoinTree(query.Collection);
        var at = 0;
        while (at < query.Stages.Length)
        {
            var join = query.JoinAt(at);
            var unit = query.Stages[at..(join?.End ?? at + 1)];
            var taken = tree.Rest.TrueForAll(waiting => unit.All(waiting.IsIndependentOf))
                && (join is null || join.Kind == JoinKind.Inner || ActsAsInner(query, join, data))
                && tree.TryAdd(query, at, "", []);
            if (!taken && !unit.All(stage => stage.IsOneToOne || stage.Name is "$sort" or "$unwind" or "$match"))
            {
                break;
            }

            tree.Rest.AddRange(taken ? [] : unit);
            at += unit.Length;
        }

        tree.Rest.AddRange(query.Stages[at..]);
        return tree;
    }

    public static IEnumerable<string> TablesOf(Predicate conjunct) =>
        conjunct.Paths.Select(path => path.Head()).Distinct();

    /// <summary>The tree's path for one in the pipeline's rows; null unless that is inside one table.</summary>
    public string? Resolve(string path, bool throughLists = false)
    {
        var table = Tables.Where(each => path.IsWithin(each.Place)).MaxBy(each => each.Place.Length)!;
        var field = path.Below(table.Place);
        return field == "" || char.IsAsciiDigit(field[0]) || (table.IsList && !throughLists)
            || table.Projection?.Preserves(field) == false
            ? null
            : table.Id.Then(field);
    }

    /// <summary>Whether a join that keeps rows without a match has none, or the next filter drops them.</summary>
    private static bool ActsAsInner(Query query, Join join, Premises data)
    {
        var leadsOn = query.Stages[join.End..]
            .Any(stage => stage.Name is "$match" or "$lookup" && stage.DependsOn(join.As));
        if (join.Stages.Length > 0 || !leadsOn)
        {
            return false;
        }

        var dropsUnmatched = query[join.End].Conjuncts
            .Exists(each => each.RejectsMissing && each.Field!.IsBelow(join.As));
        return dropsUnmatched ? join.Unwinds || data.AtMostOneMatch(query, join) : data.ExactlyOneMatch(query, join);
    }

    /// <summary>Adds the filter or the join at this place, or changes nothing.</summary>
    private bool TryAdd(Query query, int at, string inside, Dictionary<string, string> variables)
    {
        var (tables, conjuncts) = (Tables.Count, Conjuncts.Count);
        if (query.JoinAt(at) is { } join ? Add(join, inside, variables) : Add(query[at], inside, variables))
        {
            return true;
        }

        Links.RemoveRange(tables - 1, Tables.Count - tables);
        Tables.RemoveRange(tables, Tables.Count - tables);
        Conjuncts.RemoveRange(conjuncts, Conjuncts.Count - conjuncts);
        return false;
    }

    private bool Add(Stage stage, string inside, Dictionary<string, string> variables)
    {
        // A variable that the filter declares might hide one of the join's.
        if (stage.Name != "$match" || (variables.Count > 0 && stage.Body.Mentions("vars", "input")))
        {
            return false;
        }

        var resolved = Resolving(inside, variables).Apply(stage.Conjuncts);
        Conjuncts.AddRange(resolved ?? []);
        return resolved is not null;
    }

    private bool Add(Join join, string inside, Dictionary<string, string> variables)
    {
        if (join is not { LocalField: { } local, ForeignField: { } foreign } || local.HasNumber() || foreign.HasNumber()
            || Resolve(inside.Then(local), throughLists: true) is not { } key)
        {
            return false;
        }

        if (Resolving(inside, variables).ApplyToExpression(join.Variables) is not BsonDocument given
            || given.Values.Any(value => value.AsPath() is null))
        {
            return false;
        }

        // Its rows must go into a new field of a whole document.
        var place = inside.Then(join.As);
        if (Tables.Exists(table => table.Place == place)
            || !Tables.Exists(table => table.Place == place.Parent() && !table.IsList && table.Projection is null))
        {
            return false;
        }

        var joined = new JoinTable($"#{Tables.Count}", join.From, place) { IsList = join.Kind == JoinKind.List };
        Links.Add(new(Tables.First(table => table.Id == key.Head()), key.Below(key.Head()), joined, foreign));
        Tables.Add(joined);
        variables = new(variables);
        foreach (var variable in given)
        {
            variables["$$" + variable.Name] = variable.Value.AsPath()!;
        }

        return AddPipeline(Query.Inside(join), joined, variables);
    }

    private bool AddPipeline(Query pipeline, JoinTable table, Dictionary<string, string> variables)
    {
        var (at, tables) = (0, Tables.Count);
        while (pipeline.JoinAt(at) is null or { Kind: JoinKind.Inner }
            && TryAdd(pipeline, at, table.Place, variables))
        {
            at = pipeline.JoinAt(at)?.End ?? at + 1;
        }

        if (at == pipeline.Stages.Length - 1 && pipeline[at].Name == "$project" && Tables.Count == tables)
        {
            table.Projection = pipeline[at++].Projection;
        }

        return at == pipeline.Stages.Length;
    }

    private Renaming Resolving(string inside, Dictionary<string, string> variables) =>
        new(path => Resolve(inside.Then(path), throughLists: true), path => Resolve(inside.Then(path)))
        {
            Variables = variables,
        };
}
