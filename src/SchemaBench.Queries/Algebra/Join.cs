using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>What becomes of the list that a <c>$lookup</c> gives.</summary>
internal enum JoinKind
{
    /// <summary>It stays a list.</summary>
    List,

    /// <summary>It is unwound, and a row without a match is dropped.</summary>
    Inner,

    /// <summary>It is unwound, and a row without a match is kept.</summary>
    Outer,

    /// <summary>It is replaced with its first item.</summary>
    First,
}

/// <summary>One field of a join's key, and what it must equal.</summary>
/// <param name="Local">The path in the pipeline's rows; null for a variable that isn't simply such a path.</param>
/// <param name="Foreign">The path in the other collection.</param>
/// <param name="Written">
/// The <c>$expr</c> that compares the two; null for <c>localField</c> and <c>foreignField</c>. Those look into arrays
/// and take a missing value for null, and an <c>$expr</c> does neither.
/// </param>
internal sealed record JoinKey(string? Local, string Foreign, Predicate? Written);

/// <summary>A <c>$lookup</c>, together with the next stage if that unpacks its list.</summary>
/// <param name="Start">Its place in the pipeline.</param>
/// <param name="Fields">The argument of the <c>$lookup</c>.</param>
/// <param name="Kind">What the next stage does with its list.</param>
internal sealed record Join(int Start, BsonDocument Fields, JoinKind Kind)
{
    private static readonly string[] FieldOrder = ["from", "localField", "foreignField", "let", "pipeline", "as"];

    public string From => Fields["from"].AsString;

    public string As => Fields["as"].AsString;

    public string? LocalField => Fields.Text("localField");

    public string? ForeignField => Fields.Text("foreignField");

    public BsonDocument Variables => Fields.Document("let") ?? [];

    /// <summary>Its own pipeline.</summary>
    public Stage[] Stages => [.. Fields.Documents("pipeline").Select(stage => new Stage(stage))];

    /// <summary>
    /// Each field that a match must equal: <c>foreignField</c> first, and then those that its pipeline's first filters
    /// compare with a variable. There may be several, such as a tenant and an id.
    /// </summary>
    public List<JoinKey> Key
    {
        get
        {
            List<JoinKey> key = ForeignField is { } foreign ? [new(LocalField, foreign, null)] : [];
            foreach (var conjunct in LeadingConjuncts)
            {
                if (conjunct is { Expression: not null }
                    && conjunct.AsComparison() is { Operator: "$eq", Field: { } path } test
                    && test.Value is BsonString { Value: ['$', '$', not (>= 'A' and <= 'Z'), ..] })
                {
                    key.Add(new(PathOf(test.Value), path, conjunct));
                }
            }

            return key;
        }
    }

    /// <summary>The conjuncts of the filters that its pipeline starts with, before or after a sort.</summary>
    public List<Predicate> LeadingConjuncts => [.. Stages.TakeWhile(IsLeading).SelectMany(stage => stage.Conjuncts)];

    /// <summary>What its pipeline does with the documents that match the key.</summary>
    public Stage[] StagesAfterKey => StagesWithout(Key.Select(part => part.Written).OfType<Predicate>());

    /// <summary>Whether its pipeline may give other rows than those that match the key, or in another order.</summary>
    public bool Selects => !StagesAfterKey.All(stage => stage.IsOneToOne);

    /// <summary>How many stages it is.</summary>
    public int Length => Kind == JoinKind.List ? 1 : 2;

    /// <summary>The place of the first stage after it.</summary>
    public int End => Start + Length;

    public bool Unwinds => Kind is JoinKind.Inner or JoinKind.Outer;

    /// <summary>The join that starts at this place; null if none does.</summary>
    public static Join? At(IReadOnlyList<Stage> stages, int place)
    {
        if (stages.ElementAtOrDefault(place) is not { Name: "$lookup", Fields: var fields }
            || fields.Text("from") is null
            || fields.Text("as") is not { } list)
        {
            return null;
        }

        return new(place, fields, stages.ElementAtOrDefault(place + 1) switch
        {
            { } next when next.UnwoundPath == list => next.PreservesEmpty ? JoinKind.Outer : JoinKind.Inner,
            { IsSet: true } next when TakesFirst(next.Fields, list) => JoinKind.First,
            _ => JoinKind.List,
        });
    }

    /// <summary>The join whose last stage is just before this place; null if there is none.</summary>
    public static Join? EndingAt(IReadOnlyList<Stage> stages, int end) =>
        new[] { At(stages, end - 1), At(stages, end - 2) }.FirstOrDefault(join => join?.End == end);

    /// <summary>A <c>$lookup</c> without a pipeline.</summary>
    public static Stage Lookup(string from, string local, string foreign, string name) => new(
        "$lookup",
        new BsonDocument { ["from"] = from, ["localField"] = local, ["foreignField"] = foreign, ["as"] = name });

    /// <summary>The path in the outer rows that <c>"$$id"</c> stands for; null if it is anything else.</summary>
    public string? PathOf(BsonValue variable) => variable is BsonString { Value: ['$', '$', .. var name] }
        ? Variables.GetValue(name.Head(), null).AsPath()?.Then(name.Below(name.Head()))
        : null;

    /// <summary>Its pipeline without some of <see cref="LeadingConjuncts"/>.</summary>
    public Stage[] StagesWithout(params IEnumerable<Predicate> conjuncts) =>
    [
        .. Filters.Match(LeadingConjuncts.Except(conjuncts)),
        .. Stages.TakeWhile(IsLeading).Where(stage => stage.Name != "$match"),
        .. Stages.SkipWhile(IsLeading),
    ];

    /// <summary>Its <c>$lookup</c> with another pipeline, and without the variables that this doesn't use.</summary>
    public Stage WithStages(params IEnumerable<Stage> stages)
    {
        var pipeline = new Pipeline(stages).Body;
        var used = Expressions.References(pipeline).Select(reference => reference.Head()).ToHashSet();
        var variables = new BsonDocument(Variables.Where(variable => used.Contains("$$" + variable.Name)));
        var fields = Fields
            .With("let", variables.ElementCount > 0 ? variables : null)
            .With("pipeline", pipeline.Count > 0 || LocalField is null ? pipeline : null);
        return new("$lookup", new BsonDocument(fields.OrderBy(field => Array.IndexOf(FieldOrder, field.Name))));
    }

    /// <summary>Its <c>$lookup</c> with more stages at the end of its pipeline.</summary>
    public Stage Appending(params IEnumerable<Stage> stages) => WithStages([.. Stages, .. stages]);

    private static bool IsLeading(Stage stage) => stage.Name is "$match" or "$sort";

    private static bool TakesFirst(BsonDocument set, string list) =>
        set.ElementCount == 1 && set.Contains(list) && Expressions.FirstItemOf(set[0]).AsPath() == list;
}
