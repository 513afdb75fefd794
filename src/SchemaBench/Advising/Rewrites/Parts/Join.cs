using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>What becomes of the list that a <c>$lookup</c> gives.</summary>
internal enum JoinKind
{
    List,

    /// <summary>It is unwound, and a row without a match is dropped.</summary>
    Inner,

    /// <summary>It is unwound, and a row without a match is kept.</summary>
    Outer,

    /// <summary>It is replaced with its first item.</summary>
    First,
}

/// <summary>A <c>$lookup</c>, together with the next stage if that unpacks its list.</summary>
internal sealed record Join(int At, BsonDocument Fields, JoinKind Kind)
{
    public string From => Fields["from"].AsString;

    public string As => Fields["as"].AsString;

    public string? Local => Fields.Text("localField");

    public string? Foreign => Fields.Text("foreignField");

    public BsonDocument Variables => Fields.Document("let") ?? [];

    public Query Inside => new(From, [.. Fields.Documents("pipeline").Select(stage => new Stage(stage))])
    {
        IsInsideJoin = true,
    };

    public int Length => Kind == JoinKind.List ? 1 : 2;

    public int End => At + Length;

    public bool Unwinds => Kind is JoinKind.Inner or JoinKind.Outer;

    /// <summary>Whether its pipeline may give fewer or more rows than the keys match.</summary>
    public bool Selects => !Inside.Stages.All(stage => stage.KeepsRows());

    public static Join? Find(Query query, int at)
    {
        var (fields, next) = (query[at].Fields, query[at + 1]);
        if (query[at].Name != "$lookup" || fields.Text("from") is null || fields.Text("as") is not { } name)
        {
            return null;
        }

        return new(at, fields, next switch
        {
            _ when next.Unwound() == name => next.KeepsEmpty() ? JoinKind.Outer : JoinKind.Inner,
            { Fields.ElementCount: 1 } when next.IsSet() && next.Fields.Contains(name)
                && ListUses.FirstOf(next.Fields[0]).AsPath() == name => JoinKind.First,
            _ => JoinKind.List,
        });
    }

    /// <summary>The join whose last stage is just before this place.</summary>
    public static Join? EndingAt(Query query, int end) =>
        new[] { Find(query, end - 1), Find(query, end - 2) }.FirstOrDefault(join => join?.End == end);

    public static Stage Plain(string from, string local, string foreign, string name) => new(
        "$lookup",
        new BsonDocument { ["from"] = from, ["localField"] = local, ["foreignField"] = foreign, ["as"] = name });

    /// <summary>Its <c>$lookup</c> with another pipeline, and without the variables that this doesn't use.</summary>
    public Stage With(params IEnumerable<Stage> stages)
    {
        var pipeline = new Pipeline(stages).Body;
        var used = Expressions.References(pipeline).Select(reference => reference.Head()).ToHashSet();
        var variables = new BsonDocument(Variables.Where(variable => used.Contains("$$" + variable.Name)));
        var fields = Fields
            .With("let", variables.ElementCount > 0 ? variables : null)
            .With("pipeline", pipeline.Count > 0 || Local is null ? pipeline : null);
        string[] order = ["from", "localField", "foreignField", "let", "pipeline", "as"];
        return new("$lookup", new BsonDocument(fields.OrderBy(field => Array.IndexOf(order, field.Name))));
    }

    public Stage Adding(params IEnumerable<Stage> stages) => With([.. Inside.Stages, .. stages]);
}
